"""What steps draw on: their controls, the current collection's query and topics, and ways to word them."""

from collections.abc import Sequence

import streamlit as st

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.corpus.loading import TEACHING
from irgeo_core.ranking.spec import Parameter, show
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.escaping import markdown, shorten
from irgeo_core.topics.fitting import Recipe
from irgeo_core.topics.model import TopicModel
from irgeo_ui.controls import widgets
from irgeo_ui.panels import topic_models
from irgeo_ui.state import library, url

PREFIX = "try_"
"""Begins the URL parameter of each control that only a lesson has."""


def knob(name: str, label: str, default: float, steps: Sequence[float]) -> Parameter:
    whole = all(isinstance(step, int) for step in steps)
    return Parameter(
        PREFIX + name, label, default, "", bounds=(min(steps), max(steps)), whole=whole, steps=tuple(steps)
    )


def value_of(parameter: Parameter) -> float:
    """What an earlier step's control was left at."""
    return float(url.read(parameter.key, parameter.default, parameter.parse))


def is_teaching() -> bool:
    return bool(st.session_state["collection_name"] == TEACHING)


def _usual_query(collection: Collection, suggested: str) -> Query:
    if is_teaching() and suggested in collection.queries:
        return collection.query(suggested)
    own = (collection.query(qid) for qid in (*collection.judged, *collection.queries))
    commonest = (
        collection.index.words[int(collection.index.frequencies.argmax())] if len(collection.index.terms) else ""
    )
    return next((query for query in own if len(query.terms)), collection.parse(commonest))


def query(suggested: str, *, control: bool = False) -> Query:
    """The visitor's query, or else the `suggested` one of the teaching collection, or else any that works."""
    collection = library.current()
    text = url.read("text", "", str).strip()
    chosen = (
        collection.parse(text) if text else url.read("query", _usual_query(collection, suggested), collection.query)
    )
    control = control or not len(chosen.terms)
    if control and collection.queries:
        st.selectbox(
            "Query",
            list(collection.queries),
            index=None if chosen.qid is None else 0,
            format_func=lambda qid: f"{qid}: {shorten(collection.queries[qid], 70)}",
            placeholder=chosen.text,
            **widgets.bound("query", chosen.qid, lambda new: url.write(query=new, text=None)),
        )
    elif control:
        widgets.words("Query", "text", placeholder=chosen.text)
    if not len(chosen.terms):
        raise IrgeoError(str(chosen.problem))
    return chosen


def query_state(chosen: Query) -> dict[str, url.Written]:
    return {"text": chosen.text} if chosen.qid is None else {"query": chosen.qid}


def points_state(points: Floats, weights: Sequence[float] | Floats) -> str:
    """Documents of three words, as the playground's URL spells them."""
    rows = ([*point.round(6).tolist(), float(weight)] for point, weight in zip(points, weights, strict=True))
    return "~".join("_".join(map(show, row)) for row in rows)


def topic_model(count: int) -> TopicModel:
    return topic_models.model(library.current(), Recipe("plsi", count))


def quoted(text: str, width: int = 45) -> str:
    return f"“{markdown(shorten(text, width))}”"


def shares(point: Floats) -> str:
    return "(" + ", ".join(f"{p:.2f}" for p in point) + ")"
