"""Fisher features for scikit-learn."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_array, check_is_fitted, check_non_negative

from irgeo_core.support.errors import IrgeoError
from irgeo_core.topics import budgets
from irgeo_core.topics.fisher import FIMS, KERNELS, PARTS, FisherKernel, check_choice
from irgeo_core.topics.fitting import Recipe, check_number, memory_needed
from irgeo_core.topics.plsi import fit_plsi

THRESHOLD = 0.02


def side_by_side(blocks: Sequence[sparse.csr_array]) -> sparse.csr_array:
    """The features of a sum of kernels, with the 32-bit indices that scikit-learn's SVMs ask for."""
    features = sparse.hstack(blocks, format="csr")
    features.indices, features.indptr = sparse.safely_cast_index_arrays(features, np.int32)
    return features


class FisherFeatures(TransformerMixin, BaseEstimator):
    """Turn word counts (documents, words) into vectors whose inner product is PLSI's Fisher kernel.

    It is a scikit-learn transformer, and `fit` needs no labels.

    Parameters
    ----------
    topics : int or list of int
        Several numbers of topics add their kernels.
    kernel, fim, part : str
        As in the ranker `fisher`.
    tempering : float, optional
        β, by default chosen on held-out words.
    threshold : float
        A word's feature under a topic is dropped where P(z|d, w) is below this, to stay sparse. 0 is exact.
    seed : int
        Fixes the random start.

    Examples
    --------
    >>> from irgeo_core.topics import FisherFeatures
    >>> FisherFeatures(2).fit_transform([[2, 1, 0], [0, 1, 3]]).shape
    (2, 8)
    """

    def __init__(
        self,
        topics: int | Sequence[int] = (1, 64),
        *,
        kernel: str = "hofmann",
        fim: str = "identity",
        part: str = "both",
        tempering: float | None = None,
        threshold: float = THRESHOLD,
        seed: int = 0,
    ) -> None:
        self.topics, self.kernel, self.fim, self.part = topics, kernel, fim, part
        self.tempering, self.threshold, self.seed = tempering, threshold, seed

    def _counts(self, X: Any) -> sparse.csr_array:
        counts = sparse.csr_array(check_array(X, accept_sparse="csr", dtype=np.float64), copy=True)
        check_non_negative(counts, type(self).__name__)
        counts.sum_duplicates()
        counts.eliminate_zeros()
        return counts

    def fit(self, X: Any, y: Any = None) -> "FisherFeatures":
        for name, choices in (("kernel", tuple(KERNELS)), ("fim", FIMS), ("part", PARTS)):
            check_choice(name, getattr(self, name), choices)
        check_number("threshold", self.threshold, (0, 1), whole=False)
        sizes = np.atleast_1d(self.topics).tolist()
        recipes = [Recipe(topics=size, seed=self.seed, tempering=self.tempering) for size in sizes]
        counts = self._counts(X)
        if not recipes or not counts.nnz:
            raise IrgeoError("FisherFeatures needs at least one number of topics, and counts that are not all 0.")
        self.n_features_in_, self.seen_ = counts.shape[1], np.unique(counts.indices)
        counts = counts[:, self.seen_]
        with budgets.turn(memory_needed(counts, sum(sizes)), "Fitting the Fisher features"):
            models = [fit_plsi(counts, each.topics, each.seed, each.tempering) for each in recipes]
        self.kernels_ = [FisherKernel(model, counts, self.kernel, self.fim) for model in models]
        return self

    def transform(self, X: Any) -> sparse.csr_array:
        """Every document is folded in. Words that `fit` never saw are left out."""
        check_is_fitted(self)
        counts = self._counts(X)
        if counts.shape[1] != self.n_features_in_:
            raise IrgeoError(
                f"X has {counts.shape[1]} features, but FisherFeatures is expecting {self.n_features_in_} features "
                "as input. Count the words with the vocabulary that it was fitted to."
            )
        counts = counts[:, self.seen_]
        return side_by_side([each.features(each.scores(counts), self.part, self.threshold) for each in self.kernels_])

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = tags.input_tags.positive_only = True
        return tags
