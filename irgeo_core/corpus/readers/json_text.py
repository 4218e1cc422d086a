"""JSON and JSON Lines."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import chain, islice

from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers.columns import find
from irgeo_core.corpus.readers.names import plain
from irgeo_core.corpus.readers.objects import from_object
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.reading import Named, Reading
from irgeo_core.corpus.readers.tables import RECORD_FORM, Table, from_batches, from_records, lone_record
from irgeo_core.corpus.readers.text import Piece

_VISIBLE = re.compile(r"\S")
_ONE_A_LINE = re.compile(r"\s*\{.*\}[ \t]*\n\s*\{")


def _json_values(file: File, line: int, text: str) -> Iterator[tuple[int, object]]:
    """Each value of JSON or JSON Lines, with its line. Numbers stay as they are written: `1e5` is not 100000."""

    def once_each(pairs: list[tuple[str, object]]) -> dict[str, object]:
        if len(fields := dict(pairs)) < len(pairs):
            twice = Counter(key for key, _ in pairs).most_common(1)[0][0]
            if any(value != fields[key] for key, value in pairs):
                raise Place(file, line).error(f"the key {twice!r} stands twice in one object. Keep only one.")
        return fields

    decoder = json.JSONDecoder(parse_int=str, parse_float=str, strict=False, object_pairs_hook=once_each)
    start, end = 0, 0
    while found := _VISIBLE.search(text, end):
        line, start = line + text.count("\n", start, found.start()), found.start()
        try:
            value, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            where = error.lineno if start == 0 and text[0] == "[" else line
            raise Place(file, where).error(f"this is not valid JSON ({error.msg}). {RECORD_FORM}") from error
        except RecursionError as error:
            raise Place(file, line).error(f"the JSON nests too deep. {RECORD_FORM}") from error
        yield line, value


def _is_record(fields: Mapping[str, object], named: Named) -> bool:
    """Whether a lone object is one record, and not a mapping of many."""
    keys = [key for key, value in islice(fields.items(), 1000) if not isinstance(value, list | dict)]
    found = find(keys, ("id", "text", "query_id", *named), named)
    holds_records = any(isinstance(value, list) and value and isinstance(value[0], dict) for value in fields.values())
    return bool(found) and not (holds_records and [plain(keys[at]) for at, *_ in found.values()] == ["description"])


def _whole(reading: Reading, text: str) -> Table:
    file = reading.file
    values = list(_json_values(file, 1, text))
    whole = values[0][1] if len(values) == 1 else None
    if isinstance(whole, list) or (isinstance(whole, dict) and not _is_record(whole, reading.named)):
        return from_object(file, whole, reading.role)
    if whole is not None:
        return lone_record(from_records(file, values, "line"))
    if values and all(isinstance(value, list) for _, value in values):
        return from_object(file, [value for _, value in values], reading.role)
    return from_records(file, values, "line")


def json_tables(reading: Reading, pieces: Iterator[Piece]) -> Iterator[Table]:
    file, opening = reading.file, next(pieces)
    if _ONE_A_LINE.match(opening[1]):
        yield from from_batches(file, (_json_values(file, *piece) for piece in chain([opening], pieces)), "line")
    else:
        yield _whole(reading, "".join(text for _, text in chain([opening], pieces)))
