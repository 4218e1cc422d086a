"""The documents that a visitor marks as relevant. They live in that visitor's session alone."""

import json

import streamlit as st

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.corpus.readers.judgments import format_qrels

RUN = "marks"


def _all() -> dict[tuple[str | None, str], list[str]]:
    """(query id, query text) to document ids, for the current collection."""
    by_collection = st.session_state.setdefault("marks", {})
    marks: dict[tuple[str | None, str], list[str]] = by_collection.setdefault(st.session_state["collection_name"], {})
    return marks


def forget(collection_name: str) -> None:
    st.session_state.get("marks", {}).pop(collection_name, None)


def of(collection: Collection, query: Query) -> list[str]:
    return [docno for docno in _all().get((query.qid, query.text), []) if docno in collection.positions]


def toggle(query: Query, docno: str) -> None:
    marked = _all().setdefault((query.qid, query.text), [])
    (marked.remove if docno in marked else marked.append)(docno)


def as_run(collection: Collection, query: Query) -> dict[str, dict[str, float]]:
    """One query's marks, in the form that `first=marks` takes its feedback documents from."""
    return {query.qid or query.text: dict.fromkeys(of(collection, query), 1.0)}


def downloads(collection: Collection) -> None:
    """All the visitor's marks in this collection, as files that `load` reads. Free text gets a new id."""
    marks = {key: docnos for key, docnos in _all().items() if docnos}
    unused = (f"own-{n}" for n in range(1, 10**6) if f"own-{n}" not in collection.queries)
    ids = {key: key[0] or next(unused) for key in marks}
    qrels = format_qrels({ids[key]: dict.fromkeys(docnos, 1) for key, docnos in marks.items()})
    queries = "".join(json.dumps({"_id": ids[key], "text": key[1]}, ensure_ascii=False) + "\n" for key in marks)
    if marks:
        st.download_button("Download my judgments", qrels, "qrels.txt", "text/plain", on_click="ignore")
        st.download_button("…and their queries", queries, "queries.jsonl", "application/jsonl", on_click="ignore")
