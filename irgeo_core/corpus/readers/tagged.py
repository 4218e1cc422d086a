"""Records whose lines start with tags: RIS, MEDLINE, EndNote, Web of Science and the CF collection."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from irgeo_core.corpus.readers.markup import unescaped
from irgeo_core.corpus.readers.reading import Reading
from irgeo_core.corpus.readers.tables import Table, from_stream
from irgeo_core.corpus.readers.text import numbered_lines
from irgeo_core.support.errors import counted


@dataclass(frozen=True)
class _Dialect:
    line: str
    """Matches a tag, and the start of its value."""
    starts: tuple[str, ...]
    """The tags that may begin a record. A file keeps to one."""
    end: str = ""
    between: str = r"(?!)"
    """The lines that a database puts between records."""


_DIALECTS = {
    "RIS": _Dialect(r"([A-Z][A-Z0-9])(?: {1,2}- | {1,2}-$|  -)(.*)", ("TY",), "ER", r"\s*[0-9]+\.|Link to the Ovid.*"),
    "MEDLINE": _Dialect(r"(?=[A-Z0-9 ]{4}-)([A-Z][A-Z0-9]+) *-(.*)", ("PMID", "UI"), between=r"<[0-9]+>"),
    "EndNote": _Dialect(r"(%[A-Z0-9@!#$&*+<=>?^~(\[])(?: |$)(.*)", ("%0",)),
    "Web of Science": _Dialect(r"([A-Z][A-Z0-9])(?: |$)(.*)", ("PT",), "ER", r"(EF)?FN .*|VR .*|EF"),
    "CF": _Dialect(r" ?(PN|RN|AN|AU|TI|SO|MJ|MN|AB|EX|RF|CT|QN|QU|NR|RD) (.*)", ("PN", "QN")),
}
_PASTED = str.maketrans("\u00a0–—", " --")  # what a mail or word processor makes of the marks after a tag
_INLINE_TAG = re.compile(r"(?i)</?(?:jats:)?(?:i|b|u|em|strong|sub|sup|inf|italic|bold|sc|scp)>")
_BLOCK_TAG = re.compile(r"(?i)</?(?:jats:[\w-]+|p|br|div|h[1-6])(?: [^<>]{0,200})?/?>")
FORMATS = tuple(_DIALECTS)


def _readable(text: str) -> str:
    """Publishers leave their markup in titles and abstracts, as in CO<inf>2</inf>."""
    if "</" in text:
        text = _BLOCK_TAG.sub(" ", _INLINE_TAG.sub("", text))
    return " ".join((unescaped(text) if "&" in text else text).split())


def _records(reading: Reading) -> Iterator[tuple[int, dict[str, str]]]:
    """A line without a tag continues the field above it, and a tag that is repeated adds to its field."""
    dialect = _DIALECTS[reading.format]
    tagged, between = re.compile(dialect.line), re.compile(dialect.between)
    fields: dict[str, list[str]] = {}
    start, tag, strays, starts = 0, "", 0, dialect.starts

    def finished() -> Iterator[tuple[int, dict[str, str]]]:
        if fields:
            yield start, {name: _readable(" ".join(lines)) for name, lines in fields.items()}
        fields.clear()

    for first, text in reading.pieces():
        for number, line in numbered_lines(text, first):
            found = tagged.match(line) or tagged.match(line[:6].translate(_PASTED) + line[6:])
            if found and found[1] == dialect.end:
                yield from finished()
                # Where files were joined end to end, the next record may start on this very line.
                if not (found := tagged.match(line := found[2].strip())):
                    continue
            # Where records have an end of their own, their first tag may come in any place.
            if found and dialect.end and not between.fullmatch(line.rstrip()):
                if not fields or (found[1] in starts and found[1] in fields):
                    yield from finished()
                    start = number
            elif found and found[1] in starts:
                yield from finished()
                start, starts = number, (found[1],)
            elif not fields:
                if not between.fullmatch(line.rstrip()):
                    strays += 1
                continue
            if found:
                tag = found[1]
                fields.setdefault(tag, []).append(found[2])
            elif not between.fullmatch(line.rstrip()) or dialect.end:
                fields[tag].append(line)
    if fields and dialect.end:
        reading.note(f"the last record has no {dialect.end}, so the file may be cut short.")
    yield from finished()
    if strays:
        reading.note(f"left out {counted(strays, 'line')} in no record.")


def tables(reading: Reading) -> Iterator[Table]:
    return from_stream(reading.source, _records(reading))
