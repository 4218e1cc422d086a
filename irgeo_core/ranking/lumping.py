"""A few documents' models, with all the words that none of them contains merged into one coordinate.

On those words every model, and so every mean, is proportional to the collection's model b.
Merging them changes no Fisher distance, divergence or mean, and no cost depends on the vocabulary.
"""

from dataclasses import dataclass

import numpy as np

from irgeo_core.arrays import Floats, Ints
from irgeo_core.corpus.index import Index, gather_rows
from irgeo_core.ranking.smoothing import Smoothing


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
        places = np.searchsorted(self.support, terms).clip(max=len(self.support) - 1)
        merged = points[..., -1:] * self.index.background[terms] / (self.rest or 1)
        return np.where(self.support[places] == terms, points[..., places], merged)

    def candidates(self, count: int) -> Ints:
        """The terms, ascending, that can be among a mean's top `count`: frequent merged words too."""
        frequent = self.index.commonest_first[: count + len(self.support)]
        merged = frequent[~np.isin(frequent, self.support, kind="sort")][:count]
        return np.sort(np.concatenate([self.support, merged]))

    def euclidean(self, points: Floats) -> Floats:
        """Coordinates whose Euclidean distances are those of the unmerged distributions."""
        inside = self.index.background[self.support]
        square_sum = max(self.index.background_square_sum - float(inside @ inside), 0.0)
        scaled = points.copy()
        scaled[..., -1] *= np.sqrt(square_sum) / (self.rest or 1)
        return scaled


def lumped_models(index: Index, documents: Ints, smoothing: Smoothing) -> LumpedModels:
    owners, terms, counts = gather_rows(index.counts, documents)
    support, columns = np.unique(terms, return_inverse=True)
    rest = (index.total - int(index.frequencies[support].sum())) / index.total
    own, borrowed = smoothing.shares(index.lengths[documents])
    points = np.outer(borrowed, np.append(index.background[support], rest))
    points[owners, columns] += own[owners] * counts
    return LumpedModels(index, support, points, rest)


def lumped_counts(models: LumpedModels, documents: Ints) -> Floats:
    """The word counts of the `documents` that `models` was made from, in its coordinates."""
    owners, terms, counts = gather_rows(models.index.counts, documents)
    table = np.zeros(models.points.shape)
    table[owners, np.searchsorted(models.support, terms)] = counts
    return table
