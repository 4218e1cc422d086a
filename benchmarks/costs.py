"""The app's estimates of time and memory, beside what the work takes: `python -m benchmarks.costs [COLLECTION]`."""

import logging
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import irgeo_core as irgeo
from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.costs import run_cost
from irgeo_core.experiments.running import measure_ranker
from irgeo_core.ranking.costs import Cost, fit_cost
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.studies import costs
from irgeo_core.studies.clusters import query_clusters
from irgeo_core.studies.dependence import dependence_study
from irgeo_core.studies.divergences import parameter_sweep
from irgeo_core.topics import fitting

QUERIES = 8
RANKERS = (
    "rm3:terms=100000", "grm:docs=1000", "grm+:docs=300", "feedback:mean=frechet,docs=1000", "cluster:top=1000",
    "cluster:mean=frechet,top=300,size=30", "lm:query=rm3,terms=2000,measure=jensen-shannon",
    "dependence:docs=1000,order=6", "dependence:patterns=tpd2,window=200,order=6,vocabulary=500",
)  # fmt: skip
Case = tuple[str, Cost, Callable[[], object]]


def _fit(collection: Collection, recipe: fitting.Recipe) -> None:
    fitting.cache.clear()
    fitting.Fit(collection, recipe).model()


def cases(collection: Collection) -> Iterator[Case]:
    query = collection.query(collection.judged[0])
    for text in RANKERS:
        yield text, run_cost(collection, text), partial(measure_ranker, collection, text)
    for recipe in (fitting.Recipe("plsi", 128), fitting.Recipe("nb", 32), fitting.Recipe("lsd", 32)):
        name = f"Fitting {recipe.model}, {recipe.topics} topics"
        yield name, fit_cost(collection.index, recipe), partial(_fit, collection, recipe)
    studies = (
        (irgeo.alpha_sweep_all, costs.alpha_sweep_all_cost, "feedback"),
        (irgeo.alpha_sweep_all, costs.alpha_sweep_all_cost, "feedback:docs=300,terms=100000"),
        (parameter_sweep, costs.parameter_sweep_cost, "lm:query=rm3"),
        (dependence_study, costs.dependence_study_cost, "dependence"),
        (dependence_study, costs.dependence_study_cost, "dependence:docs=50,window=30"),
    )
    for study, cost, text in studies:
        yield f"{study.__name__}, {text}", cost(collection, parse_spec(text)), partial(study, collection, text)
    walk, clusters = parse_spec("feedback:docs=1000,terms=100000"), parse_spec("cluster:top=300,size=50")
    cost = costs.alpha_sweep_cost(collection, query, walk)
    yield f"alpha_sweep, {walk}", cost, lambda: irgeo.alpha_sweep(collection, query, walk)
    cost = costs.clusters_cost(collection, query, clusters)
    yield f"query_clusters, {clusters}", cost, lambda: query_clusters(collection, query, clusters).winners()


def measured(work: Callable[[], object]) -> Cost:
    """Tracing slows the work, so time is taken in a second run."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    start = time.process_time()
    work()
    return Cost(time.process_time() - start, peak)


def main(source: str = "cranfield") -> None:
    logging.disable(logging.WARNING)
    whole = irgeo.load(source)
    # Private, so that no model is stored or found in the store.
    collection = replace(whole, queries={qid: whole.queries[qid] for qid in whole.judged[:QUERIES]}, private=True)
    print("\n| Work | Seconds | Estimate over that | MB | Estimate over that |\n" + "|---" * 5 + "|")
    for name, estimate, work in cases(collection):
        real = measured(work)
        seconds = f"{real.seconds:.2f} | {estimate.seconds / real.seconds:.2f}"
        print(f"| {name} | {seconds} | {real.memory / 1e6:.0f} | {estimate.memory / real.memory:.2f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
