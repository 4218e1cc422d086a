"""Run rankers over judged queries and measure them, sharing what their settings have in common."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.evaluation.measures import (
    CURVE,
    MEASURES,
    as_scores,
    average_precision,
    measure_run,
    require_judgments,
)
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.plugin import own_names
from irgeo_core.ranking.rankers.fusion.fuse import Fusing, PartRankings
from irgeo_core.ranking.rankers.likelihood import FirstStage, QueryLikelihood
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.ranking.scoring.order import DEPTH, Ranking
from irgeo_core.ranking.spec import Spec
from irgeo_core.support.arrays import Progress
from irgeo_core.support.notes import warn

_BATCH = 100  # queries whose rankings are held at once
_FIRST_STAGE_KEYS = ("smoothing", "mu", "lambda", "first")
_MODEL_KEYS = ("topics", "seed", "tempering", "precision", "queries")


def part_of(progress: Progress | None, part: int, parts: int) -> Progress | None:
    """Report one of several equal parts of some work as progress of the whole."""
    return (lambda done, total: progress(part * total + done, parts * total)) if progress else None


def sharing_key(spec: Spec) -> tuple[str, ...]:
    """Equal for settings that have the same fitted model and first retrieval. Run those one after another."""
    settings = spec.settings
    return tuple(str(settings.get(key)) for key in (*_MODEL_KEYS, *_FIRST_STAGE_KEYS))


def _remembering(first_stage: FirstStage) -> FirstStage:
    """Keep each query's deepest ranking so far, and answer a shallower request with its top."""
    kept: dict[tuple[str | None, bytes, bytes], tuple[int, Ranking]] = {}

    def top(query: Query, depth: int) -> Ranking:
        key = (query.qid, query.terms.tobytes(), query.counts.tobytes())
        if key not in kept or kept[key][0] < depth:
            kept[key] = max(depth, DEPTH), first_stage(query, max(depth, DEPTH))
        ranking = kept[key][1]
        return Ranking(ranking.documents[:depth], ranking.scores[:depth])

    return top


class Bench:
    """Measures one setting after another. It analyses each query once, and keeps the latest first retrieval.

    It also keeps the rankings of the latest fusion's parts. Fitted models are kept by `topics.fitting`.
    """

    def __init__(self, collection: Collection) -> None:
        require_judgments(collection)
        self.collection = collection
        self._queries = {qid: collection.query(qid) for qid in collection.judged}
        self._first_stages: dict[tuple[str, ...], FirstStage] = {}
        self._part_rankings: PartRankings = {}

    def __reduce__(self) -> tuple[type, tuple[Collection]]:
        return Bench, (self.collection,)

    def ranker(self, spec: str | Spec) -> Ranker:
        checked = parse_spec(spec)
        build = checked.method.build
        # A user's subclass shares nothing: it may have changed the models that its first stage ranks by.
        is_built_in = checked.method.name not in own_names("ranker")
        if is_built_in and isinstance(build, type) and issubclass(build, QueryLikelihood):
            return build(self.collection, checked, first_stage=self._first_stage(checked))
        built = build(self.collection, checked)
        if isinstance(built, Fusing):
            self._part_rankings = {part.spec: self._part_rankings.get(part.spec, {}) for part in built.parts}
            built.remembered = self._part_rankings
        return built

    def _first_stage(self, spec: Spec) -> FirstStage:
        key = sharing_key(spec)
        shared = self._first_stages.get(key) or _remembering(QueryLikelihood(self.collection, spec).first_stage)
        self._first_stages = {key: shared}
        return shared

    def _rankings(
        self, spec: str | Spec, qids: Sequence[str], progress: Progress | None
    ) -> Iterator[dict[str, Ranking]]:
        built = self.ranker(spec)
        built.prepare(progress)
        for start in range(0, len(qids), _BATCH):
            batch = {}
            for done, qid in enumerate(qids[start : start + _BATCH], start + 1):
                batch[qid] = built.rank(self._queries[qid])
                if progress:
                    progress(done, len(qids))
            yield batch
        warn(built.notes)

    def table(
        self, spec: str | Spec, measures: Sequence[str], qids: Sequence[str] = (), progress: Progress | None = None
    ) -> pd.DataFrame:
        """A row for each of `qids`, by default all judged queries, and a column for each measure."""
        tables = []
        for batch in self._rankings(spec, qids or self.collection.judged, progress):
            run = {qid: as_scores(self.collection, ranking) for qid, ranking in batch.items()}
            tables.append(measure_run({qid: self.collection.qrels[qid] for qid in run}, run, measures))
        return pd.concat(tables)

    def values(self, spec: str | Spec, measure: str, progress: Progress | None = None) -> pd.Series:
        """One measure on each judged query. AP is the same as trec_eval's, without the cost of handing it a run."""
        if measure != "AP":
            return self.table(spec, [measure], progress=progress)[measure]
        collection, values = self.collection, {}
        for batch in self._rankings(spec, collection.judged, progress):
            for qid, ranking in batch.items():
                hits = collection.is_relevant(self._queries[qid], ranking.documents)
                values[qid] = average_precision(hits, len(collection.relevant(self._queries[qid])))
        return pd.Series(values, dtype=np.float64).rename_axis("qid")

    def assigned(
        self, specs: Mapping[str, Spec], measures: Sequence[str], progress: Progress | None = None
    ) -> pd.DataFrame:
        """The measures and the 11-point curve, where each query has a spec of its own: {qid: spec}."""
        groups = by_spec(specs)
        tables = [
            self.table(spec, [*measures, *CURVE], qids, part_of(progress, part, len(groups)))
            for part, (spec, qids) in enumerate(groups.items())
        ]
        return pd.concat(tables).loc[list(specs)]

    def run(self, specs: Mapping[str, Spec]) -> pd.DataFrame:
        """The rankings behind `assigned`: qid, docno, score, rank."""
        rankings: dict[str, Ranking] = {}
        for spec, qids in by_spec(specs).items():
            for batch in self._rankings(spec, qids, None):
                rankings |= batch
        rows = (
            (qid, docno, score, rank)
            for qid in specs
            for rank, (docno, score) in enumerate(as_scores(self.collection, rankings[qid]).items(), 1)
        )
        return pd.DataFrame(rows, columns=["qid", "docno", "score", "rank"])


def by_spec(specs: Mapping[str, Spec]) -> dict[Spec, list[str]]:
    groups: dict[Spec, list[str]] = {}
    for qid, spec in specs.items():
        groups.setdefault(spec, []).append(qid)
    return groups


def measure_ranker(
    collection: Collection,
    spec: str | Spec,
    measures: Sequence[str] = MEASURES,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """One row for each judged query: the measures, then the 11-point curve."""
    return Bench(collection).table(spec, [*measures, *CURVE], progress=progress)
