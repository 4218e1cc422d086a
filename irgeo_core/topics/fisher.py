"""Fisher scores and kernels, in the coordinates ρ = 2√P. Hofmann (2000), section 3; Eckard (2010), chapters 3 to 5.

K(d, q) = u(d)ᵀ G⁻¹ u(q). The kernels differ in the likelihood whose gradient u is:

    kernel         for P(z)                      for P(w|z)
    hofmann        P(z|d) / √P(z)                n(d,w)/|d| P(z|d,w) / √P(w|z)
    unnormalised   P(d) P(z|d) / √P(z)           n(d,w)/|C| P(z|d,w) / √P(w|z)
    vs             as unnormalised               as hofmann
    iid            Σ_w n(d,w)/|d| P(z|d,w) / √P(z)   as hofmann
    Naive Bayes    P(z|d) / √P(z)                n(d,w) P(z|d) / √P(w|z)

Every word score is a product of a sparse (d, w) part, P(z|d) and a (w, z) part, and is kept so.

The posterior P(z|d,w) is Bayes' rule, as in the papers' formulae, or the tempered one that the fit used:
P(z)^(1-β) [P(z|d) P(w|z)]^β, normalised. Only the second sums to P(z|d) over a document's words.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from irgeo_core.corpus.index import gather_rows
from irgeo_core.geometry.groups import with_values
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError
from irgeo_core.topics.bayes import NaiveBayes
from irgeo_core.topics.model import TopicModel, frequencies, owners, ratio
from irgeo_core.topics.plsi import PLSI

KERNELS = {"hofmann": "Hofmann", "unnormalised": "Unnormalised", "vs": "Vector space", "iid": "IID"}
FIMS = ("identity", "diagonal")
PARTS = ("both", "topics", "words")
POSTERIORS = ("plain", "tempered")
BOUNDS = ("query", "cap")
"""What bounds the diagonal kernel. Either the query counts in G, or each topic's summand k_z and each word's k_w,
which is a sum over the topics, is cut at a half. The second is Eckard's (section 5.2 and appendix A.3.6)."""
_CAP = 0.5
_CHUNK = 2_000_000  # nonzeros × topics held at once


def check_choice(name: str, value: object, choices: "tuple[str, ...] | dict[str, str]") -> None:
    if not isinstance(value, str) or value not in choices:
        raise IrgeoError(f"Unknown {name} {value!r}. Choose from: {', '.join(choices)}.")


@dataclass(frozen=True, eq=False)
class Scores:
    """Some rows' Fisher scores. That of row d for P(w|z) is ratios[d, w] mixtures[d, z] √factor[w, z]."""

    topics: Floats
    ratios: sparse.csr_array
    mixtures: Floats

    def __getitem__(self, rows: Ints | slice) -> "Scores":
        return Scores(self.topics[rows], self.ratios[rows], self.mixtures[rows])


class FisherKernel:
    """One Fisher kernel of a PLSI or Naive Bayes model.

    Parameters
    ----------
    model : TopicModel
        From `fit_topics`.
    counts : scipy.sparse.csr_array
        The documents that it was fitted to: (documents, terms).
    kernel : str
        `hofmann`, `unnormalised`, `vs` or `iid`. A Naive Bayes model has only its own.
    fim : str
        What stands in for the Fisher information: `identity` or `diagonal`.
    posterior : str
        `plain`, or `tempered` as in the fit.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> collection = irgeo.load("teaching")
    >>> model = irgeo.topics.fit_topics(collection, 4)
    >>> irgeo.topics.FisherKernel(model, collection.index.counts).gram([0, 1, 2]).shape
    (3, 3)
    """

    def __init__(
        self,
        model: TopicModel,
        counts: sparse.csr_array,
        kernel: str = "hofmann",
        fim: str = "identity",
        posterior: str = "plain",
    ) -> None:
        check_choice("posterior", posterior, POSTERIORS)
        check_choice("kernel", kernel, KERNELS)
        check_choice("fim", fim, FIMS)
        if not (
            isinstance(model, PLSI | NaiveBayes) and sparse.issparse(counts) and counts.shape[1] == len(model.words)
        ):
            raise IrgeoError("A Fisher kernel needs a plsi or nb model, and the counts that it was fitted to.")
        self.model, self.kernel, self.fim = model, "nb" if isinstance(model, NaiveBayes) else kernel, fim
        self._counts, self._total = counts, float(counts.sum())
        self._beta = model.beta if posterior == "tempered" and self.kernel != "nb" else 1.0
        self._tempered_words = model.words if self._beta == 1 else model.words**self._beta
        self.documents = self.scores(counts, model.mixtures[: counts.shape[0]])

    def scores(self, counts: sparse.csr_array, mixtures: Floats | None = None) -> Scores:
        """The scores of some rows of counts, which are folded in unless their P(z|d) is given."""
        from irgeo_core.topics.em import predicted

        mixtures = (self.model.fold_in(counts) if mixtures is None else mixtures).astype(np.float64)
        lengths = counts.sum(axis=1, dtype=np.float64)[:, None]
        topics = np.where(lengths > 0, mixtures / np.sqrt(self.model.weights), 0)
        if self.kernel == "nb":
            return Scores(topics, counts.astype(np.float64), mixtures)
        shares = counts.data / self._total if self.kernel == "unnormalised" else frequencies(counts)
        if self._beta != 1:
            mixtures = mixtures**self._beta * self.model.weights ** (1 - self._beta)
        ratios = with_values(counts, shares / predicted(counts, mixtures, self._tempered_words))
        if self.kernel == "iid":
            used = np.unique(counts.indices)
            topics = mixtures * (ratios[:, used] @ self._tempered_words[used]) / np.sqrt(self.model.weights)
        elif self.kernel != "hofmann":
            topics *= lengths / self._total
        return Scores(topics, ratios, mixtures)

    def _factors(self, terms: Ints | slice) -> Floats:
        words = self.model.words[terms].astype(np.float64)
        return 1 / words if self.kernel == "nb" else words ** (2 * self._beta - 1)

    @property
    def samples(self) -> float:
        """How many terms the information's sums have: words for the IID kernel, else documents."""
        return self._total if self.kernel == "iid" else float(np.count_nonzero(np.diff(self._counts.indptr)))

    def _squares(self, scores: Scores, counts: sparse.csr_array) -> tuple[Floats, Floats]:
        """Σ u² for topics (topics,) and for the terms that occur, in their order (terms, topics)."""
        used, squares, ratios = np.unique(counts.indices), scores.mixtures**2, scores.ratios.data
        if self.kernel != "iid":
            weights = with_values(counts, ratios**2)[:, used]
            return (scores.topics**2).sum(axis=0), self._factors(used) * (weights.T @ squares)
        weights = with_values(counts, counts.data * (ratios / frequencies(counts)) ** 2)[:, used]
        words = self._factors(used) * (weights.T @ squares)
        return (words * self.model.words[used]).sum(axis=0) / self.model.weights, words

    @cached_property
    def diagonal(self) -> tuple[Floats, Floats]:
        """The Fisher information's diagonal, summed over the samples: (topics,) and (terms, topics)."""
        topics, occurring = self._squares(self.documents, self._counts)
        words = np.zeros(self.model.words.shape)
        words[np.unique(self._counts.indices)] = occurring
        return topics, words

    @cached_property
    def _by_word(self) -> sparse.csr_array:
        return self.documents.ratios.T.tocsr()

    def _dual(self, query: sparse.csr_array, mixture: Floats | None, bound: str) -> tuple[Floats, Floats]:
        """G⁻¹ u(q), with the words' part multiplied by √factor."""
        check_choice("bound", bound, BOUNDS)
        scores, terms = self.scores(query, mixture), query.indices
        topics, words = scores.topics[0], scores.ratios.data[:, None] * scores.mixtures * self._factors(terms)
        if self.fim == "identity":
            return topics, words
        own_topics, own_words = self._squares(scores, query) if bound == "query" else (0, 0)
        return ratio(topics, self.diagonal[0] + own_topics), ratio(words, self.diagonal[1][terms] + own_words)

    def against(
        self, query: sparse.csr_array, mixture: Floats | None = None, bound: str = "query"
    ) -> tuple[Floats, Floats]:
        """The topic and the word part of K(d, q) for every document. `query` is one row, with sorted indices."""
        topics, words = self._dual(query, mixture, bound)
        if self.fim == "diagonal" and bound == "cap":
            terms, holders, ratios = gather_rows(self._by_word, query.indices)
            summands = ratios * (self.documents.mixtures @ words.T)[holders, terms]
            matches = np.bincount(holders, np.minimum(summands, _CAP), self._counts.shape[0])
            return np.minimum(self.documents.topics * topics, _CAP).sum(axis=1), matches.astype(np.float64)
        matches = self._by_word[query.indices].T @ words
        return self.documents.topics @ topics, np.einsum("dz,dz->d", matches, self.documents.mixtures)

    def split(
        self, query: sparse.csr_array, document: int, mixture: Floats | None = None, bound: str = "query"
    ) -> tuple[Floats, Floats]:
        """The summands of one K(d, q): (topics,) and (the query's terms, topics)."""
        topics, words = self._dual(query, mixture, bound)
        own = self.documents[document : document + 1]
        topics, words = own.topics[0] * topics, own.ratios[:, query.indices].toarray().T * own.mixtures * words
        if self.fim == "diagonal" and bound == "cap":
            return np.minimum(topics, _CAP), words * _CAP / np.maximum(words.sum(axis=1, keepdims=True), _CAP)
        return topics, words

    def features(self, scores: Scores, part: str = "both", threshold: float = 0.0) -> sparse.csr_array:
        """G^(-1/2) u, whose inner products are the kernel: the topics' columns, then each word's under each topic.

        A word's column is left out where P(z|d, w) is below `threshold`.
        """
        check_choice("part", part, PARTS)
        diagonal = self.fim == "diagonal"
        topics = ratio(scores.topics, np.sqrt(self.diagonal[0])) if diagonal else scores.topics
        blocks = [] if part == "words" else [sparse.csr_array(topics)]
        if part != "topics":
            rows = max(1, _CHUNK * len(topics) // max(1, scores.ratios.nnz * topics.shape[1]))
            chunks = (scores[first : first + rows] for first in range(0, len(topics), rows))
            blocks.append(sparse.vstack([self._word_features(chunk, threshold) for chunk in chunks], format="csr"))
        return sparse.hstack(blocks, format="csr")

    def _word_features(self, scores: Scores, threshold: float) -> sparse.csr_array:
        terms, rows, size = scores.ratios.indices, owners(scores.ratios), len(self.model.weights)
        posterior = scores.mixtures[rows] * (1 if self.kernel == "nb" else self._tempered_words[terms])
        entries, topics = np.nonzero(posterior >= threshold * posterior.sum(axis=1, keepdims=True))
        rows, terms, chances = rows[entries], terms[entries].astype(np.int64), self.model.words[terms[entries], topics]
        roots = np.sqrt(chances, dtype=np.float64) ** (-1 if self.kernel == "nb" else 2 * self._beta - 1)
        values = scores.ratios.data[entries] * scores.mixtures[rows, topics] * roots
        if self.fim == "diagonal":
            values = ratio(values, np.sqrt(self.diagonal[1][terms, topics]))
        shape = (len(scores.topics), size * len(self.model.words))
        return sparse.csr_array((values, (rows, terms * size + topics)), shape=shape)

    def gram(self, documents: Ints, part: str = "both") -> Floats:
        """The kernel between each two of some documents, given by position."""
        check_choice("part", part, PARTS)
        scores, gram = self.documents[documents], np.zeros((len(documents), len(documents)))
        if part != "words":
            gram += (
                ratio(scores.topics, self.diagonal[0]) if self.fim == "diagonal" else scores.topics
            ) @ scores.topics.T
        if part != "topics":
            used = np.unique(scores.ratios.indices)
            ratios, factors = scores.ratios[:, used], self._factors(used)
            factors = ratio(factors, self.diagonal[1][used]) if self.fim == "diagonal" else factors
            for mixture, factor in zip(scores.mixtures.T, factors.T, strict=True):
                rows = with_values(ratios, ratios.data * mixture[owners(ratios)] * np.sqrt(factor)[ratios.indices])
                gram += (rows @ rows.T).toarray()
        return gram

    def block(self, topics: Ints, terms: Ints) -> Floats:
        """The full information, summed over the samples, among a few topics and then each of a few terms under each."""
        scores, counts = self.documents, self._counts
        if self.kernel == "iid":  # every occurrence of a word is a sample
            rows, values = owners(counts), np.sqrt(counts.data) * scores.ratios.data / frequencies(counts)
            mixtures = scores.mixtures[:, topics][rows]
            own = values[:, None] * mixtures * self._tempered_words[:, topics][counts.indices]
            own /= np.sqrt(self.model.weights[topics])
            ratios = sparse.csr_array(
                (values, counts.indices, np.arange(counts.nnz + 1)), (counts.nnz, counts.shape[1])
            )
        else:
            own, ratios, mixtures = scores.topics[:, topics], scores.ratios, scores.mixtures[:, topics]
        roots = np.sqrt(self._factors(terms)[:, topics])
        words = [ratios[:, [term]].multiply(mixtures * root) for term, root in zip(terms, roots, strict=True)]
        columns = sparse.hstack([sparse.csr_array(own), *words], format="csr")
        return (columns.T @ columns).toarray()
