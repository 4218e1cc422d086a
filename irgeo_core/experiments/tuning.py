"""Choose a ranker's settings on some queries, and measure the choice on others."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
from ir_measures import Measure

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import MEASURES, canonical, canonical_names, mean_name
from irgeo_core.evaluation.splits import Split, Train, best_setting, split_queries
from irgeo_core.experiments.display import as_html
from irgeo_core.experiments.entrants import is_described_by_its_spec
from irgeo_core.experiments.grids import Grid, parse_grid
from irgeo_core.experiments.running import Bench, part_of, sharing_key
from irgeo_core.ranking.base import Ranker
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.ranking.spec import Spec
from irgeo_core.support import escaping
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError, counted

Known = dict[Spec, pd.Series]
"""One measure's values under the settings that have been tried."""


def grid_values(
    bench: Bench, grid: Grid, measure: str, progress: Progress | None = None, known: Known | None = None
) -> pd.DataFrame:
    """A row for each judged query and a column for each setting. What is not yet `known` is added to it."""
    known = {} if known is None else known
    missing = sorted((spec for spec in grid.specs if spec not in known), key=sharing_key)
    for part, spec in enumerate(missing):
        known[spec] = bench.values(spec, measure, part_of(progress, part, len(missing)))
    return pd.DataFrame({str(spec): known[spec] for spec in grid.specs})


@dataclass(frozen=True, eq=False, repr=False)
class Tuning:
    """Make one with `tune`."""

    _collection: Collection
    grid: Grid
    split: Split
    measure: str
    values: pd.DataFrame
    """The measure: a row for each judged query and a column for each setting."""

    @cached_property
    def choices(self) -> pd.DataFrame:
        """A row for each fold: its test `queries`, the `ranker` chosen, and that one's `train` and `test` means."""
        rows = []
        for fold, best in zip(self.split.folds, self.split.choose(self.values), strict=True):
            values = self.values[best]
            rows.append((len(fold), best, values.loc[self.split.training(fold)].mean(), values.loc[list(fold)].mean()))
        folds = pd.RangeIndex(1, len(rows) + 1, name="fold")
        return pd.DataFrame(rows, index=folds, columns=["queries", "ranker", "train", "test"])

    @cached_property
    def chosen(self) -> dict[str, Spec]:
        """For each test query, the setting that was chosen without it."""
        specs = {str(spec): spec for spec in self.grid.specs}
        chosen = zip(self.choices["ranker"], self.split.folds, strict=True)
        return {qid: specs[name] for name, fold in chosen for qid in fold}

    @cached_property
    def held_out(self) -> pd.Series:
        """The measure on each test query, under its chosen setting. Its mean is the figure to report."""
        return self.split.held_out(self.values).rename(self.measure)

    @property
    def _training_values(self) -> pd.DataFrame:
        folds = self.split.folds
        return self.values if len(folds) > 1 else self.values.loc[self.split.training(folds[0])]

    @property
    def best(self) -> str:
        """The setting for new queries: the best on the training queries, which under cross-validation are all."""
        return best_setting(self._training_values)

    @cached_property
    def surface(self) -> pd.DataFrame:
        """A row for each point of the grid: the keys that vary, the `ranker`, and its mean on the training queries."""
        means, axes = self._training_values.mean(), self.grid.axes
        rows = [(*(point[key] for key in axes), str(spec), means[str(spec)]) for point, spec in self.grid.points]
        name = mean_name(self.measure)
        return pd.DataFrame(rows, columns=[*axes, "ranker", name], dtype=object).astype({name: float})

    def per_query(self, measures: Sequence[str] = MEASURES, ranker: str | Spec | None = None) -> pd.DataFrame:
        """Any measures on each test query, under its chosen setting.

        Another `ranker` borrows those settings for the keys that it has and does not set, as GRM borrows RM3's.
        """
        specs, names = self.chosen, list(canonical_names(measures))
        if ranker is not None:
            own = parse_spec(ranker)
            specs = {qid: own.method.spec(dict(spec.given + own.given), strict=False) for qid, spec in specs.items()}
        return Bench(self._collection).assigned(specs, names)[names]

    def to_csv(self) -> str:
        return escaping.to_csv(self.surface)

    def to_json(self) -> str:
        whole = {
            "version": 1,
            "collection": self._collection.name,
            "ranker": str(self.grid),
            "measure": self.measure,
            "split": self.split.arguments,
            "best": self.best,
            "held_out_mean": self.held_out.mean(),
            "held_out": self.held_out.to_dict(),
            "choices": self.choices.reset_index().to_dict("records"),
            "surface": self.surface.to_dict("records"),
        }
        return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"

    @property
    def caption(self) -> str:
        return (
            f"{self._collection.name}: {counted(len(self.grid.specs), 'setting')} tuned {self.split}. "
            f"Held-out {mean_name(self.measure)} is {self.held_out.mean():.4f}. For new queries, use {self.best}. "
            f"{self._collection.credit}"
        ).strip()

    def __repr__(self) -> str:
        return f"{self.choices.reset_index().to_string(index=False, float_format='{:.4f}'.format)}\n\n{self.caption}"

    def _repr_html_(self) -> str:
        return as_html(self, "choices", "caption")


@checked
def tune(
    collection: Collection,
    ranker: str | Spec | Grid | Ranker,
    grid: Mapping[str, Any] | None = None,
    *,
    folds: int | None = None,
    train: Train | None = None,
    measure: str | Measure = "AP",
    progress: Progress | None = None,
) -> Tuning:
    """Choose a ranker's settings on some queries, and measure the choice on the others.

    Parameters
    ----------
    collection : Collection
        From `load`, with judgments.
    ranker : str or Ranker
        A spec, in which a key may have several values, as in ``rm3:docs=5/10,weight=0.3/0.5``.
    grid : dict, optional
        More keys and their values, as in ``{"docs": [5, 10]}``.
    folds : int, optional
        For cross-validation, as in Raiber and Kurland (2017). By default ten.
    train : float, str or list, optional
        One split in place of folds, as in Seo and Croft (2010): the share of the queries that train, or their
        ids, as a list or as text like ``51-150``.
    measure : str, default "AP"
        What is maximised.
    progress : callable, optional
        Called with the work done and its total.

    Returns
    -------
    Tuning
        The mean of its `held_out` is the figure to report, and `best` is the spec for new queries. It also has
        each fold's `choices` and the whole `surface`.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> irgeo.tune(irgeo.load("teaching"), "ql", {"mu": [50, 500]}, folds=4).choices.shape
    (4, 4)
    """
    if isinstance(ranker, Ranker):
        if not is_described_by_its_spec(ranker, collection):
            raise IrgeoError(f"{ranker} cannot be made again with other settings. Register it, and give its spec.")
        ranker = ranker.spec
    settings, name = parse_grid(ranker, grid), canonical(measure)
    bench, split = Bench(collection), split_queries(collection.judged, folds, train)
    return Tuning(collection, settings, split, name, grid_values(bench, settings, name, progress))
