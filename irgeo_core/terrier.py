"""irgeo's rankers as PyTerrier transformers. This needs the `pyterrier` extra, but no Java and no network.

>>> pt.Experiment([Retriever(collection, "grm")], topics(collection), qrels(collection), ["map"])
"""

from typing import Any

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.registry import ranker
from irgeo_core.ranking.scoring.order import DEPTH, best_first
from irgeo_core.ranking.spec import Spec
from irgeo_core.support.errors import IrgeoError

try:
    import pyterrier as pt
except ImportError as error:
    raise ImportError('PyTerrier is an extra: pip install ".[pyterrier]" in irgeo\'s folder.') from error

__all__ = ["Retriever", "qrels", "topics"]


def topics(collection: Collection) -> pd.DataFrame:
    """qid and query: the judged queries, or all if none is judged."""
    qids = collection.judged or list(collection.queries)
    return pd.DataFrame({"qid": qids, "query": [collection.queries[qid] for qid in qids]})


def qrels(collection: Collection) -> pd.DataFrame:
    """qid, docno and label."""
    rows = [(qid, docno, grade) for qid, grades in collection.qrels.items() for docno, grade in grades.items()]
    return pd.DataFrame(rows, columns=["qid", "docno", "label"])


class Retriever(pt.Transformer):
    """Ranks the collection for each query. Given documents too, as after `>>`, it rescores those alone.

    A given document that the ranker does not retrieve comes last. The spec's keys can be tuned by `pt.GridSearch`.
    """

    def __init__(self, collection: Collection, spec: str | Spec = "bm25", depth: int = DEPTH) -> None:
        self._ranker, self.depth = ranker(collection, spec), depth

    def __repr__(self) -> str:
        return str(self._ranker.spec)

    def get_parameter(self, name: str) -> Any:
        settings = {"depth": self.depth, **self._ranker.spec.settings}
        if name not in settings:
            raise IrgeoError(f"{self} has no key {name!r}. Choose from: {', '.join(settings)}.")
        return settings[name]

    def set_parameter(self, name: str, value: Any) -> None:
        if name == "depth":
            self.depth = value
        else:
            spec = self._ranker.spec
            self._ranker = ranker(self._ranker.collection, spec.method.spec({**dict(spec.given), name: value}))

    def _query(self, qid: object, text: str) -> Query:
        """Some rankers know the collection's own queries by their ids. A rewritten one is free text."""
        collection = self._ranker.collection
        return collection.query(str(qid)) if collection.queries.get(str(qid)) == text else collection.parse(text)

    def _retrieve(self, query: Query, row: pd.DataFrame) -> pd.DataFrame:
        ranking, docnos = self._ranker.rank(query, self.depth), self._ranker.collection.docnos
        found = [docnos[position] for position in ranking.documents.tolist()]
        return row.iloc[np.zeros(len(found), dtype=int)].assign(docno=found, score=ranking.scores)

    def _rescore(self, query: Query, rows: pd.DataFrame) -> pd.DataFrame:
        collection = self._ranker.collection
        ranking = self._ranker.rank(query, len(collection.documents))
        lowest = ranking.scores.min(initial=0)
        scores = np.full(len(collection.documents), lowest - 1 - abs(lowest))
        scores[ranking.documents] = ranking.scores
        positions = np.array([collection.position(str(docno)) for docno in rows["docno"]])
        order = best_first(scores[positions], collection.docno_order[positions], len(positions))
        return rows.assign(score=scores[positions]).iloc[order]

    def transform(self, inp: pd.DataFrame) -> pd.DataFrame:
        with pt.validate.any(inp) as accepted:
            accepted.query_frame(["query"])
            accepted.result_frame(["query"])
        rank = self._rescore if "docno" in inp else self._retrieve
        parts = [rank(self._query(qid, rows["query"].iloc[0]), rows) for qid, rows in inp.groupby("qid", sort=False)]
        ranked = [part.assign(rank=pt.model.FIRST_RANK + np.arange(len(part))) for part in parts if len(part)]
        if not ranked:
            return inp.iloc[:0].assign(docno="", score=0.0, rank=0)
        # In the single precision that ordered them, so that PyTerrier sees the same ties.
        return pd.concat(ranked, ignore_index=True).astype({"score": np.float32}).astype({"score": np.float64})
