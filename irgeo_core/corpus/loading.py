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
from irgeo_core.corpus.intake.discovery import Inputs, require_meant, sort_files, with_format
from irgeo_core.corpus.intake.notes import keeping
from irgeo_core.corpus.readers.columns import check_roles
from irgeo_core.corpus.readers.formats import begin, read_qrels, read_run
from irgeo_core.corpus.readers.objects import from_object
from irgeo_core.corpus.readers.reading import Input, Named, Reading
from irgeo_core.corpus.records import Qrels, Run
from irgeo_core.corpus.sources import irds
from irgeo_core.corpus.sources.catalogue import catalogue, credit_for
from irgeo_core.corpus.sources.fetching import fetch
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.resources import DATA

# These keep the signature of `load` short enough to read in `help()`.
StopList = str | Path | Iterable[str]
Names = Named | None

TEACHING = "teaching"
_TEACHING_CREDIT = (
    "The teaching collection is model-written and model-labelled. "
    "It is made for lessons, and its figures are no evidence for any method."
)


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _one_input(value: Any, role: str, encoding: str | None, formats: Mapping[str, str]) -> Input:
    if not _is_path(value):
        return from_object(f"the {role}", value, role.split()[0])
    files = unpacked(on_disk(Path(os.path.expanduser(value))), encoding)  # noqa: PTH111, which never raises
    if len(files) != 1:
        raise IrgeoError(f"{value}: holds {len(files)} files. Give the one file of the {role}.")
    file = with_format(files[0], formats)
    return replace(file, evidence=(f"it was given as the {role}", *file.evidence))


def _given_runs(runs: Any, encoding: str | None, formats: Mapping[str, str]) -> list[tuple[str, Input]]:
    if isinstance(runs, Mapping):
        return [(str(name), _one_input(run, f"run {name}", encoding, formats)) for name, run in runs.items()]
    opened = [_one_input(run, "run", encoding, formats) for run in (runs if isinstance(runs, list | tuple) else [runs])]
    return [(run_name(run), run) for run in opened]


def named_runs(runs: Iterable[tuple[str, Input]]) -> dict[str, Input]:
    """Runs by names that can stand in a spec."""
    named: dict[str, Input] = {}
    for written, source in runs:
        name = re.sub(r"[^a-z0-9_.+-]+", "-", written.lower())[:50] or "run"
        if name in ("ql", "judged", "marks"):  # `first` has these values of its own
            name += "-run"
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
    stopwords: StopList = "auto",
    columns: Names = None,
    encoding: str | None = None,
    roles: Names = None,
    formats: Names = None,
    split: str | None = None,
    exclude_self: bool = False,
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
    stopwords : str, Path or list of str, default "auto"
        A language, ``none``, ``queries-only``, a file, or the words. ``auto`` follows the stemmer's language.
    columns : dict, optional
        Columns or tags by their role, as in ``{"id": "doi", "text": "abstract+keywords"}``.
    encoding : str, optional
        Of files that are not in Unicode, as ``cp1251``.
    roles : dict, optional
        Files, by name or pattern, to ``documents``, ``queries``, ``judgments``, ``run`` or ``unused``.
    formats : dict, optional
        Files, by name or pattern, to a format such as ``csv``, ``ris`` or ``lines``.
    split : str, optional
        Which files to take where they are named after splits, as in BEIR. The default is ``test``.
    exclude_self : bool, default False
        Whether a query that is itself a document, by id and text, is left out of its own ranking.
    progress : callable, optional
        Called with the part of a download that is done, and its total.

    Returns
    -------
    Collection
        All that was repaired or left out is in its `warnings`, and how each file was read in its `parts`.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> len(irgeo.load({"a": "wing lift", "b": "wing drag"}).documents)
    2
    """
    if query_field not in QUERY_FIELDS:
        raise IrgeoError(f"Unknown query field {query_field!r}. Choose from: {', '.join(QUERY_FIELDS)}.")
    check_roles(columns := columns or {})
    roles, formats, notes = roles or {}, formats or {}, list[str]()
    with keeping(notes):
        analyser, credit = Analyser.named(stemmer, stopwords, notes), ""
        given = Inputs(
            queries=None if queries is None else _one_input(queries, "queries", encoding, formats),
            qrels=None if qrels is None else _one_input(qrels, "judgments", encoding, formats),
        )
        extra = _given_runs(runs, encoding, formats)
        others = [each for each in (given.queries, given.qrels, *(run for _, run in extra)) if isinstance(each, File)]
        if isinstance(source, str) and source.startswith(irds.PREFIX):
            name, inputs = source, irds.open_dataset(source)
        elif _is_path(source):
            path = _locate(source, progress)
            name, credit = _name_of(path), _TEACHING_CREDIT if path.resolve() == DATA / TEACHING else ""
            taken = {Path(each.label).resolve() for each in others}
            files = [file for file in on_disk(path, notes) if not taken or Path(file.label).resolve() not in taken]
            files = [with_format(file, formats) for file in unpacked(files, encoding)]
            require_meant(files, roles)
            require_meant([*files, *others], formats)
            inputs = sort_files(files, given, roles, columns, notes, split)
        elif roles or split:
            raise IrgeoError("roles and split choose among files. Give a folder as the source, or leave them out.")
        else:
            name, inputs = "documents", Inputs([from_object("the documents", source, "documents")])
        collection = assemble(
            name,
            replace(inputs, queries=given.queries or inputs.queries, qrels=given.qrels or inputs.qrels),
            named_runs([*((run_name(run), run) for run in inputs.runs), *extra]),
            analyser=analyser,
            query_field=query_field,
            columns=columns,
            private=not _is_path(source),
            notes=notes,
            exclude_self=exclude_self,
        )
    return replace(collection, credit=credit or credit_for(collection))


def _begin(source: Path, role: str, notes: list[str], options: Mapping[str, Any]) -> Reading:
    check_roles(columns := options.get("columns") or {})
    file = _one_input(source, role, options.get("encoding"), formats := options.get("formats") or {})
    assert isinstance(file, File)
    require_meant([file], formats)
    return begin(file, role, columns, notes)


def load_judgments(source: Path, notes: list[str], **options: Any) -> Qrels:
    """The judgments in a file, or those of a whole collection. `options` are `load`'s."""
    if source.is_dir() or (not source.exists() and str(source) in (TEACHING, *catalogue())):
        if not (collection := load(str(source), **options)).qrels:
            raise IrgeoError(f"{source} has no judgments. Give a file of them.")
        notes += collection.warnings
        return collection.qrels
    if options.get("split"):
        raise IrgeoError(f"{source} is one file, so --split has nothing to choose from. Give its collection's folder.")
    return read_qrels(_begin(source, "judgments", notes, options))


def load_run(source: Path, notes: list[str], **options: Any) -> tuple[str, Run]:
    """`options` are `load`'s columns, formats and encoding."""
    return read_run(_begin(source, "run", notes, options))
