"""Compare rankers with a baseline on a collection's judged queries."""

from collections.abc import Sequence

import pandas as pd

from irgeo_core.arrays import Progress
from irgeo_core.corpus.collection import Collection
from irgeo_core.errors import IrgeoError
from irgeo_core.experiments.measures import (
    CURVE,
    MEASURES,
    as_scores,
    canonical,
    measure_run,
    require_judgments,
)
from irgeo_core.experiments.report import Report
from irgeo_core.experiments.significance import TESTS
from irgeo_core.ranking.registry import parse_spec, ranker
from irgeo_core.ranking.spec import Spec

_BATCH = 100  # queries whose rankings are held at once


def measure_ranker(
    collection: Collection,
    spec: str | Spec,
    measures: Sequence[str] = MEASURES,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """One row for each judged query: the measures, then the 11-point curve."""
    require_judgments(collection)
    built, judged = ranker(collection, spec), collection.judged
    built.prepare(progress)
    tables = []
    for start in range(0, len(judged), _BATCH):
        run = {}
        for done, qid in enumerate(judged[start : start + _BATCH], start + 1):
            run[qid] = as_scores(collection, built.rank(collection.query(qid)))
            if progress:
                progress(done, len(judged))
        tables.append(measure_run({qid: collection.qrels[qid] for qid in run}, run, [*measures, *CURVE]))
    return pd.concat(tables)


def part_of(progress: Progress | None, part: int, parts: int) -> Progress | None:
    """Report one of several equal parts of some work as progress of the whole."""
    return (lambda done, total: progress(part * total + done, parts * total)) if progress else None


def compare(
    collection: Collection,
    rankers: Sequence[str | Spec],
    *,
    measures: Sequence[str] = MEASURES,
    test: str = "randomisation",
    seed: int = 0,
    progress: Progress | None = None,
) -> Report:
    """Measure each ranker, 1000 deep, and test it against the first.

    `test` is `randomisation` or `t`. Wins, ties and losses are counted on the first of `measures`.
    """
    specs = [parse_spec(spec) for spec in ([rankers] if isinstance(rankers, str) else rankers)]
    names = tuple(dict.fromkeys(map(canonical, [measures] if isinstance(measures, str) else measures)))
    if not specs or not names:
        raise IrgeoError("Name at least one ranker and one measure.")
    if twice := [spec for spec in specs if specs.count(spec) > 1]:
        raise IrgeoError(f"The ranker {twice[0]} is named twice. Name each once.")
    if test not in TESTS:
        raise IrgeoError(f"Unknown test {test!r}. Choose from: {', '.join(TESTS)}.")
    if seed < 0:
        raise IrgeoError(f"seed must be 0 or more; got {seed}.")
    tables = {
        str(spec): measure_ranker(collection, spec, names, part_of(progress, part, len(specs)))
        for part, spec in enumerate(specs)
    }
    return Report(collection, tables, names, test, seed)
