"""A sentence encoder on onnxruntime. Only weights, a vocabulary and settings are read: a model brings no code."""

import json
import os
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from irgeo_core.embeddings.passages import join_passages
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

WEIGHTS = ("onnx/model.onnx", "model.onnx")
SETTINGS = ("tokenizer.json", "config.json", "sentence_bert_config.json", "1_Pooling/config.json", "modules.json")
INSTALL = 'Add the extra with `make embeddings`, or with `pip install ".[embeddings]"` in a clone of irgeo.'
PASSAGE_TOKENS = 256
_BATCH_TOKENS = 512  # a small batch stays in the processor's cache, and needs little padding


def has_extra() -> bool:
    return all(find_spec(name) for name in ("onnxruntime", "tokenizers", "huggingface_hub"))


def require_extra() -> None:
    if not has_extra():
        raise IrgeoError(f"This model needs irgeo's embeddings extra, which is not installed. {INSTALL}")


def weights_in(folder: Path) -> Path:
    found = [folder / name for name in WEIGHTS if (folder / name).is_file()]
    if not found or not (folder / "tokenizer.json").is_file():
        raise IrgeoError(
            f"{folder}: a model needs tokenizer.json, and {' or '.join(WEIGHTS)}. "
            "For one in another form, load it yourself and give it to register_encoder."
        )
    return found[0]


def _settings(path: Path) -> Any:
    return json.loads(path.read_bytes()) if path.is_file() else {}


def _pooling(folder: Path) -> str:
    """How the tokens' vectors become one. Anything else that a model asks for would silently give wrong vectors."""
    settings = _settings(folder / "1_Pooling/config.json")
    modes = [key.removeprefix("pooling_mode_") for key, on in settings.items() if "pooling_mode_" in key and on]
    mode = "+".join(modes or [settings.get("pooling_mode", "mean")]).removesuffix("_tokens").removesuffix("_token")
    layers = {module["type"].rpartition(".")[2] for module in _settings(folder / "modules.json")}
    if mode not in ("mean", "cls") or layers - {"Transformer", "Pooling", "Normalize"}:
        raise ValueError("it does more than take the mean of its tokens, or the first of them")
    return mode


def _tokenizer(path: Path) -> Any:
    """Without the truncation and padding that the file may ask for."""
    from tokenizers import Tokenizer

    described = {**_settings(path), "truncation": None, "padding": None}
    tokenizer = Tokenizer.from_str(json.dumps(described))
    # Version 1 of tokenizers encodes only once compiled. sentence-transformers may hold it at an earlier one.
    return tokenizer.compile() if hasattr(tokenizer, "compile") else tokenizer


def _session(path: Path, threads: int | None) -> Any:
    import onnxruntime

    asked = os.environ.get("OMP_NUM_THREADS", "")
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = threads or (int(asked) if asked.isdecimal() else 0)
    options.log_severity_level = 4  # its errors are raised as well as logged
    # Idle threads that spin would take the processor from the rest of a server.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    onnxruntime.disable_telemetry_events()
    return onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])


class Transformer:
    """The model in `folder`, laid out as on the Hugging Face hub."""

    def __init__(self, folder: Path, threads: int | None = None) -> None:
        require_extra()
        weights = weights_in(folder)
        try:
            self._pooling = _pooling(folder)
            self._tokenizer = _tokenizer(folder / "tokenizer.json")
            self._session = _session(weights, threads)
            self._inputs = [each.name for each in self._session.get_inputs()]
            self._opening, self._closing = self._special_tokens()
            longest = _settings(folder / "sentence_bert_config.json").get("max_seq_length") or min(
                PASSAGE_TOKENS, _settings(folder / "config.json").get("max_position_embeddings", PASSAGE_TOKENS)
            )
            self._room = longest - len(self._opening) - len(self._closing)
            self.dimensions: int = self._run(self.tokens(["a"])).shape[1]
        except Exception as error:  # both libraries raise plain Exceptions
            raise IrgeoError(f"{folder}: cannot run this model: {str(error)[:300]}") from error

    def _special_tokens(self) -> tuple[list[int], list[int]]:
        """What the model expects before and after every passage."""
        (bare,), marked = self.tokens(["a"]), self._tokenizer.encode("a").ids
        start = marked.index(bare[0])
        return marked[:start], marked[start + len(bare) :]

    def tokens(self, texts: Sequence[str]) -> list[list[int]]:
        valid = [text.encode("utf-8", "replace").decode() for text in texts]  # a lone surrogate would be refused
        return [each.ids for each in self._tokenizer.encode_batch(valid, add_special_tokens=False)]

    def _run(self, passages: Sequence[list[int]]) -> Floats:
        rows = [self._opening + passage + self._closing for passage in passages]
        sizes = np.array([len(row) for row in rows])
        mask = np.arange(sizes.max()) < sizes[:, None]
        ids = np.zeros(mask.shape, np.int64)
        ids[mask] = np.concatenate(rows)
        offered = {"input_ids": ids, "attention_mask": mask.astype(np.int64), "token_type_ids": np.zeros_like(ids)}
        states = self._session.run(None, {name: offered[name] for name in self._inputs})[0]
        if states.ndim == 2:  # the model has pooled them itself
            return states
        if self._pooling == "cls":
            return states[:, 0]
        return (mask[:, None].astype(states.dtype) @ states)[:, 0]

    def encode(self, texts: Sequence[str]) -> Floats:
        """(texts, dimensions), each of length 1. A text without tokens gets zeros."""
        owners, passages = [], []
        for owner, tokens in enumerate(self.tokens(texts)):
            for start in range(0, len(tokens), self._room):
                owners.append(owner)
                passages.append(tokens[start : start + self._room])
        lengths = [len(passage) for passage in passages]
        vectors = np.empty((len(passages), self.dimensions), np.float32)
        for batch in _batches(lengths):
            vectors[batch] = self._run([passages[place] for place in batch])
        return join_passages(vectors, owners, lengths, len(texts))


def _batches(lengths: Sequence[int]) -> Iterator[list[int]]:
    """The passages' places, in groups of like length."""
    order = sorted(range(len(lengths)), key=lengths.__getitem__, reverse=True)
    start = 0
    while start < len(order):
        size = max(_BATCH_TOKENS // (lengths[order[start]] + 2), 1)
        yield order[start : start + size]
        start += size
