"""The inspector: two rankings of one query, down to each word's share of a score."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.registry import ranker
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.inspection import SIDES, side_by_side
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.views import describing, fields
from irgeo_core.views.fields import State
from irgeo_core.views.view import View, plain

_DEEPEST, _MISSED, _WORDS = 50, 30, 12
_TEXT = 3000  # bytes, for each of the many documents that a file explains beforehand


class Inspector(View):
    module = "inspector.js"

    def __init__(self, query: Query, left: Ranker, right: Ranker, state: Mapping[str, Any]) -> None:
        self.collection = collection = left.collection
        self.query, self._rankers = query, (left, right)
        self.title, self.credit = describing.query_title(collection, query), collection.credit
        self.inspection = side_by_side(query, left, right)
        table = self.inspection.documents.sort_values(["right_rank", "left_rank"])
        if table.empty:
            raise IrgeoError("Neither ranker retrieves anything for this query. Choose another query or ranker.")
        is_listed = (table[["left_rank", "right_rank"]] <= _DEEPEST).any(axis=1)
        self._shown = pd.concat([table[is_listed], table[~is_listed & (table["grade"] > 0)].head(_MISSED)])
        self._terms = [each.query_terms(query) for each in self._rankers]
        self._marks = dict(pd.concat(self._terms)[["term", "original"]].to_numpy())
        docno = fields.Field(table["docno"].iloc[0], "a document's id", self._docno)
        super().__init__(
            {"doc": docno, "top": fields.choice(["10", "20", "50"], "10"), "marked": fields.texts()}, state
        )

    def _docno(self, written: str) -> str:
        self.collection.position(written)
        return written

    @property
    def selection(self) -> list[str]:
        """The id of the document that is open."""
        return [self.state["doc"]]

    def table(self, state: State | None = None) -> pd.DataFrame:
        return self._shown

    def _call(self) -> str:
        specs = ", ".join(repr(str(each.spec)) for each in self._rankers)
        return f"irgeo.views.inspector(collection, {describing.query_in_python(self.query)}, {specs}"

    def _data(self) -> dict[str, Any]:
        collection, measures = self.collection, self.inspection.measures
        sides = [
            {
                "label": each.spec.method.label,
                "spec": str(each.spec),
                "measures": None if measures is None else measures.loc[side].to_dict(),
                "wordCount": len(terms),
                "words": terms.head(_WORDS)[["word", "weight", "original"]].to_dict("records"),
            }
            for side, each, terms in zip(SIDES, self._rankers, self._terms, strict=True)
        ]
        documents = [describing.document(collection, self.query, collection.position(d)) for d in self._shown["docno"]]
        ranks = self._shown[["left_rank", "right_rank"]].to_numpy(float, na_value=float("nan"))
        listed = [document | {"ranks": pair} for document, pair in zip(documents, ranks, strict=True)]
        return {"sides": sides, "documents": listed, "relevant": int((self.inspection.documents["grade"] > 0).sum())}

    def questions(self, state: State) -> list[Hashable]:
        return [(state["doc"], 20_000)]

    def likely_questions(self) -> list[Hashable]:
        return [(docno, _TEXT) for docno in self._shown["docno"]]

    def explanations(self, docno: str) -> dict[str, pd.DataFrame]:
        """Each side's `explain`. A document with no words has none."""
        if not self.collection.index.lengths[self.collection.position(docno)]:
            return {}
        return {side: each.explain(self.query, docno) for side, each in zip(SIDES, self._rankers, strict=True)}

    def answer(self, question: Any, progress: Progress | None = None) -> Any:
        """One document's text, and each side's split of its score."""
        (docno, size), collection = question, self.collection
        position = collection.position(docno)
        splits = [
            {
                "score": parts["contribution"].sum(),
                "words": parts[parts["gain"] != 0].head(8)[["word", "share", "original"]].to_dict("records"),
            }
            for parts in self.explanations(docno).values()
        ]
        text = describing.marked_text(collection, position, self._marks, size)
        return plain(describing.document(collection, self.query, position) | text | {"splits": splits})


@checked
def inspector(
    collection: Collection,
    query: str | Query,
    left: str | Spec | Ranker = "ql",
    right: str | Spec | Ranker = "grm",
    **state: Any,
) -> Inspector:
    """Two rankings of one query side by side. A click on a document shows its text, and why it scored.

    Parameters
    ----------
    collection : Collection
        From `load`.
    query : str or Query
        Free text, or ``collection.query(id)``.
    left, right : str or Ranker
        The two rankers.
    **state
        How it opens: the `doc` that is explained, and how many of the `top` are listed (10, 20 or 50).

    Returns
    -------
    View
        Its `selection` is the open document, and ``state["marked"]`` lists those that were starred.
    """
    first, second = (each if isinstance(each, Ranker) else ranker(collection, each) for each in (left, right))
    return Inspector(describing.parsed(collection, query), first, second, state)
