"""Slow work as a page meets it: its cost stated, a click if it is long, a progress bar, and one result for all."""

import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.experiments.costs import run_cost
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.costs import Cost
from irgeo_core.support.arrays import Progress
from irgeo_ui.state import Waiting, plugins
from irgeo_ui.state.jobs import Job, Shelf

T = TypeVar("T")
UNASKED = Cost(seconds=6, memory=500e6)
"""The most that a link alone may start."""
_TICK = 0.2  # seconds between looks at a job
_QUEUED = "Waiting for other long work on this server to end…"


@st.cache_resource(max_entries=1, show_spinner=False)
def _shared_shelf(plugins_edition: tuple[int, ...]) -> Shelf:
    """A changed plugin starts an empty one."""
    return Shelf()


def _shelf(collection: Collection) -> Shelf:
    """What comes from an upload is kept in its visitor's session, and only while it is the current upload."""
    edition = plugins.edition()
    if not collection.private:
        return _shared_shelf(edition)
    if st.session_state.get("work_owner") is not collection.index or st.session_state.get("work_edition") != edition:
        st.session_state.update(work_owner=collection.index, work_edition=edition, work_slots=Shelf())
    shelf: Shelf = st.session_state["work_slots"]
    return shelf


def name_of(query: Query) -> str:
    """A query's part in a task."""
    return repr((query.qid, query.text))


def throttled(bar: Any, label: str) -> Progress:
    """Progress for work that a page does itself."""
    last = 0.0

    def report(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last > _TICK:
            last = time.monotonic()
            bar.progress(min(done / total, 1.0), label)

    return report


def confirmed(collection: Collection, tasks: Mapping[str, Cost] | Sequence[str], action: str) -> bool:
    """Whether to go ahead with several tasks: at once if what is left of them is short, else after one click.

    A task without a cost counts as feedback on all judged queries. Work that would not fit in memory is refused.
    """
    if not isinstance(tasks, Mapping):
        tasks = dict.fromkeys(tasks, run_cost(collection, "rm3"))
    shelf, allowed = _shelf(collection), st.session_state.setdefault("work_allowed", set())
    left = {(collection.index.fingerprint, task): tasks[task] for task in tasks if not shelf.find(collection, task)}
    cost = sum(left.values(), Cost())
    cost.require_memory()
    if not cost.exceeds(UNASKED) or allowed.issuperset(left):
        return True
    st.info(f"This takes {cost}, so it waits until you ask for it.", icon=":material/hourglass:")
    st.button(action, key=f"allow-{hash(tuple(left))}", type="primary", on_click=allowed.update, args=(left,))
    return False


def remember(
    collection: Collection,
    task: str,
    label: str,
    compute: Callable[[Job], T],
    cost: Cost | None = None,
    action: str = "Compute it",
    draw: Callable[[Any], object] | None = None,
) -> T:
    """`compute`'s result for the `task`, which names all that it depends on but the collection.

    `compute` runs once for all visitors, in a thread of its own, so it must not call Streamlit. It is given a
    `Progress`, and `draw` shows whatever it puts in that one's `preview`.
    With a high `cost`, the page ends at a button labelled `action` until that is clicked.
    """
    if cost is not None and not confirmed(collection, {task: cost}, action):
        raise Waiting
    place = st.empty()  # there on every run, so that what follows keeps its position and is not drawn anew
    with _shelf(collection).watch(collection, task, compute, cost) as job:
        if not job.ended.wait(_TICK):
            _show_progress(place, job, label, draw)
    if job.error is not None:
        raise job.error
    result: T = job.result
    return result


def _show_progress(place: Any, job: Job, label: str, draw: Callable[[Any], object] | None) -> None:
    with place.container():
        bar, picture = st.empty(), st.empty()
    drawn = None
    while True:
        # Sent even when nothing has changed: only at such a call does Streamlit notice that the visitor has left.
        bar.progress(job.fraction, _QUEUED if job.is_queued else label)
        if draw and job.preview is not drawn:
            drawn = job.preview
            with picture:
                draw(drawn)
        if job.ended.wait(_TICK):
            break
    place.empty()


def again(collection: Collection, task: str) -> None:
    """Drop a finished task's result, so that the next call of `remember` computes it."""
    shelf = _shelf(collection)
    if (job := shelf.find(collection, task)) and job.ended.is_set():
        shelf.drop(collection, task)


def prepared(ranker: Ranker) -> Ranker:
    """`ranker` or its equal, after any fitting that it needs."""
    if ranker.is_ready:
        return ranker
    collection, task = ranker.collection, f"prepare {ranker.spec}"

    def prepare(progress: Progress) -> Ranker:
        ranker.prepare(progress)
        return ranker

    earlier = _shelf(collection).find(collection, task)
    if earlier and earlier.result and not earlier.result.is_ready:  # its model has since been dropped
        again(collection, task)
    label = f"Preparing `{ranker.spec}`…"
    return remember(collection, task, label, prepare, ranker.preparation_cost(), f"Prepare `{ranker.spec}`")
