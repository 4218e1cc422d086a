"""Reranking by any mean or divergence of the query's model and the document's. Raiber and Kurland (2017)."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import permutations
from weakref import WeakKeyDictionary

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.corpus.index import Index, gather_rows
from irgeo_core.geometry.divergences import FORMULAS, REVERSES, Measure, Pairs
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.base import TermScores, WeightedTerms
from irgeo_core.ranking.plugin import naming
from irgeo_core.ranking.rankers.feedback import FEEDBACK_PARAMETERS, Feedback, FeedbackSet
from irgeo_core.ranking.rankers.likelihood import QueryLikelihood
from irgeo_core.ranking.scoring.lumping import lumped_counts
from irgeo_core.ranking.scoring.mixture import topic_model
from irgeo_core.ranking.scoring.named_means import centre
from irgeo_core.ranking.scoring.order import DEPTH
from irgeo_core.ranking.scoring.smoothing import smoothing_of
from irgeo_core.ranking.spec import Method, Parameter, Spec
from irgeo_core.support.arrays import Floats, Ints

QUERY_MODELS = {"mle": "The query's own words (MLE)", "rm3": "RM3", "grm": "GRM", "mixture": "Mixture model"}
_CELLS = 1_000_000  # documents × words that are held at once
_NO_WEIGHT = 1e-100  # a word with less would overflow a division
_ORDERS = 32  # sampled, and each also reversed, where there are too many to try all
_DISTINCTNESS: WeakKeyDictionary[Index, Floats] = WeakKeyDictionary()


def measure_of(spec: Spec) -> Measure:
    return Measure(*(spec[key] for key in ("measure", "beta", "gamma", "eta", "reverse")))


def _distinctness(index: Index, documents: Ints) -> Floats:
    """KL(d ‖ b) of some documents. Each is computed once for an index, when it is first needed."""
    if index not in _DISTINCTNESS:
        _DISTINCTNESS[index] = np.full(len(index.lengths), np.nan)
    known = _DISTINCTNESS[index]
    if len(new := np.unique(documents[np.isnan(known[documents])])):
        owners, terms, counts = gather_rows(index.counts, new)
        shares = counts / index.lengths[new][owners]
        known[new] = np.bincount(owners, shares * np.log(shares / index.background[terms]), len(new))
    return known[documents]


def _orders(count: int) -> Sequence[Ints]:
    if count <= 5:
        return [np.array(order, dtype=np.intp) for order in permutations(range(count))]
    random = np.random.default_rng(0)
    sampled = [random.permutation(count) for _ in range(_ORDERS)]
    return sampled + [order[::-1] for order in sampled]


class ModelComparison(QueryLikelihood):
    @cached_property
    def _feedback(self) -> Feedback:
        return Feedback(self.collection, self.spec, self._given_first_stage)

    @cached_property
    def _borrowed(self) -> float:
        average = self._index.total // len(self._index.lengths)
        return float(smoothing_of(self.spec).shares(np.array([average]))[1][0])

    def _weigh(self, query: Query) -> WeightedTerms:
        if self.spec["query"] == "mle":
            return WeightedTerms(query.terms, normalise(query.counts))
        return self.expanded(self._feedback.feedback_set(query))

    def expanded(self, feedback: FeedbackSet) -> WeightedTerms:
        """The query's model, given its feedback documents."""
        if (kind := self.spec["query"]) == "mixture":
            counts = lumped_counts(feedback.models, feedback.documents).sum(axis=0)
            mean = np.append(topic_model(counts[:-1], feedback.models.background[:-1], self.spec["noise"]), 0)
        else:
            name = "select" if kind == "grm" else "arithmetic"
            mean = centre(feedback.models.points, feedback.weights, {"mean": name})
        model = self._feedback.expand(feedback, mean)
        kept = model.weights > _NO_WEIGHT
        return WeightedTerms(model.terms[kept], model.weights[kept])

    def _counts(self, terms: Ints, documents: Ints) -> Floats:
        """(documents, terms). Each term's column is contiguous, which makes sums over terms fast."""
        columns = np.full(len(self._index.lengths), len(documents))  # all other documents share a spare one
        columns[documents] = np.arange(len(documents))
        owners, holders, occurrences = gather_rows(self._index.postings, terms)
        counts = np.zeros((len(terms), len(documents) + 1))
        counts[owners, columns[holders]] = occurrences
        return counts[:, :-1].T

    def _pairs(self, model: WeightedTerms, documents: Ints, counts: Floats) -> Pairs:
        lengths, background = self._index.lengths[documents], self._index.background[model.terms]
        own, borrowed = smoothing_of(self.spec).shares(lengths)
        smoothed = own[:, None] * counts + np.outer(background, borrowed).T
        distinctness = partial(_distinctness, self._index, documents)
        return Pairs(model.weights, smoothed, counts / lengths[:, None], background, distinctness, self._borrowed)

    def scores_under(self, query: Query, measures: Sequence[Measure]) -> tuple[Ints, Floats]:
        """The first stage's documents and their scores (measures, documents), from one query model."""
        model, top = self._weigh(query), self.spec["top"]
        documents = self.first_stage(query, max(top, DEPTH)).documents
        count, step = min(top, len(documents)), max(_CELLS // len(model.terms), 1)
        scores = np.empty((len(measures), len(documents)))
        for start in range(0, count, step):
            block = slice(start, min(start + step, count))
            pairs = self._pairs(model, documents[block], self._counts(model.terms, documents[block]))
            with naming(query):
                scores[:, block] = [measure.scores(pairs) for measure in measures]
        # The documents that are not reranked follow in their own order, in steps that single precision keeps apart.
        lowest = scores[:, :count].min(axis=1, keepdims=True)
        scores[:, count:] = lowest - (1 + np.abs(lowest)) * np.arange(1, len(documents) - count + 1) / DEPTH
        return documents, scores

    def _scores(self, query: Query) -> Floats:
        documents, found = self.scores_under(query, [measure_of(self.spec)])
        scores = np.full(len(self._index.lengths), -np.inf)
        scores[documents] = found[0]
        return scores

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        """A match's part is what it adds to the score, averaged over the orders of adding them: its Shapley value."""
        gains = np.zeros(len(counts))
        if not len(counts):
            return TermScores(gains, gains)
        measure, found = measure_of(self.spec), np.flatnonzero(counts)

        def steps(order: Ints) -> Floats:
            """The scores with none of the matches, with the first in `order`, and so on to all."""
            matched = np.zeros((len(order) + 1, len(counts)))
            matched[:, order] = np.tri(len(order) + 1, len(order), -1) * counts[order]
            return measure.scores(self._pairs(model, np.full(len(matched), document), matched))

        orders = _orders(len(found))
        for order in orders:
            gains[found[order]] += np.diff(steps(found[order])) / len(orders)
        unmatched, own = steps(found)[[0, -1]]
        others, given = {"with no match": unmatched}, self._scores(query)[document]
        if given > -np.inf and not np.isclose(given, own, rtol=1e-9, atol=1e-11):
            others["not reranked"] = given - own
        return TermScores(gains, gains, others)


def _signed(*sizes: float) -> tuple[float, ...]:
    return (*(-size for size in reversed(sizes)), 0, *sizes)


_EXPONENTS = _signed(0.05, 0.15, 0.25, 0.5, 1, 2, 3, 10)
_TENTHS = tuple(step / 10 for step in range(1, 10))
MEASURE = Parameter(
    "measure", "Measure", Measure.name, "The mean or divergence that compares the two models.", tuple(FORMULAS),
    takes_own="divergence",
)  # fmt: skip
EXPONENTS = (
    Parameter(
        "beta", "Power's β", Measure.beta, "The Power mean's exponent: -1 is harmonic, 0 ranks as KL, 1 is arithmetic.",
        bounds=(-100, 100), steps=_EXPONENTS, only_with=("measure", "power"),
    ),
    Parameter(
        "gamma", "Lehmer's γ", Measure.gamma, "The Lehmer mean's exponent: 0 is harmonic and 1 arithmetic.",
        bounds=(-100, 100), steps=_EXPONENTS, only_with=("measure", "lehmer"),
    ),
    Parameter(
        "eta", "Skew's η", Measure.eta, "The query's share in the model that it is compared with; 0 gives KL.",
        bounds=(0, 0.999), steps=_TENTHS, only_with=("measure", "skew"),
    ),
)  # fmt: skip
"""The measures' own parameters. Their steps are the paper's grids, with β = 0 added."""
REVERSE = Parameter(
    "reverse", "KL(d ‖ q)", Measure.reverse,
    "How KL from the document to the query is kept finite: by a smoothed query, or by their common words alone.",
    choices=REVERSES, only_with=("measure", "j|resistor"),
)  # fmt: skip
_QUERY = Parameter(
    "query", "Query model", "mle",
    "The query's own words (mle), or those and feedback through RM3, GRM or Zhai and Lafferty's mixture model.",
    tuple(QUERY_MODELS),
)  # fmt: skip
NOISE = Parameter(
    "noise", "Collection's share in feedback", 0.5,
    "The share of the feedback documents' words that the mixture model puts down to the collection.",
    bounds=(0, 0.999), steps=_TENTHS, only_with=("query", "mixture"),
)  # fmt: skip
RERANKED = Parameter(
    "top", "Documents reranked", 10_000, "How many of the first stage's documents are reranked. The others follow.",
    bounds=(1, 1e9), whole=True, steps=(10, 100, 1000, 10_000, 100_000),
)  # fmt: skip
_USERS = dict.fromkeys(("docs", "terms", "weight"), "rm3|grm|mixture") | dict.fromkeys(
    ("weighting", "fb_mu"), "rm3|grm"
)
_FEEDBACK = (replace(p, only_with=("query", _USERS[p.key])) if p.key in _USERS else p for p in FEEDBACK_PARAMETERS)

METHODS = (
    Method(
        "lm", "Language models, any measure", "Reranks by a mean or divergence of the query's and document's models.",
        ModelComparison, (MEASURE, *EXPONENTS, REVERSE, _QUERY, NOISE, RERANKED, *_FEEDBACK),
    ),
)  # fmt: skip
