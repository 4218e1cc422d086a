"""Compare rankers with a baseline on a collection's judged queries."""

from collections.abc import Sequence

from irgeo_core.arrays import Progress
from irgeo_core.corpus.collection import Collection
from irgeo_core.errors import IrgeoError
from irgeo_core.experiments.measures import (
    MEASURES,
    canonical,
)
from irgeo_core.experiments.report import Report
from irgeo_core.experiments.running import measure_ranker, part_of
from irgeo_core.experiments.significance import TESTS
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.ranking.spec import Spec

__all__ = ["compare", "measure_ranker", "part_of"]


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
