"""Ranking by the Fisher kernel between a query and a document."""

from functools import cached_property

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.ranking.base import TermScores, WeightedTerms
from irgeo_core.ranking.rankers.fitted import PRECISION, QUERIES, SEED, TEMPERING, TOPIC_SUM, TOPICS, FittedRanker
from irgeo_core.ranking.spec import Method, Parameter
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.topics.dirichlet import DirichletKernel
from irgeo_core.topics.fisher import BOUNDS, FIMS, KERNELS, PARTS, POSTERIORS, FisherKernel


class Fisher(FittedRanker):
    """K_z + K_w, or one of them, summed over the models."""

    @cached_property
    def kernels(self) -> list[FisherKernel]:
        self.prepare()
        settings = self.spec.settings
        choices = settings.get("kernel", "hofmann"), settings["fim"], settings.get("posterior", "plain")
        return [fit.kernel(*choices) for fit in self.fits]

    def part_scores(self, query: Query) -> dict[str, Floats]:
        """Every document's score under each value of `part`, for the price of one."""
        row, (topics, words) = self._row(query), np.zeros((2, len(self._index.lengths)))
        for kernel, fit in zip(self.kernels, self.fits, strict=True):
            more_topics, more_words = kernel.against(row, fit.trained_mixture(query.qid), self.spec["bound"])
            topics += more_topics
            words += more_words
        parts = {"both": topics + words, "topics": topics, "words": words}
        return {part: self._retrievable(scores) for part, scores in parts.items()}

    def _scores(self, query: Query) -> Floats:
        return self.part_scores(query)[self.spec["part"]]

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        if not len(query.terms):
            return TermScores(model.weights, model.weights)
        splits = [
            kernel.split(self._row(query), document, fit.trained_mixture(query.qid), self.spec["bound"])
            for kernel, fit in zip(self.kernels, self.fits, strict=True)
        ]
        part, shared = self.spec["part"], float(sum(topics.sum() for topics, _ in splits))
        words = np.sum([words.sum(axis=1) for _, words in splits], axis=0)
        if part == "topics":
            words = np.zeros_like(words)
        return TermScores(words, words, {} if part == "words" else {"shared topics": shared})


class BayesFisher(Fisher):
    _model_name = "nb"


class DirichletFisher(FittedRanker):
    _model_name = "lsd"

    @cached_property
    def _kernel(self) -> DirichletKernel:
        return self.fits[0].derived("kernel", lambda model: DirichletKernel(model, self._index.counts))

    def _scores(self, query: Query) -> Floats:
        return self._retrievable(self._kernel.against(self._row(query)))

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        if not len(query.terms):
            return TermScores(model.weights, model.weights)
        kernel = self._kernel
        (topics, words), mixture = kernel.dual(self._row(query)), kernel.model.mixtures[document]
        gains = kernel.lifts[[document]].toarray()[0] * (words @ mixture)
        parts = gains + (kernel.offsets * words) @ mixture
        others = {"shared topics": float(topics @ mixture), "other words": np.delete(parts, model.terms).sum()}
        return TermScores(parts[model.terms], gains[model.terms], others)


KERNEL = Parameter(
    "kernel", "Kernel", "hofmann",
    "Hofmann's divides a document's likelihood by its length and unnormalised does not; vs divides the word part "
    "alone; iid averages the kernel between single words.",
    choices=tuple(KERNELS),
)  # fmt: skip
FIM = Parameter(
    "fim", "Fisher information", "identity", "What stands in for the Fisher information matrix.", choices=FIMS
)
PART = Parameter("part", "Part", "both", "The kernel's topic part, its word part, or their sum.", choices=PARTS)
BOUND = Parameter(
    "bound", "Bound", "query",
    "What bounds the summands: the query counts among the documents in the diagonal, or, as in Eckard's thesis, "
    "the diagonal sums over documents alone and each topic's and each word's summand is capped at a half.",
    choices=BOUNDS, only_with=("fim", "diagonal"),
)  # fmt: skip
POSTERIOR = Parameter(
    "posterior", "Posterior", "plain", "P(z|d, w) by Bayes' rule, or tempered as it was in the fit.", choices=POSTERIORS
)

METHODS = (
    Method(
        "fisher", "Fisher kernel", "The Fisher kernel of PLSI: shared topics, plus shared words in the same sense.",
        Fisher, (KERNEL, FIM, BOUND, POSTERIOR, PART, TOPIC_SUM, SEED, TEMPERING, QUERIES),
    ),
    Method(
        "nb", "Naive Bayes kernel", "The Fisher kernel of a mixture in which each document has one topic.",
        BayesFisher, (FIM, BOUND, PART, TOPIC_SUM, SEED, TEMPERING),
    ),
    Method(
        "lsd", "Latent Smoothed Dirichlet", "The Fisher kernel of a mixture of Smoothed Dirichlet distributions.",
        DirichletFisher, (TOPICS, SEED, PRECISION),
    ),
)  # fmt: skip
