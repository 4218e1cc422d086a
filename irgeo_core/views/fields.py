"""The parts of a view's state. Each can be written as text, which is how it enters a link and how it is checked."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from irgeo_core.ranking.spec import show
from irgeo_core.support.errors import IrgeoError

State = dict[str, Any]
_LONGEST = 2000  # characters of a text, and items of a list


@dataclass(frozen=True)
class Field:
    default: Any
    expected: str
    parse: Callable[[str], Any]
    """From text to one value. It raises ValueError or LookupError for a bad one."""
    spell: Callable[[Any], str] = str
    many: bool = False
    """Whether the field is a list of such values."""

    def written(self, value: Any) -> str | list[str]:
        if not self.many:
            return self.spell(value)
        if isinstance(value, str) or len(value) > _LONGEST:
            raise ValueError(value)
        return [self.spell(each) for each in (value.items() if hasattr(value, "items") else value)]

    def checked(self, value: Any) -> Any:
        written = self.written(value)
        return self.parse(written) if isinstance(written, str) else list(dict.fromkeys(map(self.parse, written)))


def checked_state(fields: Mapping[str, Field], changes: Mapping[str, Any]) -> State:
    """`changes`, each in its plain form. A browser may send anything."""
    state = {}
    for name, value in changes.items():
        if name not in fields:
            raise IrgeoError(f"This view has no setting {name!r}. Its settings are: {', '.join(fields)}.")
        try:
            state[name] = fields[name].checked(value)
        except (ValueError, LookupError, TypeError) as error:
            raise IrgeoError(f"{name} must be {fields[name].expected}; got {value!r:.60}.") from error
    return state


def _short(written: str) -> str:
    if len(written) > _LONGEST:
        raise ValueError(written)
    return written


def _as_text(value: Any) -> str:
    """An id may be given as a number."""
    if not isinstance(value, str | Integral):
        raise TypeError(value)
    return str(value)


def text(default: str = "") -> Field:
    return Field(default, "text", _short, _as_text)


def picks() -> Field:
    def parse(written: str) -> str:
        if ":" not in written:
            raise ValueError(written)
        return _short(written)

    return Field([], "a list of texts like doc:ID or mean:NAME", parse, _as_text, many=True)


def texts(default: Sequence[str] = ()) -> Field:
    return Field(list(default), "a list of texts", _short, _as_text, many=True)


def choice(options: Iterable[str], default: str) -> Field:
    known = {option: option for option in options}
    return Field(default, f"one of {', '.join(filter(None, known))}", known.__getitem__)


def choices(options: Iterable[str], default: Sequence[str]) -> Field:
    known = {option: option for option in options}
    return Field(list(default), f"a list of {', '.join(known)}", known.__getitem__, many=True)


def flag(default: bool) -> Field:
    return Field(default, "True or False", {"true": True, "false": False}.__getitem__, lambda value: str(value).lower())


def number(default: float, low: float, high: float, *, whole: bool = False) -> Field:
    def parse(written: str) -> float:
        value = float(written)
        if not low <= value <= high or (whole and not value.is_integer()):
            raise ValueError(written)
        return int(value) if whole else value

    return Field(default, f"a {'whole number' if whole else 'number'} from {low:g} to {high:g}", parse, show)


def weights() -> Field:
    """Pairs of an id and a weight, written `0.25:ID`."""
    size = number(0, 0, 1e9)

    def parse(written: str) -> tuple[str, float]:
        weight, docno = written.split(":", 1)
        return _short(docno), size.parse(weight)

    def spell(pair: Any) -> str:
        if isinstance(pair, str):
            raise TypeError(pair)
        docno, weight = pair
        return f"{weight}:{docno}"

    return Field([], "a dictionary, or pairs, of an id and a weight of 0 or more", parse, spell, many=True)


def place() -> Field:
    """An x and a y, written `0.2_0.5`, or nothing."""
    coordinate = number(0, -4, 4)

    def parse(written: str) -> list[float]:
        if not written:
            return []
        x, y = written.split("_")
        return [coordinate.parse(x), coordinate.parse(y)]

    return Field([], "an x and a y", parse, lambda value: "_".join(map(str, value)))
