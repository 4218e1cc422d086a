"""A cell is one setting on one collection. Each finished cell is one JSON file."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.reports import records
from irgeo_core.experiments.running import Bench
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.version import __version__
from irgeo_core.support.writing import write_whole

VERSION = 1
Outcome = dict[str, dict[str, float]] | IrgeoError
"""{measure: {qid: value}}, or why the ranker refused."""


@dataclass(frozen=True, eq=False)
class Data:
    """A collection in a sweep."""

    name: str
    collection: Collection
    arguments: dict[str, Any]
    """With which a local process loads it."""

    @cached_property
    def identity(self) -> records.Record:
        analyser = records.describe_analyser(self.collection.analyser)
        return {"digests": records.digests(self.collection), "analyser": analyser}


@dataclass(frozen=True)
class Cell:
    data: Data
    spec: str
    measures: tuple[str, ...]

    @property
    def key(self) -> records.Record:
        """All that the values depend on, so that a changed plan or collection never meets stale ones."""
        return {"irgeo": __version__, **self.data.identity, "ranker": self.spec, "measures": sorted(self.measures)}

    def path(self, folder: Path) -> Path:
        return folder / f"{records.digest(self.key)}.json"

    def save(self, folder: Path, values: Outcome) -> None:
        whole = {"version": VERSION, "collection": self.data.name, "key": self.key, "values": values}
        write_whole(self.path(folder), json.dumps(whole | {"digest": records.digest(values)}) + "\n")

    def saved(self, folder: Path) -> pd.DataFrame | None:
        """A row for each query and a column for each measure; None if the file is absent or damaged."""
        try:
            whole = json.loads(self.path(folder).read_bytes())
            if (whole["version"], whole["key"], whole["digest"]) == (
                VERSION,
                self.key,
                records.digest(whole["values"]),
            ):
                return pd.DataFrame(whole["values"]).loc[self.data.collection.judged, list(self.measures)]
        except (OSError, ValueError, KeyError, TypeError):
            pass
        return None


def measure_cell(bench: Bench, spec: str, measures: Sequence[str], version: str = __version__) -> Outcome:
    """What a worker does. `version` is the client's."""
    if version != __version__:
        return IrgeoError(f"A worker has irgeo {__version__}, and the client {version}. Install the same on both.")
    try:
        return {name: column.to_dict() for name, column in bench.table(spec, measures).items()}
    except IrgeoError as error:
        return error
