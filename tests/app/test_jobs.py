"""Shared work, without Streamlit. Events order the threads, so the machine's speed decides nothing."""

import time
from contextlib import ExitStack
from threading import Event

import numpy as np
import pandas as pd
import pytest

from irgeo_core import feedback_geometry
from irgeo_core.ranking.costs import Cost
from irgeo_core.support.errors import IrgeoError
from irgeo_ui.state import jobs
from irgeo_ui.state.jobs import Shelf
from irgeo_ui.state.sizes import size_of

LIGHT, HEAVY = Cost(), Cost(60)


class Work:
    """Reports progress until it is let go."""

    def __init__(self):
        self.calls, self.go = 0, Event()

    def __call__(self, progress):
        self.calls += 1
        while not self.go.wait(0.005):
            progress(1, 4)
        return "done"


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def finished(shelf, collection, task, compute, cost=LIGHT):
    with shelf.watch(collection, task, compute, cost) as job:
        assert job.ended.wait(30)
    return job


@pytest.fixture(autouse=True)
def _no_grace(monkeypatch):
    monkeypatch.setattr(jobs, "GRACE", 0)


def test_a_job_runs_once_and_outlives_the_visitor_who_began_it(teaching):
    shelf, work = Shelf(), Work()
    with ExitStack() as first:
        began = first.enter_context(shelf.watch(teaching, "task", work, HEAVY))
        with shelf.watch(teaching, "task", work, HEAVY) as joined:
            first.close()
            joined.fraction = 0
            until(lambda: joined.fraction == 0.25)
            work.go.set()
            assert joined.ended.wait(30)
    assert joined is began is finished(shelf, teaching, "task", work)
    assert (joined.result, work.calls) == ("done", 1)


def test_a_job_that_all_have_left_stops_and_can_be_begun_again(teaching):
    shelf, work = Shelf(), Work()
    with shelf.watch(teaching, "task", work, HEAVY) as job:
        until(lambda: work.calls)
    assert job.ended.wait(30)
    work.go.set()
    assert (job.result, finished(shelf, teaching, "task", work).result) == (None, "done")


def test_a_failure_reaches_the_watchers_and_is_not_kept(teaching):
    shelf = Shelf()
    assert isinstance(finished(shelf, teaching, "task", lambda _: 1 / 0, HEAVY).error, ZeroDivisionError)
    assert finished(shelf, teaching, "task", lambda _: 1, HEAVY).result == 1


@pytest.mark.parametrize(("memory", "at_once"), [(0, jobs.AT_ONCE), (6e7, 1)])
def test_heavy_jobs_take_turns_and_light_ones_pass(teaching, monkeypatch, memory, at_once):
    monkeypatch.setattr(jobs, "free_memory", lambda: 1e8)
    shelf, works = Shelf(), [Work() for _ in range(at_once + 1)]
    with ExitStack() as watching:
        for number, work in enumerate(works):
            job = watching.enter_context(shelf.watch(teaching, str(number), work, Cost(60, memory)))
            until(lambda job=job, work=work: work.calls or job.is_queued)
        assert [work.calls for work in works] == [1] * at_once + [0]
        assert finished(shelf, teaching, "light", lambda _: 1).result == 1
        for work in works:
            work.go.set()
        assert job.ended.wait(30)
    assert job.result == "done"


def test_memory_is_checked_again_at_a_jobs_turn(teaching):
    assert isinstance(finished(Shelf(), teaching, "task", Work(), Cost(1, 1e15)).error, IrgeoError)


def test_the_results_longest_unused_go_first_from_all_shelves(teaching, monkeypatch):
    monkeypatch.setattr(jobs, "CAPACITY", 2_500_000)
    shared, private = Shelf(), Shelf()
    for shelf, task in ((shared, "a"), (private, "b"), (shared, "a"), (shared, "c")):
        finished(shelf, teaching, task, lambda _: np.zeros(125_000))
    until(lambda: not private.find(teaching, "b"))
    assert shared.find(teaching, "a")
    assert shared.find(teaching, "c")


def test_sizes_count_each_array_once_and_not_the_collection(teaching):
    block = np.zeros(1_000_000)
    assert size_of([block, block[:10], {"again": block}], teaching) == pytest.approx(8e6, rel=0.01)
    assert size_of(pd.DataFrame(np.zeros((1000, 1000))), teaching) == pytest.approx(8e6, rel=0.02)
    assert size_of({str(n): np.zeros(100) for n in range(10_000)}, teaching) == pytest.approx(1e7, rel=0.2)
    assert size_of([teaching, teaching.index.counts], teaching) < 1000
    geometry = feedback_geometry(teaching, "virus", "feedback:docs=100")
    assert 1 <= size_of(geometry, teaching) / geometry.points.nbytes < 2
