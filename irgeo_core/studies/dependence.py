"""Query expansion with each kind of pattern: Hou et al.'s (2011) table 2, and MAP against their λ."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.corpus.records import Run
from irgeo_core.evaluation.measures import CURVE, as_scores, measure_run, require_judgments
from irgeo_core.evaluation.significance import LEVEL
from irgeo_core.experiments.display import as_html
from irgeo_core.experiments.reports.report import Report
from irgeo_core.ranking.rankers.dependence import PATTERN_WEIGHT, Dependence
from irgeo_core.ranking.registry import METHODS, ranker
from irgeo_core.ranking.scoring.order import DEPTH, top_ranking
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.claims.measuring import average_precisions
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.support.errors import IrgeoError, counted

COMBINED = {"RM+CO": "all", "RM+Apr": "apriori", "RM+PPD": "ppd", "RM+TPD1": "tpd1", "RM+TPD2": "tpd2"}
"""The paper's names for the relevance model with each kind of pattern."""
_PURE = ["RM+PPD", "RM+TPD1", "RM+TPD2"]
_BATCH = 50  # queries whose rankings are held at once


@dataclass(frozen=True, eq=False, repr=False)
class DependenceStudy:
    """Make one with `dependence_study`. Methods have the paper's names, and RM is the baseline."""

    report: Report
    specs: Mapping[str, str]
    weight: float
    """The λ of the table."""
    map_by_weight: pd.DataFrame
    """A row for each λ and a column for each combined method."""
    patterns: pd.DataFrame
    """A row for each query and a column for each combined method: how many patterns were found."""
    cut: pd.DataFrame
    """Like `patterns`: whether mining reached a limit on its work."""

    def __repr__(self) -> str:
        cut = int(self.cut.any(axis=1).sum())
        remark = f" Mining was cut at a limit for {counted(cut, 'query', 'queries')}." if cut else ""
        return f"{self.table.drop(columns='spec').round(4).to_string()}\n\n{self.finding}.{remark}"

    @property
    def table(self) -> pd.DataFrame:
        """A row for each method: MAP; its relative change, p, wins and losses against RM; patterns a query; spec."""
        scores = self.report.means["AP"]
        columns = {"MAP": scores, "change": (scores / scores["RM"] - 1).drop("RM"), "p": self.report.p_values["AP"]}
        table = pd.DataFrame(columns).join(self.report.outcomes()[["wins", "losses"]].astype("Int64"))
        counts = self.patterns.mean()
        table = table.assign(patterns=pd.Series({**counts, "PPD": counts["RM+PPD"]}), spec=pd.Series(self.specs))
        return table.loc[["LM", "RM", "PPD", *COMBINED]].rename_axis("method")

    @property
    def finding(self) -> str:
        """Whether the paper's claim, that pure dependence improves on the relevance model, holds here."""
        gain = self.report.means["AP"][_PURE] - self.report.means["AP"]["RM"]
        significant = self.report.p_values["AP"][_PURE] < LEVEL
        clauses = [
            f"{', '.join(gain.index[chosen])} {'is' if chosen.sum() == 1 else 'are'} significantly {side} RM"
            for side, chosen in (("above", significant & (gain > 0)), ("below", significant & (gain < 0)))
            if chosen.any()
        ]
        return "; ".join(clauses) or "Pure dependence makes no significant difference to RM"

    def _repr_html_(self) -> str:
        return as_html(self, "table", "finding")


def _specs(spec: Spec) -> dict[str, str]:
    def named(method: str, **changes: str | int) -> str:
        return str(METHODS[method].spec({**dict(spec.given), **changes}, strict=False))

    combined = {name: named("dependence", patterns=kind) for name, kind in COMBINED.items()}
    alone = named("dependence", patterns="ppd", pattern_weight=1)
    return {"RM": named("feedback"), "LM": named("ql"), "PPD": alone, **combined}


def dependence_study(
    collection: Collection, spec: str | Spec = "dependence", *, progress: Progress | None = None
) -> DependenceStudy:
    """Measure the paper's eight methods with the settings of `spec`, mining each query once for all λ."""
    require_judgments(collection)
    built = ranker(collection, spec)
    if not isinstance(built, Dependence):
        raise IrgeoError(f"The ranker {spec} mines no patterns. Use one like dependence:docs=50.")
    specs, qids, weight = _specs(built.spec), collection.judged, built.spec["pattern_weight"]
    shares = np.union1d(PATTERN_WEIGHT.steps, weight)  # from 0, which is RM, to 1, which is patterns alone
    ap = np.zeros((len(qids), len(COMBINED), len(shares)))
    found, cut = np.zeros(ap.shape[:2], dtype=int), np.zeros(ap.shape[:2], dtype=bool)

    def rankings(row: int, query: Query) -> dict[str, Floats]:
        feedback = built.feedback_set(query)
        miner, scores = built.feedback_miner(feedback), {"LM": built.models.log_likelihoods(query.terms, query.counts)}
        for column, (name, kind) in enumerate(COMBINED.items()):
            patterns = miner.mine(kind, built.spec["cliques"])
            expanded = built.extend(feedback, patterns, shares)
            swept = built.models.log_likelihoods(expanded.terms, expanded.weights)
            ap[row, column] = average_precisions(collection, query, swept)
            found[row, column], cut[row, column] = len(patterns), bool(patterns.cuts)
            scores[name] = swept[np.searchsorted(shares, weight)]
            if kind == "ppd":
                scores |= {"RM": swept[0], "PPD": swept[-1]}
        return scores

    parts = defaultdict(list)
    for start in range(0, len(qids), _BATCH):
        batch = qids[start : start + _BATCH]
        runs: dict[str, Run] = {name: {} for name in specs}
        for row, qid in enumerate(batch, start):
            if len((query := collection.query(qid)).terms):
                for name, scores in rankings(row, query).items():
                    runs[name][qid] = as_scores(collection, top_ranking(scores, collection.docno_order, DEPTH))
            if progress:
                progress(row + 1, len(qids))
        for name, run in runs.items():
            parts[name].append(measure_run({qid: collection.qrels[qid] for qid in batch}, run, ["AP", *CURVE]))
    report = Report(
        collection, {name: pd.concat(tables) for name, tables in parts.items()}, ("AP",), "randomisation", 0
    )
    rows, names = pd.Index(qids, name="qid"), list(COMBINED)
    by_weight = pd.DataFrame(ap.mean(axis=0).T, pd.Index(shares, name="pattern_weight"), names)
    return DependenceStudy(
        report, specs, weight, by_weight, pd.DataFrame(found, rows, names), pd.DataFrame(cut, rows, names)
    )
