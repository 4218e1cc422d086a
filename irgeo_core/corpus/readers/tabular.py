"""Documents and queries from tables."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import accumulate
from statistics import median

from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers.columns import Layout, find, lay_out, matches, note_header_rows
from irgeo_core.corpus.readers.judgments import listed_judgments
from irgeo_core.corpus.readers.names import NAMES, NEVER_TEXT, plain
from irgeo_core.corpus.readers.objects import FROM_ONE
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.reading import NUMBERED, Reading
from irgeo_core.corpus.readers.tables import METADATA, Cell, Table
from irgeo_core.corpus.records import Document, Topic, titled
from irgeo_core.support.errors import IrgeoError, counted, sample

_FORM = "Expected an id and a text; put a text that holds the separator between quotes."
_NO_ABSTRACT = "[No abstract available]"  # what Scopus writes in an empty cell
_STORED_INDEX = "indexlevel0"  # what pandas calls an index without a name in Parquet
_ADDRESS = re.compile(r"https?://\S+")
Record = tuple[Place, str, dict[str, Cell]]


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
    return len(set(cells)) == len(cells) and all(re.fullmatch(r"(?=\D*[0-9])[\w-]++", cell) for cell in cells)


def _finest_id(reading: Reading, layout: Layout, key: str) -> Layout:
    """Of several ids, the one that tells the rows apart: a passage's, and not its document's."""
    header = layout.header or []
    rivals = [at for at in matches(header, NAMES[key]) if not header[at].startswith(METADATA)]
    if key in reading.named or key not in layout.columns or len(rivals) < 2:
        return layout
    is_passages = plain(layout.titles().get("text")) == "passage"
    is_beir = re.search(r"(^|/)(corpus|queries)\b[^/]*(/|\.jsonl|\.parquet)", layout.table.name)

    def merit(at: int) -> tuple[int, bool]:
        is_usual = (is_passages and plain(header[at]) in ("pid", "passageid")) or (is_beir and header[at] == "_id")
        return len(set(layout.values(at)) - {""}), bool(is_usual)

    best = max(rivals, key=merit)
    if best != rivals[0]:
        reading.guess(f"took {header[best]} as the id, not {header[rivals[0]]}. To change that: --column {key}=NAME.")
    return replace(layout, columns=layout.columns | {key: (best,)})


def _guess_id(layout: Layout, free: list[int], is_queries: bool) -> int | None:
    """The first column, or the last, if it can be one."""
    if len(free) > 1 and plain(layout.title(free[0])) in ("rank", "score", "cites", "year"):
        free = free[1:]
    ids = layout.values(free[0])
    is_headless = layout.header is None and len(free) > 1
    stored = [at for at in free if plain(layout.title(at)) == _STORED_INDEX]
    if stored and not _are_codes(ids):
        return stored[0]
    if all(len(each.split()) == 1 for each in ids) and (is_headless or len(set(ids)) == len(ids)):
        return free[0]
    if is_headless and _are_codes(layout.values(free[-1])):
        return free[-1]
    # An id may be a few words, such as the title of a Wikipedia page, where it stands before a longer text.
    is_short = sum(map(len, ids)) < sum(map(len, layout.values(free[-1]))) and len(set(ids)) == len(ids)
    return free[0] if is_headless and is_queries and len(free) == 2 and is_short else None


def _guess_by_content(reading: Reading, layout: Layout, roles: tuple[str, ...]) -> Layout:
    """Without a usual name, the longest column is the text."""
    key, text = roles[:2]
    if layout.header is None and _has_unknown_header(layout):
        layout = replace(layout, header=[cell or "" for cell in layout.rows[0][1]], rows=layout.rows[1:])
    columns, free = dict(layout.columns), layout.free
    is_headless = layout.header is None and len(free) > 1
    # Labels that are numbers may be no more than the rows' order, so a column of ids goes before them.
    has_ids = key in columns or key in reading.named or not all(map(str.isdigit, layout.table.labels or ()))
    can_spare_one = len(free) > 1 or (free and text in columns)
    if not has_ids and can_spare_one and (at := _guess_id(layout, free, reading.role == "queries")) is not None:
        columns[key] = (at,)
        free.remove(at)
    wordy = [
        at
        for at in free
        if not NEVER_TEXT.search(plain(layout.title(at))) or (len(free) == 1 and "title" not in columns)
        if any(re.search(r"[^\W\d]", cell) and not _ADDRESS.fullmatch(cell) for cell in layout.values(at))
    ]
    if text not in columns and text not in reading.named and wordy:
        longest = max(wordy, key=lambda at: sum(map(len, layout.values(at))))
        if "title" not in columns or median(len(cell.split()) for cell in layout.values(longest)) >= 6:
            columns[text] = (longest,)
    lacks_title = "title" in roles and "title" not in {*columns, *reading.named}
    if lacks_title and is_headless and text in columns and (before := columns[text][0] - 1) in free:
        columns["title"] = (before,)
    if guessed := [f"{layout.title(at[0])} as {role}" for role, at in columns.items() if role not in layout.columns]:
        sentence = f"took {', '.join(guessed)}. To change that, name the columns: --column ROLE=NAME."
        if layout.header is None and layout.width == 2 and columns == {key: (0,), text: (1,)}:
            reading.evidence.append("each row is an id and a text")  # the usual form of MS MARCO and many others
            reading.note(sentence)
        else:
            reading.guess(sentence)
    return replace(layout, columns=columns)


def _continued(layout: Layout, table: Table, reading: Reading, roles: tuple[str, ...]) -> Layout:
    """The same columns for a later piece of the file. A field that no record had so far can join them."""
    if table.header is None:
        rows = [(number, row) for number, row in table.rows if row != layout.header]
        note_header_rows(reading, len(table.rows) - len(rows))
        return replace(layout, rows=rows)
    found = find(table.header, roles, reading.named, layout.export)
    if layout.export and layout.export.is_exact:
        return Layout(table, table.header, table.rows, layout.columns | found, layout.export)
    used = {at for columns in layout.columns.values() for at in columns}
    joining = {role: columns for role, columns in found.items() if role != roles[0] and not used & set(columns)}
    if layout.export and set(layout.columns.get("text", ())) <= set(found.get("text", ())) != set():
        return Layout(
            table, table.header, table.rows, joining | layout.columns | {"text": found["text"]}, layout.export
        )
    return Layout(table, table.header, table.rows, joining | layout.columns, layout.export)


def _opening(reading: Reading, table: Table, roles: tuple[str, ...]) -> Layout:
    """The columns, as the first piece of the file shows them."""
    layout = lay_out(reading, table, roles)
    if not layout.rows:
        raise IrgeoError(f"{table.source}: there are no rows. {_FORM}")
    if not (layout.export and layout.export.is_exact):
        layout = _guess_by_content(reading, _finest_id(reading, layout, roles[0]), roles)
    if not {roles[1], "title", "description"} & layout.columns.keys():
        among = f" among {sample(layout.header, 12)[:300]}" if layout.header else ""
        raise IrgeoError(f"{table.source}: found no column of text{among}. Name it, as in --column {roles[1]}=NAME.")
    if table.remark and table.remark != FROM_ONE:
        reading.guess(table.remark)
    return layout


def _own_ids(reading: Reading, layout: Layout, key: str) -> Iterator[str]:
    """Ids for rows that have none in a column."""
    if layout.table.labels and key not in reading.named:
        is_file = isinstance(reading.source, File) and layout.table.labels == [reading.source.stem]
        reading.fields[key] = "the file's name" if is_file else "the index"
        if not is_file:
            reading.note("took the index as the ids.")
        return iter(layout.table.labels)
    reading.fields[key] = NUMBERED
    if layout.table.remark == FROM_ONE:
        reading.note(FROM_ONE)
    elif layout.width > 1:
        reading.note("found no ids, so the rows are numbered from 1, and on from one file to the next.")
    return iter(reading.ids.number, None)


def _records(reading: Reading, tables: Iterator[Table], roles: tuple[str, ...]) -> Iterator[Record]:
    """(place, id, the cells by role), for `roles` that start with the id's and the text's."""
    key = roles[0]
    layout = _opening(reading, next(tables), roles)
    own_ids = iter(reading.ids.number, None) if key in layout.columns else _own_ids(reading, layout, key)
    # A database's export is not the user's to mend, so there a missing or shared id is no error.
    is_lenient = bool(layout.export and layout.export.is_exact) and key not in reading.named
    unused, mended = dict[int, str](), list[str]()
    for piece in accumulate(tables, partial(_continued, reading=reading, roles=roles), initial=layout):
        reading.fields |= piece.titles()
        unused |= {at: piece.title(at) for at in piece.free}
        for place, cells in piece.records(_FORM):
            identifier = written = cells.get(key)
            if is_lenient:
                identifier = reading.ids.distinct(written or next(own_ids), (cells.get("title"), cells.get(roles[1])))
                if identifier != written and key in piece.columns:
                    mended.append(identifier)
            elif key not in cells:
                identifier = next(own_ids)
            if not identifier:
                raise place.error("the id is missing or null. Give each row one.")
            yield place, identifier, cells
    if mended:
        how_many = counted(len(mended), "record has", "records have")
        reading.note(f"{how_many} no {reading.fields[key]} of its own, and got a new id: {sample(mended)}.")
    reading.leave_out(unused.values(), "column" if reading.format in ("CSV or TSV", "xlsx", "Parquet") else "field")


def documents(reading: Reading, tables: Iterator[Table]) -> Iterator[tuple[Place, Document]]:
    bare = 0
    for place, docno, cells in _records(reading, tables, ("id", "text", "title", "category", "split")):
        title, text = cells.get("title") or "", cells.get("text") or ""
        document = titled(docno, title, "" if text == _NO_ABSTRACT else text)
        if title and document.text == title:
            bare += 1
        if cells.get("category") or cells.get("split"):
            categories = tuple(filter(None, map(str.strip, re.split(r"[\n;|]", cells.get("category") or ""))))
            document = replace(document, categories=categories, split=(cells.get("split") or "").lower())
        yield place, document
    if bare:
        reading.note(f"{counted(bare, 'document has', 'documents have')} a title alone.")


def _topic(place: Place, qid: str, cells: Mapping[str, Cell]) -> Topic:
    if cells.get("query") is None and cells.get("description") is None:
        raise place.error('the text is missing or null. Each query needs one, as in {"_id": "1", "text": "…"}.')
    query, description, narrative, lesson = (
        str(cells.get(role) or "") for role in ("query", "description", "narrative", "lesson")
    )
    return Topic(qid, query, description, narrative, lesson, listed_judgments(cells.get("relevant"), place))


def topics(reading: Reading, tables: Iterator[Table]) -> Iterator[tuple[Place, Topic]]:
    roles = ("query_id", "query", "description", "narrative", "lesson", "relevant")
    return ((place, _topic(place, qid, cells)) for place, qid, cells in _records(reading, tables, roles))
