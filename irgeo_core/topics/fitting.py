"""A collection's topic models: checked, fitted once, and kept in memory and in the store."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np
from scipy import sparse

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.storage import store
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.topics import budgets
from irgeo_core.topics.bayes import NaiveBayes, fit_naive_bayes
from irgeo_core.topics.dirichlet import SmoothedDirichlet, fit_smoothed_dirichlet
from irgeo_core.topics.fisher import FisherKernel, check_choice
from irgeo_core.topics.model import TopicModel, Watch, query_rows
from irgeo_core.topics.plsi import PLSI, fit_plsi

T = TypeVar("T")
ALGORITHM = 1
"""Raise this when the same settings would give another model."""
MODELS = {"plsi": "PLSI", "nb": "Naive Bayes", "lsd": "Latent Smoothed Dirichlet"}
TOPICS, SEEDS, ITERATIONS = (1, 512), (0, 2**32 - 1), (1, 100_000)
TEMPERINGS, PRECISIONS = (0.01, 1), (0.01, 1e6)
_CLASSES: dict[str, Any] = {"plsi": PLSI, "nb": NaiveBayes, "lsd": SmoothedDirichlet}
_KIND, _DISK = "topics", 4 * 10**9
cache = budgets.Cache(capacity=600 * 10**6)


def check_number(name: str, value: Any, bounds: tuple[float, float], *, whole: bool = True) -> Any:
    if not isinstance(value, Integral if whole else Real) or not bounds[0] <= float(value) <= bounds[1]:
        low, high = (f"{bound:.10g}" for bound in bounds)
        raise IrgeoError(
            f"{name} must be a {'whole number' if whole else 'number'} from {low} to {high}; got {value!r}."
        )
    return int(float(value)) if whole else float(value)


def memory_needed(counts: sparse.csr_array, topics: int, model: str = "plsi") -> int:
    """The bytes at the peak of a fit, or of making a kernel from it."""
    return sum(counts.shape) * max(topics, 16) * (32 if model == "plsi" else 96) + 80 * counts.nnz


@dataclass(frozen=True)
class Recipe:
    """All the settings of a fit. See `fit_topics`."""

    model: str = "plsi"
    topics: int = 32
    seed: int = 0
    tempering: float | None = None
    precision: float | None = None
    iterations: int | None = None
    joint: bool = False

    def __post_init__(self) -> None:
        check_choice("model", self.model, MODELS)
        for name, bounds, users in (
            ("topics", TOPICS, None),
            ("seed", SEEDS, None),
            ("iterations", ITERATIONS, ("plsi",)),
            ("tempering", TEMPERINGS, ("plsi", "nb")),
            ("precision", PRECISIONS, ("lsd",)),
        ):
            if (value := getattr(self, name)) is None and users:
                continue
            if users and self.model not in users:
                raise IrgeoError(f"{name} has an effect only with the model {' or '.join(users)}. Leave it out.")
            whole = name in ("topics", "seed", "iterations")
            object.__setattr__(self, name, check_number(name, value, bounds, whole=whole))
        if self.joint and self.model != "plsi":
            raise IrgeoError("Only plsi can be trained jointly with the queries. Leave joint out.")


class Fit:
    """A recipe on a collection. Making one costs nothing."""

    def __init__(self, collection: Collection, recipe: Recipe) -> None:
        if not isinstance(collection, Collection):
            raise IrgeoError(f"Expected a collection from load(...); got {collection!r}.")
        self.collection, self.recipe = collection, recipe
        self._qids = list(collection.queries) if recipe.joint else []
        self._key = {"algorithm": ALGORITHM, "index": collection.index.fingerprint, **asdict(recipe)}
        self._counts = collection.index.counts
        if self._qids:
            queries = query_rows([collection.query(qid) for qid in self._qids], self._counts.shape[1])
            parts = (part.astype("<i8").tobytes() for part in (queries.indptr, queries.indices, queries.data))
            self._key["queries"] = hashlib.sha256(b"".join(parts)).hexdigest()
            self._counts = sparse.vstack([self._counts, queries], format="csr")
        self._name = tuple(self._key.items())
        self.memory = memory_needed(self._counts, recipe.topics, recipe.model)
        self._work = f"Fitting {counted(recipe.topics, 'topic')} to {collection.name}"

    @property
    def is_ready(self) -> bool:
        return self._name in cache or (not self.collection.private and store.is_stored(_KIND, self._key))

    def model(self, progress: Progress | None = None, watch: Watch | None = None) -> TopicModel:
        def build() -> store.Arrays:
            with budgets.turn(self.memory, self._work):
                model = self._fit(progress, watch)
            return {field.name: np.atleast_1d(getattr(model, field.name)) for field in fields(model)}

        def load() -> TopicModel:
            if self.collection.private:
                arrays = build()
            else:
                arrays = store.stored(_KIND, self._key, build)
                budgets.prune(store.home() / _KIND, _DISK)
            kind = _CLASSES[self.recipe.model]
            return kind(**{f.name: arrays[f.name].item() if f.type is float else arrays[f.name] for f in fields(kind)})

        return cache.get(self._name, self.memory // 6, load)

    def _fit(self, progress: Progress | None, watch: Watch | None) -> TopicModel:
        counts, recipe = self._counts, self.recipe
        if not counts.nnz:
            raise IrgeoError(f"{self.collection.name} has no words to find topics in. Check its stop list.")
        settings = (recipe.topics, recipe.seed, recipe.precision or recipe.tempering)
        if recipe.model == "lsd":
            return fit_smoothed_dirichlet(counts, *settings, progress=progress, watch=watch)
        if recipe.model == "nb":
            return fit_naive_bayes(counts, *settings, progress=progress, watch=watch)
        return fit_plsi(counts, *settings, recipe.iterations, progress=progress, watch=watch)

    def derived(self, name: str, build: Callable[[Any], T]) -> T:
        """Something made from the model, kept in memory beside it."""

        def make() -> T:
            model = self.model()
            budgets.require_memory(self.memory, self._work)
            return build(model)

        return cache.get((self._name, name), self.memory // 2, make)

    def kernel(self, kernel: str = "hofmann", fim: str = "identity", posterior: str = "plain") -> FisherKernel:
        counts, choices = self.collection.index.counts, (kernel, fim, posterior)
        return self.derived(f"kernel {choices}", lambda model: FisherKernel(model, counts, *choices))

    def trained_mixture(self, qid: str | None) -> Any:
        """P(z|q) as one row, if the query was trained with the documents; else None."""
        if qid not in self._qids:
            return None
        return self.model().mixtures[[len(self.collection.documents) + self._qids.index(str(qid))]]


@checked
def fit_topics(
    collection: Collection,
    topics: int = 32,
    *,
    model: str = "plsi",
    seed: int = 0,
    tempering: float | None = None,
    precision: float | None = None,
    iterations: int | None = None,
    joint: bool = False,
    progress: Progress | None = None,
) -> TopicModel:
    """Fit a topic model to a collection, or fetch the one that was fitted before.

    Parameters
    ----------
    collection : Collection
        From `load`.
    topics : int
        How many topics, from 1 to 512.
    model : str
        `plsi`, `nb` (Naive Bayes) or `lsd` (Latent Smoothed Dirichlet).
    seed : int
        Fixes the random start.
    tempering : float, optional
        β for `plsi` and `nb`, by default chosen on held-out words.
    precision : float, optional
        S for `lsd`, by default the least at which all topics are distinct.
    iterations : int, optional
        For `plsi`, a fixed number of EM steps.
    joint : bool
        For `plsi`, whether the collection's queries are trained with its documents.
    progress : callable, optional
        Called with the steps done and their total.

    Returns
    -------
    TopicModel
        Its `weights` are P(z), its `mixtures` P(z|d) and its `words` P(w|z).

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> collection = irgeo.load("teaching")
    >>> model = irgeo.topics.fit_topics(collection, 4)
    >>> model.weights.shape
    (4,)
    """
    return Fit(collection, Recipe(model, topics, seed, tempering, precision, iterations, joint)).model(progress)
