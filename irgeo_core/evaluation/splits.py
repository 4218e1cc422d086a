"""Which queries choose a ranker's settings, and which measure the choice."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from irgeo_core.evaluation.significance import TIE
from irgeo_core.support.errors import IrgeoError, counted, sample

FOLDS = 10
Train = float | str | Iterable[str | int]
"""A share of the queries, their ids, or text such as `51-150,160`."""


def best_setting(values: pd.DataFrame) -> Any:
    """The column with the highest mean. Among equals, the first."""
    means = values.mean()
    return (means >= means.max() - TIE).idxmax()


@dataclass(frozen=True)
class Split:
    """Make one with `split_queries`."""

    queries: tuple[str, ...]
    folds: tuple[tuple[str, ...], ...]
    """Each fold's test queries. All the others train it."""

    def training(self, fold: Sequence[str]) -> list[str]:
        tested = set(fold)
        return [qid for qid in self.queries if qid not in tested]

    @property
    def tested(self) -> list[str]:
        return [qid for fold in self.folds for qid in fold]

    def choose(self, values: pd.DataFrame) -> list[Any]:
        """For `values` (queries, settings): each fold's best column on the queries that train it."""
        return [best_setting(values.loc[self.training(fold)]) for fold in self.folds]

    def held_out(self, values: pd.DataFrame) -> pd.Series:
        """Each test query's value under the setting that was chosen without it."""
        chosen = zip(self.folds, self.choose(values), strict=True)
        return pd.concat([values.loc[list(fold), best] for fold, best in chosen]).rename_axis("qid")

    @property
    def arguments(self) -> dict[str, object]:
        """The arguments that make this split again."""
        return {"folds": len(self.folds)} if len(self.folds) > 1 else {"train": self.training(self.folds[0])}

    def __str__(self) -> str:
        if len(self.folds) > 1:
            return f"by {len(self.folds)}-fold cross-validation"
        trained = counted(len(self.queries) - len(self.tested), "training query", "training queries")
        return f"on {trained}, and measured on the other {len(self.tested):,}"


def _natural(qid: str) -> tuple[list[tuple[int, str]], str]:
    """A key under which q9 comes before q10."""
    parts = re.split(r"0*([0-9]+)", qid)  # text and numbers by turns, without leading zeros
    return [(len(part) if place % 2 else 0, part) for place, part in enumerate(parts)], qid


def _named(queries: Sequence[str], names: Iterable[str]) -> set[str]:
    known, chosen = set(queries), set()
    for name in names:
        found = {name} & known
        if not found and (ends := re.fullmatch(r"([0-9]{1,18})-([0-9]{1,18})", name)):
            numbered = (qid for qid in queries if re.fullmatch(r"[0-9]{1,18}", qid))
            found = {qid for qid in numbered if int(ends[1]) <= int(qid) <= int(ends[2])}
        if not found:
            raise IrgeoError(f"train names {name[:40]!r}, which is no judged query. Their ids are: {sample(queries)}")
        chosen |= found
    return chosen


def _training(queries: Sequence[str], train: Train) -> set[str]:
    if isinstance(train, str):
        if not re.fullmatch(r"0?\.[0-9]+", train):
            return _named(queries, map(str.strip, train.split(",")))
        train = float(train)
    if isinstance(train, Iterable):
        return _named(queries, map(str, train))
    if not isinstance(train, Real) or not 0 < train < 1:
        raise IrgeoError(f"train must be a share between 0 and 1, or the ids of queries; got {train!r}.")
    return set(queries[: min(max(round(train * len(queries)), 1), len(queries) - 1)])


def split_queries(qids: Iterable[str], folds: int | None = None, train: Train | None = None) -> Split:
    """Order the queries by id. Cut them into `folds` runs of neighbours, or `train` on the first and test on the rest.

    The default is ten folds, or one for each query where there are fewer.
    """
    queries = tuple(sorted(qids, key=_natural))
    if len(queries) < 2:
        raise IrgeoError("Tuning needs two judged queries or more: some to choose on, and others to measure on.")
    if train is not None:
        if folds is not None:
            raise IrgeoError("Give folds for cross-validation or train for one split, but not both.")
        if not 0 < len(training := _training(queries, train)) < len(queries):
            raise IrgeoError("train must name some of the judged queries, and leave some to measure on.")
        return Split(queries, (tuple(qid for qid in queries if qid not in training),))
    folds = min(FOLDS, len(queries)) if folds is None else folds
    if not isinstance(folds, Integral) or not 2 <= folds <= len(queries):
        raise IrgeoError(f"folds must be a whole number from 2 to {len(queries)}, the judged queries; got {folds!r}.")
    return Split(queries, tuple(map(tuple, np.array_split(np.array(queries, dtype=object), folds))))
