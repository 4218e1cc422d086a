"""The command that retests the papers' claims."""

from enum import StrEnum
from typing import Annotated

import typer

from irgeo_core.cli.console import emit, progress_bar
from irgeo_core.cli.options import Output, Plugins, Source, takes_collection

app = typer.Typer()
Format = StrEnum("Format", ["table", "csv", "json"])


@app.command()
@takes_collection()
def replicate(
    source: Source,
    claims: Annotated[
        list[str] | None,
        typer.Option("--claim", metavar="NAME", help="Only this claim, such as grm. Repeat for more."),
    ] = None,
    form: Annotated[Format, typer.Option("--format", help="How to write the findings.")] = Format.table,
    output: Output = None,
    plugins: Plugins = None,
) -> None:
    """Retest the papers' claims on a collection: each one's figures, interval and verdict."""
    from irgeo_core.studies.claims import replication

    collection = source.load()
    with progress_bar("Retesting") as progress:
        result = replication.replicate(collection, claims or None, progress=progress)
    emit({Format.table: lambda: f"{result}\n", Format.csv: result.to_csv, Format.json: result.to_json}[form](), output)
