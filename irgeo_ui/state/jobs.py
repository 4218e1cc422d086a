"""Work that is done once for all who watch it, and its results, up to a number of bytes.

A job has a thread of its own, so it belongs to no visitor: it goes on while anyone watches, and stops when nobody does.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, RLock, Thread
from typing import Any
from weakref import WeakSet

from irgeo_core.corpus.collection import Collection
from irgeo_core.ranking.costs import Cost
from irgeo_core.support.memory import free_memory
from irgeo_ui.state.sizes import size_of

AT_ONCE = 2
"""The heavy jobs that run at one time. Light ones never wait."""
CAPACITY = 300 * 10**6
"""The bytes of results that are kept, for all visitors together."""
GRACE = 1.5
"""The seconds for which a job goes on unwatched, since a page that runs again looks away for a moment."""
_LIGHT = Cost(seconds=1, memory=100e6)
_LEAST_SIZE = 50_000  # bytes that any result counts for, which bounds their number too

_lock = RLock()
_heavy: list["Job"] = []  # running, and then waiting, in the order of their arrival
_shelves: WeakSet["Shelf"] = WeakSet()


class _Abandoned(BaseException):
    """Ends a job that nobody watches. It is no Exception, so that the work cannot catch it by mistake."""


class Job:
    """One computation. It is its own `Progress`: the work calls it with what is done, and the total."""

    def __init__(self, collection: Collection, cost: Cost | None) -> None:
        self.collection = collection  # held, so that no other can come to have its id
        self.fraction = 0.0
        self.preview: Any = None
        """What the work offers to be drawn while it runs."""
        self.is_queued = False
        self.ended = Event()
        self.result: Any = None
        self.error: BaseException | None = None
        self.watchers, self.last_watched = 0, time.monotonic()
        self.size, self.last_measured = 0, 0.0
        self._cost = cost or Cost()
        self._is_heavy = cost is None or cost.exceeds(_LIGHT)

    def __call__(self, done: int, total: int) -> None:
        self.fraction = min(done / max(total, 1), 1.0)
        with _lock:
            if not self.watchers and time.monotonic() - self.last_watched > GRACE:
                self.error = _Abandoned()  # set under the lock, so that nobody joins a job that is stopping
                raise self.error

    def _has_turn(self) -> bool:
        with _lock:
            together = _heavy[: _heavy.index(self) + 1]
        if len(together) == 1:
            return True
        return len(together) <= AT_ONCE and sum(job._cost.memory for job in together) <= free_memory()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        if not self._is_heavy:
            yield
            return
        with _lock:
            _heavy.append(self)
        try:
            while not self._has_turn():
                self.is_queued = True
                self(0, 1)
                time.sleep(0.05)
            self.is_queued = False
            self._cost.require_memory()
            yield
        finally:
            with _lock:
                _heavy.remove(self)

    def run(self, compute: Callable[["Job"], Any]) -> None:
        try:
            with self._turn():
                self.result = compute(self)
        except BaseException as error:  # each watcher raises it
            self.error = error
        self.ended.set()
        _trim()


class Shelf:
    """Jobs by their collection and task. All shelves share `CAPACITY`, and one that is dropped frees its results."""

    def __init__(self) -> None:
        self.jobs: dict[tuple[int, str], Job] = {}
        with _lock:
            _shelves.add(self)

    def find(self, collection: Collection, task: str) -> Job | None:
        """The task's job, if it is waiting, running or done."""
        job = self.jobs.get((id(collection), task))
        return job if job and job.error is None else None

    def drop(self, collection: Collection, task: str) -> None:
        with _lock:
            self.jobs.pop((id(collection), task), None)

    @contextmanager
    def watch(
        self, collection: Collection, task: str, compute: Callable[[Job], Any], cost: Cost | None
    ) -> Iterator[Job]:
        """Join the task's job, or start it. A job of unknown cost counts as heavy."""
        with _lock:
            job = self.find(collection, task)
            if job is None:
                job = self.jobs[id(collection), task] = Job(collection, cost)
                Thread(target=job.run, args=(compute,), daemon=True).start()
            job.watchers += 1
        try:
            yield job
        finally:
            with _lock:
                job.watchers -= 1
                job.last_watched = time.monotonic()


def _trim() -> None:
    """Drop failed jobs, and the results longest unused. The newest stays whatever its size."""
    with _lock:
        ended = [(job, shelf, key) for shelf in _shelves for key, job in shelf.jobs.items() if job.ended.is_set()]
    ended.sort(key=lambda entry: (entry[0].watchers > 0, entry[0].last_watched), reverse=True)
    total = 0
    for place, (job, shelf, key) in enumerate(ended):
        if job.last_measured <= job.last_watched:  # a result can grow with use, as it caches its own parts
            job.last_measured = time.monotonic()
            job.size = max(size_of(job.result, job.collection), _LEAST_SIZE)
        total += job.size
        if job.error is not None or (place > 0 and total > CAPACITY):
            total -= job.size
            with _lock:
                if shelf.jobs.get(key) is job:
                    del shelf.jobs[key]
