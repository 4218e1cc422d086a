"""Formats that one collection has to itself: TIME's, NPL's and LISA's."""

import re
from collections.abc import Iterator, Sequence

from irgeo_core.corpus.readers.judgments import gathered
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.reading import Reading
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.corpus.records import Document, Qrels, titled
from irgeo_core.support.errors import counted

_TIME_DOCUMENTS, _TIME_GAP = 423, (371, 372)

Entry = tuple[Place, str, str]
"""A place, an id and a text."""


def time_entries(reading: Reading) -> Iterator[Entry]:
    """One for each `*TEXT id …` or `*FIND id`."""
    entries: list[tuple[Place, str, list[str]]] = []
    for number, line in numbered_lines(reading.text()):
        if marker := re.match(r"\s*\*(?:TEXT|FIND)\s+(\S+)", line):
            entries.append((reading.place(number), marker[1], []))
        elif not entries:
            raise reading.place(number).error("expected `*TEXT` or `*FIND`, and an id.")
        elif line.strip() != "*STOP":
            entries[-1][2].append(line.strip())
    return ((place, key, " ".join(lines)) for place, key, lines in entries)


def time_judgments(reading: Reading, docnos: Sequence[str]) -> Qrels:
    """Rows of a query and then documents' positions, counted in an original that had two documents more."""
    is_published = len(docnos) == _TIME_DOCUMENTS
    numbers = [n for n in range(1, len(docnos) + 3) if not (is_published and n in _TIME_GAP)]
    by_position = dict(zip(map(str, numbers), docnos, strict=False))
    judgments = []
    for number, line in numbered_lines(reading.text()):
        qid, *positions = line.split()
        if strange := [position for position in positions if position not in by_position]:
            problem = f"there is no document at position {strange[0][:20]!r}. Expected a query, then positions."
            raise reading.place(number).error(problem)
        judgments += [(reading.place(number), (qid, by_position[position], 1)) for position in positions]
    inferred = " Those above 370 are 2 too high, which was inferred from word overlap." if is_published else ""
    reading.note(f"read the numbers as documents' positions, not as their labels.{inferred}")
    return gathered(judgments, reading.notes)


def npl_entries(reading: Reading) -> Iterator[Entry]:
    """One for each run of lines that starts with an id and ends with `/`."""
    place, lines = reading.place(1), list[str]()
    for number, line in [*numbered_lines(reading.text()), (0, "/")]:
        if line.strip() == "/":
            if lines:
                yield place, lines[0], "\n".join(lines[1:])
            lines = []
        else:
            place = place if lines else reading.place(number)
            if not lines and len(line.split()) > 1:
                raise place.error("expected an id alone on the line after a `/`.")
            lines.append(line.strip())


def npl_judgments(reading: Reading) -> Qrels:
    entries = npl_entries(reading)
    return gathered(((place, (qid, docno, 1)) for place, qid, text in entries for docno in text.split()), reading.notes)


def lisa_documents(reading: Reading) -> Iterator[tuple[Place, Document]]:
    """`Document id`, a title, a blank line, an abstract, and a row of stars."""
    line, strays = 1, 0
    for block in re.split(r"(?m)^\*{10,} *$", reading.text()):
        before, *records = re.split(r"(?m)^Document +([0-9]+) *$", block)
        strays += len(list(numbered_lines(before)))
        place = reading.place(line + before.count("\n"))
        for docno, text in zip(records[::2], records[1::2], strict=True):
            title, *rest = (" ".join(part.split()) for part in re.split(r"\n *\n", text.strip()))
            yield place, titled(docno, title, "\n".join(rest))
        line += block.count("\n")
    if strays:
        reading.note(f"left out {counted(strays, 'line')} in no document.")


def lisa_entries(reading: Reading) -> Iterator[Entry]:
    """One for each query: an id on a line of its own, and a text that ends with `#`."""
    line = 1
    for block in re.split(r"(?m)#(?= *$)", reading.text()):
        if lines := list(numbered_lines(block, line)):
            (number, qid), *rest = lines
            if not qid.strip().isdigit():
                raise reading.place(number).error("expected a query's number alone on the line after a `#`.")
            yield reading.place(number), qid.strip(), " ".join(word for _, text in rest for word in text.split())
        line += block.count("\n")


def lisa_judgments(reading: Reading) -> Qrels:
    """A query, how many documents are relevant to it, and those documents. LISA.REL has words between them."""
    lines = numbered_lines(reading.text())
    numbers = [(line, word) for line, text in lines for word in re.findall(r"(?<![-0-9])[0-9]+", text)]
    judgments, at = [], 0
    while at < len(numbers):
        (line, qid), count = numbers[at], "".join(word for _, word in numbers[at + 1 : at + 2])
        if not 0 < len(count) < 9 or (end := at + 2 + int(count)) > len(numbers):
            raise reading.place(line).error("expected a query, a count, and that many documents.")
        judgments += [(reading.place(line), (qid, docno, 1)) for line, docno in numbers[at + 2 : end]]
        at = end
    return gathered(judgments, reading.notes)
