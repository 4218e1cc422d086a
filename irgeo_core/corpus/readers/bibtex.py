"""BibTeX, with its LaTeX turned into plain text."""

import logging
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from irgeo_core.corpus.readers.reading import Reading
from irgeo_core.corpus.readers.tables import Table, from_stream
from irgeo_core.support.errors import counted, sample

_ACCENT = r"""\\(?:[`'^"~=.]|[cvuHkrdb](?![a-zA-Z])) ?(?:\{\\?[a-zA-Z]\}|\\[ij](?![a-zA-Z]) ?|[a-zA-Z])"""
_LETTER = r"\\(?:ss|[aA][aeAE]|[oO][eE]?|[lLij])(?![a-zA-Z]) ?"  # the space only ends the name
_MARKUP = re.compile(rf"{_ACCENT}|{_LETTER}|\\[a-zA-Z]{{1,30}}|\\.|[{{}}$~]")
_LONGEST_JOIN = 1000
_READ = ("title", "abstract")
_OWN_MEANINGS = {"{": "", "}": "", "$": "", "~": " ", r"\url": "", r"\textless": "<", r"\textgreater": ">"}

for _library in ("bibtexparser", "pylatexenc"):  # what matters of their complaints becomes a note
    logging.getLogger(_library).addHandler(logging.NullHandler())


@lru_cache(4096)
def _meaning(markup: str) -> str:
    """One command at a time, since abstracts hold % and $ that would make a whole one lose its rest."""
    from pylatexenc.latex2text import LatexNodes2Text

    if markup in _OWN_MEANINGS:
        return _OWN_MEANINGS[markup]
    try:
        return str(LatexNodes2Text().latex_to_text(markup, tolerant_parsing=True)).replace("%s", "")
    except Exception:  # a command that wants arguments, such as \href
        return ""


def _plain(latex: str) -> str:
    text = _MARKUP.sub(lambda found: _meaning(found[0]), latex)
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _value(written: str, strings: dict[str, str]) -> str:
    """Without its quotes. A # outside quotes and braces joins parts, and a bare word names a @string."""
    cuts, depth, is_quoted = [-1], 0, False
    for mark in re.finditer(r'\\.|[{}"#]', written if "#" in written else ""):
        if mark[0] in ("{", "}"):
            depth += 1 if mark[0] == "{" else -1
        elif mark[0] == '"' and not depth:
            is_quoted = not is_quoted
        elif mark[0] == "#" and not depth and not is_quoted:
            cuts.append(mark.start())
    parts = (written[start + 1 : end].strip() for start, end in pairwise([*cuts, len(written)]))
    texts = [part[1:-1] if part.startswith('"') else strings.get(part.lower(), part) for part in parts]
    if sum(map(len, texts)) > len(written) + _LONGEST_JOIN and len(texts) > 1:
        return written  # a long @string, joined to itself, would make a small file huge
    return "".join(texts)


def _records(reading: Reading) -> Iterator[tuple[int, dict[str, str]]]:
    import bibtexparser
    from bibtexparser.model import Entry, ParsingFailedBlock, String

    strings, broken = dict[str, str](), []
    wanted = {*_READ, *(name.lower() for role in reading.named for name in reading.names_for(role))}
    for block in bibtexparser.parse_string(reading.text(), parse_stack=[]).blocks:
        line = (block.start_line or 0) + 1
        # A repeated key or field counts as a failure, though the entry is whole.
        whole = block.ignore_error_block if isinstance(block, ParsingFailedBlock) else block
        if whole is None:
            broken.append(line)
        elif isinstance(whole, String):
            strings[whole.key.lower()] = _value(whole.value, {})
        elif isinstance(whole, Entry):
            fields = {"citation key": whole.key}
            for field in whole.fields:
                name, value = field.key.lower(), _value(field.value, strings)
                fields.setdefault(name, _plain(value) if name in wanted else value.strip("{}"))
            yield line, fields
    if broken:
        how_many = counted(len(broken), "entry", "entries")
        reading.note(f"left out {how_many} with braces or quotes that do not match: line {sample(broken)}.")


def tables(reading: Reading) -> Iterator[Table]:
    return from_stream(reading.source, _records(reading))
