"""Raiber and Kurland's experiments (2017, section 4): the table of all measures, and MAP against each parameter."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import average_precision, require_judgments
from irgeo_core.evaluation.significance import TIE, t_test
from irgeo_core.experiments.display import as_html
from irgeo_core.geometry.divergences import FORMULAS, Measure
from irgeo_core.ranking.rankers.language_models import EXPONENTS, ModelComparison, measure_of
from irgeo_core.ranking.registry import METHODS, parse_spec
from irgeo_core.ranking.scoring.order import DEPTH, best_first
from irgeo_core.ranking.spec import Spec, Value
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.support.errors import IrgeoError

PAPERS_MEASURES = ("AP", "P@5", "nDCG@20")
FOLDS = 10
OWNERS = {"beta": "power", "gamma": "lehmer", "eta": "skew"}
"""The measure that each parameter belongs to."""


def lm_spec(spec: str | Spec) -> Spec:
    checked = parse_spec(spec)
    if checked.method.name != "lm":
        raise IrgeoError(f"The ranker {spec} has no choice of measure. Use one like lm:measure=power.")
    return checked


def measure_specs(settings: Mapping[str, Value] | None = None) -> list[Spec]:
    """A spec for each of the 17 measures, KL first, with those of `settings` that apply to it."""
    return [METHODS["lm"].spec({**(settings or {}), "measure": name}, strict=False) for name in FORMULAS]


def cross_validated(values: Floats) -> Floats:
    """For `values` (queries, settings): each query's value under the setting that is best on the other folds.

    The folds are runs of consecutive queries. A single query has no other fold, and gets NaN.
    """
    held_out = np.full(len(values), np.nan)
    for fold in np.array_split(np.arange(len(values)), FOLDS) if len(values) > 1 else ():
        held_out[fold] = values[fold, np.delete(values, fold, axis=0).mean(axis=0).argmax()]
    return held_out


@dataclass(frozen=True, eq=False)
class ParameterSweep:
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
            held_out = cross_validated(table.to_numpy())
            change = held_out - self.baseline.to_numpy()
            reliability = np.mean(np.sign(change) * (np.abs(change) > TIE))
            rows.append((table.mean().idxmax(), held_out.mean(), float(t_test(change)), reliability))
        return pd.DataFrame(rows, pd.Index(list(self.ap), name="parameter"), ["best", "MAP", "p", "RI"])

    def _repr_html_(self) -> str:
        return as_html(self, "summary")


def parameter_sweep(
    collection: Collection, spec: str | Spec = "lm", *, progress: Progress | None = None
) -> ParameterSweep:
    """AP over the paper's grids of β, γ and η, with the query model and the smoothing of `spec`."""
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
    return ParameterSweep({key: table[key] for key in OWNERS}, pd.Series(ap[:, 0], qids, name="KL"))
