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
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.errors import IrgeoError


def _quoted_rows(text: str, delimiter: str, source: object) -> Iterator[tuple[int, list[str]]]:
    csv.field_size_limit(max(csv.field_size_limit(), 2 * limits.DOCUMENT_CHARACTERS))
    reader, start = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True, skipinitialspace=True), 1
    try:
        for row in reader:
            yield start, row
            start = reader.line_num + 1
    except csv.Error as error:
        cure = 'Put a cell that holds quotes between quotes, and double each inner one: "a ""b"" c".'
        raise Place(source, start).error(f"cannot read this row ({error}). {cure}") from error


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


def delimited(file: File, text: str) -> Table:
    if named := re.match(r"sep=(.)\n", text):  # Excel's hint
        delimiter, text = named[1], text[named.end() - 1 :]
    else:
        delimiter = _delimiter(text, "\t" if file.path.suffix.lower() in (".tsv", ".tab") else ",")
    if delimiter in '"\n ':
        raise Place(file, 1).error("the separator must be a comma, a semicolon or a tab.")
    lines = list(numbered_lines(text)) if delimiter == "\t" else []
    # Most TSV is never quoted, and then a stray quote must not swallow the lines after it.
    if len({line.count("\t") for _, line in lines}) != 1:
        try:
            return Table(file, filled_rows(_quoted_rows(text, delimiter, file)))
        except IrgeoError:
            if not lines:
                raise
    return Table(file, filled_rows((number, map(_unquoted, line.split("\t"))) for number, line in lines))
