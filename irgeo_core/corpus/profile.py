"""A collection's statistics, as tables whose size does not grow with it."""

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection


def length_counts(collection: Collection, bins: int = 40) -> pd.DataFrame:
    """How many documents have `from` up to `to` terms. The last row also holds the longest hundredth."""
    lengths = collection.index.lengths
    step = max(1, int(np.ceil((np.quantile(lengths, 0.99) + 1) / bins)))
    documents = np.bincount((lengths // step).clip(max=bins - 1))
    starts = step * np.arange(len(documents))
    return pd.DataFrame({"from": starts, "to": [*(starts[1:] - 1), lengths.max()], "documents": documents})


def rank_frequencies(collection: Collection, points: int = 250) -> pd.DataFrame:
    """rank, word and frequency, at ranks that are evenly spread on a log scale. Stop words are not counted."""
    index = collection.index
    ranks = np.unique(np.geomspace(1, len(index.terms), points).round().astype(int))
    terms = index.commonest_first[ranks - 1]
    return pd.DataFrame({"rank": ranks, "word": [index.words[t] for t in terms], "frequency": index.frequencies[terms]})
