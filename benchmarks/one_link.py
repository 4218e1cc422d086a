"""Five visitors who open the same slow link at once, beside one visitor, in the server's processor time."""

import statistics
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import psutil

from benchmarks.rows import Row, show
from tests.browser.driving import serve
from tests.browser.visitor import Visitor, open_socket

VISITORS, ROUNDS = 5, 3
LINKS = ("compare?ranker=rm3:docs=50&ranker=grm:docs=100&ranker=cluster", "geodesic?scope=all")
_smoothings = count(201)  # each opening has a μ of its own, so that it finds nothing cached


def _visit(address: str, link: str) -> None:
    with open_socket(address) as socket:
        answer = Visitor(socket, link).load()
    if answer.errors or b"waits until you ask" in answer.content:
        raise RuntimeError(f"{link} did not give its result: {answer.errors}")


def _seconds(server: psutil.Process, address: str, link: str, visitors: int) -> float:
    fresh, before = f"{link}&mu={next(_smoothings)}", sum(server.cpu_times()[:2])
    with ThreadPoolExecutor(visitors) as pool:
        list(pool.map(_visit, [address] * visitors, [fresh] * visitors))
    return float(sum(server.cpu_times()[:2]) - before)


def rows() -> Iterator[Row]:
    with serve("cranfield") as address:
        (server,) = (child for child in psutil.Process().children() if "streamlit" in child.cmdline())
        for link in LINKS:
            _seconds(server, address, link, 1)  # imports and compiles
            rounds = [[_seconds(server, address, link, n) for n in (1, VISITORS)] for _ in range(ROUNDS)]
            one, five = map(statistics.median, zip(*rounds, strict=True))
            yield Row(f"Five visitors on `/{link}`", "one visitor", one, five)


if __name__ == "__main__":
    show(rows())
