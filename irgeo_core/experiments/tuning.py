"""Choose a ranker's settings on some queries, and measure the choice on others."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import MEASURES, canonical, canonical_names, mean_name
from irgeo_core.evaluation.significance import TIE
from irgeo_core.evaluation.splits import Split, Train, split_queries
from irgeo_core.experiments.display import as_html
from irgeo_core.experiments.grids import Grid, parse_grid
from irgeo_core.experiments.running import Bench, part_of, sharing_key
from irgeo_core.ranking.registry import parse_spec
from irgeo_core.ranking.spec import Spec
from irgeo_core.support import escaping
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import counted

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


def best_setting(values: pd.DataFrame) -> str:
    """The column with the highest mean. Among equals, the first."""
    means = values.mean()
    return str((means >= means.max() - TIE).idxmax())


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
        for fold in self.split.folds:
            training = self.values.loc[self.split.training(fold)]
            best = best_setting(training)
            rows.append((len(fold), best, training[best].mean(), self.values.loc[list(fold), best].mean()))
        folds = pd.RangeIndex(1, len(rows) + 1, name="fold")
        return pd.DataFrame(rows, index=folds, columns=["queries", "ranker", "train", "test"])

    @cached_property
    def chosen(self) -> dict[str, Spec]:
        """For each test query, the setting that was chosen without it."""
        specs = map(parse_spec, self.choices["ranker"])
        return {qid: spec for spec, fold in zip(specs, self.split.folds, strict=True) for qid in fold}

    @cached_property
    def held_out(self) -> pd.Series:
        """The measure on each test query, under its chosen setting. Its mean is the figure to report."""
        found = {qid: self.values.at[qid, str(spec)] for qid, spec in self.chosen.items()}
        return pd.Series(found, name=self.measure).rename_axis("qid")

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


def tune(
    collection: Collection,
    ranker: str | Spec | Grid,
    grid: Mapping[str, Any] | None = None,
    *,
    folds: int | None = None,
    train: Train | None = None,
    measure: str = "AP",
    progress: Progress | None = None,
) -> Tuning:
    """Try every setting of `rm3:docs=5/10,weight=0.3/0.5`, or of `rm3` with the `grid` {"docs": [5, 10]}.

    By default, ten-fold cross-validation chooses among them, as in Raiber and Kurland (2017). `train` makes
    one split instead, as in Seo and Croft (2010): it is the share of the queries that train, or their ids.
    """
    checked, name = parse_grid(ranker, grid), canonical(measure)
    bench, split = Bench(collection), split_queries(collection.judged, folds, train)
    return Tuning(collection, checked, split, name, grid_values(bench, checked, name, progress))
