"""Keeping a shared server safe: a bounded cache, a limit on fits at once, and limits on memory and disk."""

import shutil
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.memory import free_memory

T = TypeVar("T")
FITS_AT_ONCE = 2
_turns = threading.BoundedSemaphore(FITS_AT_ONCE)


class Cache:
    """The results last used, up to a number of bytes. Each is built once, however many threads ask."""

    def __init__(self, capacity: int) -> None:
        self._capacity, self._guard = capacity, threading.Lock()
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._builders: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._entries

    def get(self, key: Hashable, size: int, build: Callable[[], T]) -> T:
        """The newest entry stays whatever its size."""
        with self._guard:
            builder = self._builders.setdefault(key, threading.Lock())
        with builder:
            entry = self._entries.get(key) or (build(), size)
            with self._guard:
                self._entries[key] = entry
                self._entries.move_to_end(key)
                while len(self._entries) > 1 and sum(held for _, held in self._entries.values()) > self._capacity:
                    self._entries.popitem(last=False)
        return entry[0]

    def clear(self) -> None:
        with self._guard:
            self._entries.clear()


def _gigabytes(size: float) -> str:
    return f"{size / 1e9:,.2f} GB"


def require_memory(size: int, work: str) -> None:
    """Refuse work that needs more than its share, so that the other fit that may be running has its own."""
    if size > (share := free_memory() / FITS_AT_ONCE):
        raise IrgeoError(
            f"{work} needs about {_gigabytes(size)} of memory, and {_gigabytes(share)} can be spared. "
            "Choose fewer topics, or a smaller collection."
        )


@contextmanager
def turn(size: int, work: str) -> Iterator[None]:
    """Wait until fewer than FITS_AT_ONCE others are at work, and check that there is memory."""
    with _turns:
        require_memory(size, work)
        yield


def prune(folder: Path, capacity: int) -> None:
    """Delete the oldest entries of a store's `folder` beyond `capacity` bytes, but never the newest."""
    with suppress(OSError):  # another process may be doing the same
        entries = [path for path in folder.iterdir() if not path.suffix]
        total = 0
        for place, entry in enumerate(sorted(entries, key=lambda path: -path.stat().st_mtime_ns)):
            total += sum(file.stat().st_size for file in entry.iterdir())
            if place and total > capacity:
                shutil.rmtree(entry, ignore_errors=True)
