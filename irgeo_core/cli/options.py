"""The arguments that several commands share."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from irgeo_core.cli.console import warn
from irgeo_core.errors import IrgeoError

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
SPEC_HELP = "name or name:key=value,key=value. `irgeo rankers` lists them."
_NAME = typer.Argument(metavar="COLLECTION", help="teaching, a folder, or a file of documents.")


@dataclass(frozen=True)
class Source:
    """The arguments of `load`, as the command line takes them."""

    source: Annotated[str, _NAME]
    queries: Annotated[str | None, typer.Option(metavar="FILE", help="The queries.")] = None
    qrels: Annotated[str | None, typer.Option(metavar="FILE", help="The judgments.")] = None
    query_field: Annotated[str, typer.Option(metavar="FIELD", help="title, description or both.")] = "both"
    stemmer: Annotated[
        str, typer.Option(metavar="NAME", help="none, english, porter or another Snowball algorithm.")
    ] = "english"
    stopwords: Annotated[str, typer.Option(metavar="LIST", help="none, english or a file.")] = "english"

    def load(self, *, quiet: bool = False) -> "Collection":
        from irgeo_core.corpus.loading import load

        collection = load(**asdict(self))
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
