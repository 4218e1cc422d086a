"""Documents and queries from tables."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate, count
from statistics import median

from irgeo_core.corpus.readers.columns import Layout, Named, find, lay_out, note_header_rows
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.tables import Cell, Table
from irgeo_core.corpus.records import Document, Topic, titled
from irgeo_core.support.errors import IrgeoError, sample

_FORM = "Expected an id and a text; put a text that holds the separator between quotes."


def _has_unknown_header(layout: Layout) -> bool:
    """Whether the first row stands out, like `nr;inhalt` above numbers and sentences."""
    (_, first), *rest = layout.rows[:200]
    if not rest or any(not cell or len(cell.split()) > 2 or re.search("[0-9]", cell) for cell in first):
        return False
    columns = [[row[at] or "" for _, row in rest if at < len(row)] or [""] for at in range(len(first))]
    return any(
        all(re.search("[0-9]", cell) for cell in column) or median(len(cell.split()) for cell in column) >= 6
        for column in columns
    )


def _are_codes(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells) and all(re.fullmatch(r"[\w-]*[0-9][\w-]*", cell) for cell in cells)


def _guess_by_content(layout: Layout, key: str, text: str, title: str | None, notes: list[str]) -> Layout:
    """Without a usual name, the longest column is the text, and the first or last is the id if it can be one."""
    if layout.header is None and _has_unknown_header(layout):
        layout = replace(layout, header=[cell or "" for cell in layout.rows[0][1]], rows=layout.rows[1:])
    columns = dict(layout.columns)
    free = [at for at in range(layout.width) if at not in columns.values() and any(layout.values(at))]
    is_headless = layout.header is None and len(free) > 1
    if key not in columns and free and (text in columns or len(free) > 1):
        ids = layout.values(free[0])
        if all(len(each.split()) == 1 for each in ids) and (is_headless or len(set(ids)) == len(ids)):
            columns[key] = free.pop(0)
        elif is_headless and _are_codes(layout.values(free[-1])):
            columns[key] = free.pop()
    wordy = [at for at in free if any(re.search(r"[^\W\d]", cell) for cell in layout.values(at))]
    if text not in columns and wordy:
        longest = max(wordy, key=lambda at: sum(map(len, layout.values(at))))
        if title not in columns or median(len(cell.split()) for cell in layout.values(longest)) >= 6:
            columns[text] = longest
    if title and title not in columns and is_headless and columns.get(text, 0) - 1 in free:
        columns[title] = columns[text] - 1
    if guessed := [f"{layout.title(at)} as {role}" for role, at in columns.items() if role not in layout.columns]:
        notes.append(f"{layout.table.name}: took {', '.join(guessed)}. To change that, name the columns.")
    return replace(layout, columns=columns)


def _continued(layout: Layout, table: Table, roles: tuple[str, ...], named: Named, notes: list[str]) -> Layout:
    """The same columns for a later piece of the file. A field that no record had so far can join them."""
    if table.header is None:
        rows = [(number, row) for number, row in table.rows if row != layout.header]
        note_header_rows(table, len(table.rows) - len(rows), notes)
        return replace(layout, rows=rows)
    columns = layout.columns
    found = find(table.header, roles, named).items()
    joining = {role: at for role, at in found if role != roles[0] and at not in columns.values()}
    return Layout(table, table.header, table.rows, joining | columns)


def _records(
    tables: Iterator[Table], roles: tuple[str, ...], named: Named, notes: list[str]
) -> Iterator[tuple[Place, str, dict[str, Cell]]]:
    """(place, id, the cells by role), for `roles` that start with the id's and the text's."""
    key, text = roles[:2]
    table = next(tables)
    layout = lay_out(table, roles, named, notes)
    if not layout.rows:
        raise IrgeoError(f"{table.source}: there are no rows. {_FORM}")
    layout = _guess_by_content(layout, key, text, "title" if "title" in roles else None, notes)
    if not {text, "title", "description"} & layout.columns.keys():
        raise IrgeoError(f"{table.source}: found no column of text. Name it, as in --column {text}=NAME.")
    if key not in layout.columns and layout.width > 1:
        notes.append(f"{table.name}: found no ids, so the rows are numbered from 1.")
    unused: dict[int, str] = {}
    numbers = count(1)
    for piece in accumulate(tables, partial(_continued, roles=roles, named=named, notes=notes), initial=layout):
        free = (at for at in range(piece.width) if at not in piece.columns.values())
        unused |= {at: piece.title(at) for at in free if any(piece.values(at))}
        for place, cells in piece.records(_FORM):
            if not (identifier := cells.get(key, str(next(numbers)))):
                raise place.error("the id is missing or null. Give each row one.")
            yield place, identifier, cells
    if unused:
        notes.append(f"{table.name}: left out {sample(unused.values(), 8)}.")


def documents(tables: Iterator[Table], named: Named, notes: list[str]) -> Iterator[tuple[Place, Document]]:
    for place, docno, cells in _records(tables, ("id", "text", "title", "category", "split"), named, notes):
        document = titled(docno, cells.get("title") or "", cells.get("text") or "")
        if cells.get("category") or cells.get("split"):
            categories = tuple(filter(None, map(str.strip, re.split(r"[\n;|]", cells.get("category") or ""))))
            document = replace(document, categories=categories, split=(cells.get("split") or "").lower())
        yield place, document


def topics(table: Table, named: Named, notes: list[str]) -> Iterator[tuple[Place, Topic]]:
    roles = ("query_id", "query", "description", "narrative", "lesson", "relevant")
    for place, qid, cells in _records(iter([table]), roles, named, notes):
        if cells.get("query") is None and cells.get("description") is None:
            raise place.error('the text is missing or null. Each query needs one, as in {"_id": "1", "text": "…"}.')
        query, description, narrative, lesson, relevant = (cells.get(role) or "" for role in roles[1:])
        pairs = re.findall(r"'id': '(.*?)', 'score': '([0-9]+)'", relevant)
        yield place, Topic(qid, query, description, narrative, lesson, tuple((d, int(grade)) for d, grade in pairs))
