"""A plugin is a user's own mean, divergence or ranker. `irgeo_core.plugins` registers them."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from typing import Any, Literal

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.ranking.digests import code_digest
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.escaping import shorten

Kind = Literal["mean", "divergence", "ranker"]
NAME = r"[a-z][a-z0-9_-]*"


class PluginError(IrgeoError):
    """A plugin raised an exception, or returned what it may not."""

    names_query = False


@contextmanager
def naming(query: Query) -> Iterator[None]:
    """Add the query to the message of a plugin that fails inside."""
    try:
        yield
    except PluginError as error:
        if not error.names_query:
            text = repr(shorten(query.text, 80))
            which = text if query.qid is None else f"{query.qid} ({text})"
            error.args, error.names_query = (f"On query {which}: {error}",), True
        raise


@dataclass(frozen=True, eq=False)
class Plugin:
    kind: Kind
    name: str
    function: Callable[..., Any]
    """For a ranker, this may be a subclass of Ranker."""
    label: str
    options: Mapping[str, Any] = field(default_factory=dict)
    """What else was said when it was registered, such as `lumpable`."""
    serial: int = field(default_factory=count().__next__)
    """Another for each registration in this process."""

    def __str__(self) -> str:
        function_name = getattr(self.function, "__name__", self.name)
        if function_name in (self.name, "<lambda>"):
            return f"{self.kind} {self.name}"
        return f"{self.kind} {self.name} ({function_name})"

    @property
    def digest(self) -> str:
        """Taken afresh each time, since a global that the function reads can change at any time."""
        return code_digest((self.function, *sorted(self.options.items())))

    def error(self, problem: str) -> PluginError:
        return PluginError(f"The {self} {problem}")

    @contextmanager
    def running(self) -> Iterator[None]:
        """Name this plugin in any exception from inside. The traceback stays, as the cause."""
        try:
            yield
        except PluginError:
            raise
        except Exception as error:
            raise self.error(f"raised {type(error).__name__}: {error}") from error

    def numbers(self, result: object, size: int, each: str) -> Floats:
        """`result` as `size` numbers, none of them NaN. `each` says what one stands for."""
        wanted = f"It must return one number for each {each}: shape ({size},)."
        try:
            values = np.asarray(result)
        except ValueError:  # rows of several lengths
            values = np.asarray(None)
        if values.dtype.kind not in "biuf":
            raise self.error(f"returned {shorten(repr(result), 60)}. {wanted}")
        if values.shape != (size,):
            raise self.error(f"returned the shape {values.shape}. {wanted}")
        if missing := int(np.isnan(values).sum()):
            raise self.error(f"returned NaN in {missing:,} of {size:,} places. Look for 0 / 0 and the log of 0.")
        return values.astype(np.float64)


PLUGINS: dict[tuple[Kind, str], Plugin] = {}
"""All that are registered in this process, oldest first."""


def own_names(kind: Kind) -> tuple[str, ...]:
    return tuple(name for its_kind, name in list(PLUGINS) if its_kind == kind)


def named_in(*specs: object) -> list[Plugin]:
    """The plugins that some specs or grids name, in their parts too."""
    if not PLUGINS:
        return []
    words = set(re.findall(NAME, " ".join(map(str, specs))))
    return [plugin for plugin in list(PLUGINS.values()) if plugin.name in words]


def needed_by(*specs: object) -> list[Plugin]:
    """`named_in`, and with a user's ranker all users' means and divergences, since its code may name them."""
    named = named_in(*specs)
    if all(plugin.kind != "ranker" for plugin in named):
        return named
    return [plugin for plugin in list(PLUGINS.values()) if plugin in named or plugin.kind != "ranker"]


def digests_by_spec(specs: Iterable[object]) -> dict[str, dict[str, str]]:
    """What a cache's key needs beside each spec's text. A spec of built-in methods needs nothing, and is left out."""
    needs = {str(spec): plugins for spec in specs if (plugins := needed_by(spec))}
    digests = {plugin: plugin.digest for plugin in set().union(*needs.values())}
    return {spec: {f"{p.kind} {p.name}": digests[p] for p in plugins} for spec, plugins in needs.items()}


def digests_for(*specs: object) -> dict[str, str]:
    """`digests_by_spec` for a result that depends on all of `specs`."""
    return {name: digest for digests in digests_by_spec(specs).values() for name, digest in digests.items()}
