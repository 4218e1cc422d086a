"""From scores to a ranking, in exactly the order that trec_eval sees."""

from dataclasses import dataclass

import numpy as np

from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError

DEPTH = 1000
"""How many documents a run holds for each query."""
_MANY = 10_000  # with more scores than this, most are ruled out before sorting


@dataclass(frozen=True, eq=False)
class Ranking:
    documents: Ints
    """Positions in the collection, best first."""
    scores: Floats


def _contenders(scores: Floats, depth: int) -> Ints:
    """The positions of a few more than the top `depth`, found without sorting.

    The scores are dealt into groups. If `depth` groups each have a score at some floor or above, so has the top.
    """
    groups = 8 * depth + 1
    bests = scores[: len(scores) // groups * groups].reshape(-1, groups).max(axis=0)
    floor = np.float32(np.partition(bests, -depth)[-depth])
    return np.flatnonzero(scores >= np.nextafter(floor, np.float32(-np.inf)))


def _sorted_top(scores: Floats, docno_order: Ints, depth: int) -> Ints:
    """Sorts one integer for each document, which is faster than sorting by score and then by id."""
    # Negated, so that the best comes first. Subtracting from 0 makes -0.0 and 0.0 the same bits.
    bits = (np.float32(0) - scores.astype(np.float32)).view(np.int32)
    # Read as integers, negative floats run backwards. Flipping all their bits but the sign puts them in order.
    in_order = bits ^ ((bits >> 31) & 0x7FFFFFFF)
    # The score fills the upper 32 bits, so the id's place decides only among equal scores.
    keys = (in_order.astype(np.int64) << 32) - docno_order
    if 2 * depth >= keys.shape[-1]:
        return keys.argsort(axis=-1)[..., :depth]
    top = keys.argpartition(depth, axis=-1)[..., :depth]
    if keys.ndim == 1:
        return top[keys[top].argsort()]
    return np.take_along_axis(top, np.argsort(np.take_along_axis(keys, top, axis=-1), axis=-1), axis=-1)


def best_first(scores: Floats, docno_order: Ints, depth: int) -> Ints:
    """The positions of the top `depth` of `scores` (..., documents).

    Like trec_eval, this compares scores in single precision and breaks ties by falling id.
    """
    if scores.shape[-1] < max(_MANY, 32 * depth):
        return _sorted_top(scores, docno_order, depth)
    if scores.ndim > 1:
        return np.array([best_first(row, docno_order, depth) for row in scores])
    near = _contenders(scores, depth)
    return near[_sorted_top(scores[near], docno_order[near], depth)]


def top_ranking(scores: Floats, docno_order: Ints, depth: int) -> Ranking:
    """The top `depth` documents, without those that score -inf."""
    if depth < 1:
        raise IrgeoError(f"depth must be at least 1; got {depth}.")
    documents = best_first(scores, docno_order, depth)
    top = scores[documents]
    if len(top) and top[-1] > -np.inf:
        return Ranking(documents, top)
    return Ranking(documents[top > -np.inf], top[top > -np.inf])


def top_among(documents: Ints, scores: Floats, docno_order: Ints, depth: int) -> Ranking:
    """`top_ranking` for the `scores` of some `documents` alone."""
    ranking = top_ranking(scores, docno_order[documents], depth)
    return Ranking(documents[ranking.documents], ranking.scores)
