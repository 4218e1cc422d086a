"""The models that a spec's `model` key can name."""

from __future__ import annotations

import os
import re
import threading
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.storage.packed import Documents
from irgeo_core.embeddings import transformer
from irgeo_core.embeddings.embedding import Embedding, Encoded, Given, stamp
from irgeo_core.embeddings.encoders import MINILM, Encoder, FolderEncoder, HubEncoder, OwnEncoder
from irgeo_core.embeddings.tables import SUFFIXES, as_source
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError

DEFAULT = "minilm"
_DEFAULT_NAMES = ("all-MiniLM-L6-v2", "sentence-transformers/all-MiniLM-L6-v2", MINILM.name)
_NAME = r"[a-z0-9_.-]{1,60}"
_HUB_NAME = r"([\w.-]+/[\w.-]+)@([0-9a-f]{40})"
_guard = threading.Lock()


@dataclass(eq=False)
class Model:
    """An encoder, or vectors that were made elsewhere, or both."""

    encoder: Encoder | None
    documents: Any = None
    queries: Any = None
    serial: int = field(default_factory=count().__next__)
    _embeddings: WeakKeyDictionary[Documents, dict[tuple[str, ...], Embedding]] = field(
        default_factory=WeakKeyDictionary
    )

    def on(self, collection: Collection) -> Embedding:
        """Shared by all who use this collection, and dropped with it. Nothing is encoded yet."""
        if isinstance(self.encoder, FolderEncoder):
            transformer.require_extra()
        with _guard:
            known, qids = self._embeddings.setdefault(collection.documents, {}), tuple(collection.queries)
            if qids not in known:
                if self.documents is None and self.encoder:
                    known[qids] = Encoded(collection, self.encoder)
                else:
                    known[qids] = Given(collection, self.documents, self.queries, self.encoder)
            return known[qids]


@dataclass
class _Offer:
    models: dict[str, Model]
    is_closed: bool = False
    """Whether a spec may name only these. A visitor must not make a server open a path or download a model."""


OFFER = _Offer({DEFAULT: Model(MINILM)})


def usable_models() -> list[str]:
    """The registered names, without those that need the extra if it is missing."""
    has_extra = transformer.has_extra()
    return [name for name, model in OFFER.models.items() if has_extra or not isinstance(model.encoder, FolderEncoder)]


def edition() -> tuple[int, ...]:
    """It changes whenever a model is registered."""
    return tuple(model.serial for model in list(OFFER.models.values()))


def is_registered(name: str) -> bool:
    """Whether only this process knows the name."""
    return name != DEFAULT and name in OFFER.models


def _vector_file(folder: Path, stem: str) -> Path | None:
    found = [path for suffix in SUFFIXES if (path := folder / f"{stem}{suffix}").is_file()]
    if len(found) > 1:
        raise IrgeoError(f"{folder}: has both {found[0].name} and {found[1].name}. Keep one.")
    return found[0] if found else None


@lru_cache(8)
def _in_folder(folder: Path, files_stamp: str) -> Model:
    if documents := _vector_file(folder, "documents"):
        return Model(None, documents, _vector_file(folder, "queries"))
    if not any((folder / name).is_file() for name in (*transformer.WEIGHTS, *transformer.SETTINGS)):
        raise IrgeoError(
            f"{folder}: holds neither an ONNX model nor vectors. Vectors stand in two files called documents and "
            f"queries, which end in {', '.join(SUFFIXES)}."
        )
    transformer.weights_in(folder)
    return Model(FolderEncoder(folder))


@lru_cache(8)
def _on_hub(repository: str, commit: str) -> Model:
    return Model(HubEncoder(repository, commit))


def find_model(name: str, *, for_host: bool = False) -> Model:
    """A registered name, or else a folder, or `owner/model@commit` on the hub."""
    if name.lower() in OFFER.models:
        return OFFER.models[name.lower()]
    offered = ", ".join(OFFER.models)
    if OFFER.is_closed and not for_host:
        raise IrgeoError(f"This server has no model {name[:60]!r}. It offers: {offered}.")
    if name and os.path.isdir(expanded := os.path.expanduser(name)):  # noqa: PTH111, PTH112, which never raise
        folder = Path(expanded).resolve()
        return _in_folder(folder, stamp(sorted([*folder.glob("*"), *folder.glob("*/*.onnx")])))
    if name in _DEFAULT_NAMES:
        return OFFER.models[DEFAULT]
    if pinned := re.fullmatch(_HUB_NAME, name):
        return _on_hub(*pinned.groups())
    raise IrgeoError(
        f"No model or folder {name[:200]!r}. Give one of {offered}; a folder with an ONNX model, or with vectors in "
        "files called documents and queries; or a model on the Hugging Face hub as owner/name@commit, "
        "with all 40 digits of the commit."
    )


def _as_encoder(name: str, encoder: Any, revision: str | None = None) -> Encoder:
    if isinstance(encoder, str | os.PathLike):
        if (found := find_model(str(encoder), for_host=True).encoder) is None:
            raise IrgeoError(f"{encoder} holds vectors and no encoder. Give its files to register_vectors.")
        return found
    if isinstance(encoder, type) or not callable(getattr(encoder, "encode", None)):
        raise IrgeoError(
            f"Expected an encoder: an object with an encode method, a folder or a model's name; got {encoder!r:.60}."
        )
    return OwnEncoder(name, encoder, revision)


def _free_name(name: str) -> str:
    if not re.fullmatch(_NAME, name) or name == DEFAULT:
        raise IrgeoError(f"Expected a name of a-z, 0-9, _, . and -, other than {DEFAULT}; got {name[:60]!r}.")
    return name


@checked
def register_encoder(name: str, encoder: Any, *, revision: str | None = None) -> None:
    """Make `model=NAME` stand for an encoder, in `dense`, `hybrid` and the app.

    Parameters
    ----------
    name : str
        Of lower-case letters, digits, `_`, `.` and `-`. Registering it again replaces the model.
    encoder : object, str or Path
        Any object whose `encode(texts)` returns a row for each text, such as a SentenceTransformer; a folder
        with an ONNX model; or `owner/name@commit` on the Hugging Face hub. An object gets passages that fit its
        `max_seq_length` if it has a `tokenizer`, and else of 1000 characters or its `max_characters`.
        Its `encode_query` and `encode_document` are used if it has them.
    revision : str, optional
        An object's version, under which its vectors are stored. Without it, the object is recognised by its
        vectors for a few of the documents.

    Returns
    -------
    None

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> class Vowels:
    ...     def encode(self, texts):
    ...         return [[text.count(vowel) for vowel in "aeiou"] for text in texts]
    >>> irgeo.embeddings.register_encoder("vowels", Vowels())
    >>> irgeo.ranker(irgeo.load(["banana", "kiwi"]), "dense:model=vowels").search("papaya")["title"][0]
    'banana'
    """
    OFFER.models[_free_name(name)] = Model(_as_encoder(name, encoder, revision))


@checked
def register_vectors(name: str, documents: Any, queries: Any = None, *, encoder: Any = None) -> None:
    """Make `model=NAME` stand for vectors that were made elsewhere.

    Parameters
    ----------
    name : str
        As for `register_encoder`.
    documents : path, mapping, tuple or DataFrame
        {id: vector}; (ids, array); a DataFrame, Parquet or JSON Lines file with `id` and `vector`; an `.npz` file
        with `ids` and `vectors`; or `X.npy`, with the ids in `X.ids`, one a line. Lengths need not be 1.
    queries : path, mapping, tuple or DataFrame, optional
        The same for the collection's queries.
    encoder : object, str or Path, optional
        For free text, and queries that have no vector.

    Returns
    -------
    None
    """
    if documents is None or (queries is None and encoder is None):
        raise IrgeoError("Expected the documents' vectors, and either the queries' vectors or an encoder.")
    own = None if encoder is None else _as_encoder(name, encoder)
    OFFER.models[_free_name(name)] = Model(own, as_source(documents), as_source(queries))


def name_of(model: Any) -> str:
    """What stands for `model` in a spec. An encoder that has no name yet is registered under that of its class."""
    if isinstance(model, str | os.PathLike):
        name = str(model).strip()
        find_model(name)
        return name.lower() if name.lower() in OFFER.models else name
    for name, known in OFFER.models.items():
        if isinstance(known.encoder, OwnEncoder) and known.encoder.source is model and known.documents is None:
            return name
    stem = re.sub(r"[^a-z0-9]", "", type(model).__name__.lower())[:50] or "encoder"
    names = (stem, *(f"{stem}-{number}" for number in range(2, len(OFFER.models) + 3)))
    name = next(each for each in names if each not in OFFER.models)
    register_encoder(name, model)
    return name


@checked
def embed(collection: Collection, model: Any = DEFAULT, progress: Progress | None = None) -> Embedding:
    """A collection's documents as unit vectors. They are encoded once, and stored unless the collection is private.

    Parameters
    ----------
    collection : Collection
        From `load`.
    model : str, Path or object
        `minilm`, which is all-MiniLM-L6-v2 and needs the embeddings extra; a registered name; a folder of vectors;
        or anything that `register_encoder` takes.
    progress : callable, optional
        Called with the documents done and their number. An interrupted encoding goes on where it stopped.

    Returns
    -------
    Embedding
        With `vectors`, `notes` and `query(text)`.
    """
    embedding = find_model(name_of(model)).on(collection)
    embedding.prepare(progress)
    return embedding
