"""The commands that retest the papers' claims and make their tables again."""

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


@app.command()
def reproduce(
    table: Annotated[str, typer.Argument(help="hofmann-1, hofmann-2, eckard-7.2 or raiber-kurland-7.")],
    collections: Annotated[
        list[str] | None,
        typer.Argument(metavar="[COLLECTION]...", help="Only these. By default the table's own, which are downloaded."),
    ] = None,
    form: Annotated[Format, typer.Option("--format", help="How to write the table.")] = Format.table,
    output: Output = None,
) -> None:
    """Make a paper's table again, with the published figure beside irgeo's in each cell."""
    from irgeo_core.studies.claims import tables

    with progress_bar("Measuring") as progress:
        result = tables.reproduce(table, collections or None, progress=progress)
    emit({Format.table: lambda: f"{result}\n", Format.csv: result.to_csv, Format.json: result.to_json}[form](), output)
