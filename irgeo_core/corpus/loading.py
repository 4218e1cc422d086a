"""From a name, a path or a Python object to a Collection."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from irgeo_core.corpus.analyser import Analyser
from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.files import File, on_disk, unpacked
from irgeo_core.corpus.intake.assembly import QUERY_FIELDS, assemble
from irgeo_core.corpus.intake.discovery import Inputs, sort_files
from irgeo_core.corpus.readers import formats
from irgeo_core.corpus.readers.columns import Named, check_roles
from irgeo_core.corpus.readers.formats import Input
from irgeo_core.corpus.readers.tables import from_object
from irgeo_core.corpus.records import Qrels, Run
from irgeo_core.corpus.sources import irds
from irgeo_core.corpus.sources.catalogue import catalogue, credit_for
from irgeo_core.corpus.sources.fetching import fetch
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.resources import DATA

TEACHING = "teaching"
_TEACHING_CREDIT = (
    "The teaching collection is model-written and model-labelled. "
    "It is made for lessons, and its figures are no evidence for any method."
)


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _one_input(value: Any, role: str, encoding: str | None = None) -> Input:
    if not _is_path(value):
        return from_object(f"the {role}", value)
    files = unpacked(on_disk(Path(os.path.expanduser(value))), encoding)  # noqa: PTH111, which never raises
    if len(files) != 1:
        raise IrgeoError(f"{value}: holds {len(files)} files. Give the one file of the {role}.")
    return files[0]


def named_runs(runs: Iterable[tuple[str, Input]]) -> dict[str, Input]:
    """Runs by names that can stand in a spec."""
    named: dict[str, Input] = {}
    for written, source in runs:
        name = re.sub(r"[^a-z0-9_.+-]+", "-", written.lower())[:50] or "run"
        name += "-run" * (name in ("ql", "judged", "marks"))
        if name in named:
            raise IrgeoError(f"Two runs would be called {name}. Rename one of their files.")
        named[name] = source
    return named


def run_name(file: Input) -> str:
    return re.sub(r"(?i)\.(txt|run|res|trec|tsv|csv|jsonl?)$", "", file.name.rpartition("/")[2])


def _locate(source: str | os.PathLike[str], progress: Progress | None) -> Path:
    """A file or folder of the given name goes before the catalogue's entry."""
    if source == TEACHING:
        return DATA / TEACHING
    if source and os.path.exists(expanded := os.path.expanduser(source)):  # noqa: PTH110, PTH111
        return Path(expanded)
    if str(source).lower() in catalogue():
        return fetch(str(source), progress)
    raise IrgeoError(
        f"{str(source)[:200]}: no such collection. Give a folder, an archive, a file of documents, or one of: "
        f"{', '.join([TEACHING, *catalogue()])}."
    )


def _name_of(path: Path) -> str:
    name = path.resolve().name
    return name if path.is_dir() else re.sub(r"(?i)(\.tar)?\.(gz|tgz|zip|bz2|xz|tar)$", "", name)


@checked
def load(
    source: Any = TEACHING,
    *,
    queries: Any = None,
    qrels: Any = None,
    runs: Any = (),
    query_field: str = "auto",
    stemmer: str = "english",
    stopwords: str | Path | Iterable[str] = "english",
    columns: Named | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Collection:
    """Read and index a collection.

    Parameters
    ----------
    source : str, Path, DataFrame, list or dict, default "teaching"
        ``teaching``, a catalogue name, ``irds:ID``, a folder, an archive, a file of documents, a DataFrame, a list
        of texts, or ``{id: text}``.
    queries, qrels : str, Path, DataFrame, list or dict, optional
        The queries and the judgments. They replace any in the folder.
    runs : list or dict, optional
        Other engines' run files, or a dict of names to files or DataFrames.
    query_field : {"auto", "title", "description", "both", "narrative"}
        Which part of a TREC topic is the query.
    stemmer : str, default "english"
        ``none``, ``krovetz`` or a Snowball algorithm.
    stopwords : str, Path or list of str, default "english"
        ``english``, ``none``, ``queries-only``, a file, or the words.
    columns : dict, optional
        Columns by their role, as in ``{"text": "abstract"}``.
    encoding : str, optional
        Of files that are not in Unicode, as ``cp1251``.
    progress : callable, optional
        Called with the part of a download that is done, and its total.

    Returns
    -------
    Collection
        All that was repaired or left out is in its `warnings`.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> len(irgeo.load({"a": "wing lift", "b": "wing drag"}).documents)
    2
    """
    if query_field not in QUERY_FIELDS:
        raise IrgeoError(f"Unknown query field {query_field!r}. Choose from: {', '.join(QUERY_FIELDS)}.")
    check_roles(columns := columns or {})
    analyser, notes, credit = Analyser.named(stemmer, stopwords), list[str](), ""
    given = Inputs(
        queries=None if queries is None else _one_input(queries, "queries", encoding),
        qrels=None if qrels is None else _one_input(qrels, "judgments", encoding),
    )
    if isinstance(runs, Mapping):
        extra = [(str(name), _one_input(run, f"run {name}", encoding)) for name, run in runs.items()]
    else:
        opened = [_one_input(run, "run", encoding) for run in (runs if isinstance(runs, list | tuple) else [runs])]
        extra = [(run_name(run), run) for run in opened]

    if isinstance(source, str) and source.startswith(irds.PREFIX):
        name, inputs = source, irds.open_dataset(source)
    elif _is_path(source):
        path = _locate(source, progress)
        name, credit = _name_of(path), _TEACHING_CREDIT * (path.resolve() == DATA / TEACHING)
        others = [given.queries, given.qrels, *(run for _, run in extra)]
        taken = {Path(each.label).resolve() for each in others if isinstance(each, File)}
        files = [file for file in on_disk(path) if not taken or Path(file.label).resolve() not in taken]
        inputs = sort_files(unpacked(files, encoding), given, {}, columns, notes)
    else:
        name, inputs = "documents", Inputs([from_object("the documents", source)])
    inputs = replace(inputs, queries=given.queries or inputs.queries, qrels=given.qrels or inputs.qrels)

    collection = assemble(
        name,
        inputs,
        named_runs([*((run_name(run), run) for run in inputs.runs), *extra]),
        analyser=analyser,
        query_field=query_field,
        columns=columns,
        private=not _is_path(source),
        notes=notes,
    )
    return replace(collection, credit=credit or credit_for(collection))


def load_judgments(source: Path, notes: list[str]) -> Qrels:
    """The judgments in a file, or those of a whole collection."""
    if source.is_dir() or (not source.exists() and str(source) in (TEACHING, *catalogue())):
        if not (collection := load(str(source))).qrels:
            raise IrgeoError(f"{source} has no judgments. Give a file of them.")
        notes += collection.warnings
        return collection.qrels
    return formats.qrels(_one_input(source, "judgments"), {}, notes)


def load_run(source: Path, notes: list[str]) -> tuple[str, Run]:
    return formats.run(_one_input(source, "run"), {}, notes)
