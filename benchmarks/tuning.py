"""CPU time of `tune`, beside PyTerrier's GridScan of the same ranker: python -m benchmarks.tuning [COLLECTION]."""

import sys
import time

import numpy as np
import pyterrier as pt

import irgeo_core as irgeo
from irgeo_core.terrier import Retriever, qrels, topics

GRID = {"docs": [5, 10, 20], "weight": [0.2, 0.5, 0.8]}


def main(source: str = "cranfield") -> None:
    collection = irgeo.load(source)
    system = Retriever(collection, "rm3")
    start = time.process_time()
    ours = irgeo.tune(collection, "rm3", GRID).surface
    middle = time.process_time()
    theirs = pt.GridScan(system, {system: GRID}, topics(collection), qrels(collection), ["map"])
    tuning, scanning = middle - start, time.process_time() - middle
    np.testing.assert_allclose(ours["MAP"], theirs["map"])
    print(f"{len(ours)} settings: tune {tuning:.1f} s, GridScan {scanning:.1f} s, {scanning / tuning:.1f} times")


if __name__ == "__main__":
    main(*sys.argv[1:])
