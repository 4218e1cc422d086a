"""Formats that one collection has to itself: TIME's, NPL's, LISA's and CF's."""

import re
from collections.abc import Iterator, Sequence

from irgeo_core.corpus.files import File
from irgeo_core.corpus.readers.judgments import gathered
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.corpus.records import Document, Qrels, Topic, titled
from irgeo_core.support.errors import counted

_TIME_DOCUMENTS, _TIME_GAP = 423, (371, 372)

Entry = tuple[Place, str, str]


def time_entries(file: File, notes: list[str]) -> Iterator[Entry]:
    """(place, id, text) for each `*TEXT id …` or `*FIND id`."""
    entries: list[tuple[Place, str, list[str]]] = []
    for number, line in numbered_lines(file.text(notes)):
        if marker := re.match(r"\s*\*(?:TEXT|FIND)\s+(\S+)", line):
            entries.append((Place(file, number), marker[1], []))
        elif not entries:
            raise Place(file, number).error("expected `*TEXT` or `*FIND`, and an id.")
        elif line.strip() != "*STOP":
            entries[-1][2].append(line.strip())
    return ((place, key, " ".join(lines)) for place, key, lines in entries)


def npl_entries(file: File, notes: list[str]) -> Iterator[Entry]:
    """(place, id, text) for each run of lines that starts with an id and ends with `/`."""
    place, lines = Place(file, 1), list[str]()
    for number, line in [*numbered_lines(file.text(notes)), (0, "/")]:
        if line.strip() == "/":
            if lines:
                yield place, lines[0], "\n".join(lines[1:])
            lines = []
        else:
            place = place if lines else Place(file, number)
            if not lines and len(line.split()) > 1:
                raise place.error("expected an id alone on the line after a `/`.")
            lines.append(line.strip())


def npl_judgments(file: File, notes: list[str]) -> Qrels:
    entries = npl_entries(file, notes)
    return gathered(((place, (qid, docno, 1)) for place, qid, text in entries for docno in text.split()), notes)


def time_judgments(file: File, docnos: Sequence[str], notes: list[str]) -> Qrels:
    """Rows of a query and then documents' positions, counted in an original that had two documents more."""
    is_published = len(docnos) == _TIME_DOCUMENTS
    numbers = [n for n in range(1, len(docnos) + 3) if not (is_published and n in _TIME_GAP)]
    by_position = dict(zip(map(str, numbers), docnos, strict=False))
    judgments = []
    for number, line in numbered_lines(file.text(notes)):
        qid, *positions = line.split()
        if strange := [position for position in positions if position not in by_position]:
            problem = f"there is no document at position {strange[0][:20]!r}. Expected a query, then positions."
            raise Place(file, number).error(problem)
        judgments += [(Place(file, number), (qid, by_position[position], 1)) for position in positions]
    inferred = " Those above 370 are 2 too high, which was inferred from word overlap." * is_published
    notes.append(f"{file.name}: read the numbers as documents' positions, not as their labels.{inferred}")
    return gathered(judgments, notes)


def lisa_documents(file: File, notes: list[str]) -> Iterator[tuple[Place, Document]]:
    """`Document id`, a title, a blank line, an abstract, and a row of stars."""
    line, strays = 1, 0
    for block in re.split(r"(?m)^\*{10,} *$", file.text(notes)):
        before, *records = re.split(r"(?m)^Document +([0-9]+) *$", block)
        strays += len(list(numbered_lines(before)))
        for docno, text in zip(records[::2], records[1::2], strict=True):
            title, *rest = (" ".join(part.split()) for part in re.split(r"\n *\n", text.strip()))
            yield Place(file, line + before.count("\n")), titled(docno, title, "\n".join(rest))
        line += block.count("\n")
    if strays:
        notes.append(f"{file.name}: left out {counted(strays, 'line')} in no document.")


def lisa_topics(file: File, notes: list[str]) -> Iterator[tuple[Place, Topic]]:
    for found in re.finditer(r"([0-9]+) *\n([^#]*)", file.text(notes)):
        yield Place(file, int(found[1]), "query"), Topic(found[1], " ".join(found[2].split()))


def lisa_judgments(file: File, notes: list[str]) -> Qrels:
    """Numbers alone: a query, how many documents are relevant to it, and those documents."""
    numbers, qrels, at = file.text(notes).split(), {}, 0
    while at + 1 < len(numbers):
        end = at + 2 + int(numbers[at + 1])
        qrels[numbers[at]], at = dict.fromkeys(numbers[at + 2 : end], 1), end
    return qrels


def _cf_records(file: File, first: str, notes: list[str]) -> Iterator[tuple[Place, dict[str, str]]]:
    text = file.text(notes)
    for number, record in enumerate(re.split(rf"(?m)^(?={first} )", text)[1:], 1):
        parts = re.split(r"(?m)^ ?([A-Z]{2}) (?=\S| +[0-9])", record)[1:]
        fields = {tag: " ".join(value.split()) for tag, value in zip(parts[::2], parts[1::2], strict=True)}
        yield Place(file, number, "record"), fields


def cf_documents(file: File, notes: list[str]) -> Iterator[tuple[Place, Document]]:
    for place, fields in _cf_records(file, "RN", notes):
        body = "\n".join(fields[tag] for tag in ("AB", "EX", "MJ", "MN") if tag in fields)
        yield place, titled(fields["RN"], fields.get("TI", ""), body)


def cf_topics(file: File, notes: list[str]) -> Iterator[tuple[Place, Topic]]:
    """Each document has four assessors' grades as four digits, and its grade is their sum."""
    for place, fields in _cf_records(file, "QN", notes):
        pairs = re.findall(r"([0-9]+) ([0-2]{4})\b", fields.get("RD", ""))
        judged = tuple((docno, sum(map(int, grades))) for docno, grades in pairs)
        yield place, Topic(fields["QN"], fields.get("QU", ""), judged=judged)
