"""Exact search: every document's cosine with every query, a block of documents at a time."""

import numpy as np

from irgeo_core.support.arrays import Floats, Ints

QUERIES_AT_ONCE = 256
_BLOCK_SCORES = 2**20
_LOWEST = np.float32(-2)  # below every cosine
_ROUNDING = 1e-5  # more than two orders of summing a cosine in single precision can differ by


def _floor(scores: Floats, depth: int) -> Floats:
    """Along the last axis, a score that all of the top `depth` reach however they are rounded."""
    if scores.shape[-1] <= depth:
        return np.full(scores.shape[:-1], _LOWEST)
    return np.maximum(np.partition(scores, -depth, axis=-1)[..., -depth] - np.float32(_ROUNDING), _LOWEST)


def contenders(vectors: Floats, queries: Floats, depth: int, absent: Ints) -> list[Ints]:
    """For each of `queries`, the rows of `vectors` that may be among its nearest `depth`: those, and any that tie.

    The `absent` rows, in ascending order, are passed over.
    A query's floor rises as better documents are found, so that few of each later block are kept.
    """
    size = max(_BLOCK_SCORES // len(queries), 4 * depth)
    rows: list[Ints] = [np.empty(0, np.intp)] * len(queries)
    values = [np.empty(0, np.float32)] * len(queries)
    floors = np.empty(0, np.float32)
    waiting: list[tuple[Ints, Ints, Floats]] = []
    for start in range(0, len(vectors), size):
        block = vectors[start : start + size]
        # For one query, a product for each row is faster than BLAS's product with a matrix.
        scores = cosines(block, queries[0])[None] if len(queries) == 1 else queries @ block.T
        first, last = np.searchsorted(absent, [start, start + size])
        scores[:, absent[first:last] - start] = -np.inf
        if not start:
            floors = _floor(scores, depth)
        places = np.flatnonzero(scores >= floors[:, None])
        owners, columns = np.divmod(places, scores.shape[1])
        waiting.append((owners, start + columns, scores.ravel()[places]))
        if start + size < len(vectors) and sum(len(each[0]) for each in waiting) < 2 * depth * len(queries):
            continue
        owners, new_rows, new_values = map(np.concatenate, zip(*waiting, strict=True))
        order = np.argsort(owners.astype(np.uint16), kind="stable")  # a radix sort, for so few bits
        for query, own in enumerate(np.split(order, np.bincount(owners, minlength=len(queries)).cumsum()[:-1])):
            seen = np.concatenate([values[query], new_values[own]])
            floors[query] = _floor(seen, depth)
            kept = seen >= floors[query]
            rows[query], values[query] = np.concatenate([rows[query], new_rows[own]])[kept], seen[kept]
        waiting = []
    return rows


def cosines(vectors: Floats, query: Floats) -> Floats:
    """Row by row, so that a document's score does not depend on which others are scored with it."""
    return np.vecdot(vectors, query)


def nearest(vectors: Floats, queries: Floats, depth: int, absent: Ints) -> list[tuple[Ints, Floats]]:
    """For each query, the `contenders` and their `cosines`, in no order."""
    found = contenders(vectors, queries, depth, absent)
    return [(rows, cosines(vectors[rows], query)) for rows, query in zip(found, queries, strict=True)]
