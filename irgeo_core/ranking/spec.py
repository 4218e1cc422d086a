"""Ranker specs, `name:key=value,key=value`, and the descriptions that they are checked against."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from irgeo_core.corpus.records import RUN_NAME
from irgeo_core.ranking.plugin import Kind, own_names
from irgeo_core.support.errors import IrgeoError

Value = str | int | float


def show(value: Value) -> str:
    """A value as it is written in a spec, with all its digits."""
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Parameter:
    """One key of a spec: a word from `choices`, a number within `bounds`, or either."""

    key: str
    label: str
    default: Value
    help: str
    choices: tuple[str, ...] = ()
    bounds: tuple[float, float] | None = None
    whole: bool = False
    steps: tuple[float, ...] = ()
    """The numbers that a control offers."""
    takes_run: bool = False
    """Whether the name of one of the collection's runs is a value too."""
    only_with: tuple[str, str] | None = None
    """The key and value without which this one would have no effect. `a|b` stands for either value."""
    takes_own: Kind | None = None
    """The kind of plugin whose names are values too."""

    @property
    def words(self) -> tuple[str, ...]:
        """The `choices`, and the names that users have registered for this key."""
        return (*self.choices, *own_names(self.takes_own)) if self.takes_own else self.choices

    @property
    def allowed(self) -> str:
        options = list(self.words)
        if self.takes_run:
            options.append("a run's name")
        if self.bounds:
            low, high = (f"{bound:.10g}" for bound in self.bounds)
            number = "a whole number" if self.whole else "a number"
            options.append(f"{number} from {low} to {high}")
        return " or ".join(filter(None, [", ".join(options[:-1]), options[-1]]))

    def alternatives(self, text: str) -> list[str]:
        """The values that a grid gives this key, as in 5/10/20."""
        return split_outside_brackets(text, "/")

    def parse(self, written: Value) -> Value:
        text = str(written).strip().lower()
        if text in self.words or (self.takes_run and re.fullmatch(RUN_NAME, text)):
            return text
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if self.bounds and self.bounds[0] <= number <= self.bounds[1]:
            if not self.whole:
                return number
            if number.is_integer():
                return int(number)
        raise IrgeoError(f"{self.key} must be {self.allowed}; got {str(written)[:40]!r}.")


@dataclass(frozen=True, eq=False)
class Method:
    """A ranker's entry in the registry."""

    name: str
    label: str
    summary: str
    build: Callable[[Any, "Spec"], Any]
    """Makes the Ranker from a collection and a spec."""
    parameters: tuple[Parameter, ...] = ()
    fixed: tuple[tuple[str, Value], ...] = ()
    """The settings that the name itself stands for."""

    def spec(self, settings: Mapping[str, Value], *, strict: bool = True) -> "Spec":
        """Check `settings`. Unless `strict`, keys that this ranker has no use for are dropped."""
        known = {parameter.key: parameter for parameter in self.parameters}
        if strict and (strange := [key for key in settings if key not in known]):
            offer = f"Its keys are: {', '.join(known)}." if known else "It takes none."
            raise IrgeoError(f"The ranker {self.name} has no key {strange[0]!r}. {offer}")
        spec = Spec(self, tuple((key, known[key].parse(settings[key])) for key in known if key in settings))
        idle = [known[key] for key, _ in spec.given if not spec.uses(known[key])]
        if strict and idle:
            raise IrgeoError(f"{idle[0].key} has an effect only with {'='.join(idle[0].only_with or ())}.")
        return Spec(self, tuple((key, value) for key, value in spec.given if known[key] not in idle))


@dataclass(frozen=True)
class Spec:
    """A checked spec. `spec[key]` is a setting, or its default."""

    method: Method
    given: tuple[tuple[str, Value], ...] = ()

    def __getitem__(self, key: str) -> Any:
        return self._settings[key]

    def __str__(self) -> str:
        pairs = ",".join(f"{key}={show(value)}" for key, value in self.given)
        return f"{self.method.name}:{pairs}" if pairs else self.method.name

    @property
    def settings(self) -> dict[str, Any]:
        return dict(self._settings)

    @cached_property
    def _settings(self) -> dict[str, Any]:
        defaults = {parameter.key: parameter.default for parameter in self.method.parameters}
        return defaults | dict(self.method.fixed) | dict(self.given)

    def uses(self, parameter: Parameter) -> bool:
        return parameter.only_with is None or self[parameter.only_with[0]] in parameter.only_with[1].split("|")


def split_outside_brackets(text: str, separator: str) -> list[str]:
    """`separator` is a regular expression. Brackets keep a part of `fuse` together with its own keys."""
    pieces, start, depth = [], 0, 0
    for found in re.finditer(rf"[()]|{separator}", text):
        if found[0] == "(":
            depth += 1
        elif found[0] == ")":
            depth = max(depth - 1, 0)
        elif not depth:
            pieces.append(text[start : found.start()])
            start = found.end()
    return [*pieces, text[start:]]


def split_spec(text: str) -> tuple[str, dict[str, str]]:
    """The name and the settings, as written."""
    name, _, rest = text.partition(":")
    settings: dict[str, str] = {}
    for pair in filter(str.strip, split_outside_brackets(rest, ",")):
        key, equals, value = (part.strip() for part in pair.partition("="))
        if not equals:
            raise IrgeoError(f"Cannot read {pair!r} in the ranker {text!r}. Write name:key=value,key=value.")
        if key.lower() in settings:
            raise IrgeoError(f"The ranker {text!r} sets {key} twice. Keep one of the two.")
        settings[key.lower()] = value
    return name.strip().lower(), settings
