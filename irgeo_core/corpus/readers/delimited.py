"""CSV and TSV, with whichever separator they use."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from irgeo_core.corpus import limits
from irgeo_core.corpus.readers.reading import Reading
from irgeo_core.corpus.readers.tables import Table, filled_rows
from irgeo_core.corpus.readers.text import Piece, numbered_lines
from irgeo_core.support.errors import counted, sample

_Cells = tuple[int, list[str]]
_QUOTING = 'Put a cell that holds quotes between quotes, and double each inner one: "a ""b"" c".'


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
    return cell[1:-1].replace('""', '"') if re.fullmatch(r'"[^"]*+(?:""[^"]*+)*+"', cell) else cell


def _shape(key: str) -> str:
    """`D-17` and `D-204` have one shape."""
    return re.sub("[0-9]+", "0", key.strip())


@dataclass
class _Splitter:
    """Cuts lines into cells. Quotes group cells and lines, except where that would swallow whole rows."""

    reading: Reading
    delimiter: str
    width: int = 0
    repaired: list[int] = field(default_factory=list)

    def _literal(self, line: str) -> list[str]:
        return [*map(_unquoted, line.rstrip("\n").split(self.delimiter))]

    def _are_rows(self, lines: list[str]) -> bool:
        """Whether each of these lines is a whole row by itself."""
        if any(line.count(self.delimiter) < self.width - 1 and line.strip() for line in lines):
            return False
        rows = [self._literal(line) for line in lines if line.strip()]
        if self.width < 2 or any(any(row[self.width :]) for row in rows):
            return False
        # Prose is full of commas, so there the lines must also start with ids of one shape.
        shapes = {_shape(row[0]) for row in rows}
        return self.delimiter == "\t" or (len(rows) > 1 and len(shapes) == 1 and "0" in shapes.pop())

    def _with_inner_quotes(self, line: str) -> list[str] | None:
        """A row whose inner quotes are not doubled, as IEEE Xplore writes it: only a quote at a cell's end closes."""
        mark = re.escape(self.delimiter)
        for end in (rf"(?={mark}|$)", rf"(?={mark}(?! )|$)"):
            cell = re.compile(rf'(?:"(.*?)"{end}|(?!")([^{mark}]*))({mark}|$)')
            text, cells, at = line.rstrip(), [], 0
            while found := cell.match(text, at):
                cells.append(found[2] if found[1] is None else found[1])
                if not found[3]:
                    break
                at = found.end()
            if found and len(cells) == (self.width or len(cells)):
                return cells
        return None

    def _quoted(self, lines: list[str], at: int) -> tuple[list[str], int]:
        """The row that starts at a line, and how many lines it takes."""
        following = (lines[each] for each in range(at, len(lines)))
        reader = csv.reader(following, delimiter=self.delimiter, strict=True, skipinitialspace=True)
        return next(reader), reader.line_num

    def rows(self, piece: Piece, is_last: bool) -> tuple[list[_Cells], Piece | None]:
        """The whole rows, and the start of one that goes on in the next piece."""
        first, text = piece
        lines = io.StringIO(text).readlines()
        tabs = {line.count("\t") for line in lines if line.strip()} if self.delimiter == "\t" else set()
        if len(tabs) == 1 and tabs != {0}:  # most TSV is never quoted
            return [(number, self._literal(line)) for number, line in enumerate(lines, first)], None
        self.width = self.width or self._usual_width(lines[:200])
        rows, at = list[_Cells](), 0
        while at < len(lines):
            line, taken = lines[at], 1
            try:
                row, taken = self._quoted(lines, at) if '"' in line else (line.rstrip("\n").split(self.delimiter), 1)
                if taken > 1 and self._are_rows(lines[at : at + taken]):
                    row, taken = self._literal(line), 1
                    self.repaired.append(first + at)
            except csv.Error as error:
                is_stray = self.delimiter == "\t" and self._are_rows(lines[at : at + 3])
                if "end of data" in str(error) and not is_last and not is_stray:
                    return rows, (first + at, "".join(lines[at:]))
                mended = self._literal(line) if self.delimiter == "\t" else self._with_inner_quotes(line)
                if mended is None:
                    raise self.reading.place(first + at).error(f"cannot read this row ({error}). {_QUOTING}") from error
                row = mended
                if self.delimiter != "\t":
                    self.repaired.append(first + at)
            rows.append((first + at, row))
            at += taken
        return rows, None

    def _usual_width(self, lines: list[str]) -> int:
        """That of the first row with several cells, which is the header if there is one."""
        for line in lines:
            cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True), [])
            while cells and not cells[-1].strip() and self.delimiter == "\t":
                cells.pop()
            if sum(map(bool, cells)) > 1:
                return len(cells)
        return 0


def delimited(reading: Reading, pieces: Iterator[Piece], delimiter: str = "") -> Iterator[Table]:
    """A table for each piece."""
    csv.field_size_limit(max(csv.field_size_limit(), 2 * limits.DOCUMENT_CHARACTERS))
    _, text = next(pieces)
    if named := re.match(r"sep=(.)\n", text):  # Excel's hint
        delimiter, text = named[1], text[named.end() - 1 :]
    delimiter = delimiter or _delimiter(text, "\t" if reading.file.path.suffix.lower() in (".tsv", ".tab") else ",")
    if delimiter in '"\n ':
        raise reading.place(1).error("the separator must be a comma, a semicolon or a tab.")
    splitter = _Splitter(reading, delimiter)
    piece: Piece | None = 1, text
    while piece:
        following = next(pieces, None)
        try:
            rows, unfinished = splitter.rows(piece, following is None)
        except csv.Error as error:
            raise reading.place(piece[0]).error(f"cannot read the rows from here on ({error}).") from error
        if following is None and (lines := splitter.repaired):
            reading.note(
                f"{counted(len(lines), 'row has', 'rows have')} stray quotes, read as text: line {sample(lines)}."
            )
        if rows or not unfinished:
            yield Table(reading.file, filled_rows(rows))
        piece = (unfinished[0], unfinished[1] + following[1]) if unfinished and following else following
