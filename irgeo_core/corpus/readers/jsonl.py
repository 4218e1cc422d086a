"""JSON Lines, as BEIR and Pyserini write them."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from irgeo_core.corpus.readers.text import at_line, numbered_lines, unique
from irgeo_core.corpus.records import Document, Topic

_IDS = ("_id", "id", "docno", "docid", "doc_id", "qid", "query_id")
_TEXTS = ("text", "contents", "query")
_FORM = 'Each line should look like {"_id": "1", "text": "…"}.'


def is_jsonl(text: str) -> bool:
    return text[:5000].lstrip().startswith("{")


def _clean(value: object) -> str:
    """Text that can be written out again: JSON admits lone surrogates, and UTF-8 does not."""
    return value.encode("utf-8", "replace").decode().strip() if isinstance(value, str) else ""


def _records(text: str, path: Path) -> Iterator[tuple[int, str, str, dict[str, Any]]]:
    """(line, id, text, the other fields). Numbers stay as they are written: `1e5` is not 100000."""
    for number, line in numbered_lines(text):
        try:
            row = json.loads(line, parse_int=str, parse_float=str, strict=False)
        except (json.JSONDecodeError, RecursionError) as error:
            raise at_line(path, number, f"this is not valid JSON. {_FORM}") from error
        if not isinstance(row, dict):
            raise at_line(path, number, f"this is not a JSON object. {_FORM}")
        row = {name.strip().lower(): value for name, value in row.items()}
        key = _clean(next((row[name] for name in _IDS if name in row), None))
        body = next((row[name] for name in _TEXTS if name in row), None)
        if not key or not isinstance(body, str):
            raise at_line(path, number, f"the {'text' if key else 'id'} is missing or null. {_FORM}")
        metadata = row["metadata"] if isinstance(row.get("metadata"), dict) else {}
        yield number, key, _clean(body), metadata | row


def read_documents(text: str, path: Path, notes: list[str]) -> list[Document]:
    def document(key: str, body: str, fields: dict[str, Any]) -> Document:
        title, category = _clean(fields.get("title")), _clean(fields.get("category"))
        return Document(key, f"{title}\n{body}".strip(), title, (category,) if category else ())

    rows = ((line, key, document(key, body, fields)) for line, key, body, fields in _records(text, path))
    return unique(rows, path, "document", notes)


def read_topics(text: str, path: Path, notes: list[str]) -> list[Topic]:
    rows = (
        (line, key, Topic(key, body, lesson=_clean(fields.get("lesson"))))
        for line, key, body, fields in _records(text, path)
    )
    return unique(rows, path, "query", notes)
