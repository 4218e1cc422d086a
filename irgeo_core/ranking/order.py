"""From scores to a ranking, in exactly the order that trec_eval sees."""

from dataclasses import dataclass

import numpy as np

from irgeo_core.arrays import Floats, Ints
from irgeo_core.errors import IrgeoError

DEPTH = 1000
"""How many documents a run holds for each query."""


@dataclass(frozen=True, eq=False)
class Ranking:
    documents: Ints
    """Positions in the collection, best first."""
    scores: Floats


def best_first(scores: Floats, docno_order: Ints, depth: int) -> Ints:
    """The positions of the top `depth` of `scores` (..., documents).

    Like trec_eval, this compares scores in single precision and breaks ties by falling id.
    One integer holds both: the score's bits, made monotonic, above the id's place.
    """
    bits = (scores.astype(np.float32) + np.float32(0)).view(np.int32).astype(np.int64)  # -0 becomes +0
    keys = -((bits ^ ((bits >> 31) & 0x7FFFFFFF)) << 32 | docno_order)
    if 2 * depth >= keys.shape[-1]:
        return np.argsort(keys, axis=-1)[..., :depth]
    top = np.argpartition(keys, depth, axis=-1)[..., :depth]
    return np.take_along_axis(top, np.argsort(np.take_along_axis(keys, top, axis=-1), axis=-1), axis=-1)


def top_ranking(scores: Floats, docno_order: Ints, depth: int) -> Ranking:
    """The top `depth` documents, without those that score -inf."""
    if depth < 1:
        raise IrgeoError(f"depth must be at least 1; got {depth}.")
    documents = best_first(scores, docno_order, depth)
    documents = documents[scores[documents] > -np.inf]
    return Ranking(documents, scores[documents])
