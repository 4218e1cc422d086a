"""About how much time and memory each study of claims needs, and each table."""

from collections.abc import Sequence
from itertools import product

from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.costs import run_cost
from irgeo_core.ranking.costs import Cost
from irgeo_core.studies.claims import eckard, hofmann
from irgeo_core.studies.claims.verdicts import Study
from irgeo_core.studies.costs import categorisation_cost, model_cost
from irgeo_core.topics.fitting import Recipe

# A study's ranking takes about as long as a number of runs of one ranker.
_RUNS = {
    "clusters": ("ql", 19),
    "feedback": ("rm3", 22),
    "measures": ("lm", 10),
    "mixture": ("lm:query=mixture,docs=50", 20),
    "kernel": ("lm", 6),
    "kernel-variants": ("lm", 45),
    "similarities": ("lm", 20),
    "smoothed-dirichlet": ("sd", 3),
    "patterns": ("dependence:docs=50,theta0=2", 2.5),
}


def _fits(collection: Collection, sizes: tuple[int, ...], seeds: int, joint: bool = False) -> Cost:
    plan = product(hofmann.topic_counts(collection, sizes), range(seeds))
    return sum((model_cost(collection, Recipe(topics=size, seed=seed, joint=joint)) for size, seed in plan), Cost())


def study_cost(collection: Collection, study: Study) -> Cost:
    """A study that the collection cannot test ends at once, and costs nothing."""
    if study is hofmann.CATEGORISATION:
        sample = collection.documents[:: len(collection.documents) // 200 + 1]
        has_labels = any(document.categories for document in sample)
        return categorisation_cost(collection, Recipe(topics=64)) * 12 if has_labels else Cost()
    if not collection.judged:
        return Cost()
    spec, runs = _RUNS[study.name]
    cost = run_cost(collection, spec) * runs
    if study.name == "kernel":
        cost += _fits(collection, hofmann.SIZES, 1)
    elif study.name == "kernel-variants":
        cost += _fits(collection, eckard.TOPICS, eckard.SEEDS, joint=True)
    elif study.name == "similarities":
        cost += _fits(collection, eckard.TOPICS, 1)
    return cost


def table_cost(table: str, collections: Sequence[Collection]) -> Cost:
    def one(collection: Collection) -> Cost:
        if table == "hofmann-2":
            return study_cost(collection, hofmann.CATEGORISATION) * 2
        if table == "hofmann-1":
            return study_cost(collection, hofmann.RETRIEVAL) * 2
        if table == "eckard-7.2":
            return study_cost(collection, eckard.KERNELS)
        return run_cost(collection, _RUNS["mixture"][0]) * 25

    return sum(map(one, collections), Cost())
