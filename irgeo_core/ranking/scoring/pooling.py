"""Rankings as distributions over a pool of documents, and their means."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from irgeo_core.ranking.scoring.named_means import centre
from irgeo_core.ranking.scoring.order import Ranking
from irgeo_core.support.arrays import Floats, Ints

RRF = "rrf"
STANDARD_TOP = 100
"""How many of a ranking's best scores give the mean and deviation by which all are standardised."""
_LEAST_LOG = -700.0  # below this a probability would round to 0, which several means refuse


def standardised(scores: Floats) -> Floats:
    """`scores`, best first, in deviations from the mean of the top ones. Zeros if they are all the same."""
    if scores[0] == scores[-1]:
        return np.zeros(len(scores))
    scaled = scores.astype(np.float64) / max(abs(scores[0]), abs(scores[-1]))  # or huge scores' squares overflow
    top = scaled[:STANDARD_TOP]
    if top[0] == top[-1]:
        top = scaled
    centred = top - (middle := top.sum() / len(top))
    return (scaled - middle) / np.sqrt(centred @ centred / len(top))


def _log_softmax(values: Floats) -> Floats:
    shifted = values - values.max(axis=-1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True))


@dataclass(frozen=True, eq=False)
class Pool:
    """All the documents that any of some rankings lists. Make one with `pool_of`."""

    documents: Ints
    ranks: Floats
    """(parts, documents), from 1. Infinite where a part does not list the document."""
    standard: Floats
    """(parts, documents): standardised scores. A document that a part does not list has that part's lowest."""

    @cached_property
    def logs(self) -> Floats:
        return _log_softmax(self.standard)

    @cached_property
    def points(self) -> Floats:
        """Each part's distribution."""
        return np.exp(self.logs.clip(min=_LEAST_LOG))

    def fused(self, shares: Floats, settings: Mapping[str, Any]) -> Floats:
        """Each document's log probability under the mean that `settings` name, or its sum of reciprocal ranks."""
        if settings["mean"] == RRF:
            return self._reciprocal_ranks(shares, settings["k"]).sum(axis=0)
        if settings["mean"] == "geometric":
            return _log_softmax(shares @ self.standard)
        return np.log(centre(self.points, shares, settings).clip(min=np.finfo(float).tiny))

    def split(self, place: int, shares: Floats, settings: Mapping[str, Any]) -> Floats:
        """What each part adds to the score of the document at `place`.

        For RRF and GM that is a term of their sum. Other means are no sums: the document's lead over the last in
        the pool is divided in proportion to the probability that it would lose if a part had put it last.
        """
        if settings["mean"] == RRF:
            return self._reciprocal_ranks(shares, settings["k"])[:, place]
        lowest = self.standard.min(axis=1)
        if settings["mean"] == "geometric":
            return shares * (self.standard[:, place] - lowest)
        scores, losses = self.fused(shares, settings), np.zeros(len(shares))
        for part in np.flatnonzero(self.standard[:, place] > lowest):
            lowered = self.standard.copy()
            lowered[part, place] = lowest[part]
            without = replace(self, standard=lowered).fused(shares, settings)[place]
            losses[part] = max(-np.expm1(without - scores[place]), 0)
        return (scores[place] - scores.min()) * losses / (losses.sum() or 1)

    def _reciprocal_ranks(self, shares: Floats, constant: float) -> Floats:
        """Scaled so that equal shares give the usual 1 / (constant + rank)."""
        return len(shares) * shares[:, None] / (constant + self.ranks)


def pool_of(rankings: Sequence[Ranking]) -> Pool:
    """None of the `rankings` may be empty."""
    documents, places = np.unique(np.concatenate([each.documents for each in rankings]), return_inverse=True)
    ranks, standard = np.full((len(rankings), len(documents)), np.inf), np.empty((len(rankings), len(documents)))
    start = 0
    for part, ranking in enumerate(rankings):
        scores = standardised(ranking.scores)
        own, start = places[start : start + len(scores)], start + len(scores)
        ranks[part, own] = np.arange(1, len(scores) + 1)
        standard[part] = scores.min()
        standard[part, own] = scores
    return Pool(documents, ranks, standard)
