"""Two or three rankings as points on a sphere, and the list that a mean between them gives."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.figures.style import GREY, SERIES
from irgeo_core.ranking.rankers.fusion.fuse import Fuse, fusion_of
from irgeo_core.ranking.rankers.fusion.keys import CONSTANT
from irgeo_core.ranking.scoring.order import DEPTH, top_among
from irgeo_core.ranking.scoring.pooling import RRF, Pool, pool_of
from irgeo_core.studies.fusion import COMPARED, curves_of, fusion_ranker, weights_at
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Bools, Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.views import describing, fields
from irgeo_core.views.fields import State
from irgeo_core.views.view import View, plain

_LISTED = 30  # documents, the most that the browser lists
_TEXT = 120_000  # bytes of text for all documents together
_COLOURS = (SERIES[0], SERIES[2], SERIES[3])  # those least like a mean's or a judgment's
_RRF_LOOK = {
    "name": RRF, "label": "Reciprocal rank fusion", "short": "RRF", "colour": GREY, "symbol": "circle-open",
    "meaning": "adds 1 / (60 + rank), and so knows nothing of how far apart the scores are",
}  # fmt: skip
_MEANINGS = {
    "arithmetic": "adds the chances, so that one ranking's favourite stays high",
    "frechet": "is the centre on the sphere: for two rankings, a point on their geodesic",
    "geometric": "multiplies the chances, so that one small chance sinks a document",
}


def fusion_fields() -> dict[str, fields.Field]:
    return {
        "fuse": fields.choice(COMPARED, "frechet"),
        "share": fields.number(0.5, 0, 1),
        "last": fields.number(0.3, 0, 1),
        "doc": fields.text(),
    }


def _can_be_listed(pool: Pool) -> Bools:
    """No mean lists a document that many others beat in every ranking at once."""
    ranks = np.minimum(pool.ranks, DEPTH + 1).astype(np.int16)
    at_least_as_good = (ranks[:, :, None] <= ranks[:, None, :]).all(axis=0)
    return at_least_as_good.sum(axis=0) <= _LISTED


def _short(part: str, parts: Sequence[str]) -> str:
    """Without its keys, unless they are what tells it from another."""
    name = part.partition("(")[0]
    is_alone = sum(other.partition("(")[0] == name for other in parts) == 1
    return name if is_alone and name != "run" else part


class FusionView(View):
    module = "fusion/main.js"

    def __init__(self, built: Fuse, query: Query, state: Mapping[str, Any], *, measures_all: bool = True) -> None:
        super().__init__(fusion_fields(), state)
        self.collection, self.query, self._built = built.collection, query, built
        self.title, self.credit = describing.query_title(self.collection, query), self.collection.credit
        self._measures_all = measures_all and bool(self.collection.judged)
        built.remembered = {}
        self._rankings = built.rankings(query)
        for name, ranking in zip(built.names, self._rankings, strict=True):
            if not len(ranking.documents):
                raise IrgeoError(f"{name} retrieves nothing for this query, so it is no point. Choose other words.")

    def spec(self, state: State | None = None) -> str:
        """The ranker that gives the list as it is now."""
        now = state or self.state
        weights = weights_at(len(self._rankings), now["share"], now["last"]).round(6).tolist()
        return str(
            self._built.spec.method.spec({"of": self._built.spec["of"], "mean": now["fuse"], "weights": weights})
        )

    def table(self, state: State | None = None) -> pd.DataFrame:
        now, collection = state or self.state, self.collection
        weights = weights_at(len(self._rankings), now["share"], now["last"])
        fusion = fusion_of(self._built.names, self._rankings, weights)
        assert fusion is not None  # every part has results, and one has weight
        scores = fusion.pool.fused(fusion.shares, {"mean": now["fuse"], "k": CONSTANT.default})
        top = top_among(fusion.pool.documents, scores, collection.docno_order, DEPTH)
        table = pd.DataFrame([describing.document(collection, self.query, place) for place in top.documents])
        table.insert(0, "rank", np.arange(1, len(table) + 1))
        table["score"] = top.scores
        for name, ranking in zip(self._built.names, self._rankings, strict=True):
            ranks = pd.Series(np.arange(1, len(ranking.documents) + 1), ranking.documents, "Int64")
            table[f"rank in {name}"] = ranks.reindex(top.documents).array
        return table

    def _call(self) -> str:
        return f"irgeo.views.fusion(collection, {describing.query_in_python(self.query)}, {self._built.spec['of']!r}"

    def _data(self) -> dict[str, Any]:
        collection, query, pool = self.collection, self.query, pool_of(self._rankings)
        # In the order that breaks ties, so that the browser needs no ids for that.
        order = np.argsort(-collection.docno_order[pool.documents])
        positions = pool.documents[order]
        is_relevant, listed = collection.is_relevant(query, positions), _can_be_listed(pool)[order]
        named = np.union1d(np.flatnonzero(listed), np.flatnonzero(is_relevant)[:200])
        listed_ranks = np.where(pool.ranks > DEPTH, 0, pool.ranks).astype(int)[:, order]
        parts = zip(self._built.names, pool.standard[:, order], listed_ranks, _COLOURS, strict=False)
        return {
            "parts": [
                {
                    "name": _short(name, self._built.names),
                    "spec": name,
                    "colour": colour,
                    "scores": scores,
                    "ranks": ranks,
                }
                for name, scores, ranks, colour in parts
            ],
            "documents": [
                describing.with_text(collection, query, positions[place], _TEXT // len(named)) | {"place": place}
                for place in named
            ],
            "hits": np.flatnonzero(is_relevant),
            "relevant": len(collection.relevant(query)) if query.qid in collection.qrels else None,
            "queries": len(collection.judged) if self._measures_all else 0,
            "means": [
                *(look | {"meaning": _MEANINGS[look["name"]]} for look in describing.means(_MEANINGS)),
                _RRF_LOOK,
            ],
            "notes": self._built.notes,
        }

    def questions(self, state: State) -> list[Hashable]:
        if not self._measures_all:
            return []
        return [state["last"] if len(self._rankings) == 3 else 0]

    def answer(self, question: Any, progress: Progress | None = None) -> Any:
        """The MAP along the way, for a third part's share."""
        return plain({"third": question, "map": curves_of(self._built, question, progress).to_dict("list")})


@checked
def fusion(
    collection: Collection, query: str | Query, of: str | Sequence[str] = "bm25+dense", **state: Any
) -> FusionView:
    """Two or three rankings as points on a sphere. A slider moves their mean, and the fused list follows.

    Parameters
    ----------
    collection : Collection
        From `load`.
    query : str or Query
        Free text, or ``collection.query(id)``.
    of : str or list of str, default "bm25+dense"
        Two or three rankers or runs, as for the ranker `fuse`.
    **state
        How it opens: the mean to `fuse` by (arithmetic, frechet, geometric or rrf), the second part's `share` of the
        first two's weight, the `last` of three parts' share of all, and the `doc` that is open.

    Returns
    -------
    View
        Its `table()` is the fused list, and its `spec()` the ranker that gives it.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> irgeo.views.fusion(irgeo.load("teaching"), "river bank", "bm25+rm3", share=0.25).spec()
    'fuse:of=bm25+rm3,mean=frechet,weights=0.75+0.25'
    """
    return FusionView(fusion_ranker(collection, of), collection.parse(query), state)
