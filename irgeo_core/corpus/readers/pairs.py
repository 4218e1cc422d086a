"""What judgments and runs share: rows of a query and a document, and numbers that tell which of the two they are."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from irgeo_core.corpus.readers.columns import Layout
from irgeo_core.corpus.readers.delimited import delimited
from irgeo_core.corpus.readers.reading import Reading
from irgeo_core.corpus.readers.tables import Table
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.support.errors import counted, sample

NUMBER = r"[-+]?[0-9.,]+(?:[eE][-+]?[0-9]+)?"
GRADE = r"L?-?[0-9]{1,2}(?:\.0*)?"
TREC_RUN = rf"\S+ \S+ \S+ [0-9]+ {NUMBER} \S+"
_SPACED_ROW = re.compile(
    rf"\S+ (?:(?:Q0|0) )?\S+ {GRADE}|\S+ (?:Q0|q0|0) \S+ [0-9]+ {NUMBER} \S+|[0-9]+ {NUMBER}(?: \S+)?(?: {NUMBER})+"
)
_COMMENT = re.compile(r"(?m)^[ \t]*+(?:#|<SYSDESC>).*")  # an NTCIR run starts with its system's description


def number(written: str | None) -> float | None:
    """With a decimal point or a decimal comma."""
    try:
        value = float((written or "").replace(",", "."))
    except ValueError:
        return None
    return value if value == value else None


def by_query(rows: Iterable[tuple[str | None, str | None]]) -> list[list[float]]:
    """From (query, cell): each query's numbers in the file's order, or nothing if a cell is no number."""
    groups = defaultdict(list)
    for qid, written in rows:
        if (value := number(written)) is None:
            return []
        groups[qid].append(value)
    return list(groups.values())


def are_ranks(groups: Sequence[list[float]]) -> bool:
    """Whether each query's numbers count up from 0 or from 1."""
    start = groups[0][0] if groups else None
    return start in (0, 1) and all(group == list(range(int(start), int(start) + len(group))) for group in groups)


def are_scores(groups: Sequence[list[float]]) -> bool:
    return any(not value.is_integer() for group in groups for value in group)


def are_falling(groups: Sequence[list[float]]) -> bool:
    return all(one >= next_one for group in groups for one, next_one in pairwise(group))


def starts_with_index(layout: Layout) -> bool:
    """Whether the first column counts the rows from 0, and the second has queries where TREC's form has a constant."""
    counts = all(each == str(at) for at, each in enumerate(layout.values(0)))
    return counts and layout.width > 3 and len(set(layout.values(1))) > 1


def _without_comments(reading: Reading, text: str) -> str:
    """As in trec_eval 10, a line that starts with # is a comment, unless all do."""
    bare = _COMMENT.sub("", text)
    if len(bare) == len(text) or not bare.strip():
        return text
    comments = [(line, content) for line, content in numbered_lines(text) if _COMMENT.match(content)]
    reading.left_out.append(counted(len(comments), "comment"))
    if rows := [line for line, content in comments if _SPACED_ROW.fullmatch(" ".join(content.split()))]:
        reading.note(f"left out {counted(len(rows), 'line')} starting with # as comments: line {sample(rows)}.")
    return bare


def _delimiter(lines: list[str], is_csv: bool) -> str | None:
    """A tab, nothing to have it guessed, or None for any white space."""
    has_few_spaces = all(re.sub(" ?[,;] ?", ",", " ".join(line.split())).count(" ") < 2 for line in lines)
    if (is_csv or has_few_spaces) and all(re.search("[,;]", line) and "\t" not in line for line in lines[-5:]):
        return ""
    # Tabs alone let an id hold spaces. But some files mix the two, and then a row makes sense only by both.
    is_mixed = any(
        len(line.split()) != len(line.split("\t")) and _SPACED_ROW.fullmatch(" ".join(line.split()))
        for line in lines[1:] or lines
    )
    return "\t" if not is_mixed and any("\t" in line for line in lines) else None


def text_table(reading: Reading) -> Table:
    """Rows whose columns are parted by commas, tabs or any white space."""
    text = _without_comments(reading, reading.text())
    opening = [line.strip() for _, line in numbered_lines(text[:32_768])]
    opening = opening[:-1] or opening if len(text) > 32_768 else opening
    delimiter = _delimiter(opening, reading.file.path.suffix.lower() == ".csv")
    if delimiter is None:
        return Table(reading.file, [(line, [*content.split()]) for line, content in numbered_lines(text)])
    table = next(delimited(reading, iter([(1, text)]), delimiter))
    for _, row in table.rows:
        while not row[-1]:  # a separator at the end of a line begins no column
            row.pop()
    return table
