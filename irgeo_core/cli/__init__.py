"""The `irgeo` command."""

import io
import sys

import typer

from irgeo_core.cli import collections, evaluate, experiments, fuse, plugins, ranking, replicate, serving, topics
from irgeo_core.cli.console import plain_warnings
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.version import __version__

app = typer.Typer(
    help="A laboratory for the information geometry of retrieval.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _commands in (serving, collections, ranking, fuse, topics, evaluate, experiments, plugins, replicate):
    app.add_typer(_commands.app)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"irgeo {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(False, "--version", callback=_show_version, help="Show the version."),
) -> None:
    pass


def main(arguments: list[str] | None = None) -> None:
    """Bad input ends in one message and exit status 2."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    try:
        with plain_warnings():
            app(arguments, prog_name="irgeo")
    except IrgeoError as error:
        print(f"irgeo: {error}", file=sys.stderr)
        sys.exit(2)
