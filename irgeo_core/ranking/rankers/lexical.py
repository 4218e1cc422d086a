"""BM25 and the tf-idf cosine: rankers that return only the documents that match."""

from abc import abstractmethod
from functools import cached_property

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.ranking.base import Ranker, TermScores, WeightedTerms
from irgeo_core.ranking.scoring.impacts import Impacts
from irgeo_core.ranking.scoring.order import Ranking, top_among
from irgeo_core.ranking.spec import Method, Parameter
from irgeo_core.support.arrays import Floats, Ints

_BLOCK = 50_000  # documents whose counts are copied at once


class MatchRanker(Ranker):
    """score = Σ query weight × impact, over the terms that the document contains."""

    @abstractmethod
    def _impacts(self, terms: Ints, documents: Ints, counts: Ints) -> Floats:
        """One value for each (term, document, count above 0)."""

    @cached_property
    def impacts(self) -> Impacts:
        return Impacts(self._index, self._impacts)

    def _matching(self, query: Query) -> tuple[Ints, Floats]:
        """The documents that hold a term, and their scores."""
        model, matches = self._weigh(query), np.zeros(len(self._index.lengths), dtype=bool)
        sizes, documents, impacts = self.impacts.gather(model.terms)
        matches[documents] = True
        found = matches.nonzero()[0]
        return found, np.bincount(documents, model.weights.repeat(sizes) * impacts)[found].astype(np.float64)

    def _scores(self, query: Query) -> Floats:
        documents, found = self._matching(query)
        scores = np.full(len(self._index.lengths), -np.inf)
        scores[documents] = found
        return scores

    def _top(self, query: Query, depth: int) -> Ranking:
        return top_among(*self._matching(query), self.collection.docno_order, depth)

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        found = counts > 0
        parts = np.zeros(len(counts))
        impacts = self._impacts(model.terms[found], np.full(found.sum(), document), counts[found])
        parts[found] = model.weights[found] * impacts
        return TermScores(parts, parts)


class BM25(MatchRanker):
    """Σ qtf idf tf (k1 + 1) / (tf + k1 (1 - b + b len / mean len)), with Lucene's idf."""

    @cached_property
    def idf(self) -> Floats:
        frequencies = self._index.document_frequencies
        return np.log1p((len(self._index.lengths) - frequencies + 0.5) / (frequencies + 0.5))

    @cached_property
    def _saturation(self) -> Floats:
        lengths, b = self._index.lengths, self.spec["b"]
        return self.spec["k1"] * (1 - b + b * lengths / lengths.mean())

    def saturated(self, counts: Ints | Floats, documents: Ints | int) -> Floats:
        return counts * (self.spec["k1"] + 1) / (counts + self._saturation[documents])

    def _impacts(self, terms: Ints, documents: Ints, counts: Ints) -> Floats:
        return self.idf[terms] * self.saturated(counts, documents)


class TfIdf(MatchRanker):
    """The cosine between vectors of tf log(N / df), or of tf alone."""

    @cached_property
    def _idf(self) -> Floats:
        if self.spec.settings.get("idf") == "none":
            return np.ones(len(self._index.terms))
        return np.log(len(self._index.lengths) / self._index.document_frequencies)

    @cached_property
    def _norms(self) -> Floats:
        counts, squares = self._index.counts, self._idf**2
        blocks = (counts[start : start + _BLOCK].astype(np.float64) for start in range(0, counts.shape[0], _BLOCK))
        norms = np.sqrt(np.concatenate([block.power(2) @ squares for block in blocks]))
        return np.where(norms > 0, norms, 1)

    def _weigh(self, query: Query) -> WeightedTerms:
        weights = query.counts * self._idf[query.terms]
        return WeightedTerms(query.terms, weights / (np.linalg.norm(weights) or 1))

    def _impacts(self, terms: Ints, documents: Ints, counts: Ints) -> Floats:
        return counts * self._idf[terms] / self._norms[documents]


_K1 = Parameter(
    "k1", "Saturation k1", 1.2, "How slowly repeats of a word stop counting.",
    bounds=(0, 1000), steps=(0, 0.3, 0.6, 0.9, 1.2, 1.5, 2, 3, 5),
)  # fmt: skip
_B = Parameter(
    "b", "Length normalisation b", 0.75, "How far long documents are marked down.",
    bounds=(0, 1), steps=(0, 0.25, 0.4, 0.5, 0.75, 0.9, 1),
)  # fmt: skip
_IDF = Parameter(
    "idf", "Rarity", "log", "Weigh a word by log(N / df), or not at all, which gives the cosine of raw counts.",
    choices=("log", "none"),
)  # fmt: skip

BM25_METHOD = Method("bm25", "BM25", "Saturating word counts, weighted by rarity.", BM25, (_K1, _B))
METHODS = (
    BM25_METHOD,
    Method("tfidf", "tf-idf", "The cosine between vectors of word counts, weighted by rarity.", TfIdf, (_IDF,)),
)
