"""Vectors made elsewhere, by id: from NumPy, Parquet or JSON Lines, or from objects in memory."""

import json
import os
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from irgeo_core.embeddings.passages import unit_rows
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError, counted, sample
from irgeo_core.support.memory import require_memory

SUFFIXES = (".npz", ".npy", ".parquet", ".jsonl")
_IDS = ("id", "ids", "_id", "docno", "docnos", "docid", "doc_id", "qid", "qids", "query_id")
_VECTORS = ("vector", "vectors", "embedding", "embeddings", "emb")
_BLOCK = 16_384  # rows, so that a large file is never held in double precision


def _bare(name: str) -> str:
    return unicodedata.normalize("NFC", name).lstrip("0")


@dataclass(frozen=True, eq=False)
class Table:
    """Row i of `vectors` belongs to `ids[i]`."""

    label: str
    ids: list[str]
    vectors: Floats

    def _rows(self, notes: list[str]) -> dict[str, int]:
        rows: dict[str, int] = {}
        for row, name in enumerate(self.ids):
            first = rows.setdefault(name, row)
            if first != row and not np.array_equal(self.vectors[first], self.vectors[row]):
                raise IrgeoError(f"{self.label}: rows {first + 1} and {row + 1} give {name!r} two vectors. Keep one.")
        if repeats := len(self.ids) - len(rows):
            notes.append(f"{self.label}: merged {counted(repeats, 'row')} that repeated an id and its vector.")
        return rows

    def _places(self, wanted: Sequence[str], kind: str, notes: list[str]) -> Ints:
        """The row of each wanted id, or -1. Other spellings are reconciled where that is unambiguous."""
        rows = self._rows(notes)
        places = [rows.get(name, -1) for name in wanted]
        if -1 in places:
            bare = {_bare(name): row for name, row in rows.items()}
            if len(bare) == len(rows) and len({_bare(name) for name in wanted}) == len(wanted):
                exact, places = places, [bare.get(_bare(name), -1) for name in wanted]
                if matched := exact.count(-1) - places.count(-1):
                    notes.append(
                        f"{self.label}: matched {counted(matched, 'id')} but for leading zeros or Unicode form."
                    )
        if wanted and max(places) < 0:
            raise IrgeoError(
                f"{self.label}: no id is that of a {kind}. It has {sample(rows)}; the collection has {sample(wanted)}."
            )
        if unused := len(rows) - (len(places) - places.count(-1)):
            notes.append(f"{self.label}: left out {counted(unused, 'vector')} whose id is no {kind}'s.")
        return np.array(places, np.intp)

    def aligned(self, wanted: Sequence[str], kind: str, notes: list[str]) -> Floats:
        """A unit vector for each wanted id, or zeros where there is none."""
        places, dimensions = self._places(wanted, kind, notes), self.vectors.shape[1]
        require_memory(4 * len(places) * dimensions, f"Reading {self.label}", "Use shorter vectors.")
        found, vectors = np.flatnonzero(places >= 0), np.zeros((len(places), dimensions), np.float32)
        for start in range(0, len(found), _BLOCK):
            some = found[start : start + _BLOCK]
            block = self.vectors[places[some]]
            if not (finite := np.isfinite(block).all(axis=1)).all():
                bad = wanted[some[finite.argmin()]]
                raise IrgeoError(f"{self.label}: the vector of {bad!r} holds NaN or infinity. Mend it or leave it out.")
            vectors[some] = unit_rows(block)
        return vectors


def _column(label: str, names: Iterable[Any], usual: Sequence[str]) -> Any:
    by_case = {str(name).lower(): name for name in names}
    if not (found := [by_case[name] for name in usual if name in by_case]):
        raise IrgeoError(f"{label}: expected a field called {' or '.join(usual[:3])}; it has: {sample(by_case)}.")
    return found[0]


def _id(label: str, row: int, value: Any) -> str:
    text = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    if not isinstance(value, str | bytes | int | np.integer) or not text.strip():
        raise IrgeoError(f"{label}: row {row} has {text[:30]!r} for an id. Give text or a whole number.")
    return text.strip()


def _matrix(label: str, ids: Sequence[str], rows: Any) -> Floats:
    if not (isinstance(rows, np.ndarray) and rows.ndim == 2):
        sizes = [len(row) if hasattr(row, "__len__") else 0 for row in rows]
        if odd := [place for place, size in enumerate(sizes) if size != sizes[0]]:
            raise IrgeoError(
                f"{label}: the vector of {ids[odd[0]]!r} has {counted(sizes[odd[0]], 'dimension')}, "
                f"and that of {ids[0]!r} has {sizes[0]}. They must all have the same."
            )
        rows = np.array(list(rows))
    if rows.ndim != 2 or not rows.size or rows.dtype.kind not in "fiu":
        raise IrgeoError(f"{label}: expected a row of numbers for each id; got {rows.dtype} of shape {rows.shape}.")
    return rows


def _table(label: str, ids: Iterable[Any], rows: Any) -> Table:
    names = [_id(label, row, value) for row, value in enumerate(ids, 1)]
    if len(names) != len(rows):
        raise IrgeoError(f"{label}: has {counted(len(names), 'id')} for {counted(len(rows), 'vector')}.")
    return Table(label, names, _matrix(label, names, rows))


def ids_file(path: Path) -> Path:
    """A .npy file holds one array, so its ids stand beside it."""
    return path.with_suffix(".ids")


def _read_npy(path: Path) -> tuple[Any, Any]:
    if not ids_file(path).is_file():
        raise IrgeoError(f"{path}: has no ids. Write them in {ids_file(path).name}, one a line, in the rows' order.")
    lines = ids_file(path).read_text("utf-8-sig").splitlines()
    return filter(str.strip, lines), np.load(path, "r", allow_pickle=False)


def _read_npz(path: Path) -> tuple[Any, Any]:
    with np.load(path, allow_pickle=False) as arrays:
        ids, vectors = (_column(str(path), arrays, usual) for usual in (_IDS, _VECTORS))
        try:
            return arrays[ids].tolist(), arrays[vectors]
        except ValueError as error:
            raise IrgeoError(f"{path}: {error}. Save the ids as np.array(ids, dtype=str).") from error


def _read_parquet(path: Path) -> tuple[Any, Any]:
    import pyarrow.parquet as parquet

    columns = [_column(str(path), parquet.read_schema(path).names, usual) for usual in (_IDS, _VECTORS)]
    ids, vectors = parquet.read_table(path, columns=columns).columns
    return ids.to_pylist(), vectors.to_numpy()


def _read_json_lines(path: Path) -> tuple[Any, Any]:
    ids, vectors = [], []
    with path.open(encoding=json.detect_encoding(_opening(path))) as lines:
        for number, line in enumerate(lines, 1):
            if not line.strip():
                continue
            place = f"{path}, line {number}"
            try:
                record = dict(json.loads(line))
            except (ValueError, TypeError) as error:
                raise IrgeoError(f'{place}: expected {{"id": ..., "vector": [...]}}.') from error
            name, vector = (record[_column(place, record, usual)] for usual in (_IDS, _VECTORS))
            try:
                vectors.append(np.array(vector, np.float64, ndmin=1))
            except (ValueError, TypeError) as error:
                raise IrgeoError(f"{place}: a vector is a list of numbers.") from error
            ids.append(name)
    return ids, vectors


def _opening(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(4)


_READERS = dict(zip(SUFFIXES, (_read_npz, _read_npy, _read_parquet, _read_json_lines), strict=True))


def _contents(source: Any) -> tuple[Any, Any]:
    if isinstance(source, Path):
        if source.suffix.lower() not in _READERS:
            raise IrgeoError(f"{source}: vectors come in a file that ends in {', '.join(SUFFIXES)}.")
        return _READERS[source.suffix.lower()](source)
    if isinstance(source, Mapping):
        return source.keys(), list(source.values())
    if isinstance(source, tuple) and len(source) == 2:
        return source
    if hasattr(source, "columns"):
        ids, vectors = (_column("The table of vectors", source.columns, usual) for usual in (_IDS, _VECTORS))
        return source[ids], list(source[vectors])
    raise IrgeoError(
        f"Expected vectors as a file, {{id: vector}}, (ids, array) or a DataFrame; got {type(source).__name__}."
    )


def as_source(source: Any) -> Any:
    return Path(source).expanduser().absolute() if isinstance(source, str | os.PathLike) else source


def read_table(source: Any, label: str) -> Table:
    """`label` names vectors that are not in a file."""
    label = str(source) if isinstance(source, Path) else label
    try:
        return _table(label, *_contents(source))
    except IrgeoError:
        raise
    except OSError as error:
        raise IrgeoError(f"{label}: {error.strerror or error}.") from error
    except Exception as error:  # NumPy, zipfile and Arrow each fail in their own ways on a damaged file
        raise IrgeoError(f"{label}: cannot read vectors there: {str(error)[:200]}") from error
