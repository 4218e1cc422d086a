"""One collection's documents on one model's sphere."""

import hashlib
import threading
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.corpus.storage.packed import pack_json, unpack_json
from irgeo_core.corpus.storage.store import Arrays, stored
from irgeo_core.embeddings.encoders import Encoder
from irgeo_core.embeddings.encoding import FORMAT, KIND, Encoding
from irgeo_core.embeddings.language import looks_foreign, sample_places
from irgeo_core.embeddings.tables import ids_file, read_table
from irgeo_core.support.arrays import Floats, Ints, Progress
from irgeo_core.support.errors import IrgeoError, counted, sample
from irgeo_core.support.notes import warn

_KEPT_QUERIES = 4096


class Embedding(ABC):
    """A collection's documents as unit vectors. Make one with `embed`.

    Attributes
    ----------
    vectors : numpy.ndarray
        (documents, dimensions), in the collection's order. A document without a vector has zeros.
    notes : list of str
        What was left out or looks wrong. Each is also given as a warning.
    """

    def __init__(self, collection: Collection, encoder: Encoder | None) -> None:
        # Not the collection itself, which would then be kept alive by its own embedding.
        self._name, self._documents, self._private = collection.name, collection.documents, collection.private
        self._encoder, self._guard = encoder, threading.Lock()
        self._vectors: Floats | None = None
        self._encoded = lru_cache(_KEPT_QUERIES)(self._encode_query)
        self.notes: list[str] = []

    @abstractmethod
    def _make(self, progress: Progress | None, notes: list[str]) -> Floats: ...

    @property
    @abstractmethod
    def identity(self) -> object:
        """Plain values that change when the vectors do."""

    @property
    def is_ready(self) -> bool:
        """False while the documents are still to be encoded."""
        return True

    def prepare(self, progress: Progress | None = None) -> Floats:
        """Make or open the vectors, once however many threads ask."""
        with self._guard:
            if self._vectors is None:
                warn(self.notes)  # before the slow work, which they may make pointless
                notes: list[str] = []
                vectors = self._make(progress, notes)
                self.absent = _zero_rows(vectors)
                if len(self.absent) == len(vectors):
                    raise IrgeoError(f"Every document of {self._name} has a vector of zeros, which points nowhere.")
                if len(self.absent):
                    ids = sample(map(self._documents.docnos.__getitem__, self.absent))
                    amount = counted(len(self.absent), "document")
                    notes.append(f"No text, no vector or a vector of zeros leaves {amount} out of dense search: {ids}.")
                self._vectors, self.notes = vectors, self.notes + notes
                warn(notes)
            return self._vectors

    @property
    def vectors(self) -> Floats:
        return self.prepare()

    def query(self, query: Query | str) -> Floats:
        """A query's unit vector, or zeros if it has none."""
        return self._encoded(query if isinstance(query, str) else query.text)

    def _encode_query(self, text: str) -> Floats:
        if self._encoder is None:
            raise IrgeoError(
                "These vectors came without an encoder, so they answer only the queries that have vectors. "
                "Choose one of those, or give register_vectors an encoder."
            )
        if not text.strip():
            return np.zeros(self.vectors.shape[1], np.float32)
        if self._encoder.is_english and looks_foreign([text]):
            note = f"A query does not look like English, the only language that {self._encoder.name} reads."
            warn([note])
        return self._fitting(self._encoder.queries([text]), f"The encoder {self._encoder.name}")[0]

    def _fitting(self, queries: Floats, origin: str) -> Floats:
        if queries.shape[1] != self.vectors.shape[1]:
            raise IrgeoError(
                f"{origin} gives a query {counted(queries.shape[1], 'dimension')}, and the documents have "
                f"{self.vectors.shape[1]}. Both must come from one model."
            )
        queries.flags.writeable = False
        return queries


def _zero_rows(vectors: Floats) -> Ints:
    """Looks at one coordinate first, so that a large file is not read whole."""
    suspects = np.flatnonzero(vectors[:, 0] == 0)
    return suspects[~vectors[suspects].any(axis=1)]


class Encoded(Embedding):
    """Vectors that an encoder makes from the documents' text."""

    def __init__(self, collection: Collection, encoder: Encoder) -> None:
        super().__init__(collection, encoder)
        self._encoding = Encoding(collection.documents, encoder, collection.private)
        self._check_language(encoder)

    @property
    def is_ready(self) -> bool:
        return self._vectors is not None or self._encoding.is_stored

    @property
    def identity(self) -> object:
        return self._encoding.key

    def _make(self, progress: Progress | None, notes: list[str]) -> Floats:
        return self._encoding.vectors(progress, notes)

    def _check_language(self, encoder: Encoder) -> None:
        texts = [self._documents[place].text for place in sample_places(len(self._documents))]
        if encoder.is_english and looks_foreign(texts):
            self.notes.append(
                f"The text of {self._name} does not look like English, the only language that "
                f"{encoder.name} reads. Expect poor results, and bring a multilingual model."
            )


class Given(Embedding):
    """Vectors that were made elsewhere. Those from a file are stored in the collection's order, to be mapped."""

    def __init__(self, collection: Collection, documents: Any, queries: Any, encoder: Encoder | None) -> None:
        super().__init__(collection, encoder)
        self._sources, self._qids = (documents, queries), list(collection.queries)

    def _make(self, progress: Progress | None, notes: list[str]) -> Floats:
        source, docnos = self._sources[0], self._documents.docnos

        def build() -> Arrays:
            found: list[str] = []
            vectors = read_table(source, "The documents' vectors").aligned(docnos, "document", found)
            return {"vectors": vectors, "notes": pack_json(found)}

        if isinstance(source, Path) and not self._private:
            ids = hashlib.sha256("\0".join(docnos).encode()).hexdigest()
            key = {"format": FORMAT, "model": str(source), "revision": stamp([source, ids_file(source)]), "ids": ids}
            arrays = stored(KIND, key, build, notes)
        else:
            arrays = build()
        notes += unpack_json(arrays["notes"])
        return arrays["vectors"]

    @cached_property
    def identity(self) -> object:
        digest = hashlib.sha256(self.vectors.data)
        for qid, vector in self._queries.items():
            digest.update(qid.encode() + vector.tobytes())
        return [digest.hexdigest(), self._encoder and self._encoder.revision([self._documents[0].text])]

    @cached_property
    def _queries(self) -> dict[str, Floats]:
        if self._sources[1] is None:
            return {}
        notes: list[str] = []
        table = read_table(self._sources[1], "The queries' vectors")
        vectors = self._fitting(table.aligned(self._qids, "query", notes), table.label)
        found = {qid: vector for qid, vector in zip(self._qids, vectors, strict=True) if vector.any()}
        if lacking := [qid for qid in self._qids if qid not in found]:
            fate = "The encoder makes theirs" if self._encoder else "They retrieve nothing"
            amount = counted(len(lacking), "query", "queries")
            notes.append(f"{table.label}: no vector, or zeros, for {amount}: {sample(lacking)}. {fate}.")
        self.notes += notes
        warn(notes)
        return found

    def query(self, query: Query | str) -> Floats:
        if isinstance(query, Query) and query.qid is not None:
            if query.qid in self._queries:
                return self._queries[query.qid]
            if self._queries and not self._encoder:
                return np.zeros(self.vectors.shape[1], np.float32)
        return super().query(query)


def stamp(paths: Sequence[Path]) -> str:
    """Changes when one of the files does."""
    found = (path.stat() for path in paths if path.is_file())
    return " ".join(f"{status.st_size}-{status.st_mtime_ns}" for status in found)
