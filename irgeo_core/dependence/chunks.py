"""Chunks, the samples in which words occur together or not: windows of terms, or sentences."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from irgeo_core.corpus.collection import Collection
from irgeo_core.dependence.verdicts import check_setting
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Ints, Progress

WINDOW, SENTENCE = 10, "sentence"
MOST_TOKENS = 2_000_000
_SENTENCE_END = re.compile(r"[.!?][\"')\]”’]{0,3}\s|[。！？]|\n[ \t\r]{0,80}\n")


@dataclass(frozen=True, eq=False, repr=False)
class Chunks:
    """Make them with `cut_chunks`."""

    collection: Collection
    tokens: Ints
    """The documents' terms, in the order of the text."""
    edges: Ints
    """Chunk i is tokens[edges[i] : edges[i + 1]]."""
    documents: Ints
    """Each chunk's document."""
    cuts: tuple[str, ...] = ()
    """A sentence for each limit that was reached."""

    def __len__(self) -> int:
        return len(self.documents)

    def __repr__(self) -> str:
        return f"<{len(self)} chunks of {self.collection.name}>"

    @cached_property
    def _incidence(self) -> tuple[Ints, sparse.csr_array]:
        """The terms that occur, ascending, and for each a row with a 1 for every chunk that holds it."""
        terms, columns = np.unique(self.tokens, return_inverse=True)
        ones = np.ones(len(columns), dtype=np.int32)
        matrix = sparse.csr_array((ones, columns, self.edges), shape=(len(self), len(terms))).T.tocsr()
        matrix.sum_duplicates()
        matrix.data[:] = 1
        return terms, matrix

    def commonest(self, count: int) -> tuple[Ints, sparse.csr_array]:
        """The terms that are in most chunks, commonest first, and their rows of 0 and 1: (terms, chunks)."""
        terms, matrix = self._incidence
        top = np.argsort(-np.diff(matrix.indptr), kind="stable")[:count]
        return terms[top], matrix[top]

    def holding(self, term: int) -> Ints:
        """The chunks that hold `term`, ascending."""
        terms, matrix = self._incidence
        row = np.searchsorted(terms, term)
        if row == len(terms) or terms[row] != term:
            return matrix.indices[:0]
        return matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]]

    def terms(self, chunk: int) -> Ints:
        return self.tokens[self.edges[chunk] : self.edges[chunk + 1]]

    def passage(self, chunk: int) -> str:
        """A chunk as its document spells it."""
        document = self.documents[chunk]
        text = self.collection.documents[document].text
        spans = self.collection.analyser.spans(text)
        start, stop = self.edges[chunk : chunk + 2] - self.edges[np.argmax(self.documents == document)]
        shown = spans[start:stop]
        return " ".join(text[shown[0][0] : max(end for _, end, _ in shown)].split())

    def shuffled(self, seed: int = 0) -> Chunks:
        """The same tokens dealt out at random, so that any dependence is chance. These have no passages."""
        return replace(self, tokens=np.random.default_rng(seed).permutation(self.tokens))


def _positions(collection: Collection, docnos: Sequence[str | int] | None) -> list[int]:
    if docnos is None:
        return list(range(len(collection.documents)))
    return list(dict.fromkeys(collection.position(str(docno)) for docno in docnos))


@checked
def cut_chunks(
    collection: Collection,
    docnos: Sequence[str | int] | None = None,
    window: int | str = WINDOW,
    progress: Progress | None = None,
) -> Chunks:
    """Cut documents into the chunks in which words occur together or not.

    Stop words are not counted. Chunks do not overlap or cross documents, so a document's last may be short.

    Parameters
    ----------
    collection : Collection
        From `load`.
    docnos : list of str, optional
        The documents' ids, by default all.
    window : int or str
        The number of terms in a chunk, or `sentence`.
    progress : callable, optional
        Called with the steps done and their total.

    Returns
    -------
    Chunks
        For `Miner` and `word_table`.
    """
    if window != SENTENCE:
        check_setting("window", window, whole=True)
    analyser, term_ids, positions = collection.analyser, collection.index.term_ids, _positions(collection, docnos)
    tokens: list[int] = []
    starts: list[int] = []
    owners: list[int] = []
    for done, position in enumerate(positions, 1):
        text = collection.documents[position].text
        for piece in _SENTENCE_END.split(text) if window == SENTENCE else [text]:
            terms = analyser.terms(piece)[: MOST_TOKENS - len(tokens)]
            step = MOST_TOKENS if window == SENTENCE else int(window)
            starts += range(len(tokens), len(tokens) + len(terms), step)
            tokens += map(term_ids.__getitem__, terms)
        owners += [position] * (len(starts) - len(owners))
        if progress:
            progress(done, len(positions))
        if len(tokens) == MOST_TOKENS:
            break
    total = int(collection.index.lengths[positions].sum())
    cuts = (f"Only the first {len(tokens):,} of {total:,} terms were read.",) if total > MOST_TOKENS else ()
    edges = np.array([*starts, len(tokens)])
    return Chunks(collection, np.array(tokens, dtype=np.int32), edges, np.array(owners, dtype=np.intp), cuts)
