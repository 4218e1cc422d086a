"""Rows and columns, from a file or a Python object. Every cell is text from the first read."""

import html
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from irgeo_core.corpus import limits
from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.text import clean

Cell = str | None
Row = tuple[int, list[Cell]]
RECORD_FORM = 'Each record should look like {"_id": "1", "text": "…"}.'
METADATA = "metadata."
"""Stands before the name of a field inside a record's `metadata`."""


@dataclass(frozen=True)
class Table:
    source: object
    rows: list[Row]
    header: list[str] | None = None
    """None where the format does not say whether the first rows are a header."""
    unit: str = "line"
    labels: list[str] | None = None
    """What the rows are called outside the columns, as by pandas' index. They are the ids if no column is."""
    remark: str = ""
    """How a shape that allows several readings was read."""

    @property
    def name(self) -> str:
        return self.source.name if isinstance(self.source, File) else str(self.source)

    def place(self, number: int) -> Place:
        return Place(self.source, number, self.unit)


class ListCell(str):
    """A list or mapping as text. It keeps the original, since judgments inside queries come so."""

    original: object


def is_missing(value: object) -> bool:
    """None, NaN, or one of pandas' own marks."""
    return (
        value is None or (isinstance(value, float) and value != value) or type(value).__name__ in ("NAType", "NaTType")
    )


def _part_text(part: object) -> str:
    """Of a paragraph that is a record, as the Washington Post's are, only the text counts and not its keys."""
    if not isinstance(part, Mapping):
        return str(part)
    texts = [part[name] for name in ("text", "content") if name in part] or part.values()
    words = " ".join(str(text) for text in texts if isinstance(text, str | int | float))
    return html.unescape(re.sub("<[^<>]*>", " ", words)) if part.get("mime") == "text/html" else words


def cell(value: object) -> Cell:
    if isinstance(value, str):
        return clean(value)
    if is_missing(value):
        return None
    if isinstance(value, bytes):
        return clean(value.decode("utf-8", "replace"))
    if isinstance(value, Iterable):
        parts = value.values() if isinstance(value, Mapping) else value
        listed = ListCell("\n".join(clean(_part_text(part)) for part in parts if not is_missing(part)))
        listed.original = value
        return listed
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def filled_rows(rows: Iterable[tuple[int, Iterable[object]]]) -> list[Row]:
    cells = ((number, [cell(value) for value in row]) for number, row in rows)
    return [(number, row) for number, row in cells if any(row)]


def _fields(record: object, place: Place) -> Iterable[tuple[object, object]]:
    if isinstance(record, str) or is_missing(record):
        return [("text", record)]
    fields = record._asdict() if hasattr(record, "_asdict") else record
    if not isinstance(fields, Mapping):
        raise place.error(f"this is neither a record nor a text. {RECORD_FORM}")
    if not isinstance(inner := fields.get("metadata"), Mapping):
        return fields.items()
    outer = [(name, value) for name, value in fields.items() if name != "metadata"]
    return outer + [(f"{METADATA}{name}", value) for name, value in inner.items()]


def from_records(source: object, records: Iterable[tuple[int, object]], unit: str, known: Iterable[str] = ()) -> Table:
    """From mappings, texts or tuples. `known` columns go first, and the case of a name does not count."""
    header = list(known)
    columns = {name.lower(): column for column, name in enumerate(header)}
    rows: list[Row] = []
    for number, record in records:
        if isinstance(record, tuple | list) and not hasattr(record, "_asdict"):
            rows.append((number, [cell(value) for value in record]))
            continue
        row: list[Cell] = [None] * len(header)
        for written, value in _fields(record, Place(source, number, unit)):
            name = clean(str(written))
            if (column := columns.setdefault(name.lower(), len(header))) == len(header):
                header.append(name)
                row.append(None)
            row[column] = cell(value)
        rows.append((number, row))
        if len(header) > limits.FIELDS:
            problem = f"the records have more than the limit of {limits.FIELDS:,} different fields. {RECORD_FORM}"
            raise Place(source, number, unit).error(problem)
    for _, row in rows:
        row += [None] * (len(header) - len(row))
    return Table(source, rows, header or None, unit)


def from_batches(source: object, batches: Iterable[Iterable[tuple[int, object]]], unit: str) -> Iterator[Table]:
    """A table for each batch of records. Each header continues the one before."""
    header = None
    for batch in batches:
        yield (table := from_records(source, batch, unit, header or ()))
        header = table.header


def from_stream(source: object, records: Iterable[tuple[int, Mapping[str, str]]]) -> Iterator[Table]:
    """A table for each few megabytes of records."""

    def batches() -> Iterator[list[tuple[int, object]]]:
        batch, size = list[tuple[int, object]](), 0
        for line, fields in records:
            if size >= limits.PIECE_BYTES:
                yield batch
                batch, size = [], 0
            batch.append((line, fields))
            size += 100 + sum(map(len, fields.values()))
        yield batch

    return from_batches(source, batches(), "line")


def lone_record(table: Table) -> Table:
    """A file that is one record, whose name can serve as its id."""
    assert isinstance(table.source, File)
    return replace(table, labels=[table.source.stem])
