"""Feedback from many centres of one query at once. They share their candidate terms, so it is one matrix product."""

from dataclasses import dataclass

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.evaluation.measures import average_precision
from irgeo_core.ranking.base import WeightedTerms
from irgeo_core.ranking.rankers.feedback import Feedback
from irgeo_core.ranking.scoring.order import DEPTH, best_first
from irgeo_core.support.arrays import Floats, Ints

SHOWN = 20
"""How many of each ranking's documents are kept."""


@dataclass(frozen=True, eq=False)
class Retrievals:
    top: Ints
    """(..., at most SHOWN): the positions of each ranking's first documents."""
    ap: Floats
    """(...,), over the first 1000. NaN where the query has no judgments."""


def retrieve(ranker: Feedback, query: Query, model: WeightedTerms) -> Retrievals:
    """Rank the collection for each row of the `model`'s weights."""
    collection = ranker.collection
    documents, scores = ranker.models.contenders(model.terms, model.weights, DEPTH)
    order = best_first(scores, collection.docno_order[documents], DEPTH)
    top = documents[order[..., :SHOWN]]
    if query.qid not in collection.qrels:
        return Retrievals(top, np.full(top.shape[:-1], np.nan))
    hits = collection.is_relevant(query, documents)[order]
    return Retrievals(top, average_precision(hits, len(collection.relevant(query))))


def ranking_change(top: Ints, reference: Ints) -> Floats:
    """How far each ranking (..., depth) is from the `reference` (depth,), from 0 to 1.

    It is the share of the first d documents that the reference's first d lack, averaged over every d.
    """
    depth = len(reference)
    matches = top[..., None] == reference
    joins = np.maximum.outer(np.arange(depth), np.arange(depth))  # from this depth on, both lists hold the document
    worth = (1 / np.arange(depth, 0, -1)).cumsum()[::-1] / depth
    return (1 - np.einsum("...ij,ij->...", matches, worth[joins])).round(12) + 0.0
