"""The extended relevance model: feedback that favours the words of patterns. Hou et al. (2011), section 6.1."""

import logging

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.corpus.collection import Query
from irgeo_core.dependence.chunks import SENTENCE, WINDOW, Chunks, cut_chunks
from irgeo_core.dependence.mining import CLIQUES, KINDS, ORDER, SUPPORT, VOCABULARY, Miner, Patterns
from irgeo_core.dependence.verdicts import BOUNDS, LEVEL, THETA0
from irgeo_core.geometry.simplex import normalise
from irgeo_core.ranking.base import WeightedTerms
from irgeo_core.ranking.rankers.feedback import FEEDBACK_PARAMETERS, Feedback, FeedbackSet
from irgeo_core.ranking.scoring.named_means import ALPHA, BETA, MEAN
from irgeo_core.ranking.spec import Method, Parameter
from irgeo_core.support.arrays import Floats

MINER_KEYS = ("vocabulary", "order", "support", "theta0", "level")


def _mixed(first: WeightedTerms, second: WeightedTerms, share: Floats) -> WeightedTerms:
    """share × first + (1 - share) × second, scaled to sum to 1, which changes no ranking."""
    terms = np.union1d(first.terms, second.terms)
    weights = np.zeros((*share.shape[:-1], len(terms)))
    weights[..., np.searchsorted(terms, first.terms)] += share * first.weights
    weights[..., np.searchsorted(terms, second.terms)] += (1 - share) * second.weights
    used = np.atleast_2d(weights).any(axis=0)
    return WeightedTerms(terms[used], normalise(weights[..., used]))


class Dependence(Feedback):
    _has_warned = False

    def miner_of(self, chunks: Chunks) -> Miner:
        """A miner of any chunks, with this ranker's settings."""
        return Miner(chunks, **{key: self.spec[key] for key in MINER_KEYS})

    def feedback_miner(self, feedback: FeedbackSet) -> Miner:
        docnos = [self.collection.docnos[document] for document in feedback.documents]
        return self.miner_of(cut_chunks(self.collection, docnos, self.spec["window"]))

    def miner(self, query: str | Query) -> Miner:
        """The miner of a query's feedback documents."""
        return self.feedback_miner(self.feedback_set(self.collection.parse(query)))

    def extend(self, feedback: FeedbackSet, patterns: Patterns, shares: ArrayLike) -> WeightedTerms:
        """Equation 7, λ D + (1 - λ) P(w|R), for each λ in `shares` (...,).

        Without patterns this is plain feedback, and at λ = 1 the query alone.
        """
        feedback, mean = self.centred(feedback)
        models, query, share = feedback.models, feedback.query, np.asarray(shares, dtype=np.float64)[..., None]
        boost = patterns.word_weights()
        if not boost.any():
            alone = WeightedTerms(query.terms, normalise(query.counts))
            return _mixed(alone, self.expand(feedback, mean), np.where(share < 1, 0.0, 1.0))
        if self.spec["mixing"] == "literal":
            return _mixed(WeightedTerms(patterns.miner.terms, boost), self.expand(feedback, mean), share)
        lumped = np.zeros(len(mean))
        lumped[np.searchsorted(models.support, patterns.miner.terms)] = normalise(boost)
        return self.expand(feedback, share * lumped + (1 - share) * mean)

    def _weigh(self, query: Query) -> WeightedTerms:
        feedback = self.feedback_set(query)
        patterns = self.feedback_miner(feedback).mine(self.spec["patterns"], self.spec["cliques"])
        if patterns.cuts and not self._has_warned:
            self._has_warned = True
            logging.getLogger(__name__).warning(
                "%s reached a limit of mining. %s Lower docs, vocabulary, window or order to avoid it.",
                self.spec,
                " ".join(patterns.cuts),
            )
        return self.extend(feedback, patterns, self.spec["pattern_weight"])


PATTERNS = Parameter(
    "patterns", "Patterns", "ppd", "; ".join(f"`{kind}`: {meaning}" for kind, meaning in KINDS.items()) + ".",
    choices=tuple(KINDS),
)  # fmt: skip
PATTERN_WEIGHT = Parameter(
    "pattern_weight", "Patterns' weight λ", 0.1,
    "The patterns' share against the mean's: 0 is plain feedback, and 1 expands with patterns alone.",
    bounds=(0, 1), steps=(0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1),
)  # fmt: skip
READINGS = (
    Parameter(
        "mixing", "Equation 7", "normalised",
        "`normalised` scales the patterns' weights to sum to 1 and mixes them with the mean, before the query joins; "
        "`literal` adds them as they are to the expanded query.",
        choices=("normalised", "literal"),
    ),
    Parameter(
        "cliques", "Cliques", "maximal", "Only the patterns that cannot be enlarged, or their parts too.",
        choices=CLIQUES, only_with=("patterns", "ppd|tpd1"),
    ),
)  # fmt: skip
"""What the paper leaves open to two readings."""
MINING_PARAMETERS = (
    Parameter(
        "window", "Chunk's length", WINDOW,
        "Words occur together if one run of this many terms, or one sentence, holds them.",
        choices=(SENTENCE,), bounds=BOUNDS["window"], whole=True, steps=(3, 5, 10, 15, 20, 30, 50),
    ),
    Parameter(
        "theta0", "Least dependence θ₀", THETA0,
        "How far from 0 the test must show θ to be. `apriori` and `all` make no test.",
        bounds=BOUNDS["theta0"], steps=(0, 0.5, 1, 1.5, 2, 3),
    ),
    Parameter(
        "level", "Test's level", LEVEL, "The significance level of each test, not corrected for their number.",
        bounds=BOUNDS["level"], steps=(0.0001, 0.001, 0.01, 0.05, 0.1),
    ),
    Parameter(
        "support", "Least chunks", SUPPORT,
        "How many chunks must hold a frequent set or a dependent pair. For `all` it is always 1.",
        bounds=BOUNDS["support"], whole=True, steps=(1, 2, 3, 5, 10, 20, 50, 100),
    ),
    Parameter(
        "order", "Most words in a pattern", ORDER, "The size of the largest patterns. For `all` it is at most 3.",
        bounds=BOUNDS["order"], whole=True, steps=(2, 3, 4, 5, 6),
    ),
    Parameter(
        "vocabulary", "Words mined", VOCABULARY, "How many of the chunks' commonest words can be in a pattern.",
        bounds=BOUNDS["vocabulary"], whole=True, steps=(25, 50, 100, 150, 200, 300, 500),
    ),
)  # fmt: skip

METHODS = (
    Method(
        "dependence", "Word dependence",
        "Feedback that favours words which form dependent patterns in the top documents.",
        Dependence, (PATTERNS, PATTERN_WEIGHT, *READINGS, *MINING_PARAMETERS, MEAN, ALPHA, BETA, *FEEDBACK_PARAMETERS),
    ),
)  # fmt: skip
