"""`fuse`: any rankers or runs, by any mean or by reciprocal rank fusion."""

from __future__ import annotations

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.costs import Cost
from irgeo_core.ranking.rankers.fusion.keys import HOW, OF, part_spec, shares_of, split_parts
from irgeo_core.ranking.scoring.order import DEPTH, Ranking, top_among
from irgeo_core.ranking.scoring.pooling import RRF, Pool, pool_of
from irgeo_core.ranking.spec import Method, Spec
from irgeo_core.ranking.wordless import NOTHING, WordlessRanker
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.support.errors import IrgeoError, counted, sample

PartRankings = dict[Spec, dict[tuple[str | None, str], Ranking]]


@dataclass(frozen=True, eq=False)
class Fusion:
    """One query's pool, made of the parts that have both results and weight."""

    names: list[str]
    pool: Pool
    shares: Floats


class Troubles:
    """The queries for which a part had nothing to say."""

    def __init__(self) -> None:
        self._queries: dict[str, dict[str, None]] = defaultdict(dict)

    def check(self, name: str, ranking: Ranking, query: str, mean: str) -> None:
        if not len(ranking.documents):
            self._queries[f"{name} has no results, and is left out,"][query] = None
        elif mean != RRF and ranking.scores[0] == ranking.scores[-1]:
            trouble = f"{name} gives one score to all that it lists, and so favours no document (mean=rrf uses ranks),"
            self._queries[trouble][query] = None

    @property
    def notes(self) -> list[str]:
        return [
            f"{trouble} for {counted(len(queries), 'query', 'queries')}: {sample(queries)}."
            for trouble, queries in self._queries.items()
        ]


def fusion_of(names: Sequence[str], rankings: Sequence[Ranking], weights: Floats) -> Fusion | None:
    """None if no part has both results and weight."""
    used = [part for part, ranking in enumerate(rankings) if len(ranking.documents) and weights[part] > 0]
    if not used:
        return None
    pool = pool_of([rankings[part] for part in used])
    return Fusion([names[part] for part in used], pool, weights[used] / weights[used].sum())


class Fusing(WordlessRanker):
    """What `fuse` and `hybrid` share. A subclass sets `parts`, and gives `fusion`."""

    parts: list[Ranker]
    remembered: PartRankings | None = None
    """The parts' rankings so far. Whoever runs many settings sets this, so that they share them."""

    def __init__(self, collection: Collection, spec: Spec) -> None:
        super().__init__(collection, spec)
        self._troubles = Troubles()

    @property
    def is_ready(self) -> bool:
        return all(part.is_ready for part in self.parts)

    def prepare(self, progress: Progress | None = None) -> None:
        waiting = [part for part in self.parts if not part.is_ready]
        for place, part in enumerate(waiting):

            def report(done: int, total: int, place: int = place) -> None:
                if progress:
                    progress(1000 * place + 1000 * done // max(total, 1), 1000 * len(waiting))

            part.prepare(report)

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys([*(note for part in self.parts for note in part.notes), *self._troubles.notes]))

    def preparation_cost(self) -> Cost:
        return sum((part.preparation_cost() for part in self.parts), Cost())

    def query_cost(self, query: Query) -> Cost:
        return sum((part.query_cost(query) for part in self.parts), Cost(1e-3))

    def _ranking_by(self, part: Ranker, query: Query) -> Ranking:
        if self.remembered is None:
            return part.rank(query, DEPTH)
        known, key = self.remembered.setdefault(part.spec, {}), (query.qid, query.text)
        if key not in known:
            known[key] = part.rank(query, DEPTH)
        return known[key]

    @abstractmethod
    def fusion(self, query: Query) -> Fusion | None:
        """None if no part has anything to say."""

    def _ranked(self, fusion: Fusion | None, depth: int) -> Ranking:
        if fusion is None:
            return NOTHING
        scores = fusion.pool.fused(fusion.shares, self.spec.settings)
        return top_among(fusion.pool.documents, scores, self.collection.docno_order, depth)

    def _top(self, query: Query, depth: int) -> Ranking:
        return self._ranked(self.fusion(query), depth)

    def _parts(self, query: Query, document: int) -> dict[str, tuple[float, float]]:
        fusion = self.fusion(query)
        if fusion is None or document not in fusion.pool.documents:
            return {}
        place, settings = int(np.searchsorted(fusion.pool.documents, document)), self.spec.settings
        gains = fusion.pool.split(place, fusion.shares, settings)
        parts = {name: (float(gain), float(gain)) for name, gain in zip(fusion.names, gains, strict=True)}
        if settings["mean"] != RRF:
            parts["any document's score"] = float(fusion.pool.fused(fusion.shares, settings)[place] - gains.sum()), 0.0
        return parts


class Fuse(Fusing):
    def __init__(self, collection: Collection, spec: Spec) -> None:
        super().__init__(collection, spec)
        written = split_parts(spec["of"])
        self.weights = shares_of(spec["weights"], len(written))
        self.parts = [self._part(part) for part in written]
        self.names = [
            f"{part} {written[:place].count(part) + 1}" if written.count(part) > 1 else part
            for place, part in enumerate(written)
        ]
        self._hidden_runs = [
            part for part in written if part in collection.runs and part_spec(part).method.name != "run"
        ]

    def _part(self, written: str) -> Ranker:
        spec = part_spec(written)
        if spec.method.name == "run" and spec["name"] == written and written not in self.collection.runs:
            runs = f"Its runs are: {sample(self.collection.runs)}." if self.collection.runs else "Add a run with --run."
            raise IrgeoError(f"{written!r} is no ranker, and no run of {self.collection.name}. {runs}")
        return spec.method.build(self.collection, spec)

    @property
    def notes(self) -> list[str]:
        hidden = (f"{name} is irgeo's ranker here. For the run, write run(name={name})." for name in self._hidden_runs)
        return [*hidden, *super().notes]

    def rankings(self, query: Query) -> list[Ranking]:
        """Each part's."""
        found = [self._ranking_by(part, query) for part in self.parts]
        for name, ranking in zip(self.names, found, strict=True):
            self._troubles.check(name, ranking, query.qid or query.text[:40], self.spec["mean"])
        return found

    def fusion(self, query: Query) -> Fusion | None:
        return fusion_of(self.names, self.rankings(query), self.weights)


METHODS = (
    Method("fuse", "Fusion", "The mean of several rankings, each a distribution over documents.", Fuse, (OF, *HOW)),
)
