"""`irgeo evaluate`: a run against judgments, with trec_eval's flags."""

from pathlib import Path
from typing import Annotated

import typer

from irgeo_core.cli.console import emit, warn

app = typer.Typer()
Measures = Annotated[
    list[str] | None,
    typer.Option("--measure", "-m", metavar="NAME", help="Such as map, P@10 or ndcg_cut_20. Repeat for more."),
]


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
    from irgeo_core.evaluation.trec_eval import trec_eval

    notes: list[str] = []
    text = trec_eval(qrels, run, notes, measures=measures or (), per_query=per_query, skip_missing=skip_missing)
    warn(notes)
    emit(text, None)
