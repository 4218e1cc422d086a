"""Slow work: cached for all visitors, behind a progress bar, and behind a button if it is long."""

import time
from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from irgeo_core.corpus.collection import Collection
from irgeo_core.ranking.base import Ranker
from irgeo_core.support.arrays import Progress

T = TypeVar("T")
_KEPT = 128
_UNASKED = 2_000_000  # documents × queries that take a few seconds at most


@st.cache_resource(max_entries=_KEPT, show_spinner=False)
def _shared_slot(collection: int, task: str) -> dict[str, Any]:
    """A place for one result. Streamlit's caches cannot hold a function that moves a progress bar."""
    return {}


def _slot(collection: Collection, task: str) -> dict[str, Any]:
    """What comes from an upload is kept in its visitor's session, and only while it is the current upload."""
    if not collection.private:
        return _shared_slot(id(collection), task)
    if st.session_state.get("work_owner") is not collection.index:
        st.session_state.update(work_owner=collection.index, work_slots={})
    slots: dict[str, dict[str, Any]] = st.session_state["work_slots"]
    slots[task] = slots.pop(task, {})
    if len(slots) > _KEPT // 2:
        del slots[next(iter(slots))]
    return slots[task]


def throttled(bar: Any, label: str) -> Progress:
    last = 0.0

    def report(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last > 0.1:
            last = time.monotonic()
            bar.progress(min(done / total, 1.0), label)

    return report


def remember(collection: Collection, task: str, label: str, compute: Callable[[Progress], T]) -> T:
    """`compute`'s result for the `task`, which names all that it depends on but the collection."""
    slot, bar = _slot(collection, task), st.empty()
    if "result" not in slot:
        # The slot holds the collection too, so that no other can come to have its id.
        slot.update(result=compute(throttled(bar, label)), collection=collection)
        bar.empty()
    result: T = slot["result"]
    return result


def confirmed(collection: Collection, tasks: list[str], label: str) -> bool:
    """Whether to go ahead with work on all queries: at once if it is short or done, else at a click."""
    short = len(collection.documents) * len(collection.judged) <= _UNASKED
    if short or all("result" in _slot(collection, task) for task in tasks):
        return True
    st.caption("This collection is large, so the work waits until you ask for it.")
    return st.button(label, type="primary")


def prepared(ranker: Ranker) -> Ranker:
    """`ranker`, after any fitting that it needs, behind a progress bar."""
    bar = st.empty()
    if not ranker.is_ready:
        ranker.prepare(throttled(bar, f"Preparing `{ranker.spec}`…"))
        bar.empty()
    return ranker
