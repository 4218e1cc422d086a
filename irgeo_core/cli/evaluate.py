"""`irgeo evaluate`: a run against judgments, with trec_eval's flags."""

from pathlib import Path
from typing import Annotated

import typer

from irgeo_core.cli.console import emit, warn
from irgeo_core.cli.options import Columns, Encoding, Formats, Source, Split

app = typer.Typer()
Measures = Annotated[
    list[str] | None,
    typer.Option(
        "--measure", "-m", metavar="NAME", help="Such as map, P.5,10, ndcg_cut, RR@10 or all_trec. Repeat for more."
    ),
]
PerQuery = Annotated[bool, typer.Option("-q", "--per-query", help="Print each query's values too.")]
Complete = Annotated[
    bool,
    typer.Option("-c", "--complete", help="Score 0 for queries that the run lacks, as by default; -q then omits them."),
]
SkipMissing = Annotated[
    bool, typer.Option("--skip-missing", help="Leave out judged queries that the run lacks, not score them 0.")
]
JudgedOnly = Annotated[bool, typer.Option("-J", "--judged-only", help="Remove unjudged documents from the run first.")]
Level = Annotated[
    int, typer.Option("-l", "--level", min=0, max=1_000_000, metavar="N", help="The least grade that is relevant.")
]
Depth = Annotated[
    int | None, typer.Option("-M", "--depth", min=1, metavar="N", help="Measure only each query's top N documents.")
]
NoSummary = Annotated[bool, typer.Option("-n", "--no-summary", help="Leave out the lines for all queries.")]


@app.command()
def evaluate(
    qrels: Annotated[Path, typer.Argument(metavar="QRELS", help="The judgments, or a collection that has some.")],
    run: Annotated[Path, typer.Argument(metavar="RUN", help="A TREC run.")],
    measures: Measures = None,
    per_query: PerQuery = False,
    complete: Complete = False,
    skip_missing: SkipMissing = False,
    judged_only: JudgedOnly = False,
    level: Level = 1,
    depth: Depth = None,
    no_summary: NoSummary = False,
    columns: Columns = None,
    formats: Formats = None,
    encoding: Encoding = None,
    split: Split = None,
) -> None:
    """Measure a run, with the flags and the output of trec_eval 9.0.8."""
    from irgeo_core.evaluation.trec_eval import trec_eval

    notes: list[str] = []
    options = Source(str(qrels), columns=columns, formats=formats, encoding=encoding, split=split).arguments
    del options["source"]
    text = trec_eval(
        qrels, run, notes, measures=measures or (), per_query=per_query, skip_missing=skip_missing,
        complete=complete, judged_only=judged_only, level=level, depth=depth, summary=not no_summary, **options,
    )  # fmt: skip
    warn(notes)
    emit(text, None)
