"""Arrays kept under IRGEO_HOME: indexes and fitted models.

An entry is a folder of `.npy` files and a manifest with the format's version and each file's
checksum. It is written under a lock and appears by one rename, so it is whole or absent.
Every entry can be made again from its input, and a damaged one is.
"""

import errno
import hashlib
import json
import os
import shutil
import warnings
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from filelock import FileLock
from numpy.typing import NDArray
from platformdirs import user_data_path

from irgeo_core.support.errors import reason
from irgeo_core.support.notes import IrgeoWarning

Arrays = Mapping[str, NDArray[Any]]
VERSION = 1
LARGE_BYTES = 2**25
"""A file beyond this size is trusted, and not read whole, while its size and time are unchanged."""
_MANIFEST = "manifest.json"


class StoreWarning(IrgeoWarning):
    """An entry was damaged and made again, or could not be kept."""


def home() -> Path:
    return Path(os.path.expanduser(os.environ.get("IRGEO_HOME") or user_data_path("irgeo", appauthor=False)))  # noqa: PTH111


def entry_path(kind: str, key: Mapping[str, object]) -> Path:
    """`key` holds, as plain JSON values, all that the entry depends on."""
    digest = hashlib.sha256(json.dumps([VERSION, key], sort_keys=True).encode()).hexdigest()
    return home() / kind / digest[:32]


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return checksum


def _stamp(path: Path) -> dict[str, int]:
    status = path.stat()
    return {"bytes": status.st_size, "modified": status.st_mtime_ns}


def _is_intact(path: Path, record: Mapping[str, int]) -> bool:
    is_trusted = record["bytes"] >= LARGE_BYTES and _stamp(path).items() <= record.items()
    return is_trusted or _checksum(path) == record["crc32"]


def _read(folder: Path) -> Arrays | None:
    """The arrays, mapped into memory and read-only; None if the entry is absent or damaged."""
    try:
        manifest = json.loads((folder / _MANIFEST).read_bytes())
        paths, records = {path.stem: path for path in folder.glob("*.npy")}, manifest["arrays"]
        if manifest["version"] != VERSION or set(records) != set(paths):
            return None
        if not all(_is_intact(path, records[name]) for name, path in paths.items()):
            return None
        return {name: np.asarray(np.load(path, "r", allow_pickle=False)) for name, path in paths.items()}
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _save(path: Path, array: NDArray[Any]) -> None:
    with path.open("wb") as file:
        # Given the file itself, NumPy writes in C and loses the cause of a failure, such as a full disk.
        np.save(SimpleNamespace(write=file.write), array, allow_pickle=False)


def _write(folder: Path, key: Mapping[str, object], arrays: Arrays) -> None:
    draft = folder.with_suffix(".draft")
    shutil.rmtree(draft, ignore_errors=True)  # what a killed writer left
    try:
        draft.mkdir()
        for name, array in arrays.items():
            _save(draft / f"{name}.npy", array)
        records = {path.stem: {**_stamp(path), "crc32": _checksum(path)} for path in draft.iterdir()}
        manifest = {"version": VERSION, "key": key, "arrays": records}
        (draft / _MANIFEST).write_text(json.dumps(manifest, indent=1), "utf-8")
        shutil.rmtree(folder, ignore_errors=True)
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def is_stored(kind: str, key: Mapping[str, object]) -> bool:
    return os.path.exists(entry_path(kind, key) / _MANIFEST)  # noqa: PTH110, which raises in an unreadable folder


def kept(kind: str, key: Mapping[str, object]) -> Arrays | None:
    """The entry, if it is there and whole."""
    return _read(entry_path(kind, key))


def stored(kind: str, key: Mapping[str, object], build: Callable[[], Arrays], notes: list[str] | None = None) -> Arrays:
    """The entry for `key` among the `kind`, built once however many threads and processes ask.

    Trouble with the store never stops the work: it is told in `notes`, or else as a StoreWarning.
    """
    tell = notes.append if notes is not None else lambda note: warnings.warn(note, StoreWarning, stacklevel=3)
    folder, lock = entry_path(kind, key), None
    if (arrays := _read(folder)) is not None:
        return arrays
    try:
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            lock = FileLock(folder.with_suffix(".lock"))
            lock.acquire()
        except OSError as error:
            tell(_cannot_keep(kind, error))
            return build()
        if (arrays := _read(folder)) is not None:
            return arrays
        if folder.exists():
            tell(f"A stored entry among the {kind} was damaged, and was made again.")
        arrays = build()
        try:
            _write(folder, key, arrays)
        except OSError as error:
            tell(_cannot_keep(kind, error))
        return _read(folder) or arrays
    finally:
        if lock:
            lock.release()


def home_trouble(error: OSError) -> str:
    """The cause and the cure of a failure under IRGEO_HOME."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return f"{reason(error)} in {home()}. Make room there, or set IRGEO_HOME to another disk."
    return f"{reason(error)} in {home()}. Set IRGEO_HOME to a folder that can be read and written."


def _cannot_keep(kind: str, error: OSError) -> str:
    return f"Could not keep {kind} for next time: {home_trouble(error)}"
