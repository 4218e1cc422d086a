"""Putting a site into a folder: all of it or none, and never over files that an export did not write."""

import json
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from irgeo_core.support.errors import IrgeoError, reason

RECORD = "irgeo-seminar.json"
"""Lists the files that the last export wrote."""
FORMAT = 1
_DRAFT = ".irgeo-draft-"


def _present(folder: Path) -> set[str]:
    """A draft that a killed export left behind does not count."""
    return {path.name for path in folder.iterdir() if not path.name.startswith(_DRAFT)} if folder.exists() else set()


def earlier_files(folder: Path) -> set[str]:
    """The names of an earlier export's files in `folder`. It raises IrgeoError for a folder that is someone else's."""
    try:
        present = _present(folder)
    except OSError as error:
        raise IrgeoError(f"{folder}: {reason(error)}. Give --output a new or empty folder.") from error
    if not present:
        return set()
    with suppress(OSError, ValueError, LookupError, TypeError):
        record = json.loads((folder / RECORD).read_text("utf-8"))
        if record["format"] == FORMAT:
            return {name for name in present & {*record["files"], RECORD} if not (folder / name).is_dir()}
    raise IrgeoError(
        f"{folder} holds files, and no seminar that this version of irgeo exported. Nothing was changed. "
        "Give --output a new or empty folder."
    )


def _move_all(moves: Iterable[tuple[Path, Path]]) -> None:
    """If one move fails or is interrupted, the others are undone."""
    done = []
    try:
        for source, target in moves:
            source.rename(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.rename(source)
        raise


def _replace(folder: Path, old: set[str], files: Iterable[tuple[str, str]]) -> None:
    with tempfile.TemporaryDirectory(prefix=_DRAFT, dir=folder) as name:
        draft, new = Path(name), []
        for file, text in files:
            (draft / file).write_text(text, "utf-8", newline="\n")
            new.append(file)
        if foreign := sorted((_present(folder) - old) & set(new)):
            raise IrgeoError(f"{folder / foreign[0]} is not from an export, and would be overwritten. Move it away.")
        (draft / RECORD).write_text(json.dumps({"format": FORMAT, "files": new}), "utf-8")
        (aside := draft / "earlier").mkdir()
        # The record leaves last and comes first, so that the folder can be known even if the export is killed.
        leaving = [(folder / file, aside / file) for file in sorted(old, key=lambda file: file == RECORD)]
        _move_all([*leaving, *((draft / file, folder / file) for file in (RECORD, *new))])


def write_site(folder: Path, files: Iterable[tuple[str, str]]) -> None:
    """`files` are names and texts. What a lecturer added beside an earlier export, such as `.git`, stays."""
    old, is_new = earlier_files(folder), not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _replace(folder, old, files)
    except OSError as error:
        raise IrgeoError(f"{folder}: {reason(error)}. Make room, or give another folder.") from error
    finally:
        if is_new:
            with suppress(OSError):
                folder.rmdir()  # which succeeds only if nothing was written
