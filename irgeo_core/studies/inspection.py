"""One query under two rankers, side by side."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Query
from irgeo_core.evaluation.measures import CURVE, MEASURES, RECALL_LEVELS, as_scores, measure_run
from irgeo_core.ranking.base import Ranker

SIDES = ("left", "right")


@dataclass(frozen=True, eq=False)
class Inspection:
    documents: pd.DataFrame
    """Each document that either ranker retrieves or that is relevant.

    The columns are docno, grade, left_rank, left_score, right_rank and right_score; a value
    is missing where the document is not judged, or not retrieved.
    """
    measures: pd.DataFrame | None
    """A row for each side, if the query is judged."""
    curves: pd.DataFrame | None
    """Interpolated precision: a row for each recall level and a column for each side."""

    def top(self, side: str, count: int) -> pd.DataFrame:
        ranks = self.documents[f"{side}_rank"].to_numpy(float, na_value=np.inf)
        rows = np.flatnonzero(ranks <= count)
        return self.documents.take(rows[ranks[rows].argsort()])


def side_by_side(query: str | Query, left: Ranker, right: Ranker) -> Inspection:
    collection = left.collection
    query = collection.parse(query)
    grades = collection.qrels.get(query.qid or "", {})
    runs = {side: as_scores(collection, each.rank(query)) for side, each in zip(SIDES, (left, right), strict=True)}
    relevant = [docno for docno, grade in grades.items() if grade > 0 and docno in collection.positions]
    docnos = list(dict.fromkeys([*runs["left"], *runs["right"], *relevant]))
    columns = {"docno": docnos, "grade": pd.array([grades.get(docno) for docno in docnos], "Int64")}
    for side, scores in runs.items():
        ranks = {docno: rank for rank, docno in enumerate(scores, 1)}
        columns[f"{side}_rank"] = pd.array([ranks.get(docno) for docno in docnos], "Int64")
        columns[f"{side}_score"] = pd.array([scores.get(docno) for docno in docnos], "float64")
    if not grades:
        return Inspection(pd.DataFrame(columns), None, None)
    values = measure_run(dict.fromkeys(SIDES, grades), runs, [*MEASURES, *CURVE]).rename_axis("side")
    curves = values[list(CURVE)].T.set_axis(pd.Index(RECALL_LEVELS, name="recall"))
    return Inspection(pd.DataFrame(columns), values[list(MEASURES)], curves)
