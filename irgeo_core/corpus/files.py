"""Input files, wherever they are: on disk, in an archive or in an upload. Nothing is unpacked to disk."""

import bz2
import gzip
import io
import lzma
import os
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile
from pathlib import Path, PurePosixPath
from typing import IO, Any

from irgeo_core.corpus import limits
from irgeo_core.corpus.readers.text import Piece, decode
from irgeo_core.support.errors import IrgeoError, counted, reason, sample

_COMPRESSED: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\0": lzma.open,
    **dict.fromkeys((b"BZh%d1AY" % level for level in range(1, 10)), bz2.open),
}
_UNIX_COMPRESS = b"\x1f\x9d"
_ZIPPED_DOCUMENTS = (".docx", ".docm", ".odt", ".ods", ".pptx", ".odp")


@dataclass(frozen=True)
class File:
    name: str
    """Its path within the collection, with forward slashes."""
    content: Path | bytes
    label: str = ""
    """What messages call it, if not its name."""
    encoding: str | None = None
    format: str = ""
    """Empty until it has been told or named."""
    evidence: tuple[str, ...] = ()
    """For its role and its format."""
    is_guess: bool = False

    def __str__(self) -> str:
        return self.label or self.name

    @cached_property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.name)

    @property
    def stem(self) -> str:
        """Its name without the ending."""
        return self.name.removesuffix(self.path.suffix)

    @property
    def size(self) -> int:
        with self.open() as stream:
            return stream.seek(0, os.SEEK_END)

    @contextmanager
    def open(self) -> Iterator[io.BufferedIOBase]:
        try:
            with io.BytesIO(self.content) if isinstance(self.content, bytes) else self.content.open("rb") as stream:
                yield stream
        except OSError as error:
            raise IrgeoError(f"{self}: {reason(error)}. Give the path of a readable file.") from error

    def read(self, size: int = -1) -> bytes:
        with self.open() as stream:
            return stream.read(size)

    def text(self, notes: list[str]) -> str:
        return "".join(text for _, text in self.pieces(notes))

    def pieces(self, notes: list[str]) -> Iterator[Piece]:
        """The text, a few megabytes at a time."""
        with self.open() as stream:
            blocks = iter(lambda: stream.read(limits.PIECE_BYTES) + stream.readline(), b"")
            yield from decode(blocks, self.name, str(self), self.encoding, notes)


def is_hidden(name: str) -> bool:
    """What systems and editors leave beside people's files."""
    return any(part.startswith((".", "~$")) or part in ("__MACOSX", "Thumbs.db") for part in PurePosixPath(name).parts)


def on_disk(path: Path, notes: list[str] | None = None) -> list[File]:
    """One file, or all that are in a folder and its sub-folders. Links that cannot be followed go into `notes`."""
    if not path.is_dir():
        # A pipe can be read only once.
        file = File(path.name, path, str(path))
        return [file if path.is_file() else replace(file, content=file.read())]
    files, passed = [], list[str]()
    closed: list[OSError] = []
    for parent, folders, names in os.walk(path, onerror=closed.append):
        folders[:] = sorted(name for name in folders if not is_hidden(name))
        if len(Path(parent).relative_to(path).parts) > limits.FOLDER_DEPTH:
            raise IrgeoError(f"{path}: folders nest more than {limits.FOLDER_DEPTH} deep. Give the inner folder.")
        found = [Path(parent, name) for name in sorted(names) if not is_hidden(name)]
        files += [File(each.relative_to(path).as_posix(), each, str(each)) for each in found if each.is_file()]
        passed += [each.name for each in found if not each.is_file()]
        passed += [name for name in folders if Path(parent, name).is_symlink()]
    passed += [str(error.filename) for error in closed]
    if passed and notes is not None:
        how_many = counted(len(passed), "link or folder", "links or folders")
        notes.append(f"Left out {how_many} that irgeo could not follow or open: {sample(passed)}.")
    return files


class Allowance:
    """Counts what one input unpacks to."""

    def __init__(self, file: File, packed_bytes: int) -> None:
        self._file, self._limit, self._bytes, self._members = file, limits.unpacked_allowance(packed_bytes), 0, 0

    @property
    def left(self) -> int:
        return self._limit - self._bytes

    def spend(self, size: int, members: int = 0) -> None:
        self._bytes += size
        self._members += members
        if self._bytes > self._limit or self._members > limits.ARCHIVE_MEMBERS:
            raise IrgeoError(
                f"{self._file}: it unpacks past the limit of {self._limit // limits.MEGABYTE:,} MB or "
                f"{limits.ARCHIVE_MEMBERS:,} files. If you trust it, unpack it yourself and give the folder."
            )

    def drain(self, stream: IO[bytes]) -> bytes:
        blocks = []
        while block := stream.read(limits.MEGABYTE):
            self.spend(len(block))
            blocks.append(block)
        return b"".join(blocks)


def _uncompressed(packed: bytes, allowance: Allowance) -> bytes:
    """Unix compress, as on TREC's disks."""
    import ncompress

    class Counted(io.BytesIO):
        def write(self, block: Any) -> int:
            allowance.spend(len(block))
            return super().write(block)

    ncompress.decompress(io.BytesIO(packed), unpacked := Counted())
    return unpacked.getvalue()


def _member_name(archive: File, written: str) -> str:
    path = PurePosixPath(written.replace("\\", "/"))
    if path.is_absolute() or ".." in path.parts or re.match(r"[A-Za-z]:/", str(path)):
        raise IrgeoError(f"{archive}: the path {written!r} leads out of the archive. Pack it again from its folder.")
    if len(path.parts) > limits.FOLDER_DEPTH:
        raise IrgeoError(f"{archive}: folders nest more than {limits.FOLDER_DEPTH} deep. Pack the inner folder.")
    return str(path).encode("utf-8", "replace").decode()


def _zip_members(file: File, allowance: Allowance) -> Iterator[tuple[str, bytes]]:
    with zipfile.ZipFile(io.BytesIO(file.read())) as archive:
        members = [(_member_name(file, info.filename), info) for info in archive.infolist() if not info.is_dir()]
        allowance.spend(sum(info.file_size for _, info in members), len(members))
        for name, info in members:
            with archive.open(info) as stream:
                yield name, stream.read(info.file_size)


def _tar_members(file: File, allowance: Allowance) -> Iterator[tuple[str, bytes]]:
    with tarfile.open(fileobj=io.BytesIO(file.read()), mode="r:") as archive:
        for info in archive:
            name = _member_name(file, info.name)
            allowance.spend(info.size if info.issparse() else 0, 1)
            if info.isfile() and (stream := archive.extractfile(info)):
                yield name, stream.read()
            elif not info.isdir() and not is_hidden(name):
                raise IrgeoError(f"{file}: {name} is a link or a device. Pack the files themselves.")


def is_workbook(file: File) -> bool:
    return file.read(2) == b"PK" and b"xl/workbook.xml" in file.read()


def _is_tar(file: File) -> bool:
    """The oldest tar files have no mark but their header's checksum."""
    try:
        return bool(tarfile.TarInfo.frombuf(file.read(512), "utf-8", "surrogateescape"))
    except (tarfile.TarError, ValueError):
        return False


def _unpack(file: File, allowance: Allowance | None, depth: int) -> list[File]:
    head = file.read(8)
    opener = next((opener for mark, opener in _COMPRESSED.items() if head.startswith(mark)), None)
    is_zip = head.startswith(b"PK\3\4") and file.path.suffix.lower() not in _ZIPPED_DOCUMENTS
    is_compressed = opener or head.startswith(_UNIX_COMPRESS)
    if not (is_compressed or (is_zip and not is_workbook(file)) or _is_tar(file)):
        return [file]
    if depth >= limits.ARCHIVE_DEPTH:
        raise IrgeoError(f"{file}: archives nest more than {limits.ARCHIVE_DEPTH} deep. Unpack the outer ones.")
    packed = file.read()
    allowance = allowance or Allowance(file, len(packed))
    try:
        if is_compressed:
            content = allowance.drain(opener(io.BytesIO(packed))) if opener else _uncompressed(packed, allowance)
            name = re.sub(r"(?i)\.(gz|bz2|xz|z)$", "", file.name)
            inner = replace(file, name=name, label=str(file), content=content)
            return _unpack(inner, allowance, depth if _is_tar(inner) else depth + 1)
        members = list((_zip_members if is_zip else _tar_members)(file, allowance))
    except IrgeoError:
        raise
    except Exception as error:  # each library has its own errors for damage, and for passwords
        raise IrgeoError(f"{file}: the archive is damaged or locked ({error}). Get or pack it again.") from error
    inside = (
        File(str(file.path.parent / name), data, f"{file}/{name}", file.encoding)
        for name, data in sorted(members)
        if not is_hidden(name)
    )
    return [each for member in inside for each in _unpack(member, allowance, depth + 1)]


def shared_depth(files: Sequence[File]) -> int:
    """How many leading folders all the files have in common."""
    levels = zip(*(file.path.parent.parts for file in files), strict=False)
    return sum(1 for _ in takewhile(lambda names: len(set(names)) == 1, levels))


def unpacked(files: Iterable[File], encoding: str | None = None, allowance: Allowance | None = None) -> list[File]:
    """`files`, with each archive replaced by what it holds, and without the folders that all of them share."""
    found = [each for file in files for each in _unpack(replace(file, encoding=encoding), allowance, 0)]
    shared = shared_depth(found)
    return [replace(file, name="/".join(file.path.parts[shared:]), label=str(file)) for file in found]
