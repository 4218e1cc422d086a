"""KL, Power and J under each query model, tuned over Raiber and Kurland's whole grid (2017, section 4.1).

The grid has up to 1,440 settings. A query's models are mixtures of a few, and Power is a monotone function of a sum
that is linear in the query's model, so a few matrix products score them all.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Query
from irgeo_core.evaluation.splits import split_queries
from irgeo_core.experiments.running import Bench, by_spec
from irgeo_core.experiments.tuning import best_setting
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.base import WeightedTerms
from irgeo_core.ranking.rankers.feedback import Feedback
from irgeo_core.ranking.rankers.language_models import RERANKED, ModelComparison
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.scoring.order import DEPTH
from irgeo_core.ranking.spec import Spec, Value
from irgeo_core.studies.claims.measuring import by_query
from irgeo_core.support.arrays import Floats, Ints, Progress

MU = 1000
BETAS = [sign * size for size in (0.05, 0.15, 0.25, 0.5, 1, 2, 3, 10) for sign in (-1, 1)]
TERMS, WEIGHTS, NOISES = (25, 50), tuple(step / 10 for step in range(1, 10)), (0.1, 0.3, 0.5, 0.7, 0.9)
Settings = Mapping[str, Value]
_RM3: Settings = {"query": "rm3", "docs": 50, "fb_mu": 0}
SOURCES: dict[str, list[Settings]] = {
    "mle": [{}],
    "rm3": [_RM3],
    "rm3-indri": [{**_RM3, "weighting": "indri"}],
    "mixture": [{"query": "mixture", "docs": 50, "noise": noise} for noise in NOISES],
}
"""For each query model, the settings that decide which words feedback finds."""
DIVERGENCES: dict[str, list[Settings]] = {
    "KL": [{"measure": "kl"}],
    "Power": [{"measure": "power", "beta": beta} for beta in BETAS],
    "J": [{"measure": "j", "reverse": "common"}],
}
_LEAST_LOG = -60  # smaller powers would be subnormal in single precision, and slow


def _spec(*settings: Settings) -> Spec:
    return METHODS["lm"].spec({"mu": MU} | {key: value for each in settings for key, value in each.items()})


def _query_settings(model: str) -> list[Settings]:
    if model == "mle":
        return [{}]
    return [
        {**source, "terms": size, "weight": weight} for source, size, weight in product(SOURCES[model], TERMS, WEIGHTS)
    ]


def _shares(model: str) -> Floats:
    """(settings, 1 + expansions): each query model as a mixture of the query and the expansions."""
    if model == "mle":
        return np.ones((1, 1))
    count, weights = len(SOURCES[model]) * len(TERMS), np.array(WEIGHTS)[:, None]
    return np.hstack([np.tile(weights, (count, 1)), np.kron(np.eye(count), 1 - weights)])


def _ingredients(query: Query, expansions: Sequence[WeightedTerms]) -> tuple[Ints, Floats]:
    """The terms, and rows of weights for them: the query's own, then each expansion cut to each of TERMS."""
    terms = np.unique(np.concatenate([query.terms, *(each.terms for each in expansions)]))
    rows = np.zeros((1 + len(expansions) * len(TERMS), len(terms)))
    rows[0, terms.searchsorted(query.terms)] = query.counts
    for row, (expansion, size) in enumerate(product(expansions, TERMS), 1):
        top = np.argsort(-expansion.weights.astype(np.float32), kind="stable")[:size]
        rows[row, terms.searchsorted(expansion.terms[top])] = expansion.weights[top]
    return terms, normalise(rows).astype(np.float32)


def _log_or_zero(values: Floats) -> Floats:
    return np.log(np.where(values > 0, values, 1))


def _scores(name: str, shares: Floats, rows: Floats, logs: Floats, own: Floats) -> Iterator[Floats]:
    """(documents, settings) for each setting of a divergence. `logs` is log p and `own` the unsmoothed model."""
    if name == "Power":
        # Each power is taken against the greatest, so that none overflows.
        below_top, above_bottom = logs - logs.max(), logs - logs.min()
        for beta in BETAS:
            powers = (below_top if beta > 0 else above_bottom) * np.float32(beta)
            np.exp(np.maximum(powers, _LEAST_LOG, out=powers), out=powers)
            yield powers @ rows.T @ (shares.T if beta > 0 else -shares.T)
        return
    scores = logs @ rows.T @ shares.T
    if name == "J":
        models = (shares @ rows).T
        scores += own @ _log_or_zero(models) - (own * _log_or_zero(own)) @ (models > 0).astype(np.float32)
    yield scores


def _precision_sums(scores: Floats, relevant: Ints) -> Floats:
    """Each column's AP times the number of relevant documents, by counting and not sorting. Earlier rows win ties."""
    ranks = np.ones((len(relevant), scores.shape[1]))
    for rank, row in zip(ranks, relevant, strict=True):
        for ahead in (scores[:row] >= scores[row], scores[row:] > scores[row]):
            rank += ahead.view(np.uint8).sum(axis=0, dtype=np.uint16)
    ranks.sort(axis=0)
    return np.where(ranks <= DEPTH, np.arange(1, len(ranks) + 1)[:, None] / ranks, 0).sum(axis=0)


@dataclass(frozen=True, eq=False)
class Search:
    """One divergence's grid under one query model."""

    bench: Bench
    specs: Sequence[Spec]
    ap: pd.DataFrame
    """A row for each query, and a column for each position in `specs`."""

    def among(self, **allowed: Sequence[Value]) -> "Search":
        """The part of the grid in which some keys have some values."""
        kept = [at for at in self.ap if all(self.specs[at][key] in values for key, values in allowed.items())]
        return Search(self.bench, self.specs, self.ap[kept])

    @cached_property
    def _best(self) -> pd.Series:
        split = split_queries(self.ap.index)
        best = (int(best_setting(self.ap.loc[split.training(fold)])) for fold in split.folds)
        return pd.Series({qid: at for fold, at in zip(split.folds, best, strict=True) for qid in fold})[self.ap.index]

    @property
    def chosen(self) -> dict[str, Spec]:
        """For each query, the setting that is best on the other nine folds."""
        return {str(qid): self.specs[at] for qid, at in self._best.items()}

    @property
    def held_out(self) -> pd.Series:
        """Each query's AP under its chosen setting."""
        return pd.Series([self.ap.loc[qid, at] for qid, at in self._best.items()], self._best.index)

    def measured(self, measures: Sequence[str]) -> pd.DataFrame:
        """Any measures under the chosen settings, from the `lm` ranker itself."""
        tables = [self.bench.table(spec, measures, qids) for spec, qids in by_spec(self.chosen).items()]
        return pd.concat(tables).loc[self.ap.index]

    def choices(self, key: str) -> str:
        return " or ".join(f"{value:g}" for value in sorted({spec[key] for spec in self.chosen.values()}))


def search(bench: Bench, model: str, divergences: Sequence[str], progress: Progress | None = None) -> dict[str, Search]:
    """The grids of some of DIVERGENCES under one of SOURCES."""
    collection, index, shares = bench.collection, bench.collection.index, _shares(model).astype(np.float32)
    sources = [] if model == "mle" else [_spec(source, {"terms": max(TERMS), "weight": 0}) for source in SOURCES[model]]
    rankers = [ModelComparison(collection, spec) for spec in sources]
    first = Feedback(collection, _spec(SOURCES[model][0]))

    def measure(query: Query) -> Floats:
        documents = first.first_stage(query, int(RERANKED.default)).documents
        documents = documents[np.argsort(-collection.docno_order[documents])]  # the order of ties
        feedback = first.feedback_set(query) if rankers else None
        terms, rows = _ingredients(query, [built.expanded(feedback) for built in rankers] if feedback else [])
        counts = index.postings[terms][:, documents].T.astype(np.float32).toarray(order="C")
        lengths, borrowed = index.lengths[documents, None].astype(np.float32), MU * index.background[terms]
        logs = np.log((counts + borrowed.astype(np.float32)) / (lengths + MU))
        logs -= logs.mean()  # single precision then keeps more of the differences
        scores = np.hstack(
            [each for name in divergences for each in _scores(name, shares, rows, logs, counts / lengths)]
        )
        relevant = np.flatnonzero(collection.is_relevant(query, documents))
        return _precision_sums(scores, relevant) / max(len(collection.relevant(query)), 1)

    specs = {
        name: [_spec(*pair) for pair in product(DIVERGENCES[name], _query_settings(model))] for name in divergences
    }
    ap = by_query(collection, [(name, at) for name in specs for at in range(len(specs[name]))], measure, progress)
    return {name: Search(bench, specs[name], ap[name]) for name in specs}
