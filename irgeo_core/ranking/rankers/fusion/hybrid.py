"""`hybrid`: BM25, `blend` and `dense`, weighted by their nearness to BM25 on the sphere of rankings."""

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
from irgeo_core.ranking.scoring.pooling import STANDARD_TOP, pool_of
from irgeo_core.ranking.spec import Method, Parameter, Spec
from irgeo_core.support.arrays import Floats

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

    def _trust(self, rankings: list[Ranking]) -> Floats:
        """The parts' weights for one query. BM25 seldom fails badly, so a part that strays far from it counts less."""
        weights = self._weights.copy()
        if all(len(ranking.documents) for ranking in rankings):
            roots = np.sqrt(pool_of(rankings).points)
            weights *= (roots @ roots[0]) ** self.spec["evidence"]
        return weights

    def fusion(self, query: Query) -> Fusion | None:
        meaning, blended, matches = (self._ranking_by(part, query) for part in self.parts)
        for name, ranking in (("blend", blended), ("dense", meaning)):
            self._troubles.check(name, ranking, query.qid or query.text[:40], self.spec["mean"])
        words = [_with_zeros(matches, blended), blended]
        weights = self._trust([*words, meaning])
        first = fusion_of(NAMES, [*words, meaning], weights)
        if not self.spec["docs"]:
            return first
        top, point = self._ranked(first, self.spec["docs"]).documents, self._dense.embedding.query(query)
        moved = self._dense.moved(point, top, 1 / np.arange(1, len(top) + 1), self.spec["weight"])
        return fusion_of(NAMES, [*words, *self._dense.nearest([query], [moved], DEPTH)], weights)


_PARAMETERS = (
    dense.MODEL,
    replace(MEAN, default="frechet", help="The mean of the parts' distributions over documents."),
    ALPHA, BETA,
    replace(WEIGHTS, default="equal", help="The weights of BM25, blend and dense, before the evidence."),
    Parameter(
        "evidence", "Evidence", 1,
        "A part's weight is multiplied by this power of the cosine of its angle to BM25; 0 leaves it.",
        bounds=(0, 10), steps=(0, 1, 2, 3, 4),
    ),
    replace(dense.DOCS, default=5, help="How many of a first fusion's top documents move the query's embedding."),
    dense.WEIGHT,
)  # fmt: skip

METHODS = (
    Method("hybrid", "Hybrid", "irgeo's best with an encoder: the mean of BM25, blend and dense.", Hybrid, _PARAMETERS),
)
