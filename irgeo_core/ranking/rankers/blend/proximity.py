"""Credit for query words that stand near each other. Rasolofo and Savoy (2003)."""

from collections import defaultdict

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.ranking.rankers.lexical import BM25
from irgeo_core.support.arrays import Floats, Ints

_WINDOW = 5  # it is counted in terms, so stop words take no room in it


def _closeness(terms: list[str], wanted: dict[str, int]) -> dict[tuple[int, int], float]:
    """For each pair of `wanted` terms, Σ 1 / distance² over its meetings within the window."""
    found = [(at, wanted[term]) for at, term in enumerate(terms) if term in wanted]
    closeness: dict[tuple[int, int], float] = defaultdict(float)
    for place, (at, one) in enumerate(found):
        for later, other in found[place + 1 : place + 1 + _WINDOW]:
            if later - at <= _WINDOW and one != other:
                closeness[min(one, other), max(one, other)] += (later - at) ** -2
    return closeness


def proximities(bm25: BM25, query: Query, weights: Floats, documents: Ints) -> Floats:
    """For the query's `weights` (..., terms), the scores (..., documents). The index has no positions: this reads text.

    A pair scores as a BM25 term whose count is its closeness, with the lesser weight × idf of its two words.
    """
    collection, worth = bm25.collection, weights * bm25.idf[query.terms]
    wanted = {collection.index.terms[term]: place for place, term in enumerate(query.terms)}
    scores = np.zeros((*weights.shape[:-1], len(documents)))
    for column, document in enumerate(documents):
        if closeness := _closeness(collection.analyser.terms(collection.documents[document].text), wanted):
            counts = bm25.saturated(np.array([*closeness.values()]), document)
            scores[..., column] = worth[..., [*closeness]].min(axis=-1) @ counts
    return scores
