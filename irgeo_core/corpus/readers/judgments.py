"""Relevance judgments: TREC's four columns, BEIR's three, SMART's two forms, and tables with a header."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from irgeo_core.corpus.readers.columns import Layout, Named, lay_out
from irgeo_core.corpus.readers.places import Place, unique
from irgeo_core.corpus.readers.tables import Cell, Table
from irgeo_core.corpus.records import Qrels
from irgeo_core.support.errors import IrgeoError

ROLES = ("judged_query", "judged_document", "grade")
_FORMS = "Expected `query 0 document grade`, or `query document grade`."
_CRANFIELD_GAINS = {1: 4, 2: 3, 3: 2, 4: 1, -1: 0}
_WORDS = {"true": "1", "false": "0", "yes": "1", "no": "0"}
_LARGEST_GRADE = 10_000  # trec_eval keeps a counter for each grade up to the largest

Judgment = tuple[str, str, int]


def gathered(judgments: Iterable[tuple[Place, Judgment]], notes: list[str]) -> Qrels:
    qrels: Qrels = {}
    for qid, docno, grade in unique(judgments, lambda row: f"the judgment of {row[0]} / {row[1]}", notes):
        qrels.setdefault(qid, {})[docno] = grade
    return qrels


def _grade(written: Cell, place: Place) -> int:
    text = unicodedata.normalize("NFKC", written or "").lower()
    try:
        grade = float(_WORDS.get(text, text))
    except ValueError:
        grade = 0.5
    if not grade.is_integer() or abs(grade) > _LARGEST_GRADE:
        raise place.error(f"the grade {(written or '')[:20]!r} is not a small whole number. {_FORMS}")
    return int(grade)


def _by_position(layout: Layout, notes: list[str]) -> Layout:
    """The columns of a file with no header."""
    width = layout.width
    zeros = width == 4 and not "".join(layout.values(2) + layout.values(3)).strip("0.")
    # TREC's form would read SMART's `query document 0 0` as nothing but irrelevant rows.
    if width == 2 or (zeros and set(layout.values(1)) - {"0", "Q0"}):
        notes.append(f"{layout.table.name}: read rows as `query document{' 0 0' * zeros}`, each one a relevant pair.")
        return replace(layout, columns={"judged_query": 0, "judged_document": 1})
    if width not in (3, 4):
        raise layout.table.place(layout.rows[0][0]).error(f"the number of columns is {width}. {_FORMS}")
    return replace(layout, columns=dict(zip(ROLES, (0, width - 2, width - 1), strict=True)))


def read(table: Table, named: Named, notes: list[str]) -> Qrels:
    layout = lay_out(table, ROLES, named, notes)
    if not layout.rows:
        raise IrgeoError(f"{table.source}: there are no judgments here. {_FORMS}")
    if not layout.columns and layout.header is None:
        layout = _by_position(layout, notes)
    elif missing := [role for role in ROLES[: 2 if layout.width == 2 else 3] if role not in layout.columns]:
        raise IrgeoError(f"{table.source}: found no column for {missing[0]}. Name it: --column {missing[0]}=NAME.")
    elif layout.width == 2:
        notes.append(f"{table.name}: there are no grades, so each row is a relevant pair.")

    judgments = []
    for place, cells in layout.records(_FORMS):
        qid, docno = cells["judged_query"], cells["judged_document"]
        if not qid or not docno:
            raise place.error(f"an id is missing. {_FORMS}")
        judgments.append((place, (qid, docno, _grade(cells.get("grade", "1"), place))))

    grades = {grade for _, (_, _, grade) in judgments}
    is_cranfield = grades == _CRANFIELD_GAINS.keys() or "cranqrel" in table.name.lower()
    if layout.width == 3 and layout.header is None and is_cranfield and grades <= _CRANFIELD_GAINS.keys():
        judgments = [(place, (qid, docno, _CRANFIELD_GAINS[code])) for place, (qid, docno, code) in judgments]
        notes.append(f"{table.name}: read Cranfield's codes 1 (best) to 4 as grades 4 to 1, and -1 as 0.")
    return gathered(judgments, notes)


def format_qrels(qrels: Qrels) -> str:
    """TREC's four columns, with tabs, so that an id may hold a space."""
    return "".join(f"{qid}\t0\t{docno}\t{grade}\n" for qid, row in qrels.items() for docno, grade in row.items())
