"""Rows and columns, from a file or a Python object. Every cell is text from the first read."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.text import clean
from irgeo_core.support.errors import IrgeoError

Cell = str | None
Row = tuple[int, list[Cell]]
RECORD_FORM = 'Each record should look like {"_id": "1", "text": "…"}.'


@dataclass(frozen=True)
class Table:
    source: object
    rows: list[Row]
    header: list[str] | None = None
    """None where the format does not say whether the first rows are a header."""
    unit: str = "line"

    @property
    def name(self) -> str:
        return self.source.name if isinstance(self.source, File) else str(self.source)

    def place(self, number: int) -> Place:
        return Place(self.source, number, self.unit)


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return clean(value)
    if value is None or (isinstance(value, float) and value != value):
        return None
    if isinstance(value, bytes):
        return clean(value.decode("utf-8", "replace"))
    if isinstance(value, Iterable):
        return "\n".join(clean(str(part)) for part in (value.values() if isinstance(value, Mapping) else value))
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def filled_rows(rows: Iterable[tuple[int, Iterable[object]]]) -> list[Row]:
    cells = ((number, [_cell(value) for value in row]) for number, row in rows)
    return [(number, row) for number, row in cells if any(row)]


def from_records(source: object, records: Iterable[tuple[int, object]], unit: str, known: Iterable[str] = ()) -> Table:
    """From mappings, whose `metadata` counts as more fields; from texts; or from tuples. `known` columns go first."""
    columns = {name: column for column, name in enumerate(known)}
    rows: list[Row] = []
    for number, record in records:
        if isinstance(record, tuple | list) and not hasattr(record, "_asdict"):
            rows.append((number, [_cell(value) for value in record]))
            continue
        fields = {"text": record} if isinstance(record, str) else getattr(record, "_asdict", lambda r=record: r)()
        if not isinstance(fields, Mapping):
            raise Place(source, number, unit).error(f"this is neither a record nor a text. {RECORD_FORM}")
        inner = fields.get("metadata")
        fields = {**inner, **fields} if isinstance(inner, Mapping) else fields
        cells = {
            columns.setdefault(clean(str(name)).lower(), len(columns)): _cell(value)
            for name, value in fields.items()
            if name != "metadata"
        }
        rows.append((number, [cells.get(column) for column in range(len(columns))]))
    padded: list[Row] = [(number, row + [None] * (len(columns) - len(row))) for number, row in rows]
    return Table(source, padded, list(columns) or None, unit)


def from_batches(source: object, batches: Iterable[Iterable[tuple[int, object]]], unit: str) -> Iterator[Table]:
    """A table for each batch of records. Each header continues the one before."""
    header = None
    for batch in batches:
        yield (table := from_records(source, batch, unit, header or ()))
        header = table.header


def _is_number(value: object) -> bool:
    return bool(re.fullmatch(r"-?[0-9.]+(e[-+]?[0-9]+)?", str(value), re.IGNORECASE))


def from_object(source: object, value: Any) -> Table:
    """A DataFrame, a list of texts or records, {id: text or record}, or {query: {document: number}}."""
    if hasattr(value, "columns") and hasattr(value, "reset_index"):
        is_ids = value.index.name is not None and value.index.name not in value.columns
        frame = (value.reset_index() if is_ids else value).astype(object)
        rows = frame.where(frame.notna(), None).to_numpy().tolist()
        cells: list[Row] = [(number, [_cell(cell) for cell in row]) for number, row in enumerate(rows, 1)]
        return Table(source, cells, [str(column) for column in frame.columns], "row")
    if isinstance(value, Mapping):
        inner = [each for each in value.values() if isinstance(each, Mapping)]
        if len(inner) == len(value) and all(_is_number(n) for each in inner for n in each.values()):
            value = [{"qid": q, "docno": d, "score": n} for q, each in value.items() for d, n in each.items()]
        else:
            value = [{"_id": k, **(v if isinstance(v, Mapping) else {"text": v})} for k, v in value.items()]
    if not isinstance(value, Iterable) or isinstance(value, str | bytes):
        raise IrgeoError(f"{source}: expected a path, a DataFrame, a list or a dictionary; got {value!r}.")
    return from_records(source, enumerate(value, 1), "record")
