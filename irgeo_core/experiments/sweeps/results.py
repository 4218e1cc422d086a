"""A sweep's tables, made from its saved cells."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from irgeo_core.evaluation.measures import mean_name
from irgeo_core.evaluation.splits import Split
from irgeo_core.experiments.saving import json_rows
from irgeo_core.experiments.sweeps.cells import Cell, Data
from irgeo_core.experiments.sweeps.plan import Plan
from irgeo_core.experiments.tuning import Tuning
from irgeo_core.support import escaping
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.version import __version__

_SHOWN = 60  # more cells than this are for a file, not a terminal


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """Make one with `sweep`."""

    cells: pd.DataFrame
    """A row for each collection and setting: the means over all judged queries."""
    tuned: pd.DataFrame
    """A row for each collection, grid and seed: the held-out means, and the `best` setting for new queries."""
    _data: Sequence[Data]

    def __repr__(self) -> str:
        def shown(table: pd.DataFrame) -> str:
            cells = table.astype(object).where(table.notna(), "")
            return str(cells.to_string(index=False, float_format="{:.4f}".format))

        parts = [shown(self.cells) if len(self.cells) <= _SHOWN or self.tuned.empty else "The cells are in cells.csv."]
        if len(self.tuned):
            parts += ["Each grid, measured on queries that did not choose its settings:", shown(self.tuned)]
        return "\n\n".join([*parts, *dict.fromkeys(filter(None, (each.collection.credit for each in self._data)))])

    def to_csv(self) -> str:
        return escaping.to_csv(self.cells)

    def to_json(self) -> str:
        whole = {"version": 1, "irgeo": __version__, "collections": {each.name: each.identity for each in self._data}}
        tables = {"cells": json_rows(self.cells), "tuned": json_rows(self.tuned)}
        return json.dumps(whole | tables, indent=2, ensure_ascii=False) + "\n"


def _saved(cell: Cell, folder: Path) -> pd.DataFrame:
    if (table := cell.saved(folder)) is None:
        raise IrgeoError(f"{cell.path(folder)} was removed or changed during the sweep. Run the sweep again.")
    return table


def gather(plan: Plan, splits: Mapping[Data, Split | None], folder: Path) -> Sweep:
    """Holds one grid's cells at a time."""
    cells: dict[tuple[str, str], dict[str, Any]] = {}
    tuned, first = [], plan.measures[0]
    for data, split in splits.items():
        for grid in plan.grids:
            own = (Cell(data, spec, plan.measures, plan.plugins.get(spec, {})) for spec in map(str, grid.specs))
            tables = {cell.spec: _saved(cell, folder) for cell in own}
            for spec in grid.specs:
                row = {"collection": data.name, "ranker": str(spec), "seed": spec.settings.get("seed")}
                cells[data.name, str(spec)] = row | dict(tables[str(spec)].mean().rename(mean_name))
            if split and grid.axes:
                values = pd.DataFrame({spec: table[first] for spec, table in tables.items()})
                tuning = Tuning(data.collection, grid, split, first, values)
                held_out = pd.DataFrame([tables[str(spec)].loc[qid] for qid, spec in tuning.chosen.items()])
                row = {
                    "collection": data.name,
                    "ranker": str(grid),
                    "folds": len(split.folds),
                    "queries": len(held_out),
                }
                tuned.append(row | dict(held_out.mean().rename(mean_name)) | {"best": tuning.best})
    columns = ["collection", "ranker", "folds", "queries", *map(mean_name, plan.measures), "best"]
    table = pd.DataFrame(cells.values()).astype({"seed": "Int64"})
    return Sweep(table, pd.DataFrame(tuned, columns=columns), list(splits))
