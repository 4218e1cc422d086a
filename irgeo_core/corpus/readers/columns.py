"""Which column of a table is which: by its usual names, or as the user names it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from irgeo_core.corpus.readers.names import NAMES, Export, export_of, plain
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.reading import NO_COLUMN, Named, Reading
from irgeo_core.corpus.readers.tables import METADATA, Cell, Row, Table
from irgeo_core.support.errors import IrgeoError, counted, sample

Columns = dict[str, tuple[int, ...]]
"""A role to its columns. Only a text is made of several; any other role takes the first that is filled."""
_JOINED = ("text", "query", "description", "narrative")
_ALL_NAMES = frozenset(name for names in NAMES.values() for name in names)
_TITLE_ROWS = 12  # how far down a header may stand


def check_roles(named: Named) -> None:
    if strange := [role for role in named if role not in NAMES]:
        raise IrgeoError(f"Unknown column role {strange[0]!r}. Choose from: {', '.join(NAMES)}.")


def matches(header: Sequence[Cell], wanted: Sequence[str]) -> list[int]:
    """The columns that have one of the `wanted` names, likeliest first. Those inside `metadata` come last."""
    names = [plain(name) for name in header]
    inner = [plain(name.removeprefix(METADATA)) if name and name.startswith(METADATA) else "" for name in header]
    return list(dict.fromkeys(level.index(name) for level in (names, inner) for name in wanted if name in level))


def _named_columns(header: Sequence[Cell], written: str) -> tuple[int, ...]:
    """Empty unless each part of `a+b` is a column."""
    for parts in ([written], written.split("+")):
        found = [matches(header, [plain(part)])[:1] if plain(part) else [] for part in parts]
        if all(found):
            return tuple(column for (column,) in found)
    return ()


def find(header: Sequence[Cell], roles: Sequence[str], named: Named, export: Export | None = None) -> Columns:
    """The columns of each role that `header` has. No column serves two, and named ones go first."""
    found: Columns = {}
    if (
        not named
        and not export
        and _ALL_NAMES.isdisjoint(plain(name and name.removeprefix(METADATA)) for name in header)
    ):
        return found  # most rows that are tried as a header end here
    for role in sorted(roles, key=lambda role: role not in named):
        if role in named:
            columns = _named_columns(header, str(named[role]))
        else:
            taken = {at for each in found.values() for at in each}
            wanted = export.fields.get(role, "").split() if export else NAMES[role]
            columns = tuple(at for at in matches(header, wanted) if at not in taken)
            if not (export and (export.is_exact or role == "text")):
                columns = columns[:1]
        if columns:
            found[role] = columns
    return found


@dataclass(frozen=True)
class Layout:
    """A table's rows below its header, and the columns that were recognised."""

    table: Table
    header: list[str] | None
    rows: list[Row]
    columns: Columns
    export: Export | None = None

    @cached_property
    def width(self) -> int:
        if self.header:
            return len(self.header)
        return Counter(len(row) for _, row in self.rows).most_common(1)[0][0] if self.rows else 0

    @property
    def free(self) -> list[int]:
        """The columns that hold something and have no role."""
        used = {at for columns in self.columns.values() for at in columns}
        unused = (at for at in range(self.width) if at not in used)
        return [at for at in unused if any(at < len(row) and row[at] for _, row in self.rows)]

    def title(self, column: int) -> str:
        return (self.header and self.header[column]) or f"column {column + 1}"

    def titles(self) -> dict[str, str]:
        """Each role's columns, as people would name them."""
        return {
            role: (" + " if role in _JOINED else " or ").join(map(self.title, columns))
            for role, columns in self.columns.items()
        }

    def values(self, column: int) -> list[str]:
        return [row[column] or "" for _, row in self.rows if column < len(row)]

    def records(self, form: str) -> Iterator[tuple[Place, dict[str, Cell]]]:
        """Each row by role. `form` says what a row should look like."""
        width, last = self.width, max(map(max, self.columns.values()), default=0)
        firsts = [(role, columns[0]) for role, columns in self.columns.items()]
        several = [(role, columns) for role, columns in self.columns.items() if len(columns) > 1]
        for number, row in self.rows:
            if any(row[width:]) or len(row) <= last:
                raise self.table.place(number).error(f"the number of columns is {len(row)}, not {width}. {form}")
            cells = {role: row[column] for role, column in firsts}
            for role, columns in several:
                filled = list(dict.fromkeys(filter(None, (row[column] for column in columns))))
                cells[role] = "\n".join(filled if role in _JOINED else filled[:1])
            yield self.table.place(number), cells


def _header_row(rows: list[Row], roles: Sequence[str], named: Named) -> int | None:
    """The first row that has most usual names, and at least as many cells as most rows have."""
    opening = [row for _, row in rows[:_TITLE_ROWS]]
    if known := [at for at, row in enumerate(opening) if "text" in roles and export_of(row)]:
        return known[0]
    usual = Counter(sum(map(bool, row)) for _, row in rows[:200]).most_common(1)[0][0] if rows else 0
    counts = [len(find(row, roles, named)) if sum(map(bool, row)) >= usual - 1 else 0 for row in opening]
    if not any(counts):
        return None
    best = counts.index(max(counts))
    # One usual name may be chance: a document whose title is "Summary".
    is_data = any(re.fullmatch(r"[A-Za-z-]{0,4}[0-9.]+", cell or "") for cell in opening[best])
    is_late = any(sum(map(bool, row)) >= usual for row in opening[:best])
    return None if counts[best] == 1 and (is_data or is_late) else best


def _title_rows(rows: list[Row]) -> int:
    """Without a header: how many rows of one phrase stand above rows that all start with an id."""

    def is_phrase(row: list[Cell]) -> bool:
        return len((row[0] or "").split()) > 1 if row else False

    titles = len([*takewhile(lambda row: is_phrase(row[1]) and not any(row[1][1:]), rows[:_TITLE_ROWS])])
    below = [row for _, row in rows[titles : titles + 200]]
    return titles if below and any(below[0][1:]) and not any(map(is_phrase, below)) else 0


def _counts_columns(rows: list[Row]) -> bool:
    """Whether the first row is 0, 1, 2 above rows with words, as pandas heads columns that have no names."""
    if len(rows) < 2:
        return False
    first = [cell for cell in rows[0][1] if cell]
    if not first or first != [str(at) for at in range(len(first))] or len(rows[0][1]) < 2:
        return False
    return all(any(re.search(r"[^\W\d]", cell or "") for cell in row) for _, row in rows[1:200])


def note_header_rows(reading: Reading, left_out: int) -> None:
    if left_out:
        reading.note(f"left out {counted(left_out, 'row')} above the header, or repeating it.")


def _by_number(layout: Layout, role: str, wanted: str) -> None:
    numbers = wanted.split("+")
    if not all(re.fullmatch("[0-9]{1,5}", number) and 1 <= int(number) <= layout.width for number in numbers):
        have = sample(layout.header or [cell or "" for _, row in layout.rows[:1] for cell in row], 12)[:300]
        raise IrgeoError(f"{layout.table.source}: there is no column {wanted!r} for {role}. The first row has: {have}")
    chosen = tuple(int(number) - 1 for number in numbers)
    for other in [other for other, columns in layout.columns.items() if set(columns) & set(chosen)]:
        del layout.columns[other]
    layout.columns[role] = chosen


def lay_out(reading: Reading, table: Table, roles: Sequence[str]) -> Layout:
    header, rows, named = table.header, table.rows, reading.named
    if header is None and _counts_columns(rows):
        reading.note("left out the first row, which only numbers the columns.")
        rows = rows[1:]
    if header is None and (at := _header_row(rows, roles, named)) is not None:
        written = rows[at][1]
        header, below = [cell or "" for cell in written], rows[at + 1 :]
        rows = [(number, row) for number, row in below if row != written]
        note_header_rows(reading, at + len(below) - len(rows))
    elif header is None and (at := _title_rows(rows)):
        reading.note(f"left out {counted(at, 'row')} of titles above the first id.")
        rows = rows[at:]
    export = export_of(header or [], reading.format)
    if export and roles[0] not in export.fields:
        export = None
    layout = Layout(table, header, rows, find(header or [], roles, named, export), export)
    for role in roles:
        if role in named and role not in layout.columns and str(named[role]).lower() != NO_COLUMN:
            _by_number(layout, role, str(named[role]))
    if chosen := [role for role in roles if role in named]:
        reading.evidence.append(f"you named the {' and '.join(chosen)}")
    if export and export.is_exact:
        reading.evidence.append(f"it has the fields of {export.name}")
    elif layout.columns.keys() - named.keys():
        reading.evidence.append("its fields have usual names")
    return layout
