"""The sparse index: how often each term occurs in each document."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from irgeo_core.corpus.storage.packed import pack_json, positions_of, unpack_json
from irgeo_core.corpus.storage.store import Arrays
from irgeo_core.support.arrays import Floats, Ints

_PARTS = {"values": "data", "columns": "indices", "starts": "indptr"}


@dataclass(frozen=True, eq=False, repr=False)
class Index:
    """Documents and terms are known by their positions. Terms are in alphabetical order."""

    counts: sparse.csr_array
    """(documents, terms)."""
    postings: sparse.csr_array
    """(terms, documents)."""
    terms: Sequence[str]
    words: Sequence[str]
    """Each term's commonest surface form, which is what people are shown."""
    lengths: Ints
    frequencies: Ints
    """How often each term occurs in the collection."""
    fingerprint: str
    """The same for equal indexes: the key of what is computed from one."""

    def to_arrays(self) -> Arrays:
        matrices = {"counts": self.counts, "postings": self.postings}
        parts = {f"{name}_{key}": getattr(each, _PARTS[key]) for name, each in matrices.items() for key in _PARTS}
        names = pack_json({"terms": self.terms, "words": self.words, "fingerprint": self.fingerprint})
        return {**parts, "vocabulary": names, "lengths": self.lengths, "frequencies": self.frequencies}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Index":
        """Copies none of the large ones."""
        shape = len(arrays["lengths"]), len(arrays["frequencies"])
        return cls(
            counts=sparse.csr_array(tuple(arrays[f"counts_{key}"] for key in _PARTS), shape),
            postings=sparse.csr_array(tuple(arrays[f"postings_{key}"] for key in _PARTS), shape[::-1]),
            lengths=arrays["lengths"],
            frequencies=arrays["frequencies"],
            **unpack_json(arrays["vocabulary"]),
        )

    @cached_property
    def term_ids(self) -> Mapping[str, int]:
        return positions_of(self.terms, range(len(self.terms)))

    @cached_property
    def empty_documents(self) -> Ints:
        return np.flatnonzero(self.lengths == 0)

    @cached_property
    def total(self) -> int:
        """The number of tokens."""
        return int(self.lengths.sum())

    @cached_property
    def document_frequencies(self) -> Ints:
        return np.diff(self.postings.indptr)

    @cached_property
    def background(self) -> Floats:
        """b: the collection's language model."""
        return self.frequencies / self.total

    @cached_property
    def background_square_sum(self) -> float:
        return float(self.background @ self.background)

    @cached_property
    def commonest_first(self) -> Ints:
        return np.argsort(-self.frequencies, kind="stable")


def gather_rows(matrix: sparse.csr_array, rows: Ints) -> tuple[Ints, Ints, Ints]:
    """The nonzeros of some rows: (position in `rows`, column, value). Costs only their number."""
    starts = matrix.indptr[rows]
    sizes = matrix.indptr[rows + 1] - starts
    owners = np.arange(len(rows)).repeat(sizes)
    entries = np.arange(len(owners)) + (starts + sizes - sizes.cumsum()).repeat(sizes)
    return owners, matrix.indices[entries], matrix.data[entries]
