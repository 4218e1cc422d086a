"""Where an encoder comes from: the Hugging Face hub, a folder, or any object with an `encode` method."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from irgeo_core.embeddings import transformer
from irgeo_core.embeddings.passages import join_passages, split_text
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

PASSAGE_CHARACTERS = 1000
"""About 200 English words: the passage of an encoder that does not say how much it reads."""


class Encoder(ABC):
    """Turns texts into unit vectors. An empty text gets zeros."""

    name: str
    is_english = False
    """Whether it is known to read English alone."""

    @property
    def needs_download(self) -> bool:
        return False

    @abstractmethod
    def revision(self, sample: Sequence[str]) -> str:
        """Changes when the vectors would. `sample` is a few of the texts that are to be encoded."""

    @abstractmethod
    def documents(self, texts: Sequence[str]) -> Floats: ...

    def queries(self, texts: Sequence[str]) -> Floats:
        return self.documents(texts)


class FolderEncoder(Encoder):
    """An ONNX model on this machine. It is loaded when it is first needed."""

    def __init__(self, folder: Path) -> None:
        self.name, self._given = folder.name, folder

    @property
    def folder(self) -> Path:
        return self._given

    @cached_property
    def model(self) -> transformer.Transformer:
        return transformer.Transformer(self.folder)

    @cached_property
    def _digest(self) -> str:
        digest = hashlib.sha256()
        for path in (transformer.weights_in(self.folder), *(self.folder / name for name in transformer.SETTINGS)):
            if path.is_file():
                with path.open("rb") as file:
                    digest.update(hashlib.file_digest(file, "sha256").digest())
        return digest.hexdigest()[:40]

    def revision(self, sample: Sequence[str]) -> str:
        return self._digest

    def documents(self, texts: Sequence[str]) -> Floats:
        return self.model.encode(texts)


class HubEncoder(FolderEncoder):
    """An ONNX model at one commit of its repository. The network is used only for the first download."""

    def __init__(self, repository: str, commit: str, *, is_english: bool = False) -> None:
        self.name, self._commit, self.is_english = repository, commit, is_english

    def revision(self, sample: Sequence[str]) -> str:
        return self._commit

    def _downloaded(self) -> Path | None:
        transformer.require_extra()
        from huggingface_hub import try_to_load_from_cache

        def cached(name: str) -> Path | None:
            found = try_to_load_from_cache(self.name, name, revision=self._commit)
            return Path(found) if isinstance(found, str) else None

        tokenizer = cached("tokenizer.json")
        return tokenizer.parent if tokenizer and any(map(cached, transformer.WEIGHTS)) else None

    @property
    def needs_download(self) -> bool:
        return self._downloaded() is None

    @cached_property
    def folder(self) -> Path:
        if found := self._downloaded():
            return found
        from huggingface_hub import get_hf_file_metadata, hf_hub_url, snapshot_download

        try:
            # This fails at once without a network, where a download would try again for half a minute.
            get_hf_file_metadata(hf_hub_url(self.name, "tokenizer.json", revision=self._commit))
            # The weights come last, so that a download that has them is whole.
            for names in (transformer.SETTINGS, transformer.WEIGHTS):
                folder = snapshot_download(self.name, revision=self._commit, allow_patterns=list(names))
        except Exception as error:  # the hub's client lets its HTTP library's errors through
            raise IrgeoError(
                f"Could not download the model {self.name} at {self._commit[:7]} ({type(error).__name__}). "
                "Check the network and the name, or copy the model to a folder and give model=FOLDER."
            ) from error
        return Path(folder)


class OwnEncoder(Encoder):
    """A user's object whose `encode` takes a list of texts and returns a row for each."""

    def __init__(self, name: str, encoder: Any, revision: str | None = None) -> None:
        self.name, self.source, self._revision = name, encoder, revision

    def revision(self, sample: Sequence[str]) -> str:
        """Without a given one, the encoder is known by what it makes of the sample."""
        if self._revision is not None:
            return self._revision
        return hashlib.sha256(np.rint(self.documents(sample) * 1000).astype("<i2").tobytes()).hexdigest()[:40]

    def _limit(self) -> tuple[Callable[[str], int], int]:
        """How to measure a passage, and the most that fits. A sentence-transformers model tells both."""
        tokenizer, most = getattr(self.source, "tokenizer", None), getattr(self.source, "max_seq_length", None)
        if callable(tokenizer) and isinstance(most, int):
            return lambda text: len(tokenizer(text, verbose=False)["input_ids"]), most
        return len, getattr(self.source, "max_characters", PASSAGE_CHARACTERS)

    def _checked(self, method: str, passages: list[str]) -> Floats:
        encode = getattr(self.source, method, self.source.encode)
        try:
            vectors = np.asarray(encode(passages), np.float64)
        except Exception as error:  # it is the user's code
            raise IrgeoError(f"The encoder {self.name} failed: {type(error).__name__}: {error}") from error
        if vectors.ndim != 2 or len(vectors) != len(passages) or not vectors.size:
            raise IrgeoError(
                f"The encoder {self.name} must return a row for each text: "
                f"got shape {vectors.shape} for {len(passages)} of them."
            )
        if not (finite := np.isfinite(vectors).all(axis=1)).all():
            raise IrgeoError(f"The encoder {self.name} gave NaN or infinity for {passages[finite.argmin()][:60]!r}.")
        return vectors

    def _encode(self, method: str, texts: Sequence[str]) -> Floats:
        size, most = self._limit()
        pieces = [(owner, piece) for owner, text in enumerate(texts) for piece in split_text(text, size, most)]
        owners, passages = [owner for owner, _ in pieces], [piece for _, piece in pieces]
        lengths = [len(passage.strip()) for passage in passages]
        return join_passages(self._checked(method, passages), owners, lengths, len(texts))

    def documents(self, texts: Sequence[str]) -> Floats:
        return self._encode("encode_document", texts)

    def queries(self, texts: Sequence[str]) -> Floats:
        return self._encode("encode_query", texts)


MINILM = HubEncoder("Xenova/all-MiniLM-L6-v2", "751bff37182d3f1213fa05d7196b954e230abad9", is_english=True)
