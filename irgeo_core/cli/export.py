"""Commands that write pictures to files, which need neither irgeo nor a network."""

from pathlib import Path
from typing import Annotated

import typer

from irgeo_core.cli.console import progress_bar
from irgeo_core.cli.options import Plugins, Source, takes_collection

app = typer.Typer()
export = typer.Typer(help="Write pictures that open in any browser, with no network.", no_args_is_help=True)
app.add_typer(export, name="export")


@export.command()
@takes_collection()
def query(
    source: Source,
    qid: Annotated[str, typer.Argument(metavar="QID", help="The id of one of the collection's queries.")],
    output: Annotated[Path, typer.Option(metavar="FILE.html", help="The file to write.")],
    spec: Annotated[str, typer.Option("--ranker", metavar="SPEC", help="A feedback ranker.")] = "feedback",
    is_text: Annotated[bool, typer.Option("--text", help="Take QID as the query's words.")] = False,
    plugins: Plugins = None,
) -> None:
    """Write one query's explorer, terrain and rankings as one HTML file."""
    from irgeo_core.ranking.registry import parse_spec
    from irgeo_core.support.writing import write_whole
    from irgeo_core.views.exporting import query_page
    from irgeo_core.views.files import CURE

    checked, collection = parse_spec(spec), source.load()
    page = query_page(collection, collection.parse(qid) if is_text else collection.query(qid), checked)
    write_whole(output, page, CURE)


@export.command()
@takes_collection("teaching")
def seminar(
    source: Source,
    output: Annotated[Path, typer.Option(metavar="FOLDER", help="A new or empty folder, or an earlier export.")],
    model: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The last lesson's encoder, or none. By default minilm, if it can be had."),
    ] = None,
    plugins: Plugins = None,
) -> None:
    """Write the seminar as a static site, which opens at index.html."""
    from irgeo_core.teaching.material import load_call
    from irgeo_core.teaching.site.exporting import export_seminar

    collection = source.load()
    with progress_bar("Writing the lessons") as progress:
        export_seminar(collection, output, f"collection = {load_call(source.arguments)}", model, progress)
    print(output / "index.html")
