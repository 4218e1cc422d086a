"""A few documents' models, with all the words that none of them contains merged into one coordinate.

On those words every model, and so every built-in mean, is proportional to the collection's model b.
Merging them changes no Fisher distance, divergence or mean, and no cost depends on the vocabulary.
"""

from dataclasses import dataclass

import numpy as np

from irgeo_core.corpus.index import Index, gather_rows
from irgeo_core.ranking.scoring.smoothing import Smoothing
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.memory import require_memory

_NONE = np.empty(0, dtype=np.intp)


def _distinct(terms: Ints) -> Ints:
    """np.unique, at a fraction of its cost on a few hundred numbers."""
    terms = np.sort(terms)
    return terms[np.concatenate([[True], terms[1:] != terms[:-1]])[: len(terms)]]


@dataclass(frozen=True, eq=False)
class LumpedModels:
    index: Index
    support: Ints
    """The m terms that the documents contain, ascending."""
    points: Floats
    """(documents, m + 1). The last coordinate is all the other words."""
    rest: float
    """The probability of all the other words under b."""

    @property
    def background(self) -> Floats:
        """b, lumped."""
        return np.append(self.index.background[self.support], self.rest)

    def probabilities(self, points: Floats, terms: Ints) -> Floats:
        """What lumped `points` (..., m + 1) give to any `terms`, merged or not: (..., terms)."""
        places = self.support.searchsorted(terms)
        is_own = self.support.take(places, mode="clip") == terms
        shares = np.where(is_own, 1, self.index.background[terms] / (self.rest or 1))
        return points.take(np.where(is_own, places, -1), axis=-1) * shares

    def widened(self, terms: Ints) -> "LumpedModels":
        """The same documents, with a coordinate for each of `terms` too."""
        index, support = self.index, np.union1d(self.support, terms)
        rest = (index.total - int(index.frequencies[support].sum())) / index.total
        others = self.points[:, -1:] * rest / (self.rest or 1)
        return LumpedModels(index, support, np.hstack([self.probabilities(self.points, support), others]), rest)

    def whole(self) -> "LumpedModels":
        """The same documents with no word merged. Their last coordinate is 0."""
        terms = np.arange(len(self.index.terms))
        needed = 32 * len(self.points) * len(terms)  # the table, and room for a mean to work on it
        require_memory(needed, "A mean over the whole vocabulary", "Use fewer documents, or declare it lumpable.")
        points = np.column_stack([self.probabilities(self.points, terms), np.zeros(len(self.points))])
        return LumpedModels(self.index, terms, points, 0.0)

    def lump(self, distribution: Floats) -> Floats:
        """A distribution over the whole vocabulary, in these coordinates."""
        return np.append(distribution[self.support], np.delete(distribution, self.support).sum())

    def candidates(self, count: int, also: Ints = _NONE) -> Ints:
        """The terms, ascending, that can be among a mean's top `count`, and those in `also`.

        A merged word is outdone by every commoner word, so only the `count` commonest have a chance.
        """
        return _distinct(np.concatenate([self.support, self.index.commonest_first[:count], also]))

    def euclidean(self, points: Floats) -> Floats:
        """Coordinates whose Euclidean distances are those of the unmerged distributions."""
        inside = self.index.background[self.support]
        square_sum = max(self.index.background_square_sum - float(inside @ inside), 0.0)
        scaled = points.copy()
        scaled[..., -1] *= np.sqrt(square_sum) / (self.rest or 1)
        return scaled


def lumped_models(index: Index, documents: Ints, smoothing: Smoothing) -> LumpedModels:
    owners, terms, counts = gather_rows(index.counts, documents)
    support = _distinct(terms)
    rest = (index.total - int(index.frequencies[support].sum())) / index.total
    own, borrowed = smoothing.shares(index.lengths[documents])
    points = borrowed[:, None] * np.concatenate([index.background[support], [rest]])
    points[owners, support.searchsorted(terms)] += own[owners] * counts
    return LumpedModels(index, support, points, rest)


def lumped_counts(models: LumpedModels, documents: Ints) -> Floats:
    """The word counts of the `documents` that `models` was made from, in its coordinates."""
    owners, terms, counts = gather_rows(models.index.counts, documents)
    table = np.zeros(models.points.shape)
    table[owners, np.searchsorted(models.support, terms)] = counts
    return table
