"""Relevance judgments: TREC's four columns, BEIR's three, SMART's two forms, tables with a header, and lists."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import replace

from irgeo_core.corpus.readers import pairs
from irgeo_core.corpus.readers.columns import Layout, find, lay_out
from irgeo_core.corpus.readers.places import Place, unique
from irgeo_core.corpus.readers.reading import Reading
from irgeo_core.corpus.readers.tables import Cell, ListCell, Row, Table, cell
from irgeo_core.corpus.records import Qrels
from irgeo_core.support.errors import IrgeoError

ROLES = ("judged_query", "judged_document", "grade")
_FORMS = "Expected `query 0 document grade`, or `query document grade`."
_IS_RUN = "This looks like a run, not like judgments: check the order of the files."
_CRANFIELD_GAINS = {1: 4, 2: 3, 3: 2, 4: 1, -1: 0}
_OHSUMED_ROW = re.compile(r"([0-9]+) ([0-9]+) [0-9]+ ([dpn])(?: [dpn]){0,2}")
_OHSUMED_GRADES = {"d": "2", "p": "1", "n": "0"}  # definitely, possibly and not relevant
_WORDS = {"true": "1", "false": "0", "yes": "1", "no": "0"}
_LARGEST_GRADE = 10_000  # trec_eval keeps a counter for each grade up to the largest

Judgment = tuple[str, str, int]


def gathered(judgments: Iterable[tuple[Place, Judgment]], notes: list[str]) -> Qrels:
    qrels: Qrels = {}
    for qid, docno, grade in unique(judgments, lambda row: f"the judgment of {row[0]} / {row[1]}", notes):
        qrels.setdefault(qid, {})[docno] = grade
    return qrels


def _grade(written: Cell, place: Place) -> int:
    """A whole number, a word like `yes`, or NTCIR's L0, L1, L2."""
    text = unicodedata.normalize("NFKC", written or "").lower()
    grade = pairs.number(_WORDS.get(text, text).removeprefix("l"))
    if grade is None or not grade.is_integer() or abs(grade) > _LARGEST_GRADE:
        advice = _FORMS if grade is None else f"{_FORMS} If these are a run's scores, check the order of the files."
        raise place.error(f"the grade {(written or '')[:20]!r} is not a small whole number. {advice}")
    return int(grade)


def _listed(item: object, place: Place) -> tuple[str, int]:
    if not isinstance(item, Mapping):
        return cell(item) or "", 1
    cells = [cell(value) for value in item.values()]
    found = find([str(name) for name in item], ("id", "grade"), {})
    if "id" not in found:
        raise place.error('a relevant document has no id. Expected a list like [{"id": "7", "score": 1}].')
    return cells[found["id"][0]] or "", _grade(cells[found["grade"][0]], place) if "grade" in found else 1


def listed_judgments(listed: Cell, place: Place) -> tuple[tuple[str, int], ...]:
    """(document, grade) from a field of a query: ids, records with an id and a score, or {id: grade}."""
    if isinstance(listed, ListCell) and isinstance(listed.original, Mapping):
        return tuple((cell(docno) or "", _grade(cell(grade), place)) for docno, grade in listed.original.items())
    if isinstance(listed, ListCell) and isinstance(listed.original, Iterable):
        return tuple(_listed(item, place) for item in listed.original)
    return tuple((docno, 1) for docno in re.findall(r"""[^\s,;|\[\]'"]+""", listed or ""))


def summed_judgments(listed: Iterable[tuple[str, int]], place: Place) -> tuple[tuple[str, int], ...]:
    """CF follows each document by four assessors' grades as four digits. Its grade is their sum."""
    words = [word for word, _ in listed]
    if len(words) % 2 or not all(re.fullmatch("[0-9]{4}", word) for word in words[1::2]):
        raise place.error("expected each document in RD to have four digits after it, as in `139 1222`.")
    return tuple((docno, sum(map(int, digits))) for docno, digits in zip(words[::2], words[1::2], strict=True))


def _by_position(reading: Reading, layout: Layout) -> Layout:
    """The columns of a file with no header."""
    width, (first, row) = layout.width, layout.rows[0]
    zeros = width == 4 and not "".join(layout.values(2) + layout.values(3)).strip("0.")
    has_iteration = set(layout.values(1)) <= {"0", "Q0"}
    # TREC's form would read SMART's `query document 0 0` as nothing but irrelevant rows.
    if width == 2 or (zeros and not has_iteration):
        reading.note(f"read rows as `query document{' 0 0' if zeros else ''}`, each one a relevant pair.")
        columns = [0, 1]
    elif width == 5 and not has_iteration and all(0 < (pairs.number(each) or 0) <= 1 for each in layout.values(4)):
        reading.guess("read rows as the Million Query track's `query document grade method probability`.")
        columns = [0, 1, 2]
    elif pairs.starts_with_index(layout) and (width == 4 or set(layout.values(2)) <= {"0", "Q0"}):
        reading.guess("left out the first column, which counts the rows as pandas' index does.")
        columns = [1, width - 2, width - 1]
    elif width in (3, 4):
        columns = [0, width - 2, width - 1]
    else:
        advice = _IS_RUN if re.fullmatch(pairs.TREC_RUN, " ".join(each or "" for each in row)) else ""
        raise layout.table.place(first).error(f"the number of columns is {width}. {_FORMS} {advice}".strip())
    reading.evidence.append(f"it has {width} columns and no header")
    return replace(layout, columns={role: (at,) for role, at in zip(ROLES, columns, strict=False)})


def _from_ohsumed(reading: Reading, table: Table) -> Table:
    """OHSUMED's `judged` has a query, a document's two ids, and a letter from each of up to three assessors."""
    if not table.rows or not _OHSUMED_ROW.fullmatch(" ".join(filter(None, table.rows[0][1]))):
        return table
    graded: list[Row] = []
    for number, row in table.rows:
        if not (found := _OHSUMED_ROW.fullmatch(" ".join(filter(None, row)))):
            raise table.place(number).error("expected OHSUMED's `query UI number`, and then d, p or n.")
        graded.append((number, [found[1], found[2], _OHSUMED_GRADES[found[3]]]))
    reading.note("read OHSUMED's first judgment of each pair: d as 2, p as 1 and n as 0.")
    return replace(table, rows=graded)


def _choose_columns(reading: Reading, table: Table) -> Layout:
    layout = lay_out(reading, table, ROLES)
    if not layout.rows:
        raise IrgeoError(f"{table.source}: there are no judgments here. {_FORMS}")
    if layout.header is None and not layout.columns.keys() >= set(ROLES[:2]):
        usual = _by_position(reading, layout).columns
        return replace(layout, columns=usual | layout.columns)
    has_no_grades = layout.width == 2 or "grade" in reading.named
    if missing := [role for role in ROLES[: 2 if has_no_grades else 3] if role not in layout.columns]:
        advice = f" {_IS_RUN}" if find(layout.header or [], ["rank"], {}) else ""
        raise IrgeoError(
            f"{table.source}: found no column for {missing[0]}. Name it: --column {missing[0]}=NAME.{advice}"
        )
    if "grade" not in layout.columns:
        reading.note("there are no grades, so each row is a relevant pair.")
    if layout.header:
        reading.leave_out([layout.title(at) for at in layout.free if len(set(layout.values(at))) > 1], "column")
    return layout


def _warn_of_ranking(reading: Reading, judgments: list[Judgment]) -> None:
    groups = pairs.by_query((qid, str(grade)) for qid, _, grade in judgments)
    longest = max(map(len, groups))
    is_counted = pairs.are_ranks(groups) and (longest > 2 or (longest > 1 and groups[0][0] == 1 and len(groups) > 1))
    if is_counted or (longest >= 10 and all(len(set(group)) == len(group) for group in groups)):
        reading.guess(f"no query has the same grade twice, as if these were ranks or scores. {_IS_RUN}")


def _several(docno: str) -> list[str]:
    """The ids in a cell like `d2, d9`, which must all look alike, since one id may hold spaces or commas."""
    ids = re.findall(r"""[^\s,;|\[\]'"]+""", docno)
    shapes = {re.sub("[0-9]+", "0", each) for each in ids}
    return ids if len(ids) > 1 and len(shapes) == 1 and "0" in shapes.pop() else [docno]


def _graded(docno: str, grade: Cell, has_grades: bool, place: Place) -> list[tuple[str, int]]:
    """(document, grade) for a row, which may list several documents."""
    if not isinstance(docno, ListCell):
        return [(each, _grade(grade, place)) for each in ([docno] if has_grades else _several(docno))]
    listed = listed_judgments(docno, place)
    if not has_grades:
        return list(listed)
    grades = grade.split("\n") if isinstance(grade, ListCell) else [grade] * len(listed)
    if len(grades) != len(listed):
        raise place.error("the lists of documents and of grades differ in length.")
    return [(each, _grade(written, place)) for (each, _), written in zip(listed, grades, strict=True)]


def read(reading: Reading, table: Table) -> Qrels:
    layout = _choose_columns(reading, _from_ohsumed(reading, table))
    reading.fields |= layout.titles()
    judgments: list[tuple[Place, Judgment]] = []
    for place, cells in layout.records(_FORMS):
        qid, docno = cells["judged_query"], cells["judged_document"]
        if not qid or not docno:
            raise place.error(f"an id is missing. {_FORMS}")
        graded = _graded(docno, cells.get("grade", "1"), "grade" in cells, place)
        judgments += [(place, (qid, *pair)) for pair in graded]
    if len(judgments) > len(layout.rows):
        reading.note("read a cell with several ids as a list of documents.")

    grades = {grade for _, (_, _, grade) in judgments}
    is_cranfield = grades == _CRANFIELD_GAINS.keys() or "cranqrel" in table.name.lower()
    if layout.width == 3 and layout.header is None and is_cranfield and grades <= _CRANFIELD_GAINS.keys():
        judgments = [(place, (qid, docno, _CRANFIELD_GAINS[code])) for place, (qid, docno, code) in judgments]
        reading.note("read Cranfield's codes 1 (best) to 4 as grades 4 to 1, and -1 as 0.")
    else:
        _warn_of_ranking(reading, [judgment for _, judgment in judgments])
    return gathered(judgments, reading.notes)


def format_qrels(qrels: Qrels) -> str:
    """TREC's four columns, with tabs, so that an id may hold a space."""
    return "".join(f"{qid}\t0\t{docno}\t{grade}\n" for qid, row in qrels.items() for docno, grade in row.items())
