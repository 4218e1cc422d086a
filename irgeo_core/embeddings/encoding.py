"""Encoding a collection once. The vectors go to the store, and a journal lets an interrupted encoding go on."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from irgeo_core.corpus.records import Document
from irgeo_core.corpus.storage.store import Arrays, entry_path, is_stored, stored
from irgeo_core.embeddings.encoders import Encoder
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.memory import require_memory

KIND = "vectors"
FORMAT = 1
"""Of stored vectors: a row of single precision for each document, of length 1, or zeros where it has none."""
BLOCK = 64
"""How many documents are encoded between two reports of progress, and so the most that a kill can lose."""
_SAMPLE = 8


class Journal:
    """The blocks encoded so far, as NumPy arrays one after another in a file."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def blocks(self) -> Iterator[Floats]:
        """Those that are whole. What follows the last of them is cut off, so that writing can go on there."""
        with suppress(OSError), self._path.open("r+b") as file:
            end = 0
            while (block := self._next(file)) is not None:
                end = file.tell()
                yield block
            file.truncate(end)

    @staticmethod
    def _next(file: Any) -> Floats | None:
        try:
            block, checksum = (np.load(file, allow_pickle=False) for _ in range(2))
        except Exception:  # a damaged header fails in many ways
            return None
        return block if checksum.tobytes() == hashlib.sha256(block.tobytes()).digest() else None

    def add(self, block: Floats) -> None:
        with suppress(OSError), self._path.open("ab") as file:  # the store tells of a disk that cannot be written
            np.save(file, block)
            np.save(file, np.frombuffer(hashlib.sha256(block.tobytes()).digest(), np.uint8))

    def remove(self) -> None:
        with suppress(OSError):
            self._path.unlink()


class Encoding:
    """The work of giving these documents vectors. Nothing of a `private` collection touches the disk."""

    def __init__(self, documents: Sequence[Document], encoder: Encoder, private: bool) -> None:
        self._documents, self._encoder, self._private = documents, encoder, private

    @cached_property
    def revision(self) -> str:
        step = max(len(self._documents) // _SAMPLE, 1)
        return self._encoder.revision([document.text for document in self._documents[::step]])

    @cached_property
    def key(self) -> dict[str, object]:
        digest = hashlib.sha256()
        for document in self._documents:
            digest.update(document.text.encode() + b"\0")
        return {"format": FORMAT, "model": self._encoder.name, "revision": self.revision, "texts": digest.hexdigest()}

    @property
    def is_stored(self) -> bool:
        return not self._private and is_stored(KIND, self.key)

    def vectors(self, progress: Progress | None, notes: list[str]) -> Floats:
        if self._private:
            return self._encode(None, progress)
        journal = Journal(entry_path(KIND, self.key).with_suffix(".journal"))

        def build() -> Arrays:
            return {"vectors": self._encode(journal, progress)}

        vectors = stored(KIND, self.key, build, notes)["vectors"]
        if self.is_stored:
            journal.remove()
        return vectors

    def _blocks(self, journal: Journal | None) -> Iterator[Floats]:
        done = 0
        for block in journal.blocks() if journal else ():
            done += len(block)
            yield block
        for start in range(done, len(self._documents), BLOCK):
            block = self._encoder.documents([document.text for document in self._documents[start : start + BLOCK]])
            if journal:
                journal.add(block)
            yield block

    def _encode(self, journal: Journal | None, progress: Progress | None) -> Floats:
        total, done = len(self._documents), 0
        vectors = np.empty((0, 0), np.float32)
        for block in self._blocks(journal):
            if not done:
                require_memory(4 * total * block.shape[1], f"Encoding {total:,} documents", "Use a smaller model.")
                vectors = np.empty((total, block.shape[1]), np.float32)
            if block.shape[1] != vectors.shape[1]:
                if journal:
                    journal.remove()  # or the mended encoder would meet the same blocks again
                raise IrgeoError(
                    f"The encoder {self._encoder.name} gave vectors of {vectors.shape[1]} dimensions, "
                    f"and then of {block.shape[1]}. They must all have the same."
                )
            vectors[done : done + len(block)] = block
            done += len(block)
            if progress:
                progress(done, total)
        return vectors
