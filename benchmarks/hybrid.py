"""Choose hybrid's settings, leaving one collection out at a time, and take it apart. For docs/results/embeddings.md.

python -m benchmarks.hybrid
"""

from collections.abc import Sequence
from functools import cache, partial
from itertools import product

import numpy as np

import irgeo_core as irgeo
from benchmarks import known_items
from benchmarks.tables import COLLECTIONS
from irgeo_core.experiments.running import Bench
from irgeo_core.support.arrays import Floats

PUBLIC = (*COLLECTIONS, "cf", "lisa", "nfcorpus", "capretrieval-en")
HARD = {
    "headlines": known_items.headlines,
    "three words": known_items.remembered_words,
    "capretrieval-zh": partial(irgeo.load, "capretrieval-zh"),  # which the encoder cannot read
}
ALL = (*PUBLIC, *HARD)
RIVALS = ("bm25", "dense", "fuse:mean=rrf")
GRID = [
    f"hybrid:mean={mean},weights={weights},evidence={evidence}"
    for mean, weights, evidence in product(("geometric", "frechet"), ("1+1+1", "1+2+2", "1+2+3"), (0, 1, 2, 3))
]


@cache
def bench(name: str) -> Bench:
    return Bench(HARD[name]() if name in HARD else irgeo.load(name))


@cache
def precisions(name: str, spec: str) -> Floats:
    """Each judged query's AP."""
    return bench(name).values(spec, "AP").to_numpy()


def best_rival(name: str) -> Floats:
    return max((precisions(name, spec) for spec in RIVALS), key=np.mean)


def gain(name: str, spec: str) -> float:
    return float(precisions(name, spec).mean() / best_rival(name).mean() - 1)


def choice(names: Sequence[str]) -> str:
    """The setting with the greatest sum of its mean gain on the public collections and its least gain on any."""

    def worth(spec: str) -> float:
        return np.mean([gain(name, spec) for name in names if name in PUBLIC]) + min(gain(name, spec) for name in names)

    return max(GRID, key=worth)
