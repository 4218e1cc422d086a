"""Query likelihood: score = Σ weight × log p_d(term)."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.corpus.index import Index
from irgeo_core.ranking.base import Ranker, TermScores, WeightedTerms
from irgeo_core.ranking.rankers.external import external_scores
from irgeo_core.ranking.scoring import impacts
from irgeo_core.ranking.scoring.order import Ranking, top_ranking
from irgeo_core.ranking.scoring.smoothing import SMOOTHING_PARAMETERS, Dirichlet, Smoothing, smoothing_of
from irgeo_core.ranking.spec import Method, Spec
from irgeo_core.support.arrays import Floats, Ints

FirstStage = Callable[[Query, int], Ranking]
"""From a query and a depth to the top documents, each with the query's log-likelihood."""


class DocumentModels:
    """Every document's smoothed model, without a dense matrix.

    log p_d = log b + log borrowed + log(1 + own tf / (borrowed b)), and the last part is 0
    wherever a term is absent, so scoring touches only the query's postings.
    """

    def __init__(self, index: Index, smoothing: Smoothing) -> None:
        self._index = index
        own, borrowed = smoothing.shares(index.lengths)
        # Under Dirichlet smoothing the odds are 1 / mu for all. Only if they are exactly equal can the compiled
        # loop reuse its logarithms, and dividing `own` by `borrowed` would leave rounding errors.
        self._odds = (
            np.broadcast_to(1 / smoothing.mu, own.shape) if isinstance(smoothing, Dirichlet) else own / borrowed
        )
        self._log_borrowed = np.log(borrowed)
        self._is_large = index.postings.nnz > impacts.LARGE
        self.impacts = impacts.Impacts(index, self._matches)

    def _matches(self, terms: Ints, documents: Ints | int, counts: Ints) -> Floats:
        return np.log1p(counts * self._odds[documents] / self._index.background[terms])

    def _compiled_sums(self, terms: Ints, weights: Floats) -> Floats:
        from irgeo_core.ranking.scoring.compiled import add_matches

        postings, sums = self._index.postings, np.zeros((*weights.shape[:-1], len(self._odds)))
        spans, rarities = (postings.indptr[terms], postings.indptr[terms + 1]), 1 / self._index.background[terms]
        for row, totals in zip(np.array(weights, np.float64, order="C", ndmin=2), np.atleast_2d(sums), strict=True):
            add_matches(*spans, postings.indices, postings.data, rarities, row, self._odds, totals)
        return sums

    def _floors(self, terms: Ints, weights: Floats, documents: Ints | slice) -> Floats:
        """The scores of documents that match nothing."""
        floors = weights.sum(axis=-1)[..., None] * self._log_borrowed[documents]
        floors += (weights @ np.log(self._index.background[terms]))[..., None]
        return floors

    def log_likelihoods(self, terms: Ints, weights: Floats) -> Floats:
        """For `weights` (terms,) or (m, terms), the scores (documents,) or (m, documents)."""
        scores = (self._compiled_sums if self._is_large else self.impacts.sums)(terms, weights)
        scores += self._floors(terms, weights, slice(None))
        scores[..., self._index.empty_documents] = -np.inf
        return scores

    def _scores_of(self, terms: Ints, weights: Floats, documents: Ints) -> Floats:
        found = self._index.counts[documents][:, terms].tocoo()
        found.data = self._matches(terms[found.col], documents[found.row], found.data)
        return weights @ found.T + self._floors(terms, weights, documents)

    def contenders(self, terms: Ints, weights: Floats, depth: int) -> tuple[Ints, Floats]:
        """Documents that include the top `depth` for each row of `weights`, and their scores (..., documents).

        On a large index, one pass with each term's greatest weight bounds all the rows' scores from above.
        """
        documents = np.flatnonzero(self._index.lengths)
        if not self._is_large or weights.ndim == 1 or len(documents) < 4 * depth:
            return documents, self.log_likelihoods(terms, weights)[..., documents]
        bounds = self._compiled_sums(terms, weights.max(axis=0)) + weights.sum(axis=1).min() * self._log_borrowed
        bounds = bounds[documents]
        likely = self._scores_of(terms, weights, documents[np.argpartition(bounds, -4 * depth)[-4 * depth :]])
        least = np.partition(likely, -depth, axis=1)[:, -depth]
        least -= 1e-6 * np.abs(least)  # lowered a little, so that documents that tie in single precision stay in
        documents = documents[bounds >= (least - weights @ np.log(self._index.background[terms])).min()]
        return documents, self._scores_of(terms, weights, documents)

    def term_scores(self, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        gains = model.weights * self._matches(model.terms, document, counts)
        absent = np.log(self._index.background[model.terms]) + self._log_borrowed[document]
        return TermScores(gains + model.weights * absent, gains)


class QueryLikelihood(Ranker):
    """`first_stage` stands in for the method of that name, so that rankers which differ only later can share one."""

    _given_first_stage: FirstStage | None = None

    def __init__(self, collection: Collection, spec: Spec, first_stage: FirstStage | None = None) -> None:
        super().__init__(collection, spec)
        self._given_first_stage = first_stage

    @cached_property
    def models(self) -> DocumentModels:
        return DocumentModels(self._index, smoothing_of(self.spec))

    def first_stage(self, query: Query, depth: int) -> Ranking:
        """The top documents of the spec's `first`, in its order, each with the query's log-likelihood.

        Where that stage has no documents for the query, query likelihood gives them.
        """
        if self._given_first_stage:
            return self._given_first_stage(query, depth)
        likelihoods = self.models.log_likelihoods(query.terms, query.counts)
        scores = likelihoods
        if (source := self.spec.settings.get("first", "ql")) != "ql":
            given = np.where(likelihoods > -np.inf, external_scores(self.collection, source, query), -np.inf)
            scores = given if (given > -np.inf).any() else likelihoods
        documents = top_ranking(scores, self.collection.docno_order, depth).documents
        return Ranking(documents, likelihoods[documents])

    def _scores(self, query: Query) -> Floats:
        model = self._model(query)
        return self.models.log_likelihoods(model.terms, model.weights)

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        return self.models.term_scores(model, document, counts)


METHODS = (
    Method(
        "ql",
        "Query likelihood",
        "How likely each document's language model is to produce the query.",
        QueryLikelihood,
        SMOOTHING_PARAMETERS,
    ),
)
