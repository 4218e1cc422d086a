"""Tables from Python objects, and from JSON that has the same shapes."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from irgeo_core.corpus.readers.columns import find
from irgeo_core.corpus.readers.tables import Row, Table, cell, from_records, is_missing
from irgeo_core.support.errors import IrgeoError, sample

PAIR_ROLES = ("judgments", "run")
_COLUMN_ROLES = ("id", "text", "title", "query_id", "query", "judged_query", "judged_document")
_LIST_NAMES = {
    "documents": ("documents", "docs", "corpus", "passages", "items", "results", "data"),
    "queries": ("queries",),
}
FROM_ONE = "numbered the rows from 1, though pandas counts them from 0. To choose the ids, add a column docno or qid."


def _is_number(value: object) -> bool:
    return bool(re.fullmatch(r"-?[0-9.]+(e[-+]?[0-9]+)?|true|false", str(value), re.IGNORECASE))


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple | set | frozenset) or getattr(value, "ndim", 0) == 1


def _is_code(value: object) -> bool:
    return len(str(value).split()) == 1 and bool(re.search("[0-9]", str(value)))


def _from_rows(source: object, header: Iterable[object], rows: Iterable[Any], labels: Iterable[object] | None) -> Table:
    cells: list[Row] = [(number, [cell(value) for value in row]) for number, row in enumerate(rows, 1)]
    names = None if labels is None else [cell(label) or "" for label in labels]
    if names and not len(set(names) - {""}) == len(names) == len(cells):
        names = None
    return Table(source, cells, [cell(name) or "" for name in header], "row", names)


def _from_frame(source: object, frame: Any) -> Table:
    names = frame.index.names
    if all(name is not None and name not in frame.columns for name in names):
        frame = frame.reset_index()
    is_plain = frame.index.tolist() == list(range(len(frame))) or frame.index.nlevels > 1
    table = _from_rows(
        source, frame.columns, frame.astype(object).to_numpy().tolist(), None if is_plain else frame.index
    )
    return table if table.labels else replace(table, remark=FROM_ONE)


def _by_columns(source: object, value: Mapping[Any, Any]) -> Table | None:
    """What pandas' `to_json` and `to_dict` give by default and as "split" or "table", or {column: values}."""
    if value.keys() == {"schema", "data"} and isinstance(value["data"], list):
        return from_records(source, enumerate(value["data"], 1), "record")
    if _is_list(value.get("columns")) and _is_list(rows := value.get("data", 0)) and all(map(_is_list, rows)):
        labels = value.get("index")
        return _from_rows(source, value["columns"], rows, labels if _is_list(labels) else None)
    if value.keys() == {"name", "index", "data"} and _is_list(value["index"]) and _is_list(value["data"]):  # a Series
        return _from_rows(source, ["text"], zip(value["data"]), value["index"])
    columns = list(value.values())
    has_names = len(value) < 1000 and bool(find([str(name) for name in value], _COLUMN_ROLES, {}))
    if has_names and all(map(_is_list, columns)) and len(set(map(len, columns))) == 1:
        holds_records = all(isinstance(item, Mapping) for column in columns for item in column)
        return None if holds_records else _from_rows(source, value, zip(*columns, strict=True), None)
    if columns and len(columns) < 1000 and all(isinstance(column, Mapping) for column in columns):
        labels = list(dict.fromkeys(label for column in columns for label in column))
        is_counted = labels == [str(number) for number in range(len(labels))]
        has_words = not all(_is_number(item) for column in columns for item in column.values())
        is_records = bool(find([str(label) for label in labels[:100]], _COLUMN_ROLES, {}))
        is_full = 2 * sum(map(len, columns)) > len(columns) * len(labels)
        if is_full and not is_records and (has_names or (is_counted and has_words)):
            return _from_rows(source, value, ([column.get(label) for column in columns] for label in labels), labels)
    return None


def _pairs(source: object, value: Mapping[Any, Any], role: str) -> Table | None:
    """{query: {document: number}} or {query: [documents]}. With no role to go by, the documents must look like ids."""
    inner = list(value.values())
    if not inner or role in ("documents", "queries"):
        return None
    if all(isinstance(each, Mapping) and all(map(_is_number, each.values())) for each in inner):
        rows = [(qid, docno, number) for qid, each in value.items() for docno, number in each.items()]
        table = _from_rows(source, ("qid", "docno", "score"), rows, None)
    elif not any(isinstance(each, Mapping) for each in inner):
        listed = [(qid, item) for qid, each in value.items() for item in (each if _is_list(each) else [each])]
        if role not in PAIR_ROLES and not all(map(_is_list, inner)):
            return None
        if all(isinstance(item, Mapping) for _, item in listed):
            if role not in PAIR_ROLES or (
                len(value) == 1 and find(list(listed[0][1] if listed else ()), ["query_id"], {})
            ):
                return None
            records = ({"qid": qid, **item} for qid, item in listed)
            return from_records(source, enumerate(records, 1), "record")
        if all(_is_list(item) and len(item) == 2 for _, item in listed):
            table = _from_rows(source, ("qid", "docno", "score"), ((qid, *item) for qid, item in listed), None)
        else:
            table = _from_rows(source, ("qid", "docno"), listed, None)
    else:
        return None
    return table if role in PAIR_ROLES or all(_is_code(row[1]) for _, row in table.rows[:100]) else None


def _by_id(source: object, value: Mapping[Any, Any]) -> Table:
    """{id: text, tokens or record}. A record's own id goes before its key."""
    records = [each if isinstance(each, Mapping) else {"text": _joined(each)} for each in value.values()]
    table = from_records(source, enumerate(records, 1), "record")
    keys = [cell(key) or "" for key in value]
    if find(table.header or [], ("id", "query_id"), {}):
        return replace(table, labels=keys)
    rows: list[Row] = [(number, [key, *row]) for key, (number, row) in zip(keys, table.rows, strict=True)]
    return replace(table, header=["_id", *(table.header or ())], rows=rows)


def _joined(value: Any) -> Any:
    return " ".join(map(str, value)) if _is_list(value) else value


def _are_tokens(items: list[Any]) -> bool:
    """Whether these lists are the words of whole texts, as gensim and bm25s take them, and not rows of a table."""
    lists = [item for item in items if not is_missing(item)]
    if not lists or not all(_is_list(item) and not hasattr(item, "_asdict") for item in lists):
        return False
    words = [word for item in lists[:200] for word in item]
    if not words or not all(isinstance(word, str) for word in words):
        return False
    phrases = sum(len(word.split()) > 1 for word in words)
    if len({len(item) for item in lists}) > 1:
        return phrases < len(words) / 4
    firsts = [next(iter(item)) for item in lists]
    is_row = len(lists[0]) in (2, 3) and (isinstance(lists[0], tuple) or all(map(_is_code, firsts[1:] or firsts)))
    return phrases <= len(words) / 50 and not (is_row and len(set(firsts)) == len(firsts))


def _record_lists(value: Mapping[Any, Any], depth: int = 3) -> Iterator[tuple[str, list[Any]]]:
    """Lists of records beside what is said about them, as in {"total": 2, "response": {"docs": […]}}."""
    for key, each in value.items():
        if isinstance(each, list) and each and all(isinstance(item, Mapping) for item in each):
            yield str(key), each
        elif isinstance(each, Mapping) and depth and not find([*map(str, each)][:1000], ("id", "text", "title"), {}):
            yield from _record_lists(each, depth - 1)


def _from_mapping(source: object, value: Mapping[Any, Any], role: str) -> Table:
    if table := _by_columns(source, value) or _pairs(source, value, role):
        return table
    lists = list(_record_lists(value))
    if len(lists) > 1:
        if len(chosen := [each for each in lists if each[0].lower() in _LIST_NAMES.get(role, ())]) != 1:
            names = sample(key for key, _ in lists)
            raise IrgeoError(f"{source}: it holds several lists of records ({names}). Save one in a file of its own.")
        lists = chosen
    texts = [(str(key), each) for key, each in value.items() if isinstance(each, list)]
    if not lists and len(texts) == 1 and not all(isinstance(item, str) and " " not in item for item in texts[0][1]):
        lists = texts
    if not lists:
        return _by_id(source, value)
    ((key, items),) = lists
    beside = [str(other)[:40] for other in value if other != key]
    remark = f"read the list {key[:40]}, and nothing else of {sample(beside)}." if beside else ""
    return replace(from_object(source, items, role), remark=remark)


def from_object(source: object, value: Any, role: str = "") -> Table:
    """A DataFrame or Series, a list of texts, records or tokens, or a dictionary. `role` settles what a list means."""
    if hasattr(value, "to_frame") and hasattr(value, "reset_index") and not hasattr(value, "columns"):
        value = value.to_frame("score" if role in PAIR_ROLES else "text")
    if hasattr(value, "columns") and hasattr(value, "reset_index"):
        return _from_frame(source, value)
    if isinstance(value, Mapping):
        return _from_mapping(source, value, role)
    if isinstance(getattr(value, "vocab", None), Mapping) and hasattr(value, "ids"):  # what bm25s.tokenize returns
        words = {number: word for word, number in value.vocab.items()}
        value = [" ".join(words[number] for number in numbers) for numbers in value.ids]
    if not isinstance(value, Iterable) or isinstance(value, str | bytes):
        raise IrgeoError(f"{source}: expected a path, a DataFrame, a list or a dictionary; got {value!r}.")
    items = list(value)
    if role not in PAIR_ROLES and _are_tokens(items):
        table = from_records(source, enumerate(map(_joined, items), 1), "record")
        return replace(table, remark="read each list as the words of one text.")
    return from_records(source, enumerate(items, 1), "record")
