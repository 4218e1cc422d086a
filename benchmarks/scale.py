"""Generated collections of 100,000 and 1,000,000 documents: indexing, reopening and the app. Needs 4 GB of disk."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.rows import Row, show
from benchmarks.zipfian import generate
from tests.browser.driving import serve
from tests.browser.visitor import Visitor, open_socket

SMALL, LARGE = 100_000, 1_000_000
PAGES = ("inspector", "feedback", "geodesic")
_LOAD = """
import json, sys, time
from irgeo_core import load, ranker
start = time.perf_counter()
collection = load(sys.argv[1])
assert len(ranker(collection).rank(collection.query(1)).documents)
peak = next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(json.dumps([time.perf_counter() - start, int(peak) * 1024 / 1e9]))
"""
_TERRAIN = """
import json, sys, time
from irgeo_core import load, views
collection = load(sys.argv[1])
for qid in (1, 2):  # the first may compile
    view, start = views.geodesic(collection, collection.query(qid)), time.perf_counter()
    answer = view.answer("relevant")
print(json.dumps([time.perf_counter() - start, len(json.dumps([view.payload, answer], separators=",:"))]))
"""


def _terrain(source: object, environment: dict[str, str]) -> list[float]:
    """In a new process: a terrain's seconds, and the bytes that the browser is sent."""
    return json.loads(subprocess.check_output([sys.executable, "-c", _TERRAIN, str(source)], env=environment))


def _load(folder: Path, environment: dict[str, str]) -> list[float]:
    """In a new process: the seconds from `load` to a first ranking, and the peak memory in GB."""
    return json.loads(subprocess.check_output([sys.executable, "-c", _LOAD, folder], env=environment))


def _pages(source: object, environment: dict[str, str]) -> dict[str, tuple[float, int]]:
    """For each page: the median seconds from a move to the end of the server's answer, and that answer's bytes."""
    found = {}
    with serve(source, env=environment) as address:
        for link in PAGES:
            with open_socket(address) as socket:
                visitor = Visitor(socket, link)
                visitor.load()
                answers = [visitor.load(("Feedback documents", documents)) for documents in ("15", "10") * 6]
            assert not any(answer.errors for answer in answers)
            found[link] = statistics.median(answer.seconds for answer in answers), len(answers[-1].content)
    return found


def rows() -> Iterator[Row]:
    scratch = Path(tempfile.gettempdir(), "irgeo-benchmark")
    shutil.rmtree(scratch / "home", ignore_errors=True)
    folders = {size: generate(scratch / str(size), size) for size in (SMALL, LARGE)}
    environment = os.environ | {"IRGEO_HOME": str(scratch / "home")}

    (small, small_peak), (large, peak) = (_load(folder, environment) for folder in folders.values())
    note = f"peak memory {peak:.2f} GB; {small_peak:.2f} GB at {SMALL:,}"
    yield Row(f"Indexing {LARGE:,} documents", f"10 × indexing {SMALL:,}", 10 * small, large, note)
    seconds, peak = _load(folders[LARGE], environment)
    yield Row("Reopening them, to a first ranking", "one second", 1, seconds, f"peak memory {peak:.2f} GB")
    (usual, usual_size), (seconds, size) = (
        _terrain("cranfield", dict(os.environ)),
        _terrain(folders[LARGE], environment),
    )
    note = f"sends {size / 1000:.0f} kB, against {usual_size / 1000:.0f}"
    yield Row(f"A terrain, {LARGE:,} documents", "Cranfield", usual, seconds, note)
    yield from page_rows(folders, environment)


def page_rows(folders: dict[int, Path], environment: dict[str, str]) -> Iterator[Row]:
    usual = _pages("cranfield", dict(os.environ))
    for size, folder in folders.items():
        for link, (latency, sent) in _pages(folder, environment).items():
            note = f"sends {sent / 1000:.0f} kB, against {usual[link][1] / 1000:.0f}"
            yield Row(
                f"The server's answer on `/{link}`, {size:,} documents",
                "Cranfield",
                usual[link][0],
                latency,
                note,
            )


if __name__ == "__main__":
    show(rows())
