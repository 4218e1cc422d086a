"""Rankers whose scores do not come from the index's words, so that they answer a query of which it knows none."""

from __future__ import annotations

from abc import abstractmethod
from typing import TYPE_CHECKING

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.scoring.order import Ranking
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

if TYPE_CHECKING:
    import pandas as pd

NOTHING = Ranking(np.empty(0, np.intp), np.empty(0))


class WordlessRanker(Ranker):
    """A subclass gives `_top` and `_parts`."""

    needs_terms = False

    @abstractmethod
    def _parts(self, query: Query, document: int) -> dict[str, tuple[float, float]]:
        """The named parts of a score: (contribution, gain). Empty if the document is not retrieved."""

    def _scores(self, query: Query) -> Floats:
        scores = np.full(len(self.collection.documents), -np.inf)
        ranking = self._top(query, len(scores))
        scores[ranking.documents] = ranking.scores
        return scores

    def explain(self, query: str | Query, docno: str | int) -> pd.DataFrame:
        """A document's score in named parts, with the columns of any ranker's explanation."""
        import pandas as pd

        parts = self._parts(self.collection.parse(query), self.collection.position(str(docno)))
        if not parts:
            raise IrgeoError(f"{self.spec} does not retrieve document {docno} for this query, so it has no score.")
        rows = [("", f"({name})", 0.0, False, 0, *amounts) for name, amounts in parts.items()]
        table = pd.DataFrame(rows, columns=["term", "word", "weight", "original", "count", "contribution", "gain"])
        table["share"] = table["gain"] / (table["gain"].abs().sum() or 1)
        return table.sort_values("gain", ascending=False, kind="stable", ignore_index=True)
