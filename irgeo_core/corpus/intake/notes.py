"""The warnings of a whole collection."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from irgeo_core.support.errors import IrgeoError

_ALIKE = 3  # notes that differ only in their file and numbers, beyond which they become one
_IN_AN_ERROR = 12


def _merged(alike: list[str]) -> str:
    names, rests = zip(*(note.split(": ", 1) for note in alike), strict=True)
    counts = [int(found[0].replace(",", "")) for rest in rests if (found := re.match(r"[0-9][0-9,]*", rest))]
    rest = re.sub(r"^[0-9][0-9,]*", f"{sum(counts):,}", rests[0])
    return f"{names[0]} and {len(names) - 1:,} more files: {rest}"


def condensed(notes: list[str]) -> tuple[str, ...]:
    """Many files with one kind of note give one note, with the count summed if it starts with one."""
    kinds: dict[str, list[str]] = {}
    for note in dict.fromkeys(notes):
        kinds.setdefault(re.sub(r"^[^:]*: |[0-9,]+", "", note), []).append(note)
    kept = []
    for alike in kinds.values():
        is_many = len(alike) > _ALIKE and all(": " in note for note in alike)
        kept += [_merged(alike)] if is_many else alike
    return tuple(kept)


@contextmanager
def keeping(notes: list[str]) -> Iterator[None]:
    """An error keeps the notes that were gathered before it, since they often hold its cause."""
    try:
        yield
    except IrgeoError as error:
        if fresh := [note for note in condensed(notes) if note not in str(error)]:
            lines = fresh[:_IN_AN_ERROR] + (
                [f"… and {len(fresh) - _IN_AN_ERROR} more."] if fresh[_IN_AN_ERROR:] else []
            )
            error.args = (f"{error}\nNoted before that:\n" + "\n".join(f"  {line}" for line in lines),)
        notes.clear()
        raise
