"""Commands that measure."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from irgeo_core.cli.console import emit, progress_bar, warn
from irgeo_core.cli.options import SPEC_HELP, Output, Source, takes_collection

app = typer.Typer()
Measures = Annotated[
    list[str] | None,
    typer.Option("--measure", "-m", metavar="NAME", help="Such as map, P@10 or ndcg_cut_20. Repeat for more."),
]
Format = StrEnum("Format", ["table", "csv", "json", "latex", "html"])


@app.command()
def evaluate(
    qrels: Annotated[Path, typer.Argument(metavar="QRELS", help="The judgments, or a collection that has some.")],
    run: Annotated[Path, typer.Argument(metavar="RUN", help="A TREC run.")],
    per_query: Annotated[bool, typer.Option("-q", "--per-query", help="Print each query's values too.")] = False,
    measures: Measures = None,
    skip_missing: Annotated[
        bool,
        typer.Option("--skip-missing", help="Leave out judged queries that the run lacks, not score them 0."),
    ] = False,
) -> None:
    """Measure a run, and print trec_eval's three columns."""
    from irgeo_core.experiments.trec_eval import trec_eval

    notes: list[str] = []
    text = trec_eval(qrels, run, notes, measures=measures or (), per_query=per_query, skip_missing=skip_missing)
    warn(notes)
    emit(text, None)


@app.command()
@takes_collection()
def compare(
    source: Source,
    specs: Annotated[list[str], typer.Option("--ranker", metavar="SPEC", help=f"{SPEC_HELP} Repeat for more.")],
    form: Annotated[Format, typer.Option("--format", help="How to write the report.")] = Format.table,
    measures: Measures = None,
    test: Annotated[str, typer.Option(metavar="NAME", help="randomisation or t.")] = "randomisation",
    seed: Annotated[int, typer.Option(min=0, metavar="S", help="For the randomisation test.")] = 0,
    output: Output = None,
) -> None:
    """Measure rankers on a collection's judged queries, and test each against the first."""
    from irgeo_core.experiments import comparison
    from irgeo_core.experiments.measures import MEASURES
    from irgeo_core.ranking.registry import parse_spec

    checked, collection = [parse_spec(spec) for spec in specs], source.load()
    with progress_bar("Ranking") as progress:
        report = comparison.compare(
            collection, checked, measures=measures or MEASURES, test=test, seed=seed, progress=progress
        )
    emit(f"{report}\n" if form is Format.table else getattr(report, f"to_{form}")(), output)
