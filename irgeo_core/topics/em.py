"""One step of tempered EM for PLSI, on several threads. Eckard (2010), section 3.3.2."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.topics.compiled import expected_counts, pair_sums, powers
from irgeo_core.topics.simd import padded

_BLOCK = 8_000_000  # nonzeros × topics that are worth handing to a thread
_MOST_THREADS = 8
_FOLDING_STEPS = 50


@dataclass(frozen=True, eq=False)
class Nonzeros:
    """A sparse matrix in the types that the compiled loops take."""

    starts: Ints
    columns: Ints
    counts: Floats

    @classmethod
    def of(cls, matrix: sparse.csr_array) -> "Nonzeros":
        return cls(matrix.indptr.astype(np.int64), matrix.indices.astype(np.uint32), matrix.data.astype(np.float32))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class TemperedEM:
    """The state is the expected counts n(d, z), stacked on n(w, z).

    With T(z) their total, P(z) [P(d|z) P(w|z)]^β ∝ T(z)^(1 - 2β) n(d, z)^β n(w, z)^β. That treats
    documents and words alike, so a step is one sweep over the rows of the graph that joins them,
    and no two threads write to one place.
    """

    def __init__(self, counts: sparse.csr_array, topics: int, random: np.random.Generator, threads: int | None) -> None:
        self._documents, self._topics = counts.shape[0], topics
        self._threads = threads or min(_cores(), _MOST_THREADS)
        self._pool = ThreadPoolExecutor(self._threads)  # its threads end when it is dropped
        self.train_on(counts)
        self._state = padded(random.random((sum(counts.shape), topics), np.float32) + np.float32(0.01))
        self._tempered = padded(self._state)
        sizes = np.concatenate([counts.sum(axis=1), counts.sum(axis=0)]) + 1e-6
        self._state *= (sizes / self._state.sum(axis=1))[:, None]

    def train_on(self, counts: sparse.csr_array) -> None:
        """Go on with other counts of the same shape."""
        by_word = counts.tocsc()
        self._graph = Nonzeros(
            np.concatenate([counts.indptr, by_word.indptr[1:].astype(np.int64) + counts.nnz]),
            np.concatenate([counts.indices, by_word.indices], dtype=np.uint32, casting="unsafe"),
            np.concatenate([counts.data, by_word.data], dtype=np.float32),
        )
        self._graph.columns[: counts.nnz] += self._documents

    @property
    def state(self) -> Floats:
        return self._state

    def restore(self, state: Floats) -> None:
        self._state[:] = state

    @property
    def by_document(self) -> Floats:
        return self._state[: self._documents, : self._topics]

    @property
    def by_word(self) -> Floats:
        return self._state[self._documents :, : self._topics]

    def finish(self) -> tuple[Floats, Floats]:
        """Free the working memory, and return n(d, z) and n(w, z)."""
        del self._tempered, self._graph
        return self.by_document, self.by_word

    def _sweep(self, starts: Ints, work: Callable[[int, int], None]) -> None:
        """Call `work(first row, end row)` on blocks of about equal cost."""
        cost = starts + 8 * np.arange(len(starts))
        blocks = int(cost[-1]) * self._state.shape[1] // _BLOCK + 1
        if blocks > 1:
            blocks += -blocks % self._threads  # so that each thread gets as many
        edges = np.searchsorted(cost, np.linspace(0, cost[-1], blocks + 1)).tolist()
        if blocks == 1 or self._threads == 1:
            for first, end in pairwise(edges):
                work(first, end)
        else:
            list(self._pool.map(work, edges[:-1], edges[1:]))

    def _totals(self) -> Floats:
        return np.einsum("dz->z", self.by_document)

    def step(self, beta: float) -> None:
        graph, scale = self._graph, self._totals() ** np.float32(1 - 2 * beta)
        scale = padded(np.maximum(scale / np.median(scale), np.float32(1e-6)))

        def temper(first: int, end: int) -> None:
            powers(self._state[first:end].ravel(), np.float32(beta), self._tempered[first:end].ravel())

        def work(first: int, end: int) -> None:
            rows, out = self._tempered[first:end], self._state[first:end]
            expected_counts(
                graph.starts[first : end + 1], graph.columns, graph.counts, rows, self._tempered, scale, out
            )

        self._sweep(np.zeros_like(graph.starts), temper)
        self._sweep(graph.starts, work)

    def log_likelihood(self, words: Nonzeros | None = None) -> float:
        """The mean of log P(w|d) over some words of the documents: by default, those in training."""
        by_word = self._state[self._documents :] if words else self._state
        if words is None:
            starts = self._graph.starts[: self._documents + 1]
            words = Nonzeros(starts, self._graph.columns, self._graph.counts[: starts[-1]])
        sums, scale = np.empty_like(words.counts), padded(1 / self._totals())

        def work(first: int, end: int) -> None:
            pair_sums(words.starts[first : end + 1], words.columns, self._state[first:end], by_word, scale, sums)

        self._sweep(words.starts, work)
        sums /= np.repeat(np.einsum("dz->d", self.by_document), np.diff(words.starts))
        np.multiply(words.counts, np.log(sums, out=sums), out=sums)
        return float(sums.sum(dtype=np.float64) / words.counts.sum(dtype=np.float64))


def fold_in(counts: sparse.csr_array, weights: Floats, words: Floats, beta: float) -> Floats:
    """P(z|q) for new rows, by EM with P(z) and P(w|z) held fixed. A row with no words gets P(z)."""
    used, columns = np.unique(counts.indices, return_inverse=True)
    rows = Nonzeros.of(sparse.csr_array((counts.data, columns, counts.indptr), shape=(counts.shape[0], len(used))))
    tempered = padded((words[used] / words[used].max(axis=1, keepdims=True)) ** beta)
    scale, state = padded(weights ** (1 - beta)), padded(np.broadcast_to(weights, (counts.shape[0], len(weights))))
    for _ in range(_FOLDING_STEPS):
        expected_counts(rows.starts, rows.columns, rows.counts, state ** np.float32(beta), tempered, scale, state)
    state = state[:, : len(weights)]
    state[np.diff(rows.starts) == 0] = weights
    return state / state.sum(axis=1, keepdims=True, dtype=np.float64)


def predicted(counts: sparse.csr_array, mixtures: Floats, words: Floats) -> Floats:
    """P(w|d) = Σ_z P(z|d) P(w|z) at each nonzero of `counts`."""
    rows, sums = Nonzeros.of(counts), np.empty(counts.nnz, np.float32)
    left, right = (np.ascontiguousarray(each, np.float32) for each in (mixtures, words))
    pair_sums(rows.starts, rows.columns, left, right, np.ones(left.shape[1], np.float32), sums)
    return sums.astype(np.float64)
