"""Texts and documents packed into plain arrays, so that they can stay on disk until they are asked for."""

import json
import tempfile
from array import array
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from io import BytesIO
from typing import IO, Any, overload

import numpy as np
from numpy.typing import NDArray

from irgeo_core.corpus.records import Document
from irgeo_core.corpus.storage.store import Arrays
from irgeo_core.support.arrays import Ints
from irgeo_core.support.errors import IrgeoError, reason

_HASHED = 200_000  # names, beyond which a dictionary takes too long to build
_IN_MEMORY = 2**26  # bytes of documents, beyond which they wait in a temporary file


def pack_json(value: object) -> NDArray[np.uint8]:
    return np.frombuffer(json.dumps(value).encode(), np.uint8)


def unpack_json(packed: NDArray[np.uint8]) -> Any:
    return json.loads(packed.tobytes())


class _Bisection(Mapping[str, int]):
    def __init__(self, names: Sequence[str], order: Sequence[int] | Ints) -> None:
        self._names, self._order = names, order

    def __getitem__(self, name: str) -> int:
        at = bisect_left(self._order, name, key=self._names.__getitem__) if isinstance(name, str) else len(self)
        if at == len(self) or self._names[self._order[at]] != name:
            raise KeyError(name)
        return int(self._order[at])

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def positions_of(names: Sequence[str], order: Sequence[int] | Ints) -> Mapping[str, int]:
    """Each name's position. `order` lists the positions in alphabetical order."""
    return _Bisection(names, order) if len(names) > _HASHED else {name: at for at, name in enumerate(names)}


class Documents(Sequence[Document]):
    """Each document is its title, split, categories and text in UTF-8, parted by zero bytes."""

    def __init__(self, arrays: Arrays) -> None:
        self.docnos: list[str] = unpack_json(arrays["docnos"])
        self.sorted: Ints = arrays["docnos_sorted"]
        """The positions, with the ids in alphabetical order."""
        self._bytes, self._starts = arrays["documents"], arrays["document_starts"]

    def __len__(self) -> int:
        return len(self.docnos)

    @overload
    def __getitem__(self, at: int) -> Document: ...
    @overload
    def __getitem__(self, at: slice) -> list[Document]: ...
    def __getitem__(self, at: int | slice) -> Document | list[Document]:
        found = range(len(self))[at]
        if isinstance(found, range):
            return [self[each] for each in found]
        record = self._bytes[self._starts[found] : self._starts[found + 1]]
        title, split, *categories, text = record.tobytes().decode().split("\0")
        return Document(self.docnos[found], text, title, tuple(categories), split)


def _cannot_spool(error: OSError) -> IrgeoError:
    return IrgeoError(
        f"Cannot hold the documents in a temporary file: {reason(error)}. Make room, or set TMPDIR to another disk."
    )


class DocumentPacker:
    """Takes documents one at a time, and gives the arrays that `Documents` reads."""

    def __init__(self, private: bool) -> None:
        self._docnos: list[str] = []
        self._starts = array("q", [0])
        self._private = private
        self._spool: IO[bytes] = BytesIO()

    def add(self, document: Document) -> str:
        """Returns the text, for the index."""
        fields = (document.title, document.split, *document.categories, document.text)  # readers leave no zero bytes
        self._docnos.append(document.docno)
        record = "\0".join(fields).encode("utf-8", "replace")
        self._starts.append(self._starts[-1] + len(record))
        try:
            self._spool.write(record)
            if self._starts[-1] > _IN_MEMORY and isinstance(self._spool, BytesIO) and not self._private:
                held, self._spool = self._spool, tempfile.TemporaryFile()  # noqa: SIM115
                self._spool.write(held.getbuffer())
        except OSError as error:
            raise _cannot_spool(error) from error
        return document.text

    def arrays(self) -> Arrays:
        try:
            self._spool.flush()
        except OSError as error:
            raise _cannot_spool(error) from error
        with self._spool as spool:
            in_memory = isinstance(spool, BytesIO)
            spool.seek(0)
            texts = np.frombuffer(spool.read(), np.uint8) if in_memory else np.memmap(spool, np.uint8, "r")
        return {
            "docnos": pack_json(self._docnos),
            "docnos_sorted": np.array(sorted(range(len(self._docnos)), key=self._docnos.__getitem__), np.int64),
            "documents": texts,
            "document_starts": np.asarray(self._starts),
        }
