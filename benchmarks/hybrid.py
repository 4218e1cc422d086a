"""Choose hybrid's settings, leaving one collection out at a time, and take it apart. For docs/results/embeddings.md.

python -m benchmarks.hybrid
"""

import warnings
from collections.abc import Mapping, Sequence
from functools import cache, partial
from itertools import product

import numpy as np

import irgeo_core as irgeo
from benchmarks import known_items
from benchmarks.tables import COLLECTIONS, print_table
from irgeo_core.experiments.running import Bench
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.support.arrays import Floats
from irgeo_core.support.notes import IrgeoWarning

PUBLIC = (*COLLECTIONS, "cf", "lisa", "nfcorpus", "capretrieval-en")
UNSEEN = ("cf", "lisa", "nfcorpus")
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
PARTS = {
    "BM25": "without 0", "blend": "without 1", "dense": "without 2",
    "Evidence": "evidence=0", "Feedback": "docs=0", "The chosen mean, over GM": "mean=geometric",
}  # fmt: skip
MEANS = (
    *((spec, "fuse:mean=rrf") for spec in ("fuse:mean=arithmetic", "fuse:mean=frechet", "fuse")),
    ("dense:docs=5", "dense"),
    ("dense:docs=5,mean=frechet", "dense:docs=5"),
)


def changed(spec: str, change: str) -> str:
    """`change` is a key and its value, or `without` and the place of a part, which then gets no weight."""
    if not change:
        return spec
    settings = dict(parse_spec(spec).given)
    if change.startswith("without"):
        weights = str(settings["weights"]).split("+")
        weights[int(change[-1])] = "0"
        change = f"weights={'+'.join(weights)}"
    key, value = change.split("=")
    return str(parse_spec(spec).method.spec(settings | {key: value}))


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


def lead(first: Mapping[str, Floats], second: Mapping[str, Floats]) -> str:
    """The mean over collections of the difference in MAP, as a share of the best rival's, with a 95% interval."""
    shares = [100 * (first[name] - second[name]) / best_rival(name).mean() for name in first]
    error = np.sqrt(sum(each.var(ddof=1) / len(each) for each in shares)) / len(shares)
    return f"{np.mean([each.mean() for each in shares]):+.1f}% ± {1.96 * error:.1f}"


def main() -> None:
    for name in ALL:  # one collection at a time, so that the settings share their parts' rankings
        for spec in GRID:
            precisions(name, spec)
    chosen = {name: choice([other for other in ALL if other != name]) for name in ALL}

    def held_out(names: Sequence[str], change: str = "") -> dict[str, Floats]:
        return {name: precisions(name, changed(chosen[name], change)) for name in names}

    def of(spec: str) -> dict[str, Floats]:
        return {name: precisions(name, spec) for name in PUBLIC}

    rows = [
        [
            name,
            *(f"{precisions(name, spec).mean():.3f}" for spec in (*RIVALS, "fuse", chosen[name])),
            lead(held_out([name]), {name: best_rival(name)}),
            chosen[name],
        ]
        for name in ALL
    ]
    print_table("MAP", ["Held out", "BM25", "dense", "RRF", "GM", "hybrid", "Gain", "Settings"], rows)
    for title, names in (("the public collections", PUBLIC), ("those unseen in the design", UNSEEN)):
        print(f"\nGain on {title}: {lead(held_out(names), {name: best_rival(name) for name in names})}")
    print(f"\nChosen on all: {choice(ALL)}")
    rows = [
        [part, *(lead(held_out(names), held_out(names, change)) for names in (PUBLIC, list(HARD)))]
        for part, change in PARTS.items()
    ]
    print_table("What each part adds", ["Part", "Public", "Hard"], rows)
    rows = [[f"{first} less {second}", lead(of(first), of(second))] for first, second in MEANS]
    print_table("Means, on the public collections", ["Rankers", "Difference"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore", IrgeoWarning)
    main()
