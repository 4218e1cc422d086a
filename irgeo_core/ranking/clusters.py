"""Cluster retrieval: each top document and its neighbours, ranked through their mean. Seo and Croft (2010), 4.1."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from irgeo_core.arrays import Floats, Ints
from irgeo_core.corpus.collection import Query
from irgeo_core.errors import IrgeoError
from irgeo_core.geometry import groups
from irgeo_core.geometry.means import ALPHA_GRID
from irgeo_core.ranking.base import TermScores, WeightedTerms
from irgeo_core.ranking.centres import ALPHA, BETA, MEAN, MEANS, centre
from irgeo_core.ranking.external import FIRST
from irgeo_core.ranking.likelihood import QueryLikelihood
from irgeo_core.ranking.lumping import LumpedModels, lumped_counts, lumped_models
from irgeo_core.ranking.order import DEPTH, Ranking
from irgeo_core.ranking.smoothing import SMOOTHING_PARAMETERS, smoothing_of
from irgeo_core.ranking.spec import Method, Parameter

CLUSTER_MEANS = {
    **{name: mean.label for name, mean in MEANS.items()},
    "unnormalised": "Unnormalised geometric mean",
    "concatenation": "Concatenation",
    "best": "Best member",
}
"""What can stand for a cluster, with its label. The last two are Liu and Croft's baselines."""
_DECIMALS = 10  # so that rounding error does not decide between equals


@dataclass(frozen=True, eq=False)
class Clustering:
    """A query's top n documents, each the seed of a cluster."""

    query: Query
    documents: Ints
    """(n,), in the first stage's order. Everything else knows a document by its place here."""
    models: LumpedModels
    similarities: Floats
    """(n, n): cosines, of tf-idf vectors or of the angle on the sphere."""
    members: Ints
    """(n, size): each seed and its neighbours, ascending."""


def best_clusters(likelihoods: Floats) -> Ints:
    """The seeds, best cluster first. Among equals, the better seed leads."""
    return np.argsort(-likelihoods.round(_DECIMALS), kind="stable")


def _strictly_falling(scores: Floats) -> Floats:
    """Negative `scores`, each lowered as little as puts it below the one before in single precision."""
    bits, steps = (-scores).clip(min=1e-30).astype(np.float32).view(np.int32), np.arange(len(scores), dtype=np.int32)
    return -(np.maximum.accumulate(bits - steps) + steps).view(np.float32).astype(np.float64)


class ClusterRanker(QueryLikelihood):
    """Lists the best cluster's documents, then the next one's, without repeats; then the first stage's others."""

    @cached_property
    def _idf(self) -> Floats:
        return np.log(len(self._index.lengths) / self._index.document_frequencies)

    def clustering(self, query: Query) -> Clustering:
        if not len(query.terms):
            raise IrgeoError(str(query.problem))
        return self._cluster(query, self.first_stage(query, self.spec["top"]).documents)

    def _cluster(self, query: Query, documents: Ints) -> Clustering:
        models = lumped_models(self._index, documents, smoothing_of(self.spec))
        if self.spec["neighbours"] == "fisher":
            vectors = np.sqrt(models.points)
        else:
            vectors = lumped_counts(models, documents)[:, :-1] * self._idf[models.support]
        products = vectors @ vectors.T
        norms = np.sqrt(products.diagonal()).clip(min=1e-100)
        similarities = products / np.outer(norms, norms)
        closeness = similarities.round(_DECIMALS) + 2 * np.eye(len(documents))  # a seed is in its own cluster
        members = np.argsort(-closeness, axis=1, kind="stable")[:, : self.spec["size"]]
        return Clustering(query, documents, models, similarities, np.sort(members, axis=1))

    def _centres(self, query: Query, documents: Ints, models: LumpedModels, members: Ints) -> Floats | None:
        """The lumped model that stands for each row of `members`; None for a mean that must be found row by row."""
        points, alpha = models.points, self.spec["alpha"]
        match self.spec["mean"]:
            case "arithmetic":
                return groups.arithmetic_means(points, members)
            case "geometric":
                return groups.geometric_means(points, members)
            case "unnormalised":
                return groups.unnormalised_means(points, members)
            case "select":
                return groups.geodesic_means(points, members, np.array([0.0, 1.0]))
            case "geodesic" if alpha != "exact":
                return groups.geodesic_means(points, members, ALPHA_GRID if alpha == "grid" else np.array([alpha]))
            case "best":
                likelihoods = np.log(models.probabilities(points, query.terms)) @ query.counts
                return points[members[np.arange(len(members)), likelihoods[members].argmax(axis=1)]]
            case "concatenation":
                counts = members.shape[1] * groups.arithmetic_means(lumped_counts(models, documents), members)
                own, borrowed = smoothing_of(self.spec).shares(self._index.lengths[documents][members].sum(axis=1))
                return own[:, None] * counts + np.outer(borrowed, models.background)
        return None

    def _centre(self, query: Query, documents: Ints) -> tuple[LumpedModels, Floats]:
        """One cluster's mean, lumped on that cluster's words alone."""
        models = lumped_models(self._index, documents, smoothing_of(self.spec))
        found = self._centres(query, documents, models, np.arange(len(documents))[None])
        return models, centre(models.points, None, self.spec.settings) if found is None else found[0]

    def word_probabilities(self, clustering: Clustering) -> Floats:
        """What each cluster's mean gives to each of the query's terms: (n, terms)."""
        query, documents, models = clustering.query, clustering.documents, clustering.models
        distinct, seeds = np.unique(clustering.members, axis=0, return_inverse=True)
        if (centres := self._centres(query, documents, models, distinct)) is not None:
            return models.probabilities(centres, query.terms)[seeds.ravel()]
        one_by_one = (self._centre(query, documents[members]) for members in distinct)
        return np.array([own.probabilities(mean, query.terms) for own, mean in one_by_one])[seeds.ravel()]

    def _listing(self, query: Query) -> tuple[Ranking, Ints]:
        """The ranking, and for each of its clustered documents the members of the cluster that brought it."""
        first = self.first_stage(query, max(self.spec["top"], DEPTH))
        clustering = self._cluster(query, first.documents[: self.spec["top"]])
        likelihoods = np.log(self.word_probabilities(clustering)) @ query.counts
        order, (count, size) = best_clusters(likelihoods), clustering.members.shape
        listed = clustering.members[order].ravel()
        debuts = np.sort(np.unique(listed, return_index=True)[1])
        seeds = order[debuts // size]
        documents = np.concatenate([first.documents[listed[debuts]], first.documents[count:]])
        scores = _strictly_falling(np.concatenate([likelihoods[seeds], first.scores[count:]]))
        return Ranking(documents, scores), first.documents[clustering.members[seeds]]

    def _scores(self, query: Query) -> Floats:
        ranking, scores = self._listing(query)[0], np.full(len(self._index.lengths), -np.inf)
        scores[ranking.documents] = ranking.scores
        return scores

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        """The words of a clustered document are its cluster's: a match in any member counts."""
        parts = super()._term_scores(query, model, document, counts)
        if not len(query.terms):
            return parts
        ranking, clusters = self._listing(query)
        places = np.flatnonzero(ranking.documents == document)
        if not len(places):
            return parts
        if places[0] < len(clusters):
            parts = self._cluster_terms(query, clusters[places[0]])
        return replace(parts, others={"order in the list": ranking.scores[places[0]] - parts.contributions.sum()})

    def _cluster_terms(self, query: Query, documents: Ints) -> TermScores:
        models, mean = self._centre(query, documents)
        contributions = query.counts * np.log(models.probabilities(mean, query.terms))
        # A word that no member contains gets this multiple of b. If there is none such, the members' average serves.
        borrowed = smoothing_of(self.spec).shares(self._index.lengths[documents])[1]
        unseen = mean[-1] / models.rest if models.rest else borrowed.mean()
        gains = contributions - query.counts * np.log(unseen * self._index.background[query.terms])
        return TermScores(contributions, gains.round(_DECIMALS) * np.isin(query.terms, models.support))


CLUSTER_MEAN = replace(
    MEAN, default="geometric", choices=tuple(CLUSTER_MEANS),
    help="What stands for a cluster: a mean, the geometric mean without normalisation, "
    "the members joined into one text (concatenation), or the best member.",
)  # fmt: skip
SIZE = Parameter(
    "size", "Cluster size", 5, "How many documents a cluster holds: its seed and the seed's nearest neighbours.",
    bounds=(1, 100), whole=True, steps=(1, 2, 3, 4, 5, 7, 10, 15, 20),
)  # fmt: skip
TOP = Parameter(
    "top", "Documents clustered", 100, "How many of the first stage's documents are clustered. The others follow.",
    bounds=(1, 1000), whole=True, steps=(10, 20, 30, 50, 100, 200),
)  # fmt: skip
NEIGHBOURS = Parameter(
    "neighbours", "Neighbours", "cosine",
    "Who is nearest: by the cosine of tf-idf vectors, as in the paper, or by the Fisher distance of smoothed models.",
    choices=("cosine", "fisher"),
)  # fmt: skip

METHODS = (
    Method(
        "cluster", "Cluster retrieval", "Ranks clusters of the top documents by the query's likelihood under a mean.",
        ClusterRanker, (CLUSTER_MEAN, ALPHA, BETA, SIZE, TOP, NEIGHBOURS, *SMOOTHING_PARAMETERS, FIRST),
    ),
)  # fmt: skip
