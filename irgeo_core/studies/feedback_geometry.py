"""One query's feedback documents and their means, as tables and drawable coordinates."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.geometry import fisher_distance, frechet_function
from irgeo_core.geometry.kernels import diffusion_kernel, gaussian_kernel
from irgeo_core.geometry.layouts import Projection, main_direction, plane_layout, tangent_layout
from irgeo_core.geometry.means import mean_path, selects_geometric
from irgeo_core.geometry.metrics import Metric, is_fisher
from irgeo_core.ranking.plugin import PluginError, naming, own_names
from irgeo_core.ranking.rankers.feedback import Feedback, FeedbackSet
from irgeo_core.ranking.registry import ranker
from irgeo_core.ranking.scoring.named_means import MEANS, all_means
from irgeo_core.ranking.spec import Spec
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError


def feedback_ranker(collection: Collection, spec: str | Spec) -> Feedback:
    built = ranker(collection, spec)
    if not isinstance(built, Feedback):
        raise IrgeoError(f"The ranker {spec} has no feedback documents. Use one like feedback:docs=20.")
    return built


@dataclass(frozen=True, eq=False, repr=False)
class FeedbackGeometry:
    """Make one with `feedback_geometry`. Distributions here are lumped: see `words`."""

    _ranker: Feedback
    _set: FeedbackSet

    def __repr__(self) -> str:
        return f"<FeedbackGeometry of {len(self.points)} documents for {self.query.text!r}>"

    @property
    def query(self) -> Query:
        return self._set.query

    @property
    def is_judged(self) -> bool:
        return self.query.qid in self._ranker.collection.qrels

    @property
    def points(self) -> Floats:
        """The documents' models, one a row, best first."""
        return self._set.models.points

    @property
    def weights(self) -> Floats:
        return self._set.weights

    @property
    def words(self) -> list[str]:
        """The coordinates' words. One more coordinate, the last, holds all other words together."""
        return [self._ranker.collection.index.words[term] for term in self._set.models.support]

    @cached_property
    def documents(self) -> pd.DataFrame:
        """rank, docno, title, weight, relevant, and judgment, which tells unjudged from not relevant."""
        collection = self._ranker.collection
        found = [collection.documents[position] for position in self._set.documents]
        return pd.DataFrame(
            {
                "rank": np.arange(1, len(found) + 1),
                "docno": [document.docno for document in found],
                "title": [document.heading for document in found],
                "weight": self.weights,
                "relevant": collection.is_relevant(self.query, self._set.documents),
                "judgment": collection.judgments(self.query, self._set.documents),
            }
        )

    @cached_property
    def means(self) -> dict[str, Floats]:
        """Every mean by name, but for the Jeffreys centroid of unsmoothed documents, which has none."""
        with naming(self.query):
            return all_means(self._set.models, self.weights, self._ranker.spec.settings)

    @cached_property
    def selected(self) -> str:
        """The mean that geometric selection picks: `geometric` or `arithmetic`."""
        return "geometric" if selects_geometric(self.points, self.weights) else "arithmetic"

    def path(self, alphas: Floats) -> Floats:
        """Points of the geodesic from the arithmetic mean (0) to the geometric mean (1)."""
        return mean_path(self.points, self.weights, alphas)

    def centrality(self) -> pd.DataFrame:
        """For each mean, the Fréchet function in both metrics and the Fisher distance to the Fréchet mean."""
        centres, flat = np.array(list(self.means.values())), self._set.models.euclidean
        squares = ((flat(centres)[:, None] - flat(self.points)) ** 2).sum(axis=-1)
        return pd.DataFrame(
            {
                "mean": list(self.means),
                "fisher": frechet_function(centres, self.points, self.weights),
                "euclidean": squares @ self.weights,
                "to_frechet": fisher_distance(centres, self.means["frechet"]),
            }
        )

    def with_means(self, means: Sequence[str]) -> Floats:
        """The documents' rows, then a row for each of `means`."""
        if strange := [name for name in means if name not in self.means]:
            if strange[0] in own_names("mean"):
                self._ranker.centred(self._set, strange[0])  # this raises the error for which it was left out
                raise IrgeoError(f"The mean {strange[0]} is newer than this geometry. Call feedback_geometry again.")
            raise IrgeoError(f"There is no mean {strange[0]!r} here. Choose from: {', '.join(self.means)}.")
        return np.vstack([self.points, *(self.means[name] for name in means)])

    def kernel(self, metric: Metric, means: Sequence[str] = ()) -> Floats:
        """The heat (`euclidean`) or diffusion (`fisher`) kernel among the documents, then `means`."""
        if is_fisher(metric):
            return diffusion_kernel(self.with_means(means))
        from scipy.spatial.distance import cdist

        flat = self._set.models.euclidean(self.with_means(means))
        return gaussian_kernel(cdist(flat, flat))

    def projection(self, metric: Metric, means: Sequence[str] = ()) -> Projection:
        """The documents, then `means`, in a plane through the metric's centre that runs from AM to GM."""
        start, end, fit = self.means["arithmetic"], self.means["geometric"], len(self.points)
        if is_fisher(metric):
            return tangent_layout(self.with_means(means), self.means["frechet"], start, end, fit)
        flat = self._set.models.euclidean
        return plane_layout(flat(self.with_means(means) - start), flat(end - start), fit)

    def word_groups(self, size: int = 20) -> tuple[list[str], list[str]]:
        """Two groups of words that set the documents apart, most telling first.

        They are the two ends of the main axis among the directions in which the documents leave the
        collection's model on the sphere. Where the documents do not differ, the first is their top words.
        """
        background = self._ranker.collection.index.background[self._set.models.support]
        away = np.sqrt(self.points[:, :-1]) - np.sqrt(background)
        away /= np.linalg.norm(away, axis=1, keepdims=True).clip(min=1e-12)
        axis = main_direction(away - away.mean(axis=0))
        axis = axis if axis.any() else away[0]
        words, size = self.words, min(size, (len(axis) + 2) // 3)
        order = np.argsort(-axis.round(12), kind="stable")
        return [words[at] for at in order[:size]], [words[at] for at in order[size:][::-1][:size]]

    def three_way(self, points: Floats, first: Sequence[str], second: Sequence[str]) -> Floats:
        """Lumped `points` (..., n) as exact points (..., 3): two groups of words, and all the rest.

        A word in both groups counts in the first.
        """
        terms = [self._terms(group) for group in (first, second)]
        groups = [terms[0], np.setdiff1d(terms[1], terms[0])]
        masses = [self._set.models.probabilities(points, group).sum(axis=-1) for group in groups]
        return np.stack([*masses, np.maximum(1 - masses[0] - masses[1], 0)], axis=-1)

    def _terms(self, words: Sequence[str]) -> Ints:
        query = self._ranker.collection.parse(words if isinstance(words, str) else " ".join(words))
        if query.unknown:
            raise IrgeoError(f"No document contains {query.unknown[0]!r}. Choose another word.")
        return query.terms

    def _repr_html_(self) -> str:
        return str(self.documents.to_html(index=False, max_rows=20))


def with_room_for_all_means(ranker: Feedback, feedback: FeedbackSet) -> FeedbackSet:
    """The set in coordinates that hold every mean exactly: the whole vocabulary, if a user's mean needs it."""
    for name in [name for name, mean in MEANS.items() if not mean.lumpable]:
        with suppress(PluginError):  # `all_means` tells of it
            feedback = ranker.centred(feedback, name)[0]
    return feedback


@checked
def feedback_geometry(collection: Collection, query: str | Query, spec: str | Spec = "feedback") -> FeedbackGeometry:
    """A query's feedback documents as points, with all their means.

    Parameters
    ----------
    collection : Collection
        From `load`.
    query : str or Query
        Free text, or ``collection.query(id)``.
    spec : str, default "feedback"
        A feedback ranker, whose keys choose, smooth and weigh the documents.

    Returns
    -------
    FeedbackGeometry
        It has the `documents`, their `points` and `weights`, the `means` by name, and each one's `centrality()`.
        The feedback figures draw it.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> geometry = irgeo.feedback_geometry(irgeo.load("teaching"), "virus", "feedback:docs=5")
    >>> geometry.centrality().sort_values("fisher")["mean"].iloc[0]
    'frechet'
    """
    built = feedback_ranker(collection, spec)
    return FeedbackGeometry(built, with_room_for_all_means(built, built.feedback_set(collection.parse(query))))
