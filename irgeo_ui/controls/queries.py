"""The query that follows the visitor from page to page."""

from typing import Literal

import streamlit as st

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.escaping import markdown, shorten
from irgeo_ui.controls import widgets
from irgeo_ui.state import library, url

_SHOWN_IN_MENU = 90


def _opening_words(collection: Collection) -> str:
    """Something to search for, so that a collection with no queries still opens on a result."""
    first = int((collection.index.lengths > 0).argmax())
    return " ".join([*dict.fromkeys(collection.analyser.words(collection.documents[first].text))][:4])


def changing_to(qid: str) -> dict[str, url.Written]:
    """The changes to the URL for another query."""
    return {"query": qid, "text": None, **dict.fromkeys(library.OF_QUERY)}


def above_view(title: str, collection: Collection) -> Query:
    """A page's title and its query, in so little height that the picture below fits the first screen."""
    with st.container(key="above-view", gap="xsmall"):
        st.title(title)
        return pick(collection, "collapsed")


def pick(collection: Collection, labels: Literal["visible", "collapsed"] = "visible") -> Query:
    """One of the collection's queries, or free text. A query with nothing to search for ends the page."""
    qids = list(collection.queries)
    menu, own = st.columns([3, 2]) if qids else (None, st.container())
    with own:
        label = "…or your own words" if qids else "Query"
        example = label if qids else _opening_words(collection)
        text = widgets.words(label, "text", library.OF_QUERY, placeholder=example, label_visibility=labels)
        if not qids:
            text = text or example
    if menu:
        qid = url.read("query", (collection.judged or qids)[0], url.one_of(qids))
        menu.selectbox(
            "Query",
            qids,
            index=None if text else 0,
            format_func=lambda qid: f"{qid}: {shorten(collection.queries[qid], _SHOWN_IN_MENU)}",
            placeholder="Your own words are in use",
            label_visibility=labels,
            **widgets.bound("query", None if text else qid, lambda new: url.write(**changing_to(new))),
        )
    query = collection.parse(text) if text else collection.query(qid)
    if not len(query.terms):
        raise IrgeoError(str(query.problem))
    remarks = [
        f"“{shorten(query.text, 600)}”" if len(query.text) > 60 and not text else None,
        collection.lessons.get(query.qid or ""),
        query.problem,
    ]
    if any(remarks):
        st.caption(markdown(" ".join(filter(None, remarks))))
    return query


def as_python(query: Query) -> str:
    return repr(query.text) if query.qid is None else f"collection.query({query.qid!r})"


def say_unjudged() -> None:
    st.info("This query has no judgments, so nothing can be measured. Choose a judged query to see that.")
