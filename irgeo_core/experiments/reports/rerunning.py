"""Make a report again from its record."""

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
from irgeo_core.experiments.reports.records import LOAD_KEYS, Record, digests, read_record
from irgeo_core.experiments.reports.report import Report
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError, sample
from irgeo_core.support.version import __version__

_SAME = 1e-6


class RerunWarning(UserWarning):
    """The same experiment gave other figures than its record holds."""


def _differing(record: Record, collection: Collection) -> list[str]:
    found = digests(collection)
    return [part for part, digest in record["collection"]["digests"].items() if found.get(part) != digest]


def _load(record: Record, given: Mapping[str, Any]) -> Collection:
    """A collection does not know which field its queries came from, so the digests tell."""
    arguments = {"source": record["collection"]["name"], **{k: v for k, v in record["load"].items() if k in LOAD_KEYS}}
    arguments |= {key: record["analyser"][key] for key in ("stemmer", "stopwords")} | dict(given)
    try:
        collection = load(**arguments)
    except IrgeoError as error:
        raise IrgeoError(f"Cannot load the record's collection; name it after the record. {error}") from error
    if "query_field" not in arguments and "queries" in _differing(record, collection):
        for field in QUERY_FIELDS:
            with suppress(IrgeoError):  # these topics lack that field
                if not _differing(record, other := load(**arguments, query_field=field)):
                    return other
    return collection


def rerun(
    record: str | Path | Mapping[str, Any],
    collection: Collection | str | Path | None = None,
    *,
    progress: Progress | None = None,
    **options: Any,
) -> Report:
    """Run the experiment of a report in JSON or HTML, or of a `report.record`.

    `collection` is needed only if it is not where the record says: give it loaded, or its place with any of
    `load`'s `options`. Other data than the record's is refused, and other figures give a RerunWarning.
    """
    found = read_record(record)
    if not isinstance(collection, Collection):
        collection = _load(found, options | ({} if collection is None else {"source": collection}))
    if differing := _differing(found, collection):
        raise IrgeoError(
            f"{collection.name} differs from the record in its {' and '.join(differing)}. Give the same files, with "
            f"the stemmer {found['analyser']['stemmer']} and the same stop list: {sample(found['collection']['files'])}"
        )
    choices = {key: found[key] for key in ("measures", "test", "correction", "seed")}
    choices |= {key: found["split"].get(key) for key in ("folds", "train")}
    report = replace(compare(collection, found["rankers"], progress=progress, **choices), _load=found["load"])
    then = pd.DataFrame.from_dict(found["means"], orient="index").reindex_like(report.means)
    if len(moved := then.index[~((report.means - then).abs() < _SAME).all(axis=1)]):
        versions = f"It is from irgeo {found['irgeo']}, and this is {__version__}."
        warnings.warn(f"The means of {sample(moved)} differ from the record. {versions}", RerunWarning, stacklevel=2)
    return report
