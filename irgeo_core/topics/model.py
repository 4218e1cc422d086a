"""What a fitted topic model holds, and the sparse arithmetic that all of them share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from irgeo_core.corpus.collection import Query
from irgeo_core.support.arrays import Floats, Ints

if TYPE_CHECKING:
    import pandas as pd

HELD_OUT = 0.1
"""The share of the words on which a temperature is chosen."""
Watch = Callable[["pd.DataFrame"], None]
"""Called with the likelihood trace so far, as a fit goes on."""


@dataclass(frozen=True, eq=False, repr=False)
class TopicModel(ABC):
    """A fitted topic model. Make one with `fit_topics`. Topics are numbered from the heaviest."""

    weights: Floats
    """P(z): (topics,)."""
    mixtures: Floats
    """P(z|d): (documents, topics). After joint training, the queries' rows follow."""
    words: Floats
    """P(w|z): (terms, topics)."""
    beta: float
    """The inverse temperature: β, or S for the Latent Smoothed Dirichlet model."""
    history: Floats
    """The rows of `trace`."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self.weights)} topics, inverse temperature {self.beta:.3g}>"

    @property
    def trace(self) -> "pd.DataFrame":
        """step, beta, and the mean log P(w|d) of the `training` words and of any `held_out` ones."""
        return trace_table(self.history)

    @cached_property
    def average(self) -> Floats:
        """P(w) = Σ_z P(z) P(w|z)."""
        return self.words @ self.weights.astype(self.words.dtype)

    @abstractmethod
    def fold_in(self, counts: sparse.csr_array) -> Floats:
        """P(z|q) for new rows of counts, with the model held fixed."""

    def posterior(self, document: int, terms: Ints) -> Floats:
        """P(z|d, w): (terms, topics). Unless a model says otherwise, all of a document's words share its topic."""
        return np.tile(self.mixtures[document], (len(terms), 1))


def trace_table(history: Floats | Sequence[Sequence[float]]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(history, columns=["step", "beta", "training", "held_out"]).astype({"step": int})


def owners(matrix: sparse.csr_array) -> Ints:
    """The row of each nonzero."""
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def frequencies(counts: sparse.csr_array) -> Floats:
    """n(d, w) / |d| at each nonzero."""
    return counts.data / counts.sum(axis=1, dtype=np.float64)[owners(counts)]


def query_rows(queries: Sequence[Query], terms: int) -> sparse.csr_array:
    """Queries as rows of counts."""
    starts = np.cumsum([0, *(len(query.terms) for query in queries)])
    counts, columns = (np.concatenate([getattr(query, part) for query in queries]) for part in ("counts", "terms"))
    return sparse.csr_array((counts, columns, starts), shape=(len(queries), terms))


def _without_zeros(matrix: sparse.csr_array, values: Floats | Ints) -> sparse.csr_array:
    """`with_values`, as small as it can be."""
    kind = np.int32 if max(matrix.nnz, *matrix.shape) < 2**31 else np.int64
    result = sparse.csr_array((values, matrix.indices.astype(kind), matrix.indptr.astype(kind)), shape=matrix.shape)
    result.eliminate_zeros()
    return result


def hold_out(counts: sparse.csr_array, random: np.random.Generator) -> tuple[sparse.csr_array, sparse.csr_array]:
    """(training, held out). A word or a document that training never sees cannot be predicted, and is in neither."""
    drawn = random.binomial(counts.data.astype(np.int64), HELD_OUT).astype(counts.dtype)
    training = _without_zeros(counts, counts.data - drawn)
    drawn *= (training.sum(axis=0) > 0)[counts.indices] & np.repeat(training.sum(axis=1) > 0, np.diff(counts.indptr))
    return training, _without_zeros(counts, drawn)


def ratio(top: Floats, bottom: Floats) -> Floats:
    """top / bottom, with 0 where a dead topic leaves nothing to divide by."""
    return np.divide(top, bottom, out=np.zeros(np.broadcast(top, bottom).shape), where=bottom > 1e-290)
