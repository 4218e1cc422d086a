"""Raiber and Kurland's experiments (2017, section 4): the table of all divergences, and MAP against each parameter."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import average_precision, require_judgments
from irgeo_core.evaluation.significance import TIE, t_test
from irgeo_core.evaluation.splits import FOLDS as FOLDS
from irgeo_core.evaluation.splits import best_setting, split_queries
from irgeo_core.experiments.display import as_html
from irgeo_core.geometry.divergences import FORMULAS, Measure
from irgeo_core.ranking.rankers.language_models import EXPONENTS, ModelComparison, measure_of
from irgeo_core.ranking.registry import METHODS, parse_spec
from irgeo_core.ranking.scoring.order import DEPTH, best_first
from irgeo_core.ranking.spec import Spec, Value
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.support.errors import IrgeoError

PAPERS_MEASURES = ("AP", "P@5", "nDCG@20")
OWNERS = {"beta": "power", "gamma": "lehmer", "eta": "skew"}
"""The divergence or mean that each parameter belongs to."""


def lm_spec(spec: str | Spec) -> Spec:
    checked = parse_spec(spec)
    if checked.method.name != "lm":
        raise IrgeoError(f"The ranker {spec} has no choice of measure. Use one like lm:measure=power.")
    return checked


def measure_specs(settings: Mapping[str, Value] | None = None) -> list[Spec]:
    """A spec for each of the 17 divergences and means, KL first, then each of the user's own,
    with those of `settings` that apply to it."""
    return [METHODS["lm"].spec({**(settings or {}), "measure": name}, strict=False) for name in FORMULAS]


def cross_validated(values: Floats | pd.DataFrame) -> Floats:
    """For `values` (queries, settings): each query's value under the setting that is best on the other folds.

    The folds are those of `tune`, by a table's query ids. A single query has no other fold, and gets NaN.
    """
    table = pd.DataFrame(values).rename(index=str)
    if len(table) < 2:
        return np.full(len(table), np.nan)
    return split_queries(table.index).held_out(table).loc[table.index].to_numpy()


@dataclass(frozen=True, eq=False)
class ParameterCurves:
    """Make one with `parameter_curves`."""

    ap: Mapping[str, pd.DataFrame]
    """For `beta`, `gamma` and `eta`: a row for each query and a column for each value."""
    baseline: pd.Series
    """Each query's AP under KL."""

    @property
    def map(self) -> pd.DataFrame:
        """parameter, value, MAP."""
        means = {key: table.mean() for key, table in self.ap.items()}
        return pd.concat(means, names=["parameter", "value"]).rename("MAP").reset_index()

    @property
    def summary(self) -> pd.DataFrame:
        """For each parameter: its `best` value, and the cross-validated `MAP` with its `p` and `RI` against KL."""
        rows = []
        for table in self.ap.values():
            held_out = cross_validated(table)
            change = held_out - self.baseline.to_numpy()
            reliability = np.mean(np.where(np.abs(change) <= TIE, 0, np.sign(change)))
            rows.append((best_setting(table), held_out.mean(), float(t_test(change)), reliability))
        return pd.DataFrame(rows, pd.Index(list(self.ap), name="parameter"), ["best", "MAP", "p", "RI"])

    def _repr_html_(self) -> str:
        return as_html(self, "summary")


@checked
def parameter_curves(
    collection: Collection, spec: str | Spec = "lm", *, progress: Progress | None = None
) -> ParameterCurves:
    """AP over Raiber and Kurland's grids of Power's β, Lehmer's γ and Skew's η.

    Parameters
    ----------
    collection : Collection
        From `load`, with judgments.
    spec : str, default "lm"
        An ``lm`` spec, which gives the query model and the smoothing.
    progress : callable, optional
        Called with the queries done and their total.

    Returns
    -------
    ParameterCurves
        `map` has MAP at each value, and `summary` each parameter's cross-validated MAP against KL's.
    """
    require_judgments(collection)
    ranker, qids = ModelComparison(collection, lm_spec(spec)), pd.Index(collection.judged, name="qid")
    grid = [(parameter.key, value) for parameter in EXPONENTS for value in parameter.steps]
    measures = [Measure(), *(measure_of(lm_spec(f"lm:measure={OWNERS[key]},{key}={value}")) for key, value in grid)]
    ap = np.zeros((len(qids), len(measures)))
    for row, query in enumerate(map(collection.query, qids)):
        if len(query.terms):
            documents, scores = ranker.scores_under(query, measures)
            top = best_first(scores, collection.docno_order[documents], DEPTH)
            hits = collection.is_relevant(query, documents)[top]
            ap[row] = average_precision(hits, len(collection.relevant(query)))
        if progress:
            progress(row + 1, len(qids))
    table = pd.DataFrame(ap[:, 1:], qids, pd.MultiIndex.from_tuples(grid))
    return ParameterCurves({key: table[key] for key in OWNERS}, pd.Series(ap[:, 0], qids, name="KL"))


# Their released names.
ParameterSweep = ParameterCurves
parameter_sweep = parameter_curves
