"""JSON and JSON Lines."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import chain

from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.tables import RECORD_FORM, Table, from_batches, from_object, from_records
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


def _whole(file: File, text: str, is_record: Callable[[Mapping[str, object]], bool]) -> Table:
    values = list(_json_values(file, 1, text))
    whole = values[0][1] if len(values) == 1 else None
    if isinstance(whole, dict) and not is_record(whole):
        lists = [each for each in whole.values() if isinstance(each, list)]
        return from_object(file, lists[0] if len(lists) == 1 else whole)
    return from_object(file, whole) if isinstance(whole, list) else from_records(file, values, "line")


def json_tables(
    file: File, pieces: Iterator[Piece], is_record: Callable[[Mapping[str, object]], bool]
) -> Iterator[Table]:
    """`is_record` tells by its keys whether a lone object is one record, or a mapping of many."""
    opening = next(pieces)
    if _ONE_A_LINE.match(opening[1]):
        yield from from_batches(file, (_json_values(file, *piece) for piece in chain([opening], pieces)), "line")
    else:
        yield _whole(file, "".join(text for _, text in chain([opening], pieces)), is_record)
