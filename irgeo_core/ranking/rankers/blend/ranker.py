"""irgeo's own ranker: topics and BM25, feedback through a centre, and documents' neighbours.

docs/methods/blend.md has the formulas.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.base import TermScores, WeightedTerms
from irgeo_core.ranking.plugin import PluginError
from irgeo_core.ranking.rankers.blend.models import BlendedModels
from irgeo_core.ranking.rankers.blend.neighbours import neighbour_weights, neighbours_scores
from irgeo_core.ranking.rankers.blend.proximity import proximities
from irgeo_core.ranking.rankers.feedback import FEEDBACK_PARAMETERS
from irgeo_core.ranking.rankers.fitted import SEED, TOPIC_SUM, FittedRanker
from irgeo_core.ranking.rankers.lexical import BM25, BM25_METHOD
from irgeo_core.ranking.scoring.lumping import lumped_models
from irgeo_core.ranking.scoring.named_means import ALPHA, BETA, MEAN, TENTHS, lumped_centre
from irgeo_core.ranking.scoring.order import Ranking, top_ranking
from irgeo_core.ranking.scoring.smoothing import JelinekMercer
from irgeo_core.ranking.spec import Method, Parameter
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.topics.fitting import Fit

RERANKED = 300
"""How many of the second pass's top documents proximity and neighbours reorder."""


class Blend(FittedRanker):
    @cached_property
    def fits(self) -> list[Fit]:
        return super().fits if self.spec["topic_weight"] else []

    @cached_property
    def models(self) -> BlendedModels:
        self.prepare()  # this checks that all the topic models fit in memory before it fits any
        topic_models = [fit.model() for fit in self.fits]
        return BlendedModels(self._index, topic_models, self.spec["topic_weight"], self.spec["prior"])

    @cached_property
    def bm25(self) -> BM25:
        return BM25(self.collection, BM25_METHOD.spec({}))

    def _pass(self, terms: Ints, weights: Floats) -> Floats:
        return self.models.log_likelihoods(terms, weights) + self.spec["bm25"] * self.bm25.impacts.sums(terms, weights)

    def own_weights(self, query: Query) -> Floats:
        """The query's model. Words that documents repeat, once they use them, tend to name a subject."""
        repeats = self._index.frequencies[query.terms] / self._index.document_frequencies[query.terms]
        return normalise(query.counts * repeats ** self.spec["burst"])

    def expansion(self, query: Query, top: Ranking) -> WeightedTerms:
        """The best `terms` of the centre of the first pass's `top` documents. Their weights sum to 1."""
        settings = self.spec.settings
        if settings["weighting"] == "likelihood":
            weights = np.exp(query.counts.sum() * (top.scores - top.scores[0]))
        else:
            ranks = np.arange(1.0, len(top.documents) + 1)
            weights = 1 / ranks if settings["weighting"] == "rank" else np.ones_like(ranks)
        lumped = lumped_models(self._index, top.documents, JelinekMercer(settings["fb_lambda"]))
        chances = lumped_centre(lumped, weights, settings)[:-1]
        if not chances.any():
            raise PluginError(f"The mean {settings['mean']} gives no probability to any word of the documents.")
        terms, chances = lumped.support[chances > 0], chances[chances > 0]
        worth = chances
        if settings["choice"] == "divergence":
            worth = chances * np.log(chances / self.models.background[terms])
        # Single precision, so that rounding error does not decide between equals.
        best = np.sort(np.argsort(-worth.astype(np.float32), kind="stable")[: settings["terms"]])
        return WeightedTerms(terms[best], normalise(chances[best]))

    def _weigh(self, query: Query) -> WeightedTerms:
        own, share = self.own_weights(query), self.spec["weight"]
        if share == 1:
            return WeightedTerms(query.terms, own)
        first = self._pass(query.terms, own)
        added = self.expansion(query, top_ranking(first, self.collection.docno_order, self.spec["docs"]))
        terms, places = np.unique(np.concatenate([query.terms, added.terms]), return_inverse=True)
        weights = np.bincount(places, np.concatenate([share * own, (1 - share) * added.weights])).astype(float)
        return WeightedTerms(terms[weights > 0], weights[weights > 0])

    def _reranking(self, query: Query) -> tuple[Floats, Ints, dict[str, Floats]]:
        """The second pass's scores, its top documents, and the named amounts that are added to theirs."""
        model, added = self._model(query), {}
        scores = self._pass(model.terms, model.weights)
        top = top_ranking(scores, self.collection.docno_order, RERANKED).documents
        own = scores[top]
        if weight := self.spec["proximity"]:
            added["query words near each other"] = weight * proximities(self.bm25, query, self.own_weights(query), top)
            own = own + added["query words near each other"]
        if share := self.spec["neighbour_weight"]:
            weights = neighbour_weights(self._index, top, self.spec["nearness"])
            added["document's neighbours"] = share * (neighbours_scores(weights, own, np.ones_like(own)) - own)
        return scores, top, added

    def _scores(self, query: Query) -> Floats:
        scores, top, added = self._reranking(query)
        scores[top] += sum(added.values())
        return scores

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        parts = self.models.term_scores(model, document, counts)
        if not len(counts):
            return parts
        matches = self.spec["bm25"] * model.weights * self.bm25.idf[model.terms] * self.bm25.saturated(counts, document)
        _, top, added = self._reranking(query)
        others = {name: float(amounts[top == document].sum()) for name, amounts in added.items()}
        return TermScores(parts.contributions + matches, parts.gains + matches, {**parts.others, **others})


_SHARED = {parameter.key: parameter for parameter in FEEDBACK_PARAMETERS}
_PARAMETERS = (
    Parameter(
        "topic_weight", "Topics' share λ", 0.2, "The topic models' share in each document's model; 0 fits none.",
        bounds=(0, 0.99), steps=TENTHS[:-1],
    ),
    replace(TOPIC_SUM, default="32+64+128", help="The sizes of the PLSI models that are averaged."),
    SEED,
    Parameter(
        "prior", "Smoothing", 8, "How many average documents' worth of the collection is mixed into each document.",
        bounds=(0.001, 1000), steps=(0.5, 1, 2, 4, 8, 16),
    ),
    Parameter(
        "burst", "Burstiness", 0.5,
        "A query word is weighted by this power of its mean count in the documents that contain it.",
        bounds=(0, 10), steps=(0, 0.25, 0.5, 0.75, 1, 2),
    ),
    Parameter(
        "bm25", "BM25's weight", 0.3, "How much of the BM25 score is added to the log-likelihood.",
        bounds=(0, 100), steps=(0, 0.15, 0.3, 0.5, 1),
    ),
    replace(MEAN, default="frechet"), ALPHA, BETA,
    replace(_SHARED["docs"], default=5),
    replace(_SHARED["terms"], help="How many of the mean's words join the query."),
    replace(_SHARED["weight"], default=0.7),
    replace(
        _SHARED["weighting"], default="rank", choices=("rank", "likelihood", "equal"),
        help="Weigh the feedback documents by 1 / rank, by the query's likelihood, or all alike.",
    ),
    Parameter(
        "fb_lambda", "Feedback smoothing λ", 0.1, "The collection's share in each feedback document's model.",
        bounds=(0.000001, 1), steps=TENTHS[1:-1],
    ),
    Parameter(
        "choice", "Choice of terms", "divergence",
        "Take the words that add most to the mean's KL divergence from the collection, or its likeliest.",
        choices=("divergence", "probability"),
    ),
    Parameter(
        "proximity", "Proximity's weight", 0, "The credit for query words that stand near each other.",
        bounds=(0, 100), steps=(0, 0.15, 0.3, 0.5, 1),
    ),
    Parameter(
        "neighbour_weight", "Neighbours' share ν", 0.49,
        "The share of a top document's score that comes from those nearest to it. "
        "At a half or more, two that are each other's only neighbours lose their order.",
        bounds=(0, 1), steps=(0, 0.1, 0.25, 0.4, 0.49),
    ),
    Parameter(
        "nearness", "Nearness", "fisher", "Find neighbours on the Fisher sphere, or by the cosine of tf-idf vectors.",
        choices=("fisher", "cosine"),
    ),
)  # fmt: skip

METHODS = (
    Method(
        "blend", "Blend", "irgeo's best: topics and BM25, feedback through the Fréchet mean, and neighbours.",
        Blend, _PARAMETERS,
    ),
)  # fmt: skip
