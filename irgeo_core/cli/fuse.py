"""`irgeo fuse`: other engines' runs into one, with no collection."""

from pathlib import Path
from typing import Annotated

import typer

from irgeo_core.cli.console import emit, warn
from irgeo_core.cli.options import Output, Plugins
from irgeo_core.cli.ranking import Depth
from irgeo_core.support.errors import IrgeoError

app = typer.Typer()


@app.command()
def fuse(
    files: Annotated[list[Path], typer.Argument(metavar="RUN RUN...", help="TREC runs.")],
    keys: Annotated[
        str, typer.Option("--with", metavar="KEYS", help="Keys of the ranker fuse, as in mean=rrf,weights=2+1.")
    ] = "",
    depth: Depth = 1000,
    output: Output = None,
    plugins: Plugins = None,
) -> None:
    """Fuse TREC runs into one, by default through their geometric mean."""
    from irgeo_core.corpus.loading import load_run
    from irgeo_core.corpus.readers.runs import format_run
    from irgeo_core.ranking.rankers.fusion.runs import fuse_runs
    from irgeo_core.ranking.registry import parse_spec

    spec, notes = parse_spec(f"fuse:{keys}"), list[str]()
    if len(set(files)) < max(len(files), 2) or "of" in dict(spec.given):
        raise IrgeoError("Give two runs or more, each once. They are the parts, so --with takes no `of`.")
    table = fuse_runs({str(file): load_run(file, notes)[1] for file in files}, spec, notes, depth)
    emit(format_run(table, str(spec), notes), output)
    warn(notes)
