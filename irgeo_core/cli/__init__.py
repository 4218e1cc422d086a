"""The `irgeo` command."""

import errno
import io
import os
import sys

import typer

from irgeo_core.cli import (
    collections,
    evaluate,
    experiments,
    export,
    fuse,
    plugins,
    ranking,
    replicate,
    serving,
    topics,
)
from irgeo_core.cli.console import plain_warnings
from irgeo_core.support.errors import IrgeoError, reason
from irgeo_core.support.version import __version__

app = typer.Typer(
    help="A laboratory for the information geometry of retrieval.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _commands in (serving, collections, ranking, fuse, topics, evaluate, experiments, plugins, replicate, export):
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


def _flush_output() -> None:
    """Now, while a failure can still be told. Python would otherwise try again as it exits, and complain."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


def _explained(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return f"Cannot write {error.filename or 'the output'}: {reason(error)}. Make room, or write to another disk."
    if error.filename:
        return f"{error.filename}: {reason(error)}. Check that path and its permissions."
    return f"The system refused: {reason(error)}."


def main(arguments: list[str] | None = None) -> None:
    """Bad input, or a file that fails, ends in one message and exit status 2."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    try:
        with plain_warnings():
            try:
                app(arguments, prog_name="irgeo")
            finally:
                _flush_output()
    except IrgeoError as error:
        print(f"irgeo: {error}", file=sys.stderr)
        sys.exit(2)
    except BrokenPipeError:  # a reader such as `head` has had enough
        sys.exit(1)
    except OSError as error:
        print(f"irgeo: {_explained(error)}", file=sys.stderr)
        sys.exit(2)
