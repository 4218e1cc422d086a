"""Choose blend's settings, leaving one collection out at a time, and take it apart. For docs/results/blend.md.

python -m benchmarks.blend
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np

import irgeo_core as irgeo
from benchmarks.tables import COLLECTIONS, change, changes, print_table
from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.evaluation.measures import average_precision
from irgeo_core.ranking.base import WeightedTerms
from irgeo_core.ranking.rankers.blend.neighbours import neighbour_weights, neighbours_scores
from irgeo_core.ranking.rankers.blend.proximity import proximities
from irgeo_core.ranking.rankers.blend.ranker import RERANKED, Blend
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.scoring.order import DEPTH, Ranking, best_first
from irgeo_core.ranking.spec import Spec, Value, split_spec
from irgeo_core.support.arrays import Floats, Ints

ANSERINI = {
    "cranfield": (0.295, 0.319), "medline": (0.526, 0.609), "cisi": (0.218, 0.244),
    "cacm": (0.366, 0.326), "npl": (0.286, 0.276), "time": (0.697, 0.633),
}  # fmt: skip
"""The MAP of Anserini 0.22.1's BM25 and BM25+RM3, with its own analyser. Recorded, not measured here."""

GRID = {
    "topic_weight": (0.1, 0.2, 0.3),
    "prior": (2, 4, 8),
    "burst": (0, 0.5, 1),
    "bm25": (0, 0.15, 0.3),
    "docs": (5, 10, 20),
    "weight": (0.5, 0.7, 0.85),
    "proximity": (0, 0.15, 0.3),
    "neighbour_weight": (0, 0.25, 0.49),
}
SETTINGS = [dict(zip(GRID, values, strict=True)) for values in product(*GRID.values())]

PARTS = (
    "topic_weight=0", "topics=64", "bm25=0", "neighbour_weight=0", "burst=0", "weight=1", "choice=probability",
    "weighting=likelihood", "weighting=equal", "seed=1", "seed=2",
)  # fmt: skip
MEANS = ("frechet", "geometric", "jeffreys")
CONDITIONS = ("", "weighting=equal")

load = cache(irgeo.load)


def blend(settings: Mapping[str, Value], *changed: str) -> Spec:
    return METHODS["blend"].spec({**settings, **split_spec(":" + ",".join(changed))[1]})


def second_passes(row: list[Blend], query: Query, expansions: dict[bytes, WeightedTerms]) -> Floats:
    """The scores (burst, bm25, docs, weight, documents) for one document model. `row` has a ranker for each burst.

    Weighted by rank, an expansion depends on its documents alone, so `expansions` keeps them for all the models.
    """
    one, size = row[0], len(row[0].collection.documents)

    def passes(terms: Ints, weights: Floats) -> Floats:
        """(rows of weights, bm25, documents)."""
        matches = one.bm25.impacts.sums(terms, weights)[:, None]
        return one.models.log_likelihoods(terms, weights)[:, None] + np.array(GRID["bm25"])[:, None] * matches

    first, added = passes(query.terms, np.array([each.own_weights(query) for each in row])), []
    for scores in first.reshape(-1, size):
        top = best_first(scores, one.collection.docno_order, max(GRID["docs"]))
        for docs in GRID["docs"]:
            if (key := top[:docs].tobytes()) not in expansions:
                expansions[key] = one.expansion(query, Ranking(top[:docs], scores[top[:docs]]))
            added.append(expansions[key])
    terms = np.unique(np.concatenate([each.terms for each in added]))
    weights = np.zeros((len(added), len(terms)))
    for into, each in zip(weights, added, strict=True):
        into[np.searchsorted(terms, each.terms)] = each.weights
    # An expansion is scored with the same weight of BM25 that found its documents.
    second = np.einsum("bmdmn->bmdn", passes(terms, weights).reshape(*first.shape[:2], -1, *first.shape[1:]))
    shares = np.array(GRID["weight"])[:, None]
    return shares * first[:, :, None, None] + (1 - shares) * second[:, :, :, None]


def grid_precisions(collection: Collection, rankers: list[list[Blend]], query: Query) -> Floats:
    """A query's AP under all of SETTINGS. `rankers` has a row for each document model and a column for each burst."""
    expansions: dict[bytes, WeightedTerms] = {}
    scores = np.array([second_passes(row, query, expansions) for row in rankers])
    scores = scores.reshape(*np.shape(rankers), -1, len(collection.documents))
    ranked = best_first(scores.reshape(-1, scores.shape[-1]), collection.docno_order, DEPTH)
    ranked = ranked.reshape(*scores.shape[:-1], -1)
    pool, places = np.unique(ranked[..., :RERANKED], return_inverse=True)  # the top documents of any setting
    present = np.zeros((*scores.shape[:-1], len(pool)))
    np.put_along_axis(present, places, 1, axis=-1)
    near = proximities(rankers[0][0].bm25, query, np.array([each.own_weights(query) for each in rankers[0]]), pool)
    weights, relevant = neighbour_weights(collection.index, pool, "fisher"), collection.is_relevant(query, ranked)
    precisions = []
    for weight in GRID["proximity"]:
        own = scores[..., pool] + weight * near[:, None]
        others = neighbours_scores(weights, own.reshape(-1, len(pool)), present.reshape(-1, len(pool)))
        for share in GRID["neighbour_weight"]:
            order = np.argsort(-np.take_along_axis(own + share * (others.reshape(own.shape) - own), places, axis=-1))
            found = np.concatenate([np.take_along_axis(relevant, order, axis=-1), relevant[..., RERANKED:]], axis=-1)
            precisions.append(average_precision(found, len(collection.relevant(query))))
    return np.stack(precisions, axis=-1).ravel()


def grid_maps(collection: Collection) -> Floats:
    rankers = [
        [Blend(collection, blend({"topic_weight": share, "prior": prior, "burst": burst})) for burst in GRID["burst"]]
        for share, prior in product(GRID["topic_weight"], GRID["prior"])
    ]
    return np.mean([grid_precisions(collection, rankers, collection.query(qid)) for qid in collection.judged], axis=0)


def choose(maps: Floats) -> int:
    """The setting with the greatest geometric mean of MAP, from `maps` (collections, settings)."""
    return int(np.log(maps).mean(axis=0).argmax())


@cache
def precisions(name: str, spec: str | Spec) -> Floats:
    """Each query's AP, from the ranker itself and trec_eval's code."""
    return irgeo.compare(load(name), [spec], measures=["AP"]).values().to_numpy()[:, 0]


def held_out_rows(maps: Floats, chosen: Mapping[str, int]) -> Iterator[list[str]]:
    gains = []
    for searched, (name, place) in zip(maps, chosen.items(), strict=True):
        own, target = precisions(name, blend(SETTINGS[place])), max(ANSERINI[name])
        if abs(own.mean() - searched[place]) > 1e-3:
            raise SystemExit(f"On {name} the search has MAP {searched[place]} and the ranker {own.mean()}.")
        gains.append(own.mean() / target - 1)
        yield [
            name, ", ".join(map(str, SETTINGS[place].values())), f"{own.mean():.4f}",
            *(f"{value:.3f}" for value in ANSERINI[name]), f"{gains[-1]:+.1%}", f"{(searched > target).mean():.0%}",
            *(change(own - precisions(name, rival)) for rival in ("bm25", "rm3")),
        ]  # fmt: skip
    yield ["mean", "", "", "", "", f"{np.mean(gains):+.1%}", "", "", ""]


def category_search() -> Collection:
    """Reuters as a search task that played no part in the design: a category's name finds its documents.

    It has the categories of at least ten documents whose names are made of words that occur in the text.
    """
    reuters, members = load("reuters21578"), defaultdict(dict)
    for document in reuters.documents:
        for category in document.categories:
            members[category][document.docno] = 1
    qrels = {name: found for name, found in members.items() if len(found) >= 10 and not reuters.parse(name).problem}
    return replace(reuters, queries={name: name for name in qrels}, qrels=qrels)


def main() -> None:
    maps = np.array([grid_maps(load(name)) for name in COLLECTIONS])
    chosen = {name: choose(np.delete(maps, row, axis=0)) for row, name in enumerate(COLLECTIONS)}

    def measured(*changed: str) -> list[Floats]:
        return [precisions(name, blend(SETTINGS[place], *changed)) for name, place in chosen.items()]

    def contrast(one: str, other: str = "", both: str = "") -> list[str]:
        return changes([ours - base for ours, base in zip(measured(one, both), measured(other, both), strict=True)])

    print_table(
        f"Each collection with the settings ({', '.join(GRID)}) that the other five choose",
        ["Held out", "Settings", "MAP", "Anserini BM25", "+RM3", "Gain", "Grid above", "− `bm25`", "− `rm3`"],
        held_out_rows(maps, chosen),
    )
    best = choose(maps)
    print(f"\nAll six choose {blend(SETTINGS[best])}, with MAP {maps[:, best].round(4)}")
    print(f"These are the defaults: {blend(SETTINGS[best]).settings == blend({}).settings}")
    print_table(
        "MAP with another mean, less MAP with the arithmetic mean",
        ["Mean", "Both with", *COLLECTIONS, "mean", "p"],
        (
            [f"`{mean}`", both and f"`{both}`", *contrast(f"mean={mean}", "mean=arithmetic", both)]
            for both, mean in product(CONDITIONS, MEANS)
        ),
    )
    flat = "mean=arithmetic,nearness=cosine"
    pairs = [("", "nearness=cosine"), ("", flat), ("proximity=0.3", "proximity=0"), *((part, "") for part in PARTS)]
    print_table(
        "MAP with some keys, less MAP with others",
        ["With", "Less", *COLLECTIONS, "mean", "p"],
        ([*(keys and f"`{keys}`" for keys in pair), *contrast(*pair)] for pair in pairs),
    )
    rivals = ["blend", f"blend:{flat}", "bm25", "rm3"]
    print(f"\n{irgeo.compare(category_search(), rivals, measures=['AP', 'P@10'])}")


if __name__ == "__main__":
    main()
