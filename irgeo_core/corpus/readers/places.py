"""Where a record came from, for messages."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from irgeo_core.support.errors import IrgeoError, counted, sample

Record = TypeVar("Record")


class Place(NamedTuple):
    source: object
    number: int
    unit: str = "line"

    def __str__(self) -> str:
        return f"{self.source}, {self.unit} {self.number}"

    def error(self, problem: str) -> IrgeoError:
        return IrgeoError(f"{self}: {problem}")

    def seen_from(self, other: "Place") -> str:
        return f"{self.unit} {self.number}" if self.source is other.source else str(self)


def unique(rows: Iterable[tuple[Place, Record]], name: Callable[[Record], str], notes: list[str]) -> Iterator[Record]:
    """The records, one for each `name`: equal repeats merge, and conflicts are refused. Only hashes are held."""
    seen: dict[str, tuple[Place, int]] = {}
    repeats = []
    for place, record in rows:
        key = name(record)
        if key not in seen:
            seen[key] = place, _digest(record)
            yield record
        elif seen[key][1] == _digest(record):
            repeats.append(key)
        else:
            first = seen[key][0].seen_from(place)
            raise place.error(f"{key} differs from the one on {first}. Keep only one of the two.")
    if repeats:
        notes.append(f"Merged {counted(len(repeats), 'exact repeat')}: {sample(repeats, 3)}.")


def _digest(record: object) -> int:
    return hash(repr(record) if isinstance(record, tuple) else record)  # the grades -1 and -2 hash alike
