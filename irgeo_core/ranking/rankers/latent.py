"""Ranking by PLSI's document models P(w|d) = Σ_z P(z|d) P(w|z). Eckard (2010), section 7.5."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.corpus.index import gather_rows
from irgeo_core.ranking.base import TermScores, WeightedTerms
from irgeo_core.ranking.rankers import lexical
from irgeo_core.ranking.rankers.feedback import FEEDBACK_PARAMETERS
from irgeo_core.ranking.rankers.fitted import QUERIES, SEED, TEMPERING, TOPICS, FittedRanker
from irgeo_core.ranking.scoring.order import top_ranking
from irgeo_core.ranking.spec import Method, Parameter
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.topics.model import TopicModel

_CHUNK = 4_000_000  # documents × terms held at once


@dataclass(frozen=True, eq=False)
class _Spread:
    """The part of a query's model that lies on the whole vocabulary."""

    chances: Floats
    """(terms,). They sum to that part's share."""
    cross: Floats
    """Σ chances log P(w|d) for every document."""


class Divergence(FittedRanker):
    """S_KL = -KL(q ‖ P(·|d))."""

    _last_spread: tuple[Query, _Spread] | None = None

    def _cross(self, model: TopicModel, terms: Ints, weights: Floats) -> Floats:
        """Σ weight log P(w|d) for every document, and for each column of `weights` if it has several."""
        mixtures, size = model.mixtures, max(1, _CHUNK // len(model.mixtures))
        parts = (
            np.log(mixtures @ model.words[terms[at : at + size]].T, dtype=np.float64) @ weights[at : at + size]
            for at in range(0, len(terms), size)
        )
        return sum(parts, np.zeros((len(mixtures), *weights.shape[1:])))

    def _whole_cross(self, name: str, chances: Floats) -> Floats:
        return self.fits[0].derived(f"{name} cross", lambda model: self._cross(model, np.arange(len(chances)), chances))

    def _top_documents(self, query: Query) -> Ints:
        first = self._scores_for(query, WeightedTerms(query.terms, query.counts / query.counts.sum()), None)
        return top_ranking(first, self.collection.docno_order, self.spec["docs"]).documents

    def _spread(self, query: Query) -> _Spread | None:
        if self.spec["query"] == "jm":
            share, background = self.spec["lambda"], self._index.background
            return _Spread(share * background, share * self._whole_cross("background", background))
        if self.spec["query"] != "topics":
            return None
        if (last := self._last_spread) is None or last[0] is not query:
            top, model = self._top_documents(query), self._topic_model
            lengths = self._index.lengths[top]  # the thesis averages P(d, w), so a long document counts for more
            mixture = (1 - self.spec["weight"]) * (lengths / lengths.sum()) @ model.mixtures[top]
            spread = _Spread(model.words @ mixture, self._whole_cross("topics", model.words) @ mixture)
            last = self._last_spread = query, spread
        return last[1]

    def _weigh(self, query: Query) -> WeightedTerms:
        own = query.counts / query.counts.sum()
        if spread := self._spread(query):
            share = 1 - self.spec["lambda"] if self.spec["query"] == "jm" else self.spec["weight"]
            return WeightedTerms(query.terms, share * own + spread.chances[query.terms])
        if self.spec["query"] == "mle":
            return WeightedTerms(query.terms, own)
        top = self._top_documents(query)
        rows, terms, counts = gather_rows(self._index.counts, top)
        mean = np.bincount(terms, counts / self._index.lengths[top][rows], len(self._index.terms))
        mean[np.argsort(-mean, kind="stable")[self.spec["terms"] :]] = 0
        weights = (1 - self.spec["weight"]) * mean / mean.sum()
        weights[query.terms] += self.spec["weight"] * own
        return WeightedTerms(np.flatnonzero(weights), weights[weights > 0])

    def _rest(self, model: WeightedTerms, spread: _Spread) -> Floats:
        """Σ q log P(w|d) over the words that only smoothing puts in the query."""
        return spread.cross - self._cross(self._topic_model, model.terms, spread.chances[model.terms])

    def _frame(self, query: Query, model: WeightedTerms, spread: _Spread | None) -> tuple[float, str, Floats]:
        """The score is a factor times Σ q log P(w|d), plus a named part for each document."""
        chances = spread.chances.copy() if spread else np.zeros(len(self._index.terms))
        chances[model.terms] = model.weights
        chances = chances[chances > 0]
        return 1.0, "query's entropy", np.full(len(self._index.lengths), -chances @ np.log(chances))

    def _scores_for(self, query: Query, model: WeightedTerms, spread: _Spread | None) -> Floats:
        factor, _, added = self._frame(query, model, spread)
        cross = self._cross(self._topic_model, model.terms, model.weights)
        if spread:
            cross += self._rest(model, spread)
        return self._retrievable(factor * cross + added)

    def _scores(self, query: Query) -> Floats:
        return self._scores_for(query, self._weigh(query), self._spread(query))

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        """A word's gain is over what the collection's model would give it. The document need not contain it."""
        if not len(query.terms):
            return TermScores(model.weights, model.weights)
        spread = self._spread(query)
        factor, name, added = self._frame(query, model, spread)
        logs = np.log(self._topic_model.words[model.terms] @ self._topic_model.mixtures[document], dtype=np.float64)
        others = {name: added[document]}
        if spread:
            others["other words"] = factor * self._rest(model, spread)[document]
        weights = factor * model.weights
        return TermScores(weights * logs, weights * (logs - np.log(self._index.background[model.terms])), others)


class JointLikelihood(Divergence):
    """S_LogL = Σ n(q, w) log P(d, w), with P(d) = |d| / |C|."""

    def _frame(self, query: Query, model: WeightedTerms, spread: _Spread | None) -> tuple[float, str, Floats]:
        length = float(query.counts.sum())
        return length, "document's length", length * np.log(np.maximum(self._index.lengths, 1) / self._index.total)


class Cosine(FittedRanker):
    """The cosine between P(z|d) and P(z|q), or between idf P(w|d) and the query, mixed with the tf-idf cosine."""

    @cached_property
    def _plain(self) -> lexical.TfIdf:
        return lexical.TfIdf(self.collection, self.spec)

    @cached_property
    def _norms(self) -> Floats:
        def measure(model: TopicModel) -> Floats:
            mixtures = model.mixtures[: len(self._index.lengths)].astype(np.float64)
            if self.spec["space"] == "topics":
                return np.linalg.norm(mixtures, axis=1)
            weighted = self._plain._idf[:, None] * model.words
            norms = np.sqrt(np.einsum("dz,dz->d", mixtures @ (weighted.T @ weighted), mixtures))
            return np.where(norms > 0, norms, 1)

        return self.fits[0].derived(f"norms of {self.spec['space']}", measure)

    def _weigh(self, query: Query) -> WeightedTerms:
        return self._plain._weigh(query)

    def _directions(self, query: Query) -> Floats:
        """Rows (any, topics) whose products with P(z|d) / norm add up to the latent cosine."""
        if self.spec["space"] == "words":
            weights = self._weigh(query).weights * self._plain._idf[query.terms]
            return weights[:, None] * self._topic_model.words[query.terms]
        mixture = self.fits[0].trained_mixture(query.qid)
        mixture = self._topic_model.fold_in(self._row(query)) if mixture is None else mixture
        return mixture / np.linalg.norm(mixture)

    def _scores(self, query: Query) -> Floats:
        mixtures, mix = self._topic_model.mixtures[: len(self._norms)], self.spec["mix"]
        latent = mixtures @ self._directions(query).sum(axis=0) / self._norms
        return self._retrievable((1 - mix) * latent + mix * np.maximum(self._plain._scores(query), 0))

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        if not len(query.terms):
            return TermScores(model.weights, model.weights)
        mix = self.spec["mix"]
        plain = mix * self._plain._term_scores(query, model, document, counts).contributions
        latent = (1 - mix) * self._directions(query) @ self._topic_model.mixtures[document] / self._norms[document]
        if self.spec["space"] == "words":
            return TermScores(plain + latent, plain + latent)
        return TermScores(plain, plain, {"shared topics": float(latent.sum())})


_SHARED = {parameter.key: parameter for parameter in FEEDBACK_PARAMETERS}
_ESTIMATES = (
    TOPICS, SEED, TEMPERING,
    Parameter(
        "query", "Query model", "mle",
        "The query's own words, or those mixed with the collection (jm), with its top documents' words (feedback), "
        "or with those documents' PLSI models, as in Eckard's thesis (topics).",
        choices=("mle", "jm", "feedback", "topics"),
    ),
    replace(_SHARED["lambda"], help="The collection's share in the query's model.", only_with=("query", "jm")),
    replace(_SHARED["docs"], only_with=("query", "feedback|topics")),
    replace(_SHARED["terms"], only_with=("query", "feedback")),
    replace(_SHARED["weight"], only_with=("query", "feedback|topics")),
)  # fmt: skip
_SPACE = Parameter(
    "space", "Space", "topics", "Compare topic mixtures, or the idf-weighted P(w|d) with the query's words.",
    choices=("topics", "words"),
)  # fmt: skip
_MIX = Parameter(
    "mix", "tf-idf's share", 0.5, "The plain tf-idf cosine's share of the score.",
    bounds=(0, 1), steps=(0, 0.1, 0.25, 0.5, 0.75, 0.9, 1),
)  # fmt: skip

METHODS = (
    Method(
        "plsi-kl", "PLSI, KL", "The KL divergence from the query to each document's mixture of topics.",
        Divergence, _ESTIMATES,
    ),
    Method(
        "plsi-logl", "PLSI, likelihood", "The joint likelihood of a document and the query's words under PLSI.",
        JointLikelihood, _ESTIMATES,
    ),
    Method(
        "plsi-cosine", "PLSI, cosine", "A cosine between PLSI's representations, mixed with the tf-idf cosine.",
        Cosine, (_SPACE, _MIX, TOPICS, SEED, TEMPERING, replace(QUERIES, only_with=("space", "topics"))),
    ),
)  # fmt: skip
