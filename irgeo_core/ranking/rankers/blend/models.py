"""Documents' models that draw on their own words, on the collection and on their topics.

p_d = (1 - λ) (a tf / len + (1 - a) r) + λ t_d. With u the document's number of distinct terms,
a = u / (u + prior × mean u), and r is proportional to the terms' document frequencies: a repeated word
is weaker evidence than a new one, so smoothing counts it once. t_d is P(w|d), averaged over topic models.
"""

from collections.abc import Sequence

import numpy as np

from irgeo_core.corpus.index import Index
from irgeo_core.ranking.base import TermScores, WeightedTerms
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.topics.model import TopicModel

_BLOCK = 500_000  # documents × terms held at once


class BlendedModels:
    """`topic_models` may be empty if `topic_weight`, which is λ, is 0."""

    def __init__(self, index: Index, topic_models: Sequence[TopicModel], topic_weight: float, prior: float) -> None:
        self._index, self._topic_models, self._topic_weight = index, topic_models, topic_weight
        self.background: Floats = index.document_frequencies / index.counts.nnz
        distinct = np.diff(index.counts.indptr)
        trust = distinct / (distinct + prior * distinct.mean())
        self._own = (1 - topic_weight) * trust / np.maximum(index.lengths, 1)
        self._borrowed = (1 - topic_weight) * (1 - trust)

    def _unmatched(self, documents: slice, terms: Ints) -> Floats:
        """p_d without the document's own counts: (documents, terms)."""
        chances = np.outer(self._borrowed[documents], self.background[terms])
        if self._topic_models:
            total = sum(model.mixtures[documents] @ model.words[terms].T for model in self._topic_models)
            chances += self._topic_weight / len(self._topic_models) * total
        return chances

    def log_likelihoods(self, terms: Ints, weights: Floats) -> Floats:
        """Σ weight log p_d. For `weights` (terms,) or (m, terms), the scores (documents,) or (m, documents)."""
        counts, size = self._index.postings[terms].T.tocsr(), max(1, _BLOCK // len(terms))
        scores = np.empty((*weights.shape[:-1], len(self._own)))
        for start in range(0, len(self._own), size):
            block = slice(start, start + size)
            chances, found = self._unmatched(block, terms), counts[block].tocoo()
            chances[found.row, found.col] += self._own[block][found.row] * found.data
            scores[..., block] = weights @ np.log(chances, out=chances).T
        scores[..., self._index.empty_documents] = -np.inf
        return scores

    def term_scores(self, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        """What the document's topics add to the score, over the collection's model in their place, stands apart."""
        unmatched = self._unmatched(slice(document, document + 1), model.terms)[0]
        plain = (self._borrowed[document] + self._topic_weight) * self.background[model.terms]
        gains = model.weights * np.log1p(self._own[document] * counts / unmatched)
        topical = bool(self._topic_models and len(model.terms))
        others = {"document's topics": float(model.weights @ np.log(unmatched / plain))} if topical else {}
        return TermScores(gains + model.weights * np.log(plain), gains, others)
