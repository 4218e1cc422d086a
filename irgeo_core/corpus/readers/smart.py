"""SMART files: records that start with `.I id`, and fields that start with `.T`, `.W` and so on."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.reading import NO_COLUMN, Reading
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.corpus.records import Document, Topic, repeat_titles
from irgeo_core.support.errors import IrgeoError, counted, sample

_MARKER = re.compile(r"\.([A-Z])(?:\s+(.*))?")
_FIELDS = "TWABKCNX"


@dataclass
class _Record:
    line: int
    key: str
    fields: dict[str, list[str]] = field(default_factory=dict)

    def __getitem__(self, letter: str) -> str:
        return " ".join(" ".join(self.fields.get(letter, [])).split())


def _records(reading: Reading) -> Iterator[_Record]:
    record, letter = None, ""
    strays, repeated = [], {}
    for number, line in numbered_lines(reading.text()):
        marker = _MARKER.fullmatch(line.rstrip())
        if marker and marker[1] == "I":
            if not marker[2] or len(marker[2].split()) > 1:
                raise reading.place(number).error("expected `.I` and one id, such as `.I 12`.")
            if record:
                yield record
            record, letter = _Record(number, marker[2]), ""
        elif record and marker and (marker[1] in _FIELDS or not marker[2]):
            if marker[1] in record.fields and not marker[1] == letter == "A":  # one `.A` an author is usual
                repeated[record.key] = True
            # After the abstract has begun, a second `.A` or `.B` is a typing slip inside it.
            if not (letter == "W" and marker[1] in "AB" and marker[1] in record.fields):
                letter = marker[1]
            record.fields.setdefault(letter, []).append(marker[2] or "")
        elif record and letter:
            record.fields[letter].append(line)
        else:
            strays.append(number)
    if record:
        yield record
    if repeated:
        reading.note(f"joined repeated fields in record {sample(repeated)}.")
    if strays:
        reading.note(f"left out {counted(len(strays), 'line')} in no field ({sample(strays)}).")


def _letters(reading: Reading, records: list[_Record], role: str, usual: str) -> str:
    """The fields that the user named for a role, or else the `usual` ones."""
    named = [name.lstrip(".").upper() for name in reading.names_for(role)]
    present = {"I", NO_COLUMN.upper(), *(letter for record in records for letter in record.fields)}
    if absent := [name for name in named if name not in present]:
        raise IrgeoError(f"{reading.source}: there is no field .{absent[0]} for {role}. Give a letter, such as W.")
    return "".join(name for name in named if len(name) == 1) if named else usual


def _report(reading: Reading, records: list[_Record], used: dict[str, str]) -> None:
    """Fields that every SMART collection has, such as its sources and cross-references, need no warning."""
    present = {letter for record in records for letter in record.fields}
    for role, letters in used.items():
        if shown := [f".{letter}" for letter in letters if letter in present or letter == "I"]:
            reading.fields[role] = " + ".join(shown)
    unused = sorted(present - set("".join(used.values())))
    reading.left_out += [f".{letter}" for letter in unused if letter in _FIELDS]
    reading.leave_out((f".{letter}" for letter in unused if letter not in _FIELDS), "field")


def _key(reading: Reading, record: _Record, letter: str) -> str:
    if not (key := record.key if letter in ("I", "") else record[letter]):
        raise reading.place(record.line).error(f"this record has no .{letter} to be its id.")
    return key


def documents(reading: Reading) -> Iterator[tuple[Place, Document]]:
    """A document's text is its title and abstract, and its id is `.U` where all have one (OHSUMED).

    Where most abstracts repeat the title (Cranfield), the text is the abstract alone. Where many records
    have keywords (CACM), authors and keywords count too, as that collection's queries ask for both.
    """
    records = list(_records(reading))
    has_keywords = sum("K" in record.fields for record in records) > len(records) / 10
    has_own_ids = (
        all(len(record["U"].split()) == 1 for record in records) and len({r["U"] for r in records}) > len(records) / 2
    )
    key = _letters(reading, records, "id", "U" if has_own_ids else "I")
    title = _letters(reading, records, "title", "T")
    body = _letters(reading, records, "text", "WAK" if has_keywords else "W").replace(title, "")
    repeats_title = "W" in body and repeat_titles([(record[title], record["W"]) for record in records])
    _report(reading, records, {"id": key, "title": title, "text": body})
    for record in records:
        letters = body if repeats_title and record["W"] else title + body
        text = "\n".join(filter(None, (record[letter] for letter in letters)))
        yield reading.place(record.line), Document(_key(reading, record, key), text, record[title])


def topics(reading: Reading) -> Iterator[tuple[Place, Topic]]:
    """Authors count only in a query with no title: there they are asked for (CACM), not cited (CISI)."""
    records = list(_records(reading))
    key, named = _letters(reading, records, "query_id", "I"), _letters(reading, records, "query", "")
    asks_for_authors = any(record["A"] and not record["T"] for record in records)
    _report(reading, records, {"query_id": key, "query": named or ("TWA" if asks_for_authors else "TW")})
    for record in records:
        title = "" if named else record["T"]
        text = " ".join(record[letter] for letter in named or ("W" if title else "WA"))
        yield reading.place(record.line), Topic(_key(reading, record, key), title, text.strip())
