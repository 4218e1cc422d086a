"""What every benchmark yields, and how it is timed and printed."""

import time
from collections.abc import Callable, Iterable
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    peer: str
    peer_seconds: float
    own_seconds: float
    target: float
    """The least acceptable peer_seconds / own_seconds."""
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
    print("| Work | Peer | Peer's time | irgeo's | Ratio | Target | Met | Note |\n" + "|---" * 8 + "|")
    for row in rows:
        speed = row.peer_seconds / row.own_seconds
        if row.target < 1:
            ratios = f"{1 / speed:.2f}× as long", f"within {1 / row.target:.3g}×"
        else:
            ratios = f"{speed:.{0 if speed >= 100 else 1}f}× as fast", f"{row.target:g}×"
        times = _duration(row.peer_seconds), _duration(row.own_seconds)
        cells = (row.work, row.peer, *times, *ratios, "yes" if speed >= row.target else "**no**", row.note)
        print(f"| {' | '.join(cells)} |", flush=True)
