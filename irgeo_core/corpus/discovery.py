"""Tell a folder's documents, queries and judgments apart."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from irgeo_core.corpus.readers import jsonl, smart
from irgeo_core.corpus.readers.text import decode
from irgeo_core.errors import IrgeoError, sample

_QRELS = re.compile(r"qrel|\.rel\b|judge?ment")
_QUERIES = re.compile(r"\.qry$|\.que$|quer(y|ies)|topics")
_PROSE = re.compile(r"readme|licen[cs]e|\.md$")


@dataclass(frozen=True)
class Files:
    documents: Path
    queries: Path | None = None
    qrels: Path | None = None


def _has_records(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            head = decode(file.read(8192), path, [])
    except (OSError, IrgeoError):
        return path.suffix == ".jsonl"  # its reader will name the fault
    return smart.is_smart(head) or (jsonl.is_jsonl(head) and path.suffix.lower() != ".json")


def _one(candidates: Sequence[Path], folder: Path, role: str, cure: str) -> Path | None:
    if len(candidates) > 1:
        names = sample(path.relative_to(folder) for path in candidates)
        raise IrgeoError(f"{folder}: several files could be the {role}: {names}. {cure}")
    return candidates[0] if candidates else None


def find_files(folder: Path, queries: Path | None, qrels: Path | None, notes: list[str]) -> Files:
    """The files of `folder` by role. `queries` and `qrels`, if given, stand."""
    paths = [
        path
        for path in sorted([*folder.glob("*"), *folder.glob("qrels/*")])
        if path.is_file() and not path.name.startswith(".") and not _PROSE.search(path.name.lower())
    ]
    judgments = [path for path in paths if _QRELS.search(path.relative_to(folder).as_posix().lower())]
    topics = [path for path in paths if path not in judgments and _QUERIES.search(path.name.lower())]
    named = {path.resolve() for path in (*judgments, *topics, queries, qrels) if path}
    others = [path for path in paths if path.resolve() not in named and _has_records(path)]

    documents = _one(others, folder, "documents", "Give the one file instead of its folder.")
    if documents is None:
        raise IrgeoError(f"{folder}: found no documents. Expected a SMART file (`.I`, `.W`) or a corpus.jsonl.")
    if qrels is None:
        current = [path for path in judgments if path.suffix.lower() != ".old"] or judgments
        preferred = [path for path in current if path.stem == "test"] or current
        qrels = _one(preferred, folder, "judgments", "Name one with --qrels.")
        if qrels and (unused := [path.name for path in judgments if path != qrels]):
            notes.append(f"Took the judgments from {qrels.name}, not from {sample(unused)}.")
    return Files(documents, queries or _one(topics, folder, "queries", "Name one with --queries."), qrels)
