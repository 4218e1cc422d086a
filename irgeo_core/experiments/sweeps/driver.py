"""Find the cells that a sweep still lacks, have them measured, and save each as it comes."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from irgeo_core.corpus.loading import load
from irgeo_core.evaluation.measures import require_judgments
from irgeo_core.evaluation.splits import Split, split_queries
from irgeo_core.experiments.running import sharing_key
from irgeo_core.experiments.saving import make_folder
from irgeo_core.experiments.sweeps import cluster, local
from irgeo_core.experiments.sweeps.cells import Cell, Data, Outcome
from irgeo_core.experiments.sweeps.plan import Plan, read_plan
from irgeo_core.experiments.sweeps.results import Sweep, gather
from irgeo_core.support import escaping
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError, counted
from irgeo_core.support.writing import write_whole


@contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    try:
        lock = FileLock(folder / "lock").acquire(timeout=0)
    except Timeout as error:
        raise IrgeoError(f"{folder}: another sweep is at work there. Wait for it, or give another --folder.") from error
    with lock:
        yield


def _load_all(plan: Plan, tell: Callable[[str], None]) -> dict[Data, Split | None]:
    splits: dict[Data, Split | None] = {}
    for source in plan.sources:
        collection = load(**source.arguments)
        require_judgments(collection)
        data = Data(source.name or collection.name, collection, source.arguments)
        if any(other.name == data.name for other in splits):
            raise IrgeoError(f'Two collections are called {data.name}. Write one as {{ source = "…", name = "…" }}.')
        for note in collection.warnings:
            tell(f"warning: {data.name}: {note}")
        can_split = source.split or len(collection.judged) > 1
        try:
            splits[data] = split_queries(collection.judged, **source.split) if can_split else None
        except IrgeoError as error:
            raise IrgeoError(f"{data.name}: {error}") from error
    return splits


def _save_each(outcomes: Iterable[tuple[Cell, Outcome]], folder: Path, step: Callable[[int], None]) -> None:
    """A cell that fails stops no other."""
    failures = []
    for done, (cell, outcome) in enumerate(outcomes, 1):
        if isinstance(outcome, IrgeoError):
            failures.append(f"{cell.spec} on {cell.data.name}: {outcome}")
        else:
            cell.save(folder, outcome)
        step(done)
    if failures:
        raise IrgeoError(f"{counted(len(failures), 'cell')} failed, and the others are saved. {failures[0]}")


def sweep(
    plan: str | Path,
    folder: str | Path | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    tell: Callable[[str], None] = lambda note: None,
) -> Sweep:
    """Run the TOML file `plan`, or resume it. The results go to `folder`: for a.toml, a.sweep beside it.

    The cells run in `workers` local processes, by default one a core, or on the Dask cluster whose `scheduler`
    has that address. `tell` hears of warnings, and of how much there is to do.
    """
    if workers is not None and (scheduler is not None or workers < 1):
        raise IrgeoError("Give one or more local workers, or a cluster's scheduler, but not both.")
    checked = read_plan(Path(plan))
    home = Path(folder or Path(plan).with_suffix(".sweep"))
    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(closing(cluster.connect(scheduler)))
        splits = _load_all(checked, tell)
        make_folder(saved := home / "cells")
        stack.enter_context(_alone_in(home))
        specs = sorted(dict.fromkeys(spec for grid in checked.grids for spec in grid.specs), key=sharing_key)
        every = (
            Cell(data, spec, checked.measures, checked.plugins.get(spec, {}))
            for data in splits
            for spec in map(str, specs)
        )
        cells = {cell.path(saved): cell for cell in every}.values()
        missing = [cell for cell in cells if cell.saved(saved) is None]
        kept = len(cells) - len(missing)
        tell(f"{counted(len(cells), 'cell')} in {home}: {kept:,} saved before, {len(missing):,} to run.")
        if missing:
            if client is None:
                outcomes = local.run_locally(missing, workers or local.cores())
            else:
                outcomes = cluster.run_on_cluster(missing, client, tell)
            stack.enter_context(closing(outcomes))
            _save_each(outcomes, saved, lambda done: progress(kept + done, len(cells)) if progress else None)
        result = gather(checked, splits, saved)
        write_whole(home / "cells.csv", result.to_csv())
        write_whole(home / "tuned.csv", escaping.to_csv(result.tuned))
    return result
