"""About how much time and memory experiments need. Each ranker states its own part: see `ranking/costs.py`."""

from collections.abc import Iterable

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.experiments.running import sharing_key
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.costs import Cost, counts_in, each, query_length
from irgeo_core.ranking.registry import ranker
from irgeo_core.ranking.spec import Spec

MEASURING = Cost(5e-4, 20e6)
"""Evaluating one query's ranking."""
_SAMPLE = 20


def typical_query(collection: Collection) -> Query:
    """A judged query of about the mean length, which stands for them all."""
    qids = collection.judged[:: len(collection.judged) // _SAMPLE + 1]
    queries = [collection.query(qid) for qid in qids] or [collection.parse("")]
    mean = sum(len(query.terms) for query in queries) / len(queries)
    return min(queries, key=lambda query: abs(len(query.terms) - mean))


def run_cost(collection: Collection, spec: str | Spec) -> Cost:
    """Preparing a ranker, and measuring it on all judged queries."""
    return grid_cost(collection, [spec])


def grid_cost(collection: Collection, specs: Iterable[str | Spec], measure: str = "") -> Cost:
    """Like `run_cost`, for many settings. Those that share a model fit it once.

    Where the only `measure` is AP, tuning finds it directly, which is much faster than a full evaluation.
    """
    measuring = MEASURING * 0.2 if measure == "AP" else MEASURING
    query, ranking, preparations = typical_query(collection), Cost(), {}
    for spec in specs:
        built = ranker(collection, spec)
        ranking += built.query_cost(query) + measuring
        preparations[built.spec.method.name, sharing_key(built.spec)] = built.preparation_cost()
    return sum(preparations.values(), ranking * len(collection.judged))


def inspection_cost(built: Ranker, query: Query) -> Cost:
    """Ranking one query and explaining one document's score."""
    index, cost = built.collection.index, built.preparation_cost() + built.query_cost(query) * 2
    if built.spec.method.name == "lm":  # it adds the document's matches one by one, in 64 orders
        terms = query_length(index, query, built.spec.settings)
        cost += each(min(counts_in(index, 2), terms) * terms, 15, 48) * 64
    return cost
