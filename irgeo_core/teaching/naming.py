"""Choosing a topic model whose topics a class can name. The choice uses neither categories nor judgments."""

from dataclasses import dataclass

import numpy as np

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.index import Index
from irgeo_core.ranking.costs import Cost, fit_cost
from irgeo_core.support.arrays import Ints
from irgeo_core.topics.fitting import Fit, Recipe
from irgeo_core.topics.model import TopicModel

_TEMPERINGS, _STARTS, _WORDS = (0.6, 0.75), 4, 8
_LARGE = 500_000  # word counts, beyond which one start must do


@dataclass(frozen=True, eq=False)
class NamedFit:
    recipe: Recipe
    model: TopicModel
    words: list[list[str]]
    """Each topic's most telling words."""


def recipes(collection: Collection, topics: int) -> list[Recipe]:
    starts = _STARTS if collection.index.counts.nnz < _LARGE else 1
    return [Recipe("plsi", topics, seed, tempering) for tempering in _TEMPERINGS for seed in range(starts)]


def telling_terms(index: Index, model: TopicModel) -> Ints:
    """(topics, words): the terms that more of a topic's documents use than others do.

    A document counts once however often it says a word, so that one long text cannot name a topic.
    """
    inside = (index.counts > 0).T @ model.mixtures / model.mixtures.sum(axis=0)
    overall = index.document_frequencies[:, None] / len(index.lengths)
    merit = inside * np.log(np.maximum(inside / overall, 1))
    return np.argsort(-merit, axis=0, kind="stable")[:_WORDS].T


def clarity(index: Index, terms: Ints) -> float:
    """How well each topic's `terms` keep company, from 0 to 1, times the share of them that no other topic repeats.

    Company is the normalised pointwise mutual information over documents, moved from [-1, 1] to [0, 1].
    """
    if terms.shape[1] < 2:
        return 0.0
    company = []
    for own in terms:
        present = (index.postings[own] > 0).astype(np.float64)
        both = ((present @ present.T).toarray() + 0.01) / (len(index.lengths) + 0.02)
        each = np.diag(both)
        company.append((np.log(both / np.outer(each, each)) / -np.log(both))[np.triu_indices(len(own), 1)])
    return float((1 + np.mean(company)) / 2 * len(np.unique(terms)) / terms.size)


def clearest_fit(collection: Collection, topics: int) -> NamedFit:
    index = collection.index

    def merit(recipe: Recipe) -> float:
        return clarity(index, telling_terms(index, Fit(collection, recipe).model()))

    recipe = max(recipes(collection, topics), key=merit)
    model = Fit(collection, recipe).model()
    return NamedFit(recipe, model, [[index.words[term] for term in own] for own in telling_terms(index, model)])


def fitting_cost(collection: Collection, topics: int) -> Cost:
    left = [recipe for recipe in recipes(collection, topics) if not Fit(collection, recipe).is_ready]
    return fit_cost(collection.index, left[0]) * len(left) if left else Cost()
