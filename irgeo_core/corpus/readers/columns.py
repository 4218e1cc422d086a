"""Which column of a table is which: by its usual names, or as the user names it."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile

from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.tables import Cell, Row, Table
from irgeo_core.support.errors import IrgeoError, counted, sample

Named = Mapping[str, str]
"""A column's role, such as `text`, to its name or its number from 1."""

_DOCUMENT_IDS = "docno docid documentid corpusid pid passageid"
_QUERY_IDS = "qid queryid topicid questionid queryno topicno"
_TEXTS = "text contents content body abstract passage fulltext"
# The usual names of each role, the likeliest first.
NAMES = {
    role: names.split()
    for role, names in {
        "id": f"{_DOCUMENT_IDS} id pmid uid key",
        "title": "title headline heading subject",
        "text": f"{_TEXTS} document doc article review description summary message comment",
        "category": "category categories label labels class topics topic tags",
        "split": "split",
        "query_id": f"{_QUERY_IDS} id number num",
        "query": f"query querytext question {_TEXTS} title topic",
        "description": "description desc",
        "narrative": "narrative narr",
        "lesson": "lesson",
        "relevant": "positives",
        "judged_query": f"{_QUERY_IDS} query topic",
        "judged_document": f"{_DOCUMENT_IDS} document doc did",
        "grade": "relevance rel grade label score judgment judgement relevant rating",
        "score": "score sim similarity",
        "rank": "rank",
    }.items()
}
_TITLE_ROWS = 12  # how far down a header may stand


def plain(name: Cell) -> str:
    return re.sub(r"[\W_]", "", (name or "").lower())


def check_roles(named: Named) -> None:
    if strange := [role for role in named if role not in NAMES]:
        raise IrgeoError(f"Unknown column role {strange[0]!r}. Choose from: {', '.join(NAMES)}.")


def find(header: Sequence[Cell], roles: Sequence[str], named: Named) -> dict[str, int]:
    """The column of each role that `header` has. No column serves two, and named ones go first."""
    names = [plain(name) for name in header]
    found: dict[str, int] = {}
    for role in sorted(roles, key=lambda role: role not in named):
        wanted = [plain(str(named[role]))] if role in named else NAMES[role]
        free = [at for name in wanted for at, other in enumerate(names) if other == name and at not in found.values()]
        if free:
            found[role] = free[0]
    return found


@dataclass(frozen=True)
class Layout:
    """A table's rows below its header, and the columns that were recognised."""

    table: Table
    header: list[str] | None
    rows: list[Row]
    columns: dict[str, int]

    @property
    def width(self) -> int:
        if self.header:
            return len(self.header)
        return Counter(len(row) for _, row in self.rows).most_common(1)[0][0] if self.rows else 0

    def title(self, column: int) -> str:
        return (self.header and self.header[column]) or f"column {column + 1}"

    def values(self, column: int) -> list[str]:
        return [row[column] or "" for _, row in self.rows if column < len(row)]

    def records(self, form: str) -> Iterator[tuple[Place, dict[str, Cell]]]:
        """Each row by role. `form` says what a row should look like."""
        width, last = self.width, max(self.columns.values(), default=0)
        for number, row in self.rows:
            if any(row[width:]) or len(row) <= last:
                raise self.table.place(number).error(f"the number of columns is {len(row)}, not {width}. {form}")
            yield self.table.place(number), {role: row[column] for role, column in self.columns.items()}


def _header_row(rows: list[Row], roles: Sequence[str], named: Named) -> int | None:
    """The first row that has most usual names, and at least as many cells as most rows have."""
    usual = Counter(sum(map(bool, row)) for _, row in rows[:200]).most_common(1)[0][0] if rows else 0
    counts = [len(find(row, roles, named)) * (sum(map(bool, row)) >= usual - 1) for _, row in rows[:_TITLE_ROWS]]
    if not any(counts):
        return None
    best = counts.index(max(counts))
    # One usual name may be chance: a document whose title is "Summary".
    is_data = any(re.fullmatch(r"[A-Za-z-]{0,4}[0-9.]+", cell or "") for cell in rows[best][1])
    is_late = any(sum(map(bool, row)) >= usual for _, row in rows[:best])
    return None if counts[best] == 1 and (is_data or is_late) else best


def _title_rows(rows: list[Row]) -> int:
    """Without a header: how many rows of one phrase stand above rows that all start with an id."""

    def is_phrase(row: list[Cell]) -> bool:
        return len((row[0] or "").split()) > 1 if row else False

    titles = len([*takewhile(lambda row: is_phrase(row[1]) and not any(row[1][1:]), rows[:_TITLE_ROWS])])
    below = [row for _, row in rows[titles : titles + 200]]
    return titles if below and any(below[0][1:]) and not any(map(is_phrase, below)) else 0


def note_header_rows(table: Table, left_out: int, notes: list[str]) -> None:
    if left_out:
        notes.append(f"{table.name}: left out {counted(left_out, 'row')} above the header, or repeating it.")


def lay_out(table: Table, roles: Sequence[str], named: Named, notes: list[str]) -> Layout:
    header, rows = table.header, table.rows
    if header is None and (at := _header_row(rows, roles, named)) is not None:
        written = rows[at][1]
        header, below = [cell or "" for cell in written], rows[at + 1 :]
        rows = [(number, row) for number, row in below if row != written]
        note_header_rows(table, at + len(below) - len(rows), notes)
    elif header is None and (at := _title_rows(rows)):
        notes.append(f"{table.name}: left out {counted(at, 'row')} of titles above the first id.")
        rows = rows[at:]
    layout = Layout(table, header, rows, find(header or [], roles, named))
    for role in (role for role in roles if role in named and role not in layout.columns):
        wanted = str(named[role])
        if not (re.fullmatch("[0-9]{1,5}", wanted) and 1 <= int(wanted) <= layout.width):
            have = sample(header or [cell or "" for _, row in rows[:1] for cell in row], 12)[:300]
            raise IrgeoError(f"{table.source}: there is no column {wanted!r} for {role}. The first row has: {have}")
        for other in [other for other, column in layout.columns.items() if column == int(wanted) - 1]:
            del layout.columns[other]
        layout.columns[role] = int(wanted) - 1
    return layout
