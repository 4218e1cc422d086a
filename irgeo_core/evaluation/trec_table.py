"""Each query's values for any of trec_eval's measures, computed by trec_eval 9's code through pytrec_eval."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any

import numpy as np

from irgeo_core.corpus.records import Qrels, Run
from irgeo_core.evaluation.measures import NINE_LEVELS, NINE_POINT, reciprocal_rank_within, safe_for_trec_eval
from irgeo_core.evaluation.trec_names import Column

Table = dict[str, dict[str, Any]]
"""For each query, its values by the measure's printed name."""

_NINE_COLUMNS = [Column("iprec_at_recall", f"{level:.2f}") for level in NINE_LEVELS]
_MADE_FROM = {"RR": [Column("recip_rank")], NINE_POINT: _NINE_COLUMNS, "relstring": [], "runid": []}
_GRADED = ("ndcg", "ndcg_cut", "ndcg_rel", "Rndcg", "G")
_RELSTRING_LENGTH = 10


def in_order(scores: dict[str, float]) -> list[tuple[float, str]]:
    """Scores and ids as trec_eval 9 ranks them: by the score in single precision, and ties by falling id."""
    with np.errstate(over="ignore"):
        rounded = np.array(list(scores.values())).astype(np.float32).tolist()
    return sorted(zip(rounded, scores, strict=True), reverse=True)


def rounding_matters(scores: dict[str, float], grades: dict[str, int]) -> bool:
    """Whether single precision ties documents that differ both in their scores and in their grades."""
    for _, tie in groupby(in_order(scores), key=lambda pair: pair[0]):
        docnos = [docno for _, docno in tie]
        if len(docnos) > 1 and len({scores[d] for d in docnos}) > 1 and len({grades.get(d, 0) for d in docnos}) > 1:
            return True
    return False


def shorten(scores: dict[str, float], grades: dict[str, int], depth: int | None, judged_only: bool) -> dict[str, float]:
    """trec_eval's -M, and then its -J. A negative grade marks a document that was pooled but not judged."""
    if depth is not None:
        scores = {docno: scores[docno] for _, docno in in_order(scores)[:depth]}
    if judged_only:
        scores = {docno: score for docno, score in scores.items() if grades.get(docno, -1) >= 0}
    return scores


def _grade_mark(grade: int | None) -> str:
    if grade is None:
        return "-"
    if grade < 0:
        return "."
    return str(grade) if grade <= 9 else ">"


def _computed(qrels: Qrels, run: Run, columns: Iterable[Column], level: int) -> Table:
    import pytrec_eval

    names = {f"{family}.{parameter}" if parameter else family for family, parameter in columns}
    judgments = {qid: safe_for_trec_eval(qrels[qid]) for qid in run}
    return dict(pytrec_eval.RelevanceEvaluator(judgments, names, level).evaluate(run))


def _at_level(qrels: Qrels, run: Run, columns: list[Column], level: int) -> Table:
    if level > 0:
        return _computed(qrels, run, columns, level)
    # pytrec_eval refuses level 0. Level 1 of raised grades is the same, except where a grade is a gain.
    raised = {
        qid: {docno: grade + 1 if grade >= 0 else grade for docno, grade in grades.items()}
        for qid, grades in qrels.items()
    }
    table = _computed(raised, run, columns, 1)
    if graded := [column for column in columns if column.family in _GRADED]:
        for qid, values in _computed(qrels, run, graded, 1).items():
            table[qid].update(values)
    return table


def measure_queries(qrels: Qrels, run: Run, columns: list[Column], level: int) -> Table:
    """The values of each query of `qrels`. One that retrieves nothing scores 0."""
    needed = [part for column in columns for part in _MADE_FROM.get(column.family, [column])]
    # The geometric means are taken from each query's plain values.
    needed = [Column(family.removeprefix("gm_"), parameter) for family, parameter in needed] or [Column("num_ret")]
    computed = _at_level(qrels, {qid: run[qid] for qid in qrels if run.get(qid)}, needed, level)
    table = {}
    for qid, grades in qrels.items():
        values: dict[str, Any] = computed.get(qid) or {column.name: 0.0 for column in needed}
        values["num_rel"] = sum(grade >= level for grade in grades.values())
        for column in columns:
            if column.family == "RR":
                values[column.name] = reciprocal_rank_within(values["recip_rank"], int(column.parameter))
            elif column.family == NINE_POINT:
                values[column.name] = np.mean([values[part.name] for part in _NINE_COLUMNS])
            elif column.family == "relstring":
                top = in_order(run.get(qid, {}))[: int(column.parameter or _RELSTRING_LENGTH)]
                values[column.name] = "".join(_grade_mark(grades.get(docno)) for _, docno in top)
        table[qid] = values
    return table
