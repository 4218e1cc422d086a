"""What every benchmark yields, and how it is timed and printed."""

import time
from collections.abc import Callable, Iterable
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    peer: str
    peer_seconds: float
    own_seconds: float
    note: str = ""


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def _duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def show(rows: Iterable[Row]) -> None:
    """As a Markdown table, a row as soon as it is measured."""
    print("| Work | Peer | Peer's time | irgeo's | Ratio | Note |\n" + "|---" * 6 + "|")
    for row in rows:
        speed = row.peer_seconds / row.own_seconds
        ratio = f"{speed:.3g}× as fast" if speed >= 1 else f"{1 / speed:.3g}× as long"
        times = _duration(row.peer_seconds), _duration(row.own_seconds)
        print(f"| {row.work} | {row.peer} | {' | '.join(times)} | {ratio} | {row.note} |", flush=True)
