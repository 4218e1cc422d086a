"""Compare rankers with a baseline on a collection's judged queries."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral

import pandas as pd
from ir_measures import Measure

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import MEASURES, canonical_names, require_judgments
from irgeo_core.evaluation.significance import CORRECTIONS, TESTS
from irgeo_core.evaluation.splits import Split, Train, split_queries
from irgeo_core.experiments.entrants import Entrants, enter
from irgeo_core.experiments.grids import Grid
from irgeo_core.experiments.reports.plugin_records import describe_plugins
from irgeo_core.experiments.reports.report import Report
from irgeo_core.experiments.running import Bench, measure_ranker, part_of
from irgeo_core.experiments.tuning import Known, Tuning, grid_values
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError

__all__ = ["compare", "measure_grids", "measure_ranker", "part_of"]


def _check(measures: Sequence[str], test: str, correction: str, seed: int) -> None:
    if not measures:
        raise IrgeoError("Name at least one ranker and one measure.")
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


@checked
def compare(
    collection: Collection,
    rankers: Entrants,
    *,
    measures: str | Sequence[str | Measure] = MEASURES,
    test: str = "randomisation",
    correction: str = "holm",
    seed: int = 0,
    folds: int | None = None,
    train: Train | None = None,
    progress: Progress | None = None,
) -> Report:
    """Measure each ranker, 1000 deep, and test it against the first.

    Parameters
    ----------
    collection : Collection
        From `load`, with judgments.
    rankers : list or dict
        The baseline first. Each is a spec; a grid such as ``rm3:docs=5/10``, which is tuned as in `tune`; a Ranker;
        or a run: a DataFrame of qid, docno and score, ``{qid: {docno: score}}``, or the Path of a TREC file.
        A dict gives each a name. A Ranker may be made on the same documents with another stemmer or stop list.
    measures : list of str, optional
        Such as ``AP``, ``P@10`` or ``ndcg_cut_20``. The first decides the tuning, and the wins, ties and losses.
    test : {"randomisation", "t", "wilcoxon"}
        The paired, two-sided test.
    correction : {"holm", "none"}
        For the number of rankers that are tested.
    seed : int, default 0
        For the randomisation and Wilcoxon tests.
    folds : int, optional
        How many folds tune the grids. By default ten.
    train : float, str or list, optional
        One split in place of folds, as in `tune`. All rankers are then measured on the other queries.
    progress : callable, optional
        Called with the work done and its total.

    Returns
    -------
    Report
        It prints as a table, and exports itself.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> teaching = irgeo.load("teaching")
    >>> run = irgeo.ranker(teaching, "tfidf").run()
    >>> irgeo.compare(teaching, ["ql", irgeo.ranker(teaching, "rm3", docs=5), run]).rankers
    ['ql', 'rm3:docs=5', 'run']
    """
    names = canonical_names(measures)
    _check(names, test, correction, seed)
    require_judgments(collection)
    collection, named = enter(collection, rankers)
    if not named:
        raise IrgeoError("Name at least one ranker and one measure.")
    grids = tuple(named.values())
    is_split = folds is not None or train is not None or any(grid.axes for grid in grids)
    split = split_queries(collection.judged, folds, train) if is_split else None
    plugins = describe_plugins(*grids)  # before they run, as `rerun` will find them
    tables, tunings = measure_grids(Bench(collection), grids, split, names, progress)
    tables = {name: tables[str(grid)] for name, grid in named.items()}
    tunings = {name: tunings[str(grid)] for name, grid in named.items() if str(grid) in tunings}
    return Report(collection, tables, names, test, int(seed), correction, grids, split, tunings, _plugins=plugins)
