"""The one place where bytes become text."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from irgeo_core.support.errors import IrgeoError, counted

Piece = tuple[int, str]
"""Whole lines of a file, and the number of the first."""

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_DECLARED = re.compile(rb"<\?xml[^>]{0,80}encoding=[\"']((?!utf)[\w-]{1,30})", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0e-\x1f\x7f]")
_STRAY = re.compile("[\udc80-\udcff]")


def _marked_encoding(data: bytes) -> str | None:
    """By the byte-order mark, by XML's declaration, or by the zero bytes that UTF-16 gives Latin letters."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if declared := _DECLARED.match(data):
        return declared[1].decode()
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def peek(head: bytes, encoding: str | None) -> str:
    """A file's first bytes as text, to tell its format by. It never fails."""
    try:
        text = head.decode(encoding or _marked_encoding(head) or "utf-8", "replace")
    except (LookupError, UnicodeError):
        text = head.decode("utf-8", "replace")
    return _plain_lines(text)


def _plain_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")


def _western(data: bytes, where: str) -> str:
    """UTF-8 where it is valid and Windows-1252 where not, so that one stray byte spoils no other letter."""
    text = data.decode("utf-8", "surrogateescape")
    # Western words have few accents in a row; other code pages have whole words of such bytes.
    if 4 * len(re.findall("[\udc80-\udcff]{4}", text)) > 0.2 * len(_STRAY.findall(text)):
        from charset_normalizer import from_bytes

        guess = from_bytes(data[:200_000]).best()
        example = guess.encoding if guess else "cp1251"
        raise IrgeoError(
            f"{where}: this is neither UTF-8 nor a Western code page. Save it as UTF-8, "
            f"or name its encoding, as in --encoding {example}."
        )
    return _STRAY.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _is_wide(encoding: str | None) -> bool:
    """Whether a line's end is more than the one byte at which blocks are cut."""
    return peek(b"\n", encoding) != "\n"


def decode(blocks: Iterable[bytes], name: str, label: str, encoding: str | None, notes: list[str]) -> Iterator[Piece]:
    """Text with plain line ends and no control characters. Notes use `name`, and errors `label`."""
    blocks = iter(blocks)
    opening = next(blocks, b"")
    encoding = encoding or _marked_encoding(opening)
    first, first_stray, controls = 1, 0, 0
    for data in [opening + b"".join(blocks)] if _is_wide(encoding) else chain([opening], blocks):
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            line = first + data.count(b"\n", 0, error.start)
            if encoding or b"\0" in data:
                problem = f"this is not {encoding or 'plain'} text, or it is damaged. Save it as UTF-8."
                raise IrgeoError(f"{label}, line {line}: {problem}") from error
            text, first_stray = _western(data, f"{label}, line {line}"), first_stray or line
        except (LookupError, UnicodeError) as error:
            raise IrgeoError(f"{label}: unknown encoding {encoding!r}. Use a name like utf-8 or cp1251.") from error
        text, found = _CONTROL.subn(" ", _plain_lines(text))
        yield first, text
        first, controls = first + text.count("\n"), controls + found
    if first_stray:
        notes.append(
            f"{name}: bytes that are not UTF-8, first on line {first_stray}, were read as Windows-1252. "
            "If letters look wrong, save the file as UTF-8 or name its encoding."
        )
    if controls:
        notes.append(f"{name}: read {counted(controls, 'control character')} as white space.")


def clean(text: str) -> str:
    """Text from a structured file, which may hold what no text file can: controls and lone surrogates."""
    if text.isprintable():
        return text.strip()
    return _CONTROL.sub(" ", _plain_lines(text.encode("utf-8", "replace").decode())).strip()


def numbered_lines(text: str, first: int = 1) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers."""
    return ((number, line) for number, line in enumerate(text.split("\n"), first) if line.strip())
