"""A cell is one setting on one collection. Each finished cell is one JSON file."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.embeddings.models import find_model
from irgeo_core.experiments.reports import records
from irgeo_core.experiments.running import Bench
from irgeo_core.plugins.shipping import Parcel, pack
from irgeo_core.ranking.plugin import PLUGINS, needed_by
from irgeo_core.ranking.rankers.fusion.keys import models_in
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.version import __version__
from irgeo_core.support.writing import write_whole

VERSION = 1
RESULTS_OF = "0.1.0"
"""The last irgeo that changed what a spec gives. Raise it with a corrected result, and cells are computed again."""
_RELEASED_UNICODE = ("14.0.0", "15.0.0", "15.1.0")  # of Python 3.11 to 3.13, on which irgeo 0.1.0 ran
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
    plugins: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The digests of the users' own methods that the spec needs."""

    @property
    def key(self) -> records.Record:
        """All that the values depend on, so that a changed plan or collection never meets stale ones."""
        key = {"irgeo": RESULTS_OF, **self._inputs(), "ranker": self.spec, "measures": sorted(self.measures)}
        if names := models_in(self.spec):
            key["models"] = [find_model(name).on(self.data.collection).identity for name in names]
        return key | {"plugins": dict(self.plugins)} if self.plugins else key

    def _inputs(self, *unicode_version: str) -> records.Record:
        """A newer Python must not undo a sweep. If its Unicode changes any term, the documents' digest shows it."""
        analyser = self.data.identity["analyser"]
        stemmer_version = analyser["versions"][0]
        return self.data.identity | {"analyser": analyser | {"versions": [stemmer_version, *unicode_version]}}

    def path(self, folder: Path) -> Path:
        return folder / f"{records.digest(self.key)}.json"

    def save(self, folder: Path, values: Outcome) -> None:
        whole = {"version": VERSION, "collection": self.data.name, "key": self.key, "values": values}
        write_whole(self.path(folder), json.dumps(whole | {"digest": records.digest(values)}) + "\n")

    def saved(self, folder: Path) -> pd.DataFrame | None:
        """A row for each query and a column for each measure; None if the file is absent or damaged."""
        released_keys = (self.key | self._inputs(version) for version in _RELEASED_UNICODE)
        for key in chain([self.key], released_keys):
            with suppress(OSError, ValueError, KeyError, TypeError):
                whole = json.loads((folder / f"{records.digest(key)}.json").read_bytes())
                if (whole["version"], whole["key"], whole["digest"]) == (VERSION, key, records.digest(whole["values"])):
                    return pd.DataFrame(whole["values"]).loc[self.data.collection.judged, list(self.measures)]
        return None


def measure_cell(
    bench: Bench, spec: str, measures: Sequence[str], version: str = __version__, parcels: Sequence[Parcel] = ()
) -> Outcome:
    """What a worker does. `version` is the client's."""
    if version != __version__:
        return IrgeoError(f"A worker has irgeo {__version__}, and the client {version}. Install the same on both.")
    try:
        plugins = [parcel.unpack() for parcel in parcels]
        values = {name: column.to_dict() for name, column in bench.table(spec, measures).items()}
    except IrgeoError as error:
        return error
    if replaced := [plugin for plugin in plugins if plugin not in PLUGINS.values()]:
        return IrgeoError(f"Another sweep on the same worker replaced the {replaced[0]}. Run the sweep again.")
    return values


def parcels_by_spec(cells: Sequence[Cell]) -> dict[str, list[Parcel]]:
    """What a worker must be sent for each spec."""
    needs = {cell.spec: needed_by(cell.spec) for cell in cells}
    packed = {plugin: pack(plugin) for plugin in set().union(*needs.values())}
    return {spec: [packed[plugin] for plugin in plugins] for spec, plugins in needs.items()}
