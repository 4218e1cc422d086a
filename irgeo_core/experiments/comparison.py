"""Compare rankers with a baseline on a collection's judged queries."""

from collections.abc import Sequence
from numbers import Integral

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import MEASURES, canonical_names
from irgeo_core.evaluation.significance import CORRECTIONS, TESTS
from irgeo_core.evaluation.splits import Split, Train, split_queries
from irgeo_core.experiments.grids import Grid, parse_grid
from irgeo_core.experiments.reports.report import Report
from irgeo_core.experiments.running import Bench, measure_ranker, part_of
from irgeo_core.experiments.tuning import Known, Tuning, grid_values
from irgeo_core.ranking.spec import Spec
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError

__all__ = ["compare", "measure_grids", "measure_ranker", "part_of"]


def _check(grids: Sequence[Grid], measures: Sequence[str], test: str, correction: str, seed: int) -> None:
    if not grids or not measures:
        raise IrgeoError("Name at least one ranker and one measure.")
    if twice := [grid for grid in grids if grids.count(grid) > 1]:
        raise IrgeoError(f"The ranker {twice[0]} is named twice. Name each once.")
    if test not in TESTS:
        raise IrgeoError(f"Unknown test {test!r}. Choose from: {', '.join(TESTS)}.")
    if correction not in CORRECTIONS:
        raise IrgeoError(f"Unknown correction {correction!r}. Choose from: {', '.join(CORRECTIONS)}.")
    if not isinstance(seed, Integral) or seed < 0:
        raise IrgeoError(f"seed must be a whole number, 0 or more; got {seed!r}.")


def measure_grids(
    bench: Bench,
    grids: Sequence[Grid],
    split: Split | None,
    measures: Sequence[str],
    progress: Progress | None = None,
    known: Known | None = None,
) -> tuple[dict[str, pd.DataFrame], dict[str, Tuning]]:
    """Each grid's measures on the test queries, and how those with several settings were tuned."""
    collection, tables, tunings = bench.collection, {}, {}
    tested = set(split.tested if split else collection.judged)
    qids = [qid for qid in collection.judged if qid in tested]
    for part, grid in enumerate(grids):
        name, own = str(grid), part_of(progress, part, len(grids))
        if split and grid.axes:
            values = grid_values(bench, grid, measures[0], own, known)
            tunings[name] = Tuning(collection, grid, split, measures[0], values)
            tables[name] = bench.assigned({qid: tunings[name].chosen[qid] for qid in qids}, measures)
        else:
            tables[name] = bench.assigned(dict.fromkeys(qids, grid.specs[0]), measures, own)
    return tables, tunings


def compare(
    collection: Collection,
    rankers: Sequence[str | Spec | Grid],
    *,
    measures: Sequence[str] = MEASURES,
    test: str = "randomisation",
    correction: str = "holm",
    seed: int = 0,
    folds: int | None = None,
    train: Train | None = None,
    progress: Progress | None = None,
) -> Report:
    """Measure each ranker, 1000 deep, and test it against the first.

    `test` is `randomisation`, `t` or `wilcoxon`, and `correction` is `holm` or `none`. A grid, such as
    `rm3:docs=5/10`, is tuned as in `tune`, and all rankers are then measured on the test queries.
    The first of `measures` decides the tuning, and the wins, ties and losses.
    """
    grids = [parse_grid(each) for each in ([rankers] if isinstance(rankers, str) else rankers)]
    names = canonical_names(measures)
    _check(grids, names, test, correction, seed)
    bench, is_split = Bench(collection), folds is not None or train is not None or any(grid.axes for grid in grids)
    split = split_queries(collection.judged, folds, train) if is_split else None
    tables, tunings = measure_grids(bench, grids, split, names, progress)
    return Report(collection, tables, names, test, int(seed), correction, tuple(grids), split, tunings)
