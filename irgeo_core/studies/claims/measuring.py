"""AP of several rankers that can share their work on each query."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.evaluation.measures import average_precision, require_judgments
from irgeo_core.ranking.scoring.order import DEPTH, best_first
from irgeo_core.support.arrays import Floats, Progress


def average_precisions(collection: Collection, query: Query, scores: Floats) -> Floats:
    """For `scores` (..., documents), where -inf is not retrieved."""
    is_relevant = collection.is_relevant(query, np.arange(scores.shape[-1])) & (scores > -np.inf)
    hits = np.take_along_axis(is_relevant, best_first(scores, collection.docno_order, DEPTH), axis=-1)
    return average_precision(hits, len(collection.relevant(query)))


def by_query(
    collection: Collection, columns: Sequence[Hashable], measure: Callable[[Query], Floats], progress: Progress | None
) -> pd.DataFrame:
    """A row of `measure` for each judged query. A query with no terms gets zeros."""
    require_judgments(collection)
    table = np.zeros((len(collection.judged), len(columns)))
    for row, query in enumerate(map(collection.query, collection.judged)):
        if len(query.terms):
            table[row] = measure(query)
        if progress:
            progress(row + 1, len(table))
    return pd.DataFrame(table, pd.Index(collection.judged, name="qid"), pd.Index(list(columns)))
