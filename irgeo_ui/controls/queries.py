"""The query that follows the visitor from page to page."""

import streamlit as st

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.escaping import markdown, shorten
from irgeo_ui.controls import widgets
from irgeo_ui.state import url

_SHOWN_IN_MENU = 90


def _opening_words(collection: Collection) -> str:
    """Something to search for, so that a collection with no queries still opens on a result."""
    first = int((collection.index.lengths > 0).argmax())
    return " ".join([*dict.fromkeys(collection.analyser.words(collection.documents[first].text))][:4])


def pick(collection: Collection) -> Query:
    """One of the collection's queries, or free text. A query with nothing to search for ends the page."""
    qids = list(collection.queries)
    menu, own = st.columns([3, 2]) if qids else (None, st.container())
    with own:
        label = "…or your own words" if qids else "Query"
        example = "Any text" if qids else _opening_words(collection)
        text = widgets.words(label, "text", ["doc"], placeholder=example) or ("" if qids else example)
    if menu:
        qid = url.read("query", (collection.judged or qids)[0], url.one_of(qids))
        menu.selectbox(
            "Query",
            qids,
            index=None if text else 0,
            format_func=lambda qid: f"{qid}: {shorten(collection.queries[qid], _SHOWN_IN_MENU)}",
            placeholder="Your own words are in use",
            **widgets.bound("query", None if text else qid, lambda new: url.write(query=new, text=None, doc=None)),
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
