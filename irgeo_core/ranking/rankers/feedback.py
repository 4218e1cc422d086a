"""Pseudo-relevance feedback through a mean of the top documents. Seo and Croft (2010), section 4.2."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.base import WeightedTerms
from irgeo_core.ranking.plugin import naming
from irgeo_core.ranking.rankers.external import FIRST
from irgeo_core.ranking.rankers.likelihood import QueryLikelihood
from irgeo_core.ranking.scoring.lumping import LumpedModels, lumped_models
from irgeo_core.ranking.scoring.named_means import ALPHA, BETA, MEAN, TENTHS, centre_of
from irgeo_core.ranking.scoring.smoothing import MU_STEPS, SMOOTHING_PARAMETERS, Dirichlet, Smoothing, smoothing_of
from irgeo_core.ranking.spec import Method, Parameter
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError


@dataclass(frozen=True, eq=False)
class FeedbackSet:
    """A query's top documents as weighted points."""

    query: Query
    documents: Ints
    weights: Floats
    models: LumpedModels


def _keep_top(probabilities: Floats, count: int) -> Floats:
    """Each row with all but its `count` largest set to 0. Among equals, the earlier terms stay."""
    if count >= probabilities.shape[-1]:
        return probabilities
    rounded = probabilities.astype(np.float32)  # so that rounding error does not decide between equals
    least = np.partition(rounded, -count, axis=-1)[..., -count, None]
    kept = rounded >= least
    if kept.sum() > count * least.size:  # some row has a tie for its last place
        above, tied = rounded > least, rounded == least
        room = count - above.sum(axis=-1, keepdims=True)
        kept = above | (tied & (tied.cumsum(axis=-1) <= room))
    return np.where(kept, probabilities, 0.0)


class Feedback(QueryLikelihood):
    @cached_property
    def feedback_smoothing(self) -> Smoothing:
        return smoothing_of(self.spec) if self.spec["fb_mu"] == "mu" else Dirichlet(self.spec["fb_mu"])

    def _weighted_documents(self, query: Query) -> tuple[Ints, Floats]:
        if not len(query.terms):
            raise IrgeoError(str(query.problem))
        first = self.first_stage(query, self.spec["docs"])
        logs = first.scores - first.scores.max()
        if self.spec["weighting"] == "indri":
            logs = logs / query.counts.sum()
        elif self.spec["weighting"] == "equal":
            logs = np.zeros_like(logs)
        return first.documents, normalise(np.exp(logs))

    def feedback_set(self, query: Query) -> FeedbackSet:
        """The top `docs` of the first stage, or as many as exist."""
        documents, weights = self._weighted_documents(query)
        return FeedbackSet(query, documents, weights, lumped_models(self._index, documents, self.feedback_smoothing))

    def expand(self, feedback: FeedbackSet, centres: Floats) -> WeightedTerms:
        """Keep each centre's top `terms`, renormalise, and mix with the query.

        For lumped `centres` (..., m + 1), the weights are (..., the terms that any of them keeps).
        """
        query = feedback.query
        terms = feedback.models.candidates(self.spec["terms"], query.terms)
        chances = feedback.models.probabilities(centres, terms)
        weights = (1 - self.spec["weight"]) * normalise(_keep_top(chances, self.spec["terms"]))
        weights[..., terms.searchsorted(query.terms)] += self.spec["weight"] * normalise(query.counts)
        used = (weights if weights.ndim == 1 else weights.any(axis=0)).nonzero()[0]
        return WeightedTerms(terms[used], weights[..., used])

    def centred(self, feedback: FeedbackSet, mean: str | None = None) -> tuple[FeedbackSet, Floats]:
        """The arguments of `expand` for a `mean`, by default the spec's. See `centre_of`."""
        settings = self.spec.settings if mean is None else self.spec.settings | {"mean": mean}
        with naming(feedback.query):
            models, centre = centre_of(feedback.models, feedback.weights, settings)
        return feedback if models is feedback.models else replace(feedback, models=models), centre

    def _weigh(self, query: Query) -> WeightedTerms:
        return self.expand(*self.centred(self.feedback_set(query)))


FEEDBACK_PARAMETERS = (
    *SMOOTHING_PARAMETERS,
    Parameter(
        "docs", "Feedback documents", 10, "How many top documents are taken as relevant.",
        bounds=(1, 1000), whole=True, steps=(1, 2, 3, 5, 10, 15, 20, 30, 50, 100),
    ),
    Parameter(
        "terms", "Expansion terms", 50, "How many of the mean's likeliest words join the query.",
        bounds=(1, 100_000), whole=True, steps=(5, 10, 20, 30, 50, 75, 100, 200, 500),
    ),
    Parameter(
        "weight", "Original query's weight", 0.5, "The original query's share of the expanded one.",
        bounds=(0, 1), steps=TENTHS,
    ),
    Parameter(
        "weighting", "Documents' weights", "likelihood",
        "Weigh the feedback documents by the query's likelihood, as the paper writes; all alike; or by the "
        "likelihood to the power 1 / query length, as Indri does, on which the paper ran.",
        choices=("likelihood", "equal", "indri"),
    ),
    Parameter(
        "fb_mu", "Feedback smoothing μ", "mu",
        "Dirichlet smoothing for the feedback documents alone; `mu` smooths them like all the others.",
        choices=("mu",), bounds=(0, 1e9), steps=(0, 1, *MU_STEPS),
    ),
    FIRST,
)  # fmt: skip

METHODS = (
    Method(
        "feedback", "Feedback, any mean", "Expands the query with the top words of a mean of its top documents.",
        Feedback, (MEAN, ALPHA, BETA, *FEEDBACK_PARAMETERS),
    ),
    Method(
        "rm3", "RM3", "The relevance model: feedback through the arithmetic mean.",
        Feedback, FEEDBACK_PARAMETERS, (("mean", "arithmetic"),),
    ),
    Method(
        "grm", "GRM", "The geometric relevance model: feedback through geometric selection.",
        Feedback, FEEDBACK_PARAMETERS, (("mean", "select"),),
    ),
    Method(
        "grm+", "GRM+", "Feedback through the most central point between the arithmetic and geometric means.",
        Feedback, (ALPHA, *FEEDBACK_PARAMETERS), (("mean", "geodesic"),),
    ),
)  # fmt: skip
