"""Cluster retrieval: each top document and its neighbours, ranked through their mean. Seo and Croft (2010), 4.1."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from irgeo_core.corpus.collection import Query
from irgeo_core.corpus.index import gather_rows
from irgeo_core.geometry.groups import SparseModels, with_values
from irgeo_core.geometry.means import ALPHA_GRID
from irgeo_core.ranking.base import TermScores, WeightedTerms
from irgeo_core.ranking.plugin import naming
from irgeo_core.ranking.rankers.external import FIRST
from irgeo_core.ranking.rankers.likelihood import QueryLikelihood
from irgeo_core.ranking.scoring.lumping import lumped_models
from irgeo_core.ranking.scoring.named_means import ALPHA, BETA, MEAN, MEANS, centre_of
from irgeo_core.ranking.scoring.order import DEPTH, Ranking
from irgeo_core.ranking.scoring.smoothing import SMOOTHING_PARAMETERS, smoothing_of
from irgeo_core.ranking.spec import Method, Parameter
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError

CLUSTER_MEANS = {
    **{name: mean.label for name, mean in MEANS.items()},
    "unnormalised": "Unnormalised geometric mean",
    "concatenation": "Concatenation",
    "best": "Best member",
}
"""What can stand for a cluster, with its label. `concatenation` and `best` are Liu and Croft's baselines."""
_LEAST_RATIO = 1e-100  # a user's mean may give a word 0, which has no logarithm
_DECIMALS = 10  # so that rounding error does not decide between equals


@dataclass(frozen=True, eq=False)
class Clustering:
    """A query's top n documents, each the seed of a cluster."""

    query: Query
    documents: Ints
    """(n,), in the first stage's order. Everything else knows a document by its place here."""
    models: SparseModels
    """On the words of these documents and of the query, and last all the others as one."""
    words: Ints
    """The models' columns for the query's terms, and then that last one."""
    counts: Ints
    """(n, words): how often each document contains each of those."""
    similarities: Floats
    """(n, n): cosines, of tf-idf vectors or of the angle on the sphere."""
    members: Ints
    """(n, size): each seed and its neighbours, ascending."""


def best_clusters(likelihoods: Floats) -> Ints:
    """The seeds, best cluster first. Among equals, the better seed leads."""
    return np.argsort(-likelihoods.round(_DECIMALS), kind="stable")


def _strictly_falling(scores: Floats) -> Floats:
    """Negative `scores`, each lowered as little as puts it below the one before in single precision."""
    # Read as integers, positive floats keep their order, and adding 1 gives the next float.
    bits = (-scores).clip(min=1e-30).astype(np.float32).view(np.int32)
    steps = np.arange(len(scores), dtype=np.int32)
    return -(np.maximum.accumulate(bits - steps) + steps).view(np.float32).astype(np.float64)


class ClusterRanker(QueryLikelihood):
    """Lists the best cluster's documents, then the next one's, without repeats; then the first stage's others."""

    def clustering(self, query: Query) -> Clustering:
        if not len(query.terms):
            raise IrgeoError(str(query.problem))
        return self._cluster(query, self.first_stage(query, self.spec["top"]).documents)

    def _cluster(self, query: Query, documents: Ints) -> Clustering:
        index = self._index
        owners, terms, occurrences = gather_rows(index.counts, documents)
        support, columns = np.unique(np.concatenate([terms, query.terms]), return_inverse=True)
        starts = np.searchsorted(owners, np.arange(len(documents) + 1))
        counts = sparse.csr_array((occurrences, columns[: len(terms)], starts), (len(documents), len(support) + 1))
        own, borrowed = smoothing_of(self.spec).shares(index.lengths[documents])
        lifts = with_values(counts, (own / borrowed)[owners] / index.background[terms] * counts.data)
        frequencies = index.frequencies[support]
        models = SparseModels(borrowed, lifts, np.append(frequencies, index.total - frequencies.sum()) / index.total)
        if self.spec["neighbours"] == "fisher":
            similarities = models.cosines(models)
        else:
            vectors = with_values(counts, occurrences * np.log(len(index.lengths) / index.document_frequencies[terms]))
            products = (vectors @ vectors.T).toarray()
            norms = np.sqrt(products.diagonal()).clip(min=1e-100)
            similarities = products / np.outer(norms, norms)
        closeness = similarities.round(_DECIMALS) + 2 * np.eye(len(documents))  # a seed is in its own cluster
        members = np.sort(np.argsort(-closeness, axis=1, kind="stable")[:, : self.spec["size"]], axis=1)
        words = np.append(columns[len(terms) :], len(support))
        return Clustering(query, documents, models, words, counts[:, words].toarray(), similarities, members)

    def _ratios(self, clustering: Clustering, members: Ints) -> Floats:
        """For each row of `members`, its mean's p / b: at the query's terms, and last at a word that none contains."""
        models, words, alpha = clustering.models, clustering.words, self.spec["alpha"]
        match self.spec["mean"]:
            case "arithmetic":
                return models.ratios(words)[members].mean(axis=1)
            case "unnormalised":
                return np.exp(np.log(models.ratios(words))[members].mean(axis=1))
            case "geometric":
                return models.geometric_means(members).ratios(words)
            case "select":
                return models.geodesic_ratios(members, np.array([0.0, 1.0]), words)
            case "geodesic" if alpha != "exact":
                return models.geodesic_ratios(members, ALPHA_GRID if alpha == "grid" else np.array([alpha]), words)
            case "frechet":
                return models.frechet_ratios(members, words)
            case "best":
                ratios = models.ratios(words)
                likelihoods = np.log(ratios[:, :-1]) @ clustering.query.counts
                return ratios[members[np.arange(len(members)), likelihoods[members].argmax(axis=1)]]
            case "concatenation":
                lengths = self._index.lengths[clustering.documents[members]].sum(axis=1)
                own, borrowed = smoothing_of(self.spec).shares(lengths)
                counts = clustering.counts[members].sum(axis=1) / models.background[words].clip(min=1e-100)
                return own[:, None] * counts + borrowed[:, None]
        distinct, places = np.unique(members, axis=0, return_inverse=True)
        return np.array([self._own_ratios(clustering, rows) for rows in distinct])[places.ravel()]

    def _own_ratios(self, clustering: Clustering, rows: Ints) -> Floats:
        """`_ratios` for a mean that must be found one cluster at a time."""
        terms = clustering.query.terms
        models = lumped_models(self._index, clustering.documents[rows], smoothing_of(self.spec))
        with naming(clustering.query):
            holder, mean = centre_of(models, None, self.spec.settings)
        absent = mean[-1] if holder is models else models.lump(mean[:-1])[-1]
        # If the members contain every word between them, their average serves for one that they lack.
        unseen = absent / models.rest if models.rest else clustering.models.scales[rows].mean()
        ratios = np.append(holder.probabilities(mean, terms) / self._index.background[terms], unseen)
        return ratios.clip(min=_LEAST_RATIO)

    def word_probabilities(self, clustering: Clustering) -> Floats:
        """What each cluster's mean gives to each of the query's terms: (n, terms)."""
        return self._ratios(clustering, clustering.members)[:, :-1] * self._index.background[clustering.query.terms]

    def _listing(self, query: Query) -> tuple[Ranking, Clustering, Ints]:
        """The ranking, its clusters, and for each clustered document the seed of the cluster that brought it."""
        first = self.first_stage(query, max(self.spec["top"], DEPTH))
        clustering = self._cluster(query, first.documents[: self.spec["top"]])
        likelihoods = np.log(self.word_probabilities(clustering)) @ query.counts
        order, (count, size) = best_clusters(likelihoods), clustering.members.shape
        listed = clustering.members[order].ravel()
        debuts = np.sort(np.unique(listed, return_index=True)[1])
        seeds = order[debuts // size]
        documents = np.concatenate([first.documents[listed[debuts]], first.documents[count:]])
        scores = _strictly_falling(np.concatenate([likelihoods[seeds], first.scores[count:]]))
        return Ranking(documents, scores), clustering, seeds

    def _scores(self, query: Query) -> Floats:
        ranking, scores = self._listing(query)[0], np.full(len(self._index.lengths), -np.inf)
        scores[ranking.documents] = ranking.scores
        return scores

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        """The words of a clustered document are its cluster's: a match in any member counts."""
        parts = super()._term_scores(query, model, document, counts)
        if not len(query.terms):
            return parts
        ranking, clustering, seeds = self._listing(query)
        places = np.flatnonzero(ranking.documents == document)
        if not len(places):
            return parts
        if places[0] < len(seeds):
            logs = np.log(self._ratios(clustering, clustering.members[seeds[places]])[0])
            contributions = query.counts * (logs[:-1] + np.log(self._index.background[query.terms]))
            parts = TermScores(contributions, (query.counts * (logs[:-1] - logs[-1])).round(_DECIMALS) + 0.0)  # no -0.0
        return replace(parts, others={"order in the list": ranking.scores[places[0]] - parts.contributions.sum()})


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
