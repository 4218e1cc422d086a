"""`hybrid`: BM25, `blend` and `dense`, each weighted by how sure it is of this query."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.rankers import dense
from irgeo_core.ranking.rankers.blend import ranker as blend
from irgeo_core.ranking.rankers.fusion.fuse import Fusing, Fusion, fusion_of
from irgeo_core.ranking.rankers.fusion.keys import WEIGHTS, shares_of
from irgeo_core.ranking.rankers.lexical import BM25, BM25_METHOD
from irgeo_core.ranking.scoring.named_means import ALPHA, BETA, MEAN
from irgeo_core.ranking.scoring.order import DEPTH, Ranking
from irgeo_core.ranking.scoring.pooling import STANDARD_TOP, sureness
from irgeo_core.ranking.spec import Method, Parameter, Spec

NAMES = ("bm25", "blend", "dense")


def _with_zeros(matches: Ranking, others: Ranking) -> Ranking:
    """BM25 lists only documents with a query word. Where those are few, the others' 0 shows how they stand out."""
    if not 0 < len(matches.documents) < STANDARD_TOP:
        return matches
    rest = others.documents[~np.isin(others.documents, matches.documents)][: STANDARD_TOP - len(matches.documents)]
    return Ranking(np.append(matches.documents, rest), np.append(matches.scores, np.zeros(len(rest))))


class Hybrid(Fusing):
    def __init__(self, collection: Collection, spec: Spec) -> None:
        super().__init__(collection, spec)
        self._weights = shares_of(spec["weights"], len(NAMES))
        self._dense = dense.Dense(collection, dense.METHODS[0].spec({"model": spec["model"], "docs": 0}))
        blended, matches = blend.Blend(collection, blend.METHODS[0].spec({})), BM25(collection, BM25_METHOD.spec({}))
        # Dense goes first, so that a missing model is reported before any topics are fitted.
        self.parts = [self._dense, blended, matches]

    def _weighed(self, rankings: list[Ranking]) -> Fusion | None:
        evidence = np.array([sureness(ranking.scores) for ranking in rankings]) ** self.spec["evidence"]
        weights = self._weights * evidence
        return fusion_of(NAMES, rankings, weights if weights.any() else self._weights)

    def fusion(self, query: Query) -> Fusion | None:
        meaning, blended, matches = (self._ranking_by(part, query) for part in self.parts)
        for name, ranking in (("blend", blended), ("dense", meaning)):
            self._troubles.check(name, ranking, query.qid or query.text[:40], self.spec["mean"])
        words = [_with_zeros(matches, blended), blended]
        if not (docs := self.spec["docs"]):
            return self._weighed([*words, meaning])
        if self.spec["feedback"] == "fused":
            top = self._ranked(self._weighed([*words, meaning]), docs).documents
        else:
            top = meaning.documents[:docs]
        point = self._dense.embedding.query(query)
        moved = self._dense.moved(point, top, 1 / np.arange(1, len(top) + 1), self.spec["weight"])
        return self._weighed([*words, *self._dense.nearest([query], [moved], DEPTH)])


_PARAMETERS = (
    dense.MODEL,
    replace(MEAN, default="geometric", help="The mean of the parts' distributions over documents."),
    ALPHA, BETA,
    replace(WEIGHTS, default="1+1+2", help="The weights of BM25, blend and dense, before the evidence."),
    Parameter(
        "evidence", "Evidence", 1,
        "A part's weight is multiplied by this power of how far its top documents stand out; 0 leaves it.",
        bounds=(0, 10), steps=(0, 0.5, 1, 2),
    ),
    replace(dense.DOCS, default=5), dense.WEIGHT,
    Parameter(
        "feedback", "Feedback from", "fused", "Whose top documents move the query's embedding.",
        choices=("fused", "dense"),
    ),
)  # fmt: skip

METHODS = (
    Method("hybrid", "Hybrid", "irgeo's best with an encoder: the mean of BM25, blend and dense.", Hybrid, _PARAMETERS),
)
