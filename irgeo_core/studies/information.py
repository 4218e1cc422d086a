"""Looking inside a Fisher kernel. Each function takes a `fisher` spec, such as `fisher:kernel=iid,topics=16`."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.experiments.display import as_html
from irgeo_core.ranking.rankers.kernels import Fisher
from irgeo_core.ranking.registry import ranker
from irgeo_core.ranking.spec import Spec
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError
from irgeo_core.topics.fisher import FisherKernel
from irgeo_core.topics.model import query_rows, ratio
from irgeo_core.topics.summaries import topic_names

_GROUPS, _GROUP_SIZE = 8, 8
_MOST_READ = 3000  # documents, in search of categories


def _built(collection: Collection, spec: str | Spec) -> tuple[Fisher, FisherKernel]:
    built = ranker(collection, spec)
    if not isinstance(built, Fisher) or len(built.fits) > 1:
        raise IrgeoError(f"Give a fisher ranker with one number of topics, such as fisher:topics=16; got {spec}.")
    return built, built.kernels[0]


def _searchable(collection: Collection, query: str | Query) -> Query:
    query = collection.parse(query)
    if not len(query.terms):
        raise IrgeoError(str(query.problem))
    return query


@dataclass(frozen=True, eq=False)
class Diagonal:
    """The mean squared Fisher score of each parameter. Under the identity, all would be equal."""

    topics: pd.Series
    words: pd.DataFrame
    """A row for each of the query's words, and a column for each topic."""

    @property
    def spread(self) -> float:
        """The largest value over the smallest that is not 0."""
        values = np.append(self.topics, self.words)
        return float(values.max() / values[values > 0].min())

    @property
    def table(self) -> pd.DataFrame:
        """A row for each topic: its own value, then each word's."""
        return pd.concat([self.topics.rename("P(z)"), self.words.T], axis=1).rename_axis("topic")

    def _repr_html_(self) -> str:
        return as_html(self, "table", "spread")


def fisher_diagonal(collection: Collection, query: str | Query, spec: str | Spec = "fisher") -> Diagonal:
    """The diagonal of the Fisher information for the topics, and for a query's words. The thesis's figure 5.1."""
    kernel, terms = _built(collection, spec)[1], _searchable(collection, query).terms
    (topics, words), names = kernel.diagonal, topic_names(collection, kernel.model)
    rows = pd.Index([collection.index.words[term] for term in terms], name="word")
    return Diagonal(pd.Series(topics / kernel.samples, names), pd.DataFrame(words[terms] / kernel.samples, rows, names))


@dataclass(frozen=True, eq=False)
class Block:
    matrix: pd.DataFrame
    """The Fisher information among a few parameters."""

    @property
    def scaled(self) -> pd.DataFrame:
        """Gᵢⱼ / √(Gᵢᵢ Gⱼⱼ), which is the identity if the diagonal leaves nothing out."""
        roots = np.sqrt(np.diag(self.matrix))
        return pd.DataFrame(ratio(self.matrix.to_numpy(), np.outer(roots, roots)), self.matrix.index, self.matrix.index)

    @property
    def left_out(self) -> float:
        """The share of `scaled`'s sum of squares that lies off the diagonal."""
        squares = self.scaled.to_numpy() ** 2
        return max(0.0, float(1 - np.trace(squares) / squares.sum()))

    def _repr_html_(self) -> str:
        return as_html(self, "matrix", "left_out")


def fisher_block(collection: Collection, query: str | Query, spec: str | Spec = "fisher") -> Block:
    """The full matrix for a query's three likeliest topics, and for up to five of its words under each."""
    kernel, query = _built(collection, spec)[1], _searchable(collection, query)
    mixture = kernel.model.fold_in(query_rows([query], len(collection.index.terms)))[0]
    topics = np.argsort(-mixture, kind="stable")[:3]
    terms = query.terms[np.argsort(-collection.index.document_frequencies[query.terms], kind="stable")[:5]]
    names = [f"P(topic {topic + 1})" for topic in topics]
    names += [f"P({collection.index.words[term]} | {topic + 1})" for term in terms for topic in topics]
    return Block(pd.DataFrame(kernel.block(topics, terms) / kernel.samples, pd.Index(names, name="parameter"), names))


@dataclass(frozen=True, eq=False)
class Similarities:
    matrix: pd.DataFrame
    """K(d, d') among some documents, by id."""
    groups: list[str]
    titles: list[str]
    grouped_by: str
    """What a group's documents have in common."""

    @property
    def agreement(self) -> float:
        """The share of the documents whose most similar other document is in their own group."""
        others, groups = self.matrix.to_numpy().copy(), np.array(self.groups)
        np.fill_diagonal(others, -np.inf)
        return float(np.mean(groups[others.argmax(axis=1)] == groups))

    def _repr_html_(self) -> str:
        return as_html(self, "matrix", "grouped_by", "agreement")


def _sample(collection: Collection, mixtures: Floats) -> tuple[Ints, list[str], str]:
    """A few documents from each of a few groups: categories, or else queries' relevant sets, or else topics."""
    lengths = collection.index.lengths
    present = np.flatnonzero(lengths)[:_MOST_READ].tolist()
    labelled = [
        (at, name) for at in present if len(names := collection.documents[at].categories) == 1 for name in names
    ]
    grouped_by = "category"
    if not labelled:
        sets = {qid: sorted(collection.relevant(collection.query(qid))) for qid in collection.judged}
        found = {collection.positions.get(docno): f"query {qid}" for qid in reversed(sets) for docno in sets[qid]}
        labelled = sorted((at, name) for at, name in found.items() if at is not None and lengths[at])
        grouped_by = "query's relevant set"
    if not labelled:
        labelled, grouped_by = [(at, f"topic {mixtures[at].argmax() + 1}") for at in present], "main topic"
    members = defaultdict(list)
    for at, name in labelled:
        members[name].append(at)
    largest = sorted(members, key=lambda name: -len(members[name]))[:_GROUPS]
    chosen = {at: name for name in largest for at in members[name][:_GROUP_SIZE]}
    return np.array(list(chosen)), list(chosen.values()), grouped_by


def similarities(collection: Collection, spec: str | Spec = "fisher") -> Similarities:
    """The kernel between each two of up to 64 documents, group by group."""
    built, kernel = _built(collection, spec)
    positions, groups, grouped_by = _sample(collection, kernel.model.mixtures)
    docnos = pd.Index([collection.docnos[at] for at in positions], name="docno")
    matrix = pd.DataFrame(kernel.gram(positions, built.spec["part"]), docnos, list(docnos))
    return Similarities(matrix, groups, [collection.documents[at].heading for at in positions], grouped_by)


@dataclass(frozen=True, eq=False)
class ScoreParts:
    """The summands of one K(d, q)."""

    topics: pd.Series
    words: pd.DataFrame
    """A row for each of the query's words, and a column for each topic."""

    @property
    def totals(self) -> tuple[float, float]:
        """(K_z, K_w)."""
        return float(self.topics.sum()), float(self.words.to_numpy().sum())

    def _repr_html_(self) -> str:
        return as_html(self, "topics", "words")


def score_parts(collection: Collection, query: str | Query, docno: str, spec: str | Spec = "fisher") -> ScoreParts:
    (built, kernel), query = _built(collection, spec), _searchable(collection, query)
    row, mixture = query_rows([query], len(collection.index.terms)), built.fits[0].trained_mixture(query.qid)
    topics, words = kernel.split(row, collection.position(str(docno)), mixture)
    names = topic_names(collection, kernel.model)
    rows = pd.Index([collection.index.words[term] for term in query.terms], name="word")
    return ScoreParts(pd.Series(topics, names), pd.DataFrame(words, rows, names))
