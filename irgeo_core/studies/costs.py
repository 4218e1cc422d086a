"""About how much time and memory the studies need, beyond any model that is already fitted."""

from collections.abc import Sequence

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.experiments.costs import MEASURING, typical_query
from irgeo_core.ranking.costs import (
    Cost,
    cells,
    chunks_cost,
    each,
    fit_cost,
    mean_cost,
    mining_cost,
    pass_cost,
    query_length,
)
from irgeo_core.ranking.rankers.clusters import CLUSTER_MEANS
from irgeo_core.ranking.rankers.language_models import EXPONENTS
from irgeo_core.ranking.registry import ranker
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.clusters import cluster_spec
from irgeo_core.studies.dependence import COMBINED
from irgeo_core.topics.fitting import Fit, Recipe, memory_needed


def geometry_cost(collection: Collection, query: Query, spec: Spec) -> Cost:
    """`feedback_geometry`: all its means, and a picture of every pair of its documents."""
    size, documents = cells(collection.index, spec["docs"]), min(spec["docs"], len(collection.documents))
    pairs = each(documents * size, 1.5) + each(documents**2, 1000, 200)
    return pass_cost(collection.index, query) + each(size, 400, 120) + pairs


def retrievals_cost(collection: Collection, query: Query, spec: Spec, count: int) -> Cost:
    """Expanding one query from `count` centres at once, and finding the average precision of each."""
    index, one = collection.index, pass_cost(collection.index, query, spec["terms"])
    rows = each(count * len(index.lengths), 40, 32) + each(count * query_length(index, query, spec.settings), 30, 40)
    return one * (1 + count / 10) + rows


def alpha_sweep_cost(collection: Collection, query: Query, spec: Spec, alphas: int = 11) -> Cost:
    walking = each(cells(collection.index, spec["docs"]), 250 + 12 * alphas, 32 + 8 * alphas)
    return Cost(4e-3) + walking + retrievals_cost(collection, query, spec, alphas + 2)


def alpha_sweep_all_cost(collection: Collection, spec: Spec) -> Cost:
    query = typical_query(collection)
    walking = each(cells(collection.index, spec["docs"]), 130, 112)
    return (Cost(2e-3) + walking + retrievals_cost(collection, query, spec, 13)) * len(collection.judged)


def clusters_cost(collection: Collection, query: Query, spec: Spec) -> Cost:
    """`query_clusters`, with the winner under every mean."""
    rankers = (ranker(collection, cluster_spec(mean, dict(spec.given))) for mean in CLUSTER_MEANS)
    return sum((built.query_cost(query) for built in rankers), Cost())


def parameter_sweep_cost(collection: Collection, spec: Spec) -> Cost:
    """The query model is made once, and each of the grids' values scores the documents under it."""
    query, values = typical_query(collection), sum(len(parameter.steps) for parameter in EXPONENTS)
    documents = min(spec["top"], len(collection.documents))
    scoring = each(documents * query_length(collection.index, query, spec.settings), 8) + each(documents, 60)
    return (ranker(collection, spec).query_cost(query) + scoring * values) * len(collection.judged)


def patterns_cost(collection: Collection, documents: int, spec: Spec) -> Cost:
    """Mining every kind of pattern in the chunks of so many documents. The five kinds share three searches."""
    kinds = ("tpd1", "tpd2", "all")
    return sum((mining_cost(collection.index, documents, spec.settings, kind) for kind in kinds), Cost())


def dependence_study_cost(collection: Collection, spec: Spec) -> Cost:
    query = typical_query(collection)
    each_method = retrievals_cost(collection, query, spec, 9) + MEASURING
    each_method += mean_cost(collection.index, spec["docs"], spec.settings)
    mining = chunks_cost(collection.index, spec["docs"]) + patterns_cost(collection, spec["docs"], spec)
    one_query = mining + each_method * len(COMBINED)
    return one_query * len(collection.judged)


def model_cost(collection: Collection, recipe: Recipe) -> Cost:
    """Fitting a topic model, unless it is there."""
    return Cost() if Fit(collection, recipe).is_ready else fit_cost(collection.index, recipe)


def topic_map_cost(collection: Collection, topics: int) -> Cost:
    return each(topics**2, 8000 + len(collection.index.terms) / 10) + each(topics * len(collection.index.terms), 10, 24)


def kernel_cost(collection: Collection, topics: int) -> Cost:
    """Building a Fisher kernel from a fitted model."""
    counts = collection.index.counts
    return Cost(each(counts.nnz * (topics + 16), 3).seconds, memory_needed(counts, topics))


def topic_sweep_cost(collection: Collection, specs: Sequence[str], sizes: Sequence[int], seeds: int) -> Cost:
    query, cost = typical_query(collection), Cost()
    for size in sizes:
        fits = (model_cost(collection, Recipe(topics=size, seed=seed)) for seed in range(seeds))
        rankers = (ranker(collection, f"{spec}{',' if ':' in spec else ':'}topics={size}") for spec in specs)
        ranking = sum((built.query_cost(query) for built in rankers), Cost())
        cost = sum(fits, cost + ranking * len(collection.judged) * seeds)
    return cost


def categorisation_cost(collection: Collection, recipe: Recipe) -> Cost:
    features = each(collection.index.counts.nnz * min(recipe.topics, 16), 1500, 50)
    return Cost(1) + model_cost(collection, recipe) + features
