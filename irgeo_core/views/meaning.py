"""What the explorer needs to draw its documents on the Fisher sphere beside an encoder's."""

from typing import Any

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Query
from irgeo_core.ranking.rankers.dense import Dense
from irgeo_core.studies.meaning import SPHERES, two_spheres
from irgeo_core.support.arrays import Ints

MOST = 10
"""Documents from each side. With more, their badges would not fit."""


def _rank_correlation(first: Any, second: Any) -> float | None:
    ranks = [pd.Series(np.round(values, 9)).rank() for values in (first, second)]
    return None if min(each.nunique() for each in ranks) < 2 else float(ranks[0].corr(ranks[1]))


def spheres(dense: Dense, query: Query, by_words: Ints) -> tuple[Ints, dict[str, Any]]:
    """The documents that are drawn, and their places and angles. The query comes after them."""
    count = min(len(by_words), MOST)
    found = two_spheres(dense, query, by_words[:count], count)
    pairs, places, upper = found.pairs, found.places(), np.triu_indices(len(found.vectors), 1)
    extremes = {"meaning": pairs.iloc[0], "words": pairs.iloc[-1]}
    return found.documents, {
        "docnos": [dense.collection.docnos[place] for place in found.documents],
        "spheres": [
            {
                "places": places[sphere],
                "angles": np.degrees(found.angles[sphere]).round(3),
                "trust": _rank_correlation(-(places[sphere] @ places[sphere].T)[upper], found.angles[sphere][upper]),
                "pair": extremes[sphere].to_dict(),
            }
            for sphere in SPHERES
        ],
        "pairs": len(pairs),
        "agreement": _rank_correlation(pairs["words"], pairs["meaning"]),
        "notes": dense.notes,
    }


def absent(model: str, problem: str) -> dict[str, Any]:
    """The answer where there is nothing to draw."""
    return {"model": model, "problem": problem, "documents": []}
