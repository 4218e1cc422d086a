"""SMART files: records that start with `.I id`, and fields that start with `.T`, `.W` and so on."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.corpus.records import Document, Topic, repeat_titles
from irgeo_core.support.errors import counted, sample

_MARKER = re.compile(r"\.([A-Z])(?:\s+(.*))?")
_FIELDS = "TWABKCNX"


@dataclass
class _Record:
    line: int
    key: str
    fields: dict[str, list[str]] = field(default_factory=dict)

    def __getitem__(self, letter: str) -> str:
        return " ".join(" ".join(self.fields.get(letter, [])).split())


def _records(file: File, notes: list[str]) -> Iterator[_Record]:
    record, letter = None, ""
    strays, repeated, unknown = [], {}, set()
    for number, line in numbered_lines(file.text(notes)):
        marker = _MARKER.fullmatch(line.rstrip())
        if marker and marker[1] == "I":
            if not marker[2] or len(marker[2].split()) > 1:
                raise Place(file, number).error("expected `.I` and one id, such as `.I 12`.")
            if record:
                yield record
            record, letter = _Record(number, marker[2]), ""
        elif record and marker and (marker[1] in _FIELDS or not marker[2]):
            if marker[1] in record.fields and not marker[1] == letter == "A":  # one `.A` an author is usual
                repeated[record.key] = True
            # After the abstract has begun, a second `.A` or `.B` is a typing slip inside it.
            if not (letter == "W" and marker[1] in "AB" and marker[1] in record.fields):
                letter = marker[1]
            unknown |= {"." + letter} if letter not in _FIELDS else set()
            record.fields.setdefault(letter, []).append(marker[2] or "")
        elif record and letter:
            record.fields[letter].append(line)
        else:
            strays.append(number)
    if record:
        yield record
    if repeated:
        notes.append(f"{file.name}: joined repeated fields in record {sample(repeated)}.")
    if strays:
        notes.append(f"{file.name}: left out {counted(len(strays), 'line')} in no field ({sample(strays)}).")
    if unknown:
        notes.append(f"{file.name}: left out the unknown field {sample(sorted(unknown))}.")


def documents(file: File, notes: list[str]) -> list[tuple[Place, Document]]:
    """A document's text is its title and abstract.

    Where most abstracts repeat the title (Cranfield), it is the abstract alone. Where many records
    have keywords (CACM), authors and keywords count too, as that collection's queries ask for both.
    """
    records = list(_records(file, notes))
    repeats_title = repeat_titles([(record["T"], record["W"]) for record in records])
    has_keywords = sum("K" in record.fields for record in records) > len(records) / 10

    def document(record: _Record) -> Document:
        letters = ("W" if repeats_title and record["W"] else "TW") + "AK" * has_keywords
        return Document(record.key, "\n".join(filter(None, (record[x] for x in letters))), record["T"])

    return [(Place(file, record.line), document(record)) for record in records]


def topics(file: File, notes: list[str]) -> list[tuple[Place, Topic]]:
    """Authors count only in a query with no title: there they are asked for (CACM), not cited (CISI)."""

    def topic(record: _Record) -> Topic:
        authors = "" if record["T"] else record["A"]
        return Topic(record.key, record["T"], f"{record['W']} {authors}".strip())

    return [(Place(file, record.line), topic(record)) for record in _records(file, notes)]
