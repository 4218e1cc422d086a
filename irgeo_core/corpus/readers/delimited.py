"""CSV and TSV, with whichever separator they use."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from irgeo_core.corpus import limits
from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.tables import Table, filled_rows
from irgeo_core.corpus.readers.text import Piece, numbered_lines
from irgeo_core.support.errors import IrgeoError

_Cells = tuple[int, list[str]]


def _quoted_rows(piece: Piece, delimiter: str, file: File, is_last: bool) -> tuple[list[_Cells], Piece | None]:
    """The whole rows, and the start of one that goes on in the next piece."""
    csv.field_size_limit(max(csv.field_size_limit(), 2 * limits.DOCUMENT_CHARACTERS))
    first, text = piece
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True, skipinitialspace=True)
    rows, start = [], first
    try:
        for row in reader:
            rows.append((start, row))
            start = first + reader.line_num
    except csv.Error as error:
        if not is_last and "end of data" in str(error):
            return rows, (start, text.split("\n", start - first)[-1])
        cure = 'Put a cell that holds quotes between quotes, and double each inner one: "a ""b"" c".'
        raise Place(file, start).error(f"cannot read this row ({error}). {cure}") from error
    return rows, None


def _delimiter(text: str, usual: str) -> str:
    """The one that cuts most of the first rows, and most evenly; or else the `usual` one."""
    bare = re.sub(r'(?<![^\n\t,;| ])"[^"]*(?:""[^"]*)*"', "x", text[:200_000])
    lines = [line for _, line in numbered_lines(bare)][:50]

    def evenness(delimiter: str) -> int:
        counts = Counter(filter(None, (line.count(delimiter) for line in lines)))
        return max(counts.values(), default=0) + counts.total()

    best = max("\t;,|", key=lambda delimiter: (evenness(delimiter), delimiter == "\t", delimiter == usual))
    return best if evenness(best) > len(lines) else usual


def _unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if re.fullmatch(r'"[^"]*(?:""[^"]*)*"', cell) else cell


def _rows(piece: Piece, delimiter: str, file: File, is_last: bool) -> tuple[list[_Cells], Piece | None]:
    lines = list(numbered_lines(piece[1], piece[0])) if delimiter == "\t" else []
    # Most TSV is never quoted, and then a stray quote must not swallow the lines after it.
    if len({line.count("\t") for _, line in lines}) != 1:
        try:
            return _quoted_rows(piece, delimiter, file, is_last)
        except IrgeoError:
            if not lines:
                raise
    return [(number, [*map(_unquoted, line.split("\t"))]) for number, line in lines], None


def delimited(file: File, pieces: Iterator[Piece]) -> Iterator[Table]:
    """A table for each piece."""
    _, text = next(pieces)
    if named := re.match(r"sep=(.)\n", text):  # Excel's hint
        delimiter, text = named[1], text[named.end() - 1 :]
    else:
        delimiter = _delimiter(text, "\t" if file.path.suffix.lower() in (".tsv", ".tab") else ",")
    if delimiter in '"\n ':
        raise Place(file, 1).error("the separator must be a comma, a semicolon or a tab.")
    piece: Piece | None = 1, text
    while piece:
        following = next(pieces, None)
        rows, unfinished = _rows(piece, delimiter, file, following is None)
        yield Table(file, filled_rows(rows))
        piece = (unfinished[0], unfinished[1] + following[1]) if unfinished and following else following
