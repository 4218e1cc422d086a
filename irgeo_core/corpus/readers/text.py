"""The one place where bytes become text, and what all readers share."""

import codecs
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from irgeo_core.errors import IrgeoError, counted, sample

Record = TypeVar("Record")

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0e-\x1f\x7f]")


def at_line(path: Path, line: int, problem: str) -> IrgeoError:
    return IrgeoError(f"{path}, line {line}: {problem}")


def _marked_encoding(data: bytes) -> str | None:
    """By the byte-order mark, or by the zero bytes that UTF-16 gives Latin letters."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def decode(data: bytes, path: Path, notes: list[str]) -> str:
    """Text with plain line ends and no control characters."""
    marked = _marked_encoding(data)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if marked or b"\0" in data:
            raise at_line(path, line, "this is not text, or it is damaged. Save it as UTF-8.") from error
        # Valid UTF-8 stays as it is, so one stray byte spoils no other letter.
        text = re.sub(
            "[\udc80-\udcff]",
            lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"),
            data.decode("utf-8", "surrogateescape"),
        )
        notes.append(
            f"{path.name}: bytes that are not UTF-8, first on line {line}, were read as Windows-1252. "
            "If letters look wrong, save the file as UTF-8."
        )
    text, controls = _CONTROL.subn(" ", text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", ""))
    if controls:
        notes.append(f"{path.name}: read {counted(controls, 'control character')} as white space.")
    return text


def read_text(path: Path, notes: list[str]) -> str:
    try:
        return decode(path.read_bytes(), path, notes)
    except OSError as error:
        raise IrgeoError(f"{path}: {error.strerror}. Give the path of a readable file.") from error


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers."""
    return ((number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip())


def unique(rows: Iterable[tuple[int, str, Record]], path: Path, noun: str, notes: list[str]) -> list[Record]:
    """Records from (line, id, record), each id once: equal repeats merge, and conflicts are refused."""
    seen: dict[str, tuple[int, Record]] = {}
    repeats = []
    for line, key, record in rows:
        if key not in seen:
            seen[key] = line, record
        elif seen[key][1] == record:
            repeats.append(line)
        else:
            problem = f"{noun} {key} differs from the one on line {seen[key][0]}. Keep only one of the two."
            raise at_line(path, line, problem)
    if repeats:
        notes.append(f"{path.name}: merged {counted(len(repeats), 'exact repeat')} (line {sample(repeats)}).")
    return [record for _, record in seen.values()]
