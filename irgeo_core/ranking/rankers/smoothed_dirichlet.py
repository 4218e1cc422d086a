"""Smoothed Dirichlet ranking. Eckard (2010), sections 6.2 and 7.6, after Nallapati."""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.special import softmax

from irgeo_core.corpus.collection import Query
from irgeo_core.ranking.base import Ranker, TermScores, WeightedTerms
from irgeo_core.ranking.scoring.order import top_ranking
from irgeo_core.ranking.spec import Method, Parameter
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.memory import require_memory
from irgeo_core.topics.dirichlet import log_lifts
from irgeo_core.topics.fitting import cache
from irgeo_core.topics.model import query_rows


class SmoothedDirichletRanker(Ranker):
    """score = Σ (r - b) log t_d, with t_d = λ tf / len + (1 - λ) b.

    r is the normalised geometric mean of the smoothed query and, in a second pass, the top documents.
    """

    @cached_property
    def _lifts(self) -> sparse.csr_array:
        index, share = self._index, self.spec["lambda"]

        def build() -> sparse.csr_array:
            require_memory(32 * index.counts.nnz, f"sd on {self.collection.name}", "Choose another ranker.")
            return log_lifts(index.counts, index.background, share)

        return cache.get((index.fingerprint, "lifts", share), 8 * index.counts.nnz, build)

    @cached_property
    def _log_absent(self) -> Floats:
        return np.log((1 - self.spec["lambda"]) * self._index.background)

    def _contrast(self, query: Query) -> Floats:
        """r - b, over the whole vocabulary."""
        background = self._index.background
        total = log_lifts(query_rows([query], len(background)), background, self.spec["lambda"]).toarray()[0]
        contrast = softmax(self._log_absent + total) - background
        if not self.spec["docs"]:
            return contrast
        top = top_ranking(self._scores_for(contrast), self.collection.docno_order, self.spec["docs"]).documents
        return softmax(self._log_absent + (total + self._lifts[top].sum(axis=0)) / (len(top) + 1)) - background

    def _scores_for(self, contrast: Floats) -> Floats:
        scores = self._lifts @ contrast + self._log_absent @ contrast
        scores[self._index.empty_documents] = -np.inf
        return scores

    def _scores(self, query: Query) -> Floats:
        return self._scores_for(self._contrast(query))

    def _weigh(self, query: Query) -> WeightedTerms:
        """The query's words, and the others that r favours."""
        contrast = self._contrast(query)
        terms = np.union1d(query.terms, np.flatnonzero(contrast > 1e-15))
        return WeightedTerms(terms, contrast[terms])

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        if not len(query.terms):
            return TermScores(model.weights, model.weights)
        contrast = self._contrast(query)
        gains = contrast * self._lifts[[document]].toarray()[0]
        parts = gains + contrast * self._log_absent
        return TermScores(parts[model.terms], gains[model.terms], {"other words": np.delete(parts, model.terms).sum()})


_OWN_SHARE = Parameter(
    "lambda", "Document's own share λ", 0.1, "The document's own share in its model; the collection has the rest.",
    bounds=(0.000001, 0.999999), steps=(0.01, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9),
)  # fmt: skip
_DOCS = Parameter(
    "docs", "Feedback documents", 10, "How many top documents join the query in a second pass; 0 makes one pass.",
    bounds=(0, 1000), whole=True, steps=(0, 1, 2, 3, 5, 10, 15, 20, 30, 50, 100),
)  # fmt: skip

METHODS = (
    Method(
        "sd", "Smoothed Dirichlet", "Sets the geometric mean of query and top documents against the collection.",
        SmoothedDirichletRanker, (_OWN_SHARE, _DOCS),
    ),
)  # fmt: skip
