"""The arguments that several commands share."""

import functools
import inspect
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from irgeo_core.cli.console import progress_bar, warn
from irgeo_core.support.errors import IrgeoError

if TYPE_CHECKING:
    from irgeo_core.corpus.collection import Collection


def _in_a_folder(output: Path | None) -> Path | None:
    """Checked before the work, so that none is lost."""
    if output and (output.is_dir() or not output.parent.is_dir()):
        raise IrgeoError(f"{output}: cannot write there. Give --output a file in a folder that exists.")
    return output


Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", callback=_in_a_folder, help="Write to this file.")
]


def _loaded(files: list[Path] | None) -> list[Path] | None:
    """They load while the options are read, so a command finds their names when it reads its specs."""
    for file in files or ():
        from irgeo_core.plugins.loading import load_plugin

        with redirect_stdout(sys.stderr):  # what a plugin prints as it loads must not end up in a run or a table
            load_plugin(file)
    return files


Plugins = Annotated[
    list[Path] | None,
    typer.Option(
        "--plugin", metavar="FILE", callback=_loaded,
        help="Run this Python file, which registers your own means, divergences or rankers. Repeat for more.",
    ),
]  # fmt: skip
SPEC_HELP = "name or name:key=value,key=value. `irgeo rankers` lists them."
_NAME = typer.Argument(
    metavar="COLLECTION", help="teaching, a catalogue name, irds:ID, a folder, an archive or a file."
)


Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="ROLE=NAME", help="Name a column or tag, as in text=abstract. Repeat for more."),
]
Formats = Annotated[
    list[str] | None,
    typer.Option(
        "--file-format", metavar="FILE=FORMAT", help="Name a file's format, as in refs.txt=ris. Repeat for more."
    ),
]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="Of files not in Unicode, as cp1251.")]
Split = Annotated[str | None, typer.Option(metavar="NAME", help="Of files named after splits: test, dev or train.")]
_PAIRS = {
    "columns": ("--column", "ROLE=NAME, as in text=abstract"),
    "roles": ("--role", "FILE=ROLE, as in notes.txt=unused"),
    "formats": ("--file-format", "FILE=FORMAT, as in refs.txt=ris"),
}


def _pairs(written: list[str], option: str, form: str) -> dict[str, str]:
    if strange := [pair for pair in written if "=" not in pair]:
        raise IrgeoError(f"Cannot read {option} {strange[0]}. Write {form}.")
    # A column's name or a file's may hold a = of its own.
    parts = [pair.partition("=") if option == "--column" else pair.rpartition("=") for pair in written]
    return {key: value for key, _, value in parts}


@dataclass(frozen=True)
class Source:
    """The arguments of `load`, as the command line takes them."""

    source: Annotated[str, _NAME]
    queries: Annotated[str | None, typer.Option(metavar="FILE", help="The queries.")] = None
    qrels: Annotated[str | None, typer.Option(metavar="FILE", help="The judgments.")] = None
    query_field: Annotated[str, typer.Option(metavar="FIELD", help="title, description, both or narrative.")] = "auto"
    stemmer: Annotated[
        str, typer.Option(metavar="NAME", help="none, english, porter, krovetz or any Snowball algorithm.")
    ] = "english"
    stopwords: Annotated[
        str,
        typer.Option(metavar="LIST", help="auto (the stemmer's language), a language, none, queries-only or a file."),
    ] = "auto"
    runs: Annotated[
        list[str] | None,
        typer.Option("--run", metavar="FILE", help="Another engine's run, for the ranker `run` or the key `first`."),
    ] = None
    columns: Columns = None
    encoding: Encoding = None
    roles: Annotated[
        list[str] | None,
        typer.Option(
            "--role", metavar="FILE=ROLE", help="documents, queries, judgments, run or unused. Repeat for more."
        ),
    ] = None
    formats: Formats = None
    split: Split = None
    exclude_self: Annotated[
        bool, typer.Option("--exclude-self", help="Leave a query that is itself a document out of its own ranking.")
    ] = False

    @property
    def arguments(self) -> dict[str, Any]:
        """`load`'s arguments, without those that are at their defaults."""
        given = {key: value for key, value in asdict(self).items() if value != getattr(Source, key, None)}
        return given | {key: _pairs(given[key], *form) for key, form in _PAIRS.items() if key in given}

    def load(self, *, quiet: bool = False) -> "Collection":
        from irgeo_core.corpus.loading import load

        with progress_bar("Reading") as progress:
            collection = load(**self.arguments, progress=progress)
        warn(() if quiet else collection.warnings)
        return collection


Command = Callable[..., None]


def takes_collection(default: str | None = None) -> Callable[[Command], Command]:
    """Turn a command's first parameter, a Source, into the COLLECTION argument and its options."""
    name, *options = inspect.signature(Source).parameters.values()
    name = name.replace(default=default) if default else name

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**arguments: Any) -> None:
            shared = {parameter.name: arguments.pop(parameter.name) for parameter in (name, *options)}
            command(Source(**shared), **arguments)

        own = list(inspect.signature(command).parameters.values())[1:]
        parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in (name, *own, *options)]
        wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return wrapper

    return decorate
