"""Relevance judgments: TREC's four columns, BEIR's three, and SMART's two forms."""

import csv
import re
from pathlib import Path

from irgeo_core.corpus.readers.text import at_line, numbered_lines, read_text, unique
from irgeo_core.corpus.records import Qrels
from irgeo_core.errors import IrgeoError

_FORMS = "Expected `query 0 document grade`, or `query document grade`."
_GRADE = re.compile(r"[+-]?[0-9]{1,6}(\.0*)?")
_CRANFIELD_GAINS = {1: 4, 2: 3, 3: 2, 4: 1, -1: 0}
_HEADERS = {
    "query": {"queryid", "qid", "query", "topic", "topicid"},
    "document": {"corpusid", "docid", "docno", "documentid", "document", "doc"},
    "grade": {"score", "relevance", "rel", "grade", "label"},
}

Row = tuple[int, list[str]]


def _rows(text: str) -> list[Row]:
    lines = list(numbered_lines(text))
    for delimiter in "\t,;":
        if lines and lines[-1][1].count(delimiter) >= 2 and lines[0][1].count(delimiter) >= 2:
            cells = ((n, next(csv.reader([line[:10000]], delimiter=delimiter))) for n, line in lines)
            rows = [(number, [cell.strip() for cell in row if cell.strip()]) for number, row in cells]
            rows = [row for row in rows if row[1]]
            if delimiter != "\t" or not rows or " " not in rows[-1][1][0]:
                return rows
    return [(number, line.split()) for number, line in lines]


def _named_columns(header: list[str]) -> list[int] | None:
    names = [re.sub(r"[^a-z]", "", cell.lower()) for cell in header]
    found = [[at for at, name in enumerate(names) if name in known] for known in _HEADERS.values()]
    return [places[0] for places in found] if all(found) else None


def _is_pair_list(rows: list[Row]) -> bool:
    """SMART's `query document 0 0`, which TREC's form would read as nothing but irrelevant rows."""
    zeros = all(len(row) == 4 and not (row[2] + row[3]).strip("0.") for _, row in rows)
    return zeros and any(row[1] not in ("0", "Q0") for _, row in rows)


def read_qrels(path: Path, notes: list[str]) -> Qrels:
    rows = _rows(read_text(path, notes))
    width = len(rows[0][1]) if rows else 0
    columns = _named_columns(rows[0][1]) if rows else None
    has_header = columns is not None
    rows = rows[has_header:]
    if not rows:
        raise IrgeoError(f"{path}: there are no judgments in this file. {_FORMS}")
    if not has_header and _is_pair_list(rows):
        rows, width = [(number, [row[0], row[1], "1"]) for number, row in rows], 3
        notes.append(f"{path.name}: read rows as `query document 0 0`, each one a relevant pair.")
    columns = columns or {3: [0, 1, 2], 4: [0, 2, 3]}.get(width)

    judgments = []
    for number, row in rows:
        if columns is None or len(row) != width:
            raise at_line(path, number, f"the number of columns is {len(row)}. {_FORMS}")
        qid, docno, grade = (row[column] for column in columns)
        if not _GRADE.fullmatch(grade):
            raise at_line(path, number, f"the grade {grade[:20]!r} is not a whole number. {_FORMS}")
        judgments.append((number, f"{qid} / {docno}", (qid, docno, int(float(grade)))))

    grades = {grade for _, _, (_, _, grade) in judgments}
    gains = {}
    looks_like_cranfield = grades == _CRANFIELD_GAINS.keys() or path.name.lower().startswith("cranqrel")
    if width == 3 and not has_header and looks_like_cranfield and grades <= _CRANFIELD_GAINS.keys():
        gains = _CRANFIELD_GAINS
        notes.append(f"{path.name}: read Cranfield's codes 1 (best) to 4 as grades 4 to 1, and -1 as 0.")
    qrels: Qrels = {}
    for qid, docno, code in unique(judgments, path, "the judgment of", notes):
        qrels.setdefault(qid, {})[docno] = gains.get(code, code)
    return qrels
