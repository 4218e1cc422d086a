"""The one place where bytes become text."""

import codecs
import re
from collections.abc import Iterator

from irgeo_core.errors import IrgeoError, counted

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


def decode(data: bytes, name: str, label: str, encoding: str | None, notes: list[str]) -> str:
    """Text with plain line ends and no control characters. Notes use `name`, and errors `label`."""
    encoding = encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if encoding or b"\0" in data:
            problem = f"this is not {encoding or 'plain'} text, or it is damaged. Save it as UTF-8."
            raise IrgeoError(f"{label}, line {line}: {problem}") from error
        text = _western(data, f"{label}, line {line}")
        notes.append(
            f"{name}: bytes that are not UTF-8, first on line {line}, were read as Windows-1252. "
            "If letters look wrong, save the file as UTF-8 or name its encoding."
        )
    except (LookupError, UnicodeError) as error:
        raise IrgeoError(f"{label}: unknown encoding {encoding!r}. Use a name like utf-8 or cp1251.") from error
    text, controls = _CONTROL.subn(" ", _plain_lines(text))
    if controls:
        notes.append(f"{name}: read {counted(controls, 'control character')} as white space.")
    return text


def clean(text: str) -> str:
    """Text from a structured file, which may hold what no text file can: controls and lone surrogates."""
    return _CONTROL.sub(" ", _plain_lines(text.encode("utf-8", "replace").decode())).strip()


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers."""
    return ((number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip())
