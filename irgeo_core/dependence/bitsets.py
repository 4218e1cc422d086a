"""Counting the chunks that hold sets of words, 64 chunks at a time."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from irgeo_core.dependence.coordinates import cells_of
from irgeo_core.support.arrays import Floats, Ints

_BATCH = 2**16  # 64-bit blocks in hand at once, so that they stay in the processor's cache


class BitSets:
    """A row of bits for each word. `sets` are (m, k) arrays of row numbers."""

    def __init__(self, incidence: sparse.csr_array) -> None:
        """`incidence` is (words, chunks)."""
        words, self._chunks = incidence.shape
        self.blocks = self._chunks // 64 + 1
        self._rows = np.zeros((words, self.blocks), dtype=np.uint64)
        rows, chunks = incidence.nonzero()
        np.bitwise_or.at(self._rows, (rows, chunks // 64), np.uint64(1) << (chunks % 64).astype(np.uint64))

    def _batches(self, sets: Ints, rows_each: int) -> Iterator[Ints]:
        size = max(_BATCH // (self.blocks * rows_each), 1)
        return (sets[start : start + size] for start in range(0, max(len(sets), 1), size))

    def together(self, sets: Ints) -> Ints:
        """How many chunks hold all the words of each set: (m,)."""
        counts = []
        for batch in self._batches(sets, 1):
            shared = self._rows[batch[:, 0]]
            for words in batch.T[1:]:
                shared &= self._rows[words]
            counts.append(np.bitwise_count(shared).sum(axis=-1, dtype=np.intp))
        return np.concatenate(counts)

    def tables(self, sets: Ints) -> Floats:
        """Each set's table of counts: (m, 2ᵏ)."""
        counts = []
        for batch in self._batches(sets, 2 ** sets.shape[1]):
            subsets = np.full((1, len(batch), self.blocks), ~np.uint64(0))
            for words in batch.T[::-1]:
                subsets = np.concatenate([subsets, subsets & self._rows[words]])
            counts.append(np.bitwise_count(subsets).sum(axis=-1, dtype=np.intp).T)
        together = np.concatenate(counts)
        together[:, 0] = self._chunks
        return cells_of(together)
