"""Scores of the form Σ weight × impact, over the postings of a query's terms."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from irgeo_core.corpus.index import Index, gather_rows
from irgeo_core.support.arrays import Floats, Ints

LARGE = 4_000_000
"""The postings of a large index, whose impacts are never all held."""


class Impacts:
    """`formula` gives the impact of each (term, document, count above 0).

    A few queries compute only their own impacts. Once that has cost as much as computing all, all are kept.
    Either way they are the same numbers, added in the same order.
    """

    def __init__(self, index: Index, formula: Callable[[Ints, Ints, Ints], Floats]) -> None:
        self._postings, self._formula = index.postings, formula
        self._computed = 0
        self._kept: tuple[Ints, Floats] | None = None

    def gather(self, terms: Ints) -> tuple[Ints, Ints, Floats]:
        """How many documents each term has; then those documents and their impacts, term after term."""
        postings = self._postings
        starts, ends = postings.indptr[terms], postings.indptr[terms + 1]
        if self._kept is None or not len(terms):
            owners, documents, counts = gather_rows(postings, terms)
            self._computed += len(documents)
            if postings.nnz <= min(self._computed, LARGE):
                every = np.repeat(np.arange(postings.shape[0]), np.diff(postings.indptr))
                self._kept = postings.indices.astype(np.intp), self._formula(every, postings.indices, postings.data)
            return ends - starts, documents, self._formula(terms[owners], documents, counts)
        (documents, impacts), spans = self._kept, list(map(slice, starts.tolist(), ends.tolist()))
        return ends - starts, np.concatenate([documents[s] for s in spans]), np.concatenate([impacts[s] for s in spans])

    def sums(self, terms: Ints, weights: Floats) -> Floats:
        """For `weights` (terms,) or (m, terms), the sums (documents,) or (m, documents)."""
        size = self._postings.shape[1]
        sizes, documents, impacts = self.gather(terms)
        if weights.ndim == 1:
            return np.bincount(documents, weights.repeat(sizes) * impacts, size).astype(np.float64, copy=False)
        starts = np.append(0, sizes.cumsum())
        return weights @ sparse.csr_array((impacts, documents, starts), shape=(len(terms), size))
