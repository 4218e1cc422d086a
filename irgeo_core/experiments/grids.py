"""Parameter grids: specs in which a key has several values, as in `rm3:docs=5/10/20,weight=0.3/0.5`."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

from irgeo_core.ranking.registry import parse_spec
from irgeo_core.ranking.spec import Method, Parameter, Spec, Value, show, split_spec
from irgeo_core.support.errors import IrgeoError

MOST_SETTINGS = 100_000


@dataclass(frozen=True)
class Grid:
    """Make one with `parse_grid`. A plain spec is a grid of one setting."""

    method: Method
    given: tuple[tuple[str, tuple[Value, ...]], ...] = ()

    def __str__(self) -> str:
        pairs = ",".join(f"{key}={'/'.join(map(show, values))}" for key, values in self.given)
        return f"{self.method.name}:{pairs}" if pairs else self.method.name

    @property
    def axes(self) -> dict[str, tuple[Value, ...]]:
        """The keys that vary, and their values."""
        return {key: values for key, values in self.given if len(values) > 1}

    @property
    def settings(self) -> dict[str, Any]:
        """Every key, with its default where none is given, and a list where it varies."""
        given = {key: list(values) if len(values) > 1 else values[0] for key, values in self.given}
        return Spec(self.method).settings | given

    @cached_property
    def points(self) -> list[tuple[dict[str, Value], Spec]]:
        """Each combination and its spec, which leaves out the keys that have no effect in it."""
        given = dict(self.given)
        combinations = (dict(zip(given, values, strict=True)) for values in product(*given.values()))
        return [(settings, self.method.spec(settings, strict=False)) for settings in combinations]

    @cached_property
    def specs(self) -> list[Spec]:
        """The distinct settings."""
        return list(dict.fromkeys(spec for _, spec in self.points))


def _listed(parameter: Parameter, values: Any) -> list[Any]:
    if isinstance(values, str):
        return parameter.alternatives(values)
    is_encoder = hasattr(values, "encode")  # a sentence-transformers model can be iterated over
    return list(values) if isinstance(values, Iterable) and not is_encoder else [values]


def parse_grid(
    ranker: str | Spec | Grid, values: Mapping[str, Any] | None = None, *, offered: Mapping[str, Any] | None = None
) -> Grid:
    """`ranker` with more `values`, such as {"docs": [5, 10]}, which replace its own.

    It takes those of the `offered` values whose keys it has, uses and does not set.
    """
    if values is not None and not isinstance(values, Mapping):
        raise IrgeoError(f"A grid maps keys to their values, as in {{'docs': [5, 10]}}; got {values!r}.")
    name, written = split_spec(str(ranker))
    method, own = parse_spec(name).method, {**written, **(values or {})}
    known = {parameter.key: parameter for parameter in method.parameters}
    method.spec({key: "" for key in own if key not in known})  # this raises the usual error for an unknown key
    lists = {key: _listed(known[key], each) for key, each in {**(offered or {}), **own}.items() if key in known}
    if empty := [key for key, each in lists.items() if not each]:
        raise IrgeoError(f"The grid has no value for {empty[0]}. Give it one or more.")
    given = {key: tuple(dict.fromkeys(map(known[key].parse, lists[key]))) for key in known if key in lists}
    if (size := math.prod(map(len, given.values()))) > MOST_SETTINGS:
        raise IrgeoError(f"The grid has {size:,} settings. Give it at most {MOST_SETTINGS:,}.")
    used = {key for spec in Grid(method, tuple(given.items())).specs for key, _ in spec.given}
    if idle := [known[key] for key in own if key not in used]:
        raise IrgeoError(f"{idle[0].key} has an effect only with {'='.join(idle[0].only_with or ())}.")
    return Grid(method, tuple((key, each) for key, each in given.items() if key in used))
