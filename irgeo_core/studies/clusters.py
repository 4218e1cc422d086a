"""One query's clusters under each mean, as tables. Seo and Croft (2010), section 4.1."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.rankers.clusters import CLUSTER_MEANS, Clustering, ClusterRanker, best_clusters
from irgeo_core.ranking.registry import METHODS, parse_spec
from irgeo_core.ranking.spec import Spec, Value
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError

PAPERS_MEANS = ("arithmetic", "unnormalised", "select")
"""A-MEAN, G-MEAN and SELECT of the paper's table 2."""


def cluster_spec(mean: str, settings: Mapping[str, Value]) -> Spec:
    """The spec for `mean`, with those of `settings` that apply to it."""
    return METHODS["cluster"].spec({**settings, "mean": mean}, strict=False)


@dataclass(frozen=True, eq=False, repr=False)
class QueryClusters:
    """Make one with `query_clusters`. A document is known by its row in `documents`, and a cluster by its seed's."""

    _ranker: ClusterRanker
    _clustering: Clustering
    _found: dict[str, Floats] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<QueryClusters of {len(self.members)} documents for {self.query.text!r}>"

    @property
    def query(self) -> Query:
        return self._clustering.query

    @property
    def is_judged(self) -> bool:
        return self.query.qid in self._ranker.collection.qrels

    @property
    def members(self) -> Ints:
        """(documents, size): each seed and its neighbours."""
        return self._clustering.members

    @property
    def similarities(self) -> Floats:
        return self._clustering.similarities

    @cached_property
    def documents(self) -> pd.DataFrame:
        """rank, in the first stage; docno, title, relevant, and judgment, which tells unjudged from not relevant."""
        collection, positions = self._ranker.collection, self._clustering.documents
        rows = [(rank, collection.docnos[at], collection.documents[at].heading) for rank, at in enumerate(positions, 1)]
        table = pd.DataFrame(rows, columns=["rank", "docno", "title"])
        return table.assign(
            relevant=collection.is_relevant(self.query, positions), judgment=collection.judgments(self.query, positions)
        )

    def _probabilities(self, mean: str) -> Floats:
        if mean not in self._found:
            ranker = ClusterRanker(self._ranker.collection, cluster_spec(mean, dict(self._ranker.spec.given)))
            self._found[mean] = ranker.word_probabilities(self._clustering)
        return self._found[mean]

    def likelihoods(self, mean: str) -> Floats:
        """The query's log-likelihood under each cluster's `mean`."""
        return np.log(self._probabilities(mean)) @ self.query.counts

    def first(self, mean: str) -> int:
        """The seed of the cluster that `mean` puts first."""
        return int(best_clusters(self.likelihoods(mean))[0])

    def winners(self, means: Sequence[str] | None = None) -> pd.DataFrame:
        """Each mean's first cluster: its members' `ranks` and `docnos`, how many are `relevant`, its `likelihood`."""
        means = list(CLUSTER_MEANS) if means is None else means
        rows, columns = [], {name: column.to_numpy() for name, column in self.documents.items()}
        for mean in means:
            members = self.members[self.first(mean)]
            ranks, docnos = (", ".join(map(str, columns[name][members])) for name in ("rank", "docno"))
            rows.append((ranks, docnos, columns["relevant"][members].sum(), self.likelihoods(mean).max()))
        table = pd.DataFrame(rows, pd.Index(means, name="mean"), ["ranks", "docnos", "relevant", "likelihood"])
        return table if self.is_judged else table.drop(columns="relevant")

    def words(self, seed: int, means: Sequence[str]) -> pd.DataFrame:
        """The probability of each query word, a column each, under each member of a cluster and then each mean.

        A member's row is named by its rank.
        """
        members, clustering = self.members[seed], self._clustering
        own = clustering.models.ratios(clustering.words[:-1])[members] * self.background
        rows = [*own, *(self._probabilities(mean)[seed] for mean in means)]
        names = pd.Index([*map(str, members + 1), *means], name="model")
        return pd.DataFrame(rows, names, [self._ranker.collection.index.words[term] for term in self.query.terms])

    def counts(self, seed: int) -> Ints:
        """How often each member contains each query word: (size, words)."""
        return self._clustering.counts[self.members[seed], :-1]

    @property
    def background(self) -> Floats:
        """The query words' probabilities in the collection."""
        return self._ranker.collection.index.background[self.query.terms]


@checked
def query_clusters(collection: Collection, query: str | Query, spec: str | Spec = "cluster") -> QueryClusters:
    """Cluster a query's top documents. All means share the same clusters.

    Parameters
    ----------
    collection : Collection
        From `load`.
    query : str or Query
        Free text, or ``collection.query(id)``.
    spec : str, default "cluster"
        A ``cluster`` spec, which gives the clusters' size and the smoothing.

    Returns
    -------
    QueryClusters
        It has the `documents`, each cluster's `members`, and `winners()`: the first cluster under each mean.
    """
    settings = parse_spec(spec)
    if settings.method.name != "cluster":
        raise IrgeoError(f"The ranker {spec} makes no clusters. Use one like cluster:size=5.")
    ranker = ClusterRanker(collection, settings)
    return QueryClusters(ranker, ranker.clustering(collection.parse(query)))
