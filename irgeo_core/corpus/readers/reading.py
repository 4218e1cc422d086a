"""One input while it is read: what the user chose for it, and what its reader decides."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.tables import Table
from irgeo_core.corpus.readers.text import Piece
from irgeo_core.corpus.records import Part
from irgeo_core.support.errors import counted, sample
from irgeo_core.support.escaping import shorten

Input = File | Table
"""A Table here is what came as a Python object."""
Named = Mapping[str, str]
"""A column's role, such as `text`, to its name or its number from 1. A `+` joins several."""
NO_COLUMN = "none"
NUMBERED = "numbered from 1"


class Ids:
    """The ids that irgeo gives. All the files of one collection share them, so that no two files clash."""

    def __init__(self) -> None:
        self._last = 0
        self._uses: Counter[str] = Counter()
        self._given: dict[tuple[str, int], str] = {}

    def number(self) -> str:
        self._last += 1
        while str(self._last) in self._uses:
            self._last += 1
        return str(self._last)

    def distinct(self, key: str, content: object) -> str:
        """`key` for its first content, and `key#2` for another, as when two papers are both Wang2020."""
        if (key, hash(content)) not in self._given:
            self._uses[key] += 1
            self._given[key, hash(content)] = key if self._uses[key] == 1 else f"{key}#{self._uses[key]}"
        return self._given[key, hash(content)]


@dataclass
class Reading:
    source: Input
    role: str
    format: str
    named: Named = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    """The warnings of the whole collection."""
    ids: Ids = field(default_factory=Ids)
    fields: dict[str, str] = field(default_factory=dict)
    evidence: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    is_guess: bool = False

    @property
    def file(self) -> File:
        assert isinstance(self.source, File)
        return self.source

    def text(self) -> str:
        return self.file.text(self.notes)

    def pieces(self) -> Iterator[Piece]:
        return self.file.pieces(self.notes)

    def place(self, line: int) -> Place:
        return Place(self.source, line)

    def names_for(self, role: str) -> list[str]:
        """The tags that the user named for a role, if any."""
        return [name.strip() for name in str(self.named.get(role, "")).split("+") if name.strip()]

    def note(self, sentence: str) -> None:
        self.notes.append(f"{self.source.name}: {sentence}")

    def guess(self, sentence: str) -> None:
        """A choice on weak evidence, which is always a warning too."""
        self.is_guess = True
        self.evidence.append(sentence.split(". ")[0].removesuffix("."))
        self.note(sentence)

    def leave_out(self, names: Iterable[str], noun: str) -> None:
        if names := list(names):
            self.left_out += names
            self.note(f"left out {sample(names, 8)} ({counted(len(names), noun)}).")

    def part(self, records: int, first: str) -> Part:
        """The result, with the `first` record as a sample."""
        return Part(
            self.source.name,
            self.role,
            self.format,
            records,
            fields=self.fields,
            evidence=tuple(self.evidence),
            left_out=tuple(self.left_out),
            sample=shorten(" ".join(first[:2000].split()), 160),
            is_guess=self.is_guess,
        )
