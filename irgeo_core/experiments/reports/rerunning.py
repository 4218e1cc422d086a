"""Make a report again from its record."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.intake.assembly import QUERY_FIELDS
from irgeo_core.corpus.loading import load
from irgeo_core.experiments.comparison import compare
from irgeo_core.experiments.reports.plugin_records import changed_plugins, in_words, require_plugins
from irgeo_core.experiments.reports.records import LOAD_KEYS, Record, digests, read_record
from irgeo_core.experiments.reports.report import Report
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError, sample
from irgeo_core.support.notes import IrgeoWarning
from irgeo_core.support.version import __version__

_SAME = 1e-6


class RerunWarning(UserWarning):
    """The same experiment gave other figures than its record holds."""


class PluginWarning(IrgeoWarning):
    """A user's own method is not the one that the record was made with."""


def _differing(record: Record, collection: Collection) -> list[str]:
    found = digests(collection)
    return [part for part, digest in record["collection"]["digests"].items() if found.get(part) != digest]


def _load(record: Record, given: Mapping[str, Any]) -> Collection:
    """A record made in Python does not say which field the queries came from. So each is tried in turn."""
    arguments = {"source": record["collection"]["name"], **{k: v for k, v in record["load"].items() if k in LOAD_KEYS}}
    arguments |= {key: record["analyser"][key] for key in ("stemmer", "stopwords")} | dict(given)
    try:
        collection = load(**arguments)
    except IrgeoError as error:
        raise IrgeoError(f"Cannot load the record's collection; name it after the record. {error}") from error
    if "query_field" not in arguments and "queries" in _differing(record, collection):
        for field in QUERY_FIELDS:
            with suppress(IrgeoError):  # the topics file may not have this field
                if not _differing(record, other := load(**arguments, query_field=field)):
                    return other
    return collection


@checked
def rerun(
    record: str | Path | Mapping[str, Any],
    collection: Collection | str | Path | None = None,
    *,
    progress: Progress | None = None,
    **options: Any,
) -> Report:
    """Run a report's experiment again, and check its figures.

    Other data than the record's is refused, and other figures give a RerunWarning. A report holds no code: your own
    methods must be registered first, and one that has changed gives a PluginWarning.

    Parameters
    ----------
    record : str, Path or dict
        A report in JSON or HTML, the folder that it was saved in, or ``report.record``.
    collection : Collection, str or Path, optional
        Only if it is not where the record says: the collection, or its place.
    progress : callable, optional
        Called with the work done and its total.
    **options
        Any of `load`'s arguments, such as `qrels` or `runs`, for files that have moved.

    Returns
    -------
    Report

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> report = irgeo.compare(irgeo.load("teaching"), ["ql", "rm3"])
    >>> irgeo.rerun(report.record).means.equals(report.means)
    True
    """
    found = read_record(record)
    require_plugins(found.get("plugins", []))
    if changed := changed_plugins(found.get("plugins", [])):
        warnings.warn(f"The code of the {in_words(changed)} has changed since the report.", PluginWarning, stacklevel=3)
    if not isinstance(collection, Collection):
        collection = _load(found, options | ({} if collection is None else {"source": collection}))
    recorded_runs = [part.removeprefix("run ") for part in found["collection"]["digests"] if part.startswith("run ")]
    if missing := [name for name in recorded_runs if name not in collection.runs]:
        raise IrgeoError(
            f"{collection.name} differs from the record in its run {missing[0]}, which it lacks. A report holds no "
            "runs: give its file with --run, or add it with collection.with_run."
        )
    if differing := _differing(found, collection):
        raise IrgeoError(
            f"{collection.name} differs from the record in its {' and '.join(differing)}. Give the same files, with "
            f"the stemmer {found['analyser']['stemmer']} and the same stop list: {sample(found['collection']['files'])}"
        )
    choices = {key: found[key] for key in ("measures", "test", "correction", "seed")}
    choices |= {key: found["split"].get(key) for key in ("folds", "train")}
    rankers = dict(zip(found["names"], found["rankers"], strict=True)) if "names" in found else found["rankers"]
    report = replace(compare(collection, rankers, progress=progress, **choices), _load=found["load"])
    then = pd.DataFrame.from_dict(found["means"], orient="index").reindex_like(report.means)
    if len(moved := then.index[~((report.means - then).abs() < _SAME).all(axis=1)]):
        versions = f"It is from irgeo {found['irgeo']}, and this is {__version__}."
        warnings.warn(f"The means of {sample(moved)} differ from the record. {versions}", RerunWarning, stacklevel=3)
    return report
