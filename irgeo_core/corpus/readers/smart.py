"""SMART files: records that start with `.I id`, and fields that start with `.T`, `.W` and so on."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from irgeo_core.corpus.readers.text import at_line, numbered_lines, unique
from irgeo_core.corpus.records import Document, Topic
from irgeo_core.errors import counted, sample

_MARKER = re.compile(r"\.([A-Z])(?:\s+(.*))?")
_FIELDS = "TWABKCNX"


@dataclass
class _Record:
    line: int
    key: str
    fields: dict[str, list[str]] = field(default_factory=dict)

    def __getitem__(self, letter: str) -> str:
        return " ".join(" ".join(self.fields.get(letter, [])).split())


def is_smart(text: str) -> bool:
    return bool(re.search(r"^\.I[ \t]+\S+\s*^\.[A-Z]\b", text[:5000], re.MULTILINE))


def _records(text: str, path: Path, notes: list[str]) -> Iterator[_Record]:
    record, letter = None, ""
    strays, repeated, unknown = [], {}, set()
    for number, line in numbered_lines(text):
        marker = _MARKER.fullmatch(line.rstrip())
        if marker and marker[1] == "I":
            if not marker[2] or len(marker[2].split()) > 1:
                raise at_line(path, number, "expected `.I` and one id, such as `.I 12`.")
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
        notes.append(f"{path.name}: joined repeated fields in record {sample(repeated)}.")
    if strays:
        notes.append(f"{path.name}: left out {counted(len(strays), 'line')} in no field ({sample(strays)}).")
    if unknown:
        notes.append(f"{path.name}: left out the unknown field {sample(sorted(unknown))}.")


def read_documents(text: str, path: Path, notes: list[str]) -> list[Document]:
    """A document's text is its title and abstract.

    Where most abstracts repeat the title (Cranfield), it is the abstract alone. Where many records
    have keywords (CACM), authors and keywords count too, as that collection's queries ask for both.
    """
    records = list(_records(text, path, notes))
    repeats_title = sum(bool(r["T"]) and r["W"].startswith(r["T"][:30]) for r in records) > len(records) / 2
    has_keywords = sum("K" in record.fields for record in records) > len(records) / 10

    def document(record: _Record) -> Document:
        letters = ("W" if repeats_title and record["W"] else "TW") + "AK" * has_keywords
        return Document(record.key, "\n".join(filter(None, (record[x] for x in letters))), record["T"])

    return unique(((r.line, r.key, document(r)) for r in records), path, "document", notes)


def read_topics(text: str, path: Path, notes: list[str]) -> list[Topic]:
    """Authors count only in a query with no title: there they are asked for (CACM), not cited (CISI)."""

    def topic(record: _Record) -> Topic:
        authors = "" if record["T"] else record["A"]
        return Topic(record.key, record["T"], f"{record['W']} {authors}".strip())

    return unique(((r.line, r.key, topic(r)) for r in _records(text, path, notes)), path, "query", notes)
