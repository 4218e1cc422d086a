"""Commands that measure."""

import sys
import warnings
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from irgeo_core.cli.console import emit, progress_bar, warn
from irgeo_core.cli.options import SPEC_HELP, Output, Plugins, Source, takes_collection

if TYPE_CHECKING:
    from irgeo_core.experiments.reports.report import Report


def _made(folder: Path | None) -> Path | None:
    """Made before the work, so that none is lost."""
    if folder:
        from irgeo_core.experiments.saving import make_folder

        make_folder(folder)
    return folder


app = typer.Typer()
_GRID_HELP = f"{SPEC_HELP} Values joined by / are tuned, as in rm3:docs=5/10/20."
Measures = Annotated[
    list[str] | None,
    typer.Option("--measure", "-m", metavar="NAME", help="Such as map, P@10 or ndcg_cut_20. Repeat for more."),
]
Format = StrEnum("Format", ["table", "csv", "json", "latex", "html"])
ReportFormat = Annotated[Format, typer.Option("--format", help="How to write the report.")]
Rows = StrEnum("Rows", ["table", "csv", "json"])
RowsFormat = Annotated[Rows, typer.Option("--format", help="How to write the result.")]
Folds = Annotated[int | None, typer.Option(metavar="K", help="Tune by cross-validation. A grid's default is 10.")]
Train = Annotated[
    str | None, typer.Option(metavar="QUERIES", help="Tune on a share of the queries, as 0.5, or on ids, as 51-150.")
]
Save = Annotated[
    Path | None, typer.Option(metavar="FOLDER", callback=_made, help="Also write every format and the TREC runs here.")
]


def _text(result: object, form: str) -> str:
    return f"{result}\n" if form == "table" else str(getattr(result, f"to_{form}")())


def _hand_over(report: "Report", form: Format, output: Path | None, folder: Path | None) -> None:
    emit(_text(report, form), output)
    if folder:
        report.save(folder)


@app.command()
@takes_collection()
def compare(
    source: Source,
    specs: Annotated[list[str], typer.Option("--ranker", metavar="SPEC", help=f"{_GRID_HELP} Repeat for more.")],
    form: ReportFormat = Format.table,
    measures: Measures = None,
    test: Annotated[str, typer.Option(metavar="NAME", help="randomisation, t or wilcoxon.")] = "randomisation",
    correction: Annotated[str, typer.Option(metavar="NAME", help="holm or none.")] = "holm",
    seed: Annotated[int, typer.Option(min=0, metavar="S", help="For the randomisation and Wilcoxon tests.")] = 0,
    folds: Folds = None,
    train: Train = None,
    output: Output = None,
    save: Save = None,
    plugins: Plugins = None,
) -> None:
    """Measure rankers on a collection's judged queries, and test each against the first."""
    from irgeo_core.evaluation.measures import MEASURES
    from irgeo_core.experiments import comparison
    from irgeo_core.experiments.grids import parse_grid
    from irgeo_core.experiments.reports.records import LOAD_KEYS

    grids, collection = [parse_grid(spec) for spec in specs], source.load()
    with progress_bar("Ranking") as progress:
        report = comparison.compare(
            collection, grids, measures=measures or MEASURES, test=test, correction=correction, seed=seed,
            folds=folds, train=train, progress=progress,
        )  # fmt: skip
    known = {key: value for key, value in source.arguments.items() if key in LOAD_KEYS}
    _hand_over(replace(report, _load={} if known == {"source": collection.name} else known), form, output, save)


@app.command()
@takes_collection()
def tune(
    source: Source,
    spec: Annotated[str, typer.Option("--ranker", metavar="GRID", help=_GRID_HELP)],
    folds: Folds = None,
    train: Train = None,
    measure: Annotated[str, typer.Option("--measure", "-m", metavar="NAME", help="What to maximise.")] = "map",
    form: RowsFormat = Rows.table,
    output: Output = None,
    plugins: Plugins = None,
) -> None:
    """Choose a ranker's settings on some queries, and measure the choice on the others."""
    from irgeo_core.experiments import tuning
    from irgeo_core.experiments.grids import parse_grid

    grid, collection = parse_grid(spec), source.load()
    with progress_bar("Tuning") as progress:
        result = tuning.tune(collection, grid, folds=folds, train=train, measure=measure, progress=progress)
    emit(_text(result, form), output)


@app.command()
def rerun(
    record: Annotated[Path, typer.Argument(metavar="REPORT", help="A report in JSON or HTML, or its folder.")],
    collection: Annotated[
        str | None, typer.Argument(metavar="[COLLECTION]", help="If it is not where the record says.")
    ] = None,
    queries: Annotated[str | None, typer.Option(metavar="FILE", help="The queries, if they have moved.")] = None,
    qrels: Annotated[str | None, typer.Option(metavar="FILE", help="The judgments, if they have moved.")] = None,
    runs: Annotated[list[str] | None, typer.Option("--run", metavar="FILE", help="A run that has moved.")] = None,
    form: ReportFormat = Format.table,
    output: Output = None,
    save: Save = None,
    plugins: Plugins = None,
) -> None:
    """Run a report's experiment again. The exit status is 1 if the means differ from its record."""
    from irgeo_core.experiments.reports import rerunning

    moved = {key: value for key, value in {"queries": queries, "qrels": qrels, "runs": runs}.items() if value}
    with progress_bar("Ranking") as progress, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", rerunning.RerunWarning)
        warnings.simplefilter("always", rerunning.PluginWarning)
        report = rerunning.rerun(record, collection, progress=progress, **moved)
    warn(str(each.message) for each in caught)
    _hand_over(report, form, output, save)
    if any(each.category is rerunning.RerunWarning for each in caught):
        raise typer.Exit(1)
    print("The means are those of the record.", file=sys.stderr)


@app.command()
def sweep(
    plan: Annotated[Path, typer.Argument(metavar="FILE", help="TOML with collections, rankers, a grid and seeds.")],
    folder: Annotated[
        Path | None, typer.Option("--folder", metavar="FOLDER", help="For the results; plan.sweep for plan.toml.")
    ] = None,
    workers: Annotated[int | None, typer.Option(min=1, metavar="N", help="Local processes; one a core.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    form: RowsFormat = Rows.table,
    output: Output = None,
    plugins: Plugins = None,
) -> None:
    """Measure collections × rankers × grids × seeds. Each finished cell is saved; run it again to resume."""
    from irgeo_core.experiments import sweeps

    with progress_bar("Sweeping") as bar:
        result = sweeps.sweep(
            plan, folder, workers=workers, scheduler=scheduler, progress=bar or _count_cells,
            tell=lambda note: print(note, file=sys.stderr),
        )  # fmt: skip
    emit(_text(result, form), output)


def _count_cells(done: int, total: int) -> None:
    """Progress for a log: a line for each hundredth."""
    if 100 * done // total > 100 * (done - 1) // total:
        print(f"{done:,} of {total:,} cells", file=sys.stderr)
