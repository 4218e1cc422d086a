"""Retrieval measures. Every reported value comes from trec_eval's code, through ir_measures."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

import ir_measures
import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.intake.matching import no_overlap, require_overlap, respell
from irgeo_core.corpus.records import Qrels, Run
from irgeo_core.ranking.scoring.order import Ranking
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Bools, Floats
from irgeo_core.support.errors import IrgeoError, sample
from irgeo_core.support.notes import warn

MEASURES = ("AP", "P@5", "P@10", "nDCG@10", "Rprec", "RR", "R@100")
RECALL_LEVELS = tuple(level / 10 for level in range(11))
CURVE = tuple(f"IPrec@{level}" for level in RECALL_LEVELS)
"""The 11-point precision-recall curve."""
NINE_POINT = "9pt_avg"
"""Hofmann's measure: interpolated precision, averaged over the recall levels 0.1 to 0.9."""
NINE_LEVELS = RECALL_LEVELS[1:-1]
_AVERAGED_LEVELS = {NINE_POINT: CURVE[1:-1], "11pt_avg": CURVE}

_PLAIN = {
    "ap": "AP", "map": "AP", "rprec": "Rprec", "rr": "RR", "mrr": "RR", "recip_rank": "RR",
    "ndcg": "nDCG", "bpref": "Bpref", "numret": "NumRet", "numrelret": "NumRelRet", NINE_POINT: NINE_POINT,
    "11pt_avg": "11pt_avg",
}  # fmt: skip
_WITH_CUTOFF = {
    "p": "P",
    "ndcg": "nDCG",
    "ndcg_cut": "nDCG",
    "r": "R",
    "recall": "R",
    "ap": "AP",
    "map": "AP",
    "map_cut": "AP",
    "rr": "RR",
    "mrr": "RR",
    "recip_rank": "RR",
    "success": "Success",
}
_MEANINGS = {
    "AP": "average precision: the mean of the precision at each relevant document; MAP is its mean over queries",
    "P": "the share of relevant documents among the top {}",
    "nDCG": "normalised discounted cumulative gain: graded relevance, counted most at the top",
    "Rprec": "precision at R, the number of relevant documents",
    "RR": "reciprocal rank: one over the rank of the first relevant document",
    "R": "recall: the share of the relevant documents that are in the top {}",
    "Success": "1 if a relevant document is in the top {}, and otherwise 0",
    NINE_POINT: "interpolated precision, averaged over the nine recall levels 0.1 to 0.9",
    "11pt_avg": "interpolated precision, averaged over the eleven recall levels 0 to 1",
}


def canonical(name: str | ir_measures.Measure) -> str:
    """A measure's name as ir_measures spells it. trec_eval's spellings, such as `P_10`, work too."""
    plain = str(name).strip().lower()
    if plain in _PLAIN:
        return _PLAIN[plain]
    if (cut := re.fullmatch(r"([a-z_]+)[@_.]([1-9][0-9]{0,6})", plain)) and cut[1] in _WITH_CUTOFF:
        return f"{_WITH_CUTOFF[cut[1]]}@{cut[2]}"
    if level := re.fullmatch(r"(?:iprec@|iprec_at_recall_)(0(?:\.[0-9]{1,2})?|1(?:\.0{1,2})?)", plain):
        return f"IPrec@{float(level[1])}"
    raise IrgeoError(
        f"Unknown measure {name!r}. Choose from: AP, AP@k, P@k, nDCG, nDCG@k, Rprec, RR, RR@k, R@k, Success@k, Bpref, "
        "IPrec@0.5, 9pt_avg, 11pt_avg."
    )


def canonical_names(names: str | Sequence[str | ir_measures.Measure]) -> tuple[str, ...]:
    """One measure or several, each once."""
    return tuple(dict.fromkeys(map(canonical, [names] if isinstance(names, str) else names)))


def mean_name(measure: str) -> str:
    """What a measure's mean over queries is called."""
    if measure in ("AP", "RR") or measure.startswith("RR@"):
        return f"M{measure}"
    return measure


def meaning(measure: str) -> str:
    name, _, cutoff = measure.partition("@")
    return _MEANINGS.get(name, measure).format(cutoff)


def require_judgments(collection: Collection) -> None:
    if not collection.judged:
        raise IrgeoError(
            f"{collection.name} has no judged queries, so there is nothing to measure. "
            "Choose another collection, or add queries and judgments (--queries and --qrels, or in an upload)."
        )


def as_scores(collection: Collection, ranking: Ranking) -> dict[str, float]:
    """A ranking as trec_eval takes it, in the single precision that ordered it."""
    docnos = map(collection.docnos.__getitem__, ranking.documents.tolist())
    return dict(zip(docnos, ranking.scores.astype(np.float32).tolist(), strict=True))


def _measure_object(name: str) -> Any:
    """ir_measures' object for a canonical name. Its own parser does not work on Python 3.14."""
    family, _, cutoff = name.partition("@")
    measure = getattr(ir_measures, family)
    if not cutoff:
        return measure
    return measure @ (float(cutoff) if family == "IPrec" else int(cutoff))


def safe_for_trec_eval(grades: dict[str, int]) -> dict[str, int]:
    """trec_eval's code crashes on a query whose grades are all negative. A 0 for no real document changes no value."""
    if any(grade >= 0 for grade in grades.values()):
        return grades
    return {**grades, "": 0}


def reciprocal_rank_within(reciprocal_rank: float | Floats, cutoff: int) -> Floats:
    """RR@k from RR, so that ties fall as in every other measure."""
    return np.where(reciprocal_rank >= 1 / cutoff, reciprocal_rank, 0.0)


def _parts(name: str) -> tuple[str, ...]:
    """The measures of trec_eval from which this one is made."""
    if name.startswith("RR@"):
        return ("RR",)
    return _AVERAGED_LEVELS.get(name, (name,))


def _from_trec_eval(qrels: Qrels, run: Run, names: Sequence[str]) -> dict[str, Floats]:
    values: dict[str, Floats] = {name: np.zeros(len(qrels)) for name in names}
    by_measure = {_measure_object(name): column for name, column in values.items()}
    rows = {qid: row for row, qid in enumerate(qrels)}
    answered = {qid: scores for qid, scores in run.items() if scores and qid in qrels}
    if answered and names:
        judgments = {qid: safe_for_trec_eval(qrels[qid]) for qid in answered}
        for metric in ir_measures.pytrec_eval.iter_calc(list(by_measure), judgments, answered):
            by_measure[metric.measure][rows[metric.query_id]] = metric.value
    return values


def measure_run(qrels: Qrels, run: Run, measures: Sequence[str]) -> pd.DataFrame:
    """One row for each query of `qrels`, one column for each measure. A query that the run lacks scores 0."""
    names = canonical_names(measures)
    parts = _from_trec_eval(qrels, run, [part for name in names for part in _parts(name)])
    values = np.zeros((len(qrels), len(names)))
    for column, name in enumerate(names):
        if name.startswith("RR@"):
            values[:, column] = reciprocal_rank_within(parts["RR"], int(name.removeprefix("RR@")))
        else:
            values[:, column] = np.mean([parts[part] for part in _parts(name)], axis=0)
    return pd.DataFrame(values, index=pd.Index(list(qrels), name="qid"), columns=list(names))


def scores_by_query(run: pd.DataFrame) -> Run:
    """A table of qid, docno and score as {qid: {docno: score}}."""
    if missing := [column for column in ("qid", "docno", "score") if column not in run.columns]:
        raise IrgeoError(f"A run is a DataFrame with the columns qid, docno and score; it lacks {missing[0]}.")
    scores: Run = {}
    for qid, docno, score in zip(*(run[column].tolist() for column in ("qid", "docno", "score")), strict=True):
        ranked = scores.setdefault(str(qid), {})
        if str(docno) in ranked or not isinstance(score, int | float) or math.isnan(score):
            raise IrgeoError(f"Query {qid} must give document {docno} one score, which is a number.")
        ranked[str(docno)] = float(np.float32(score))
    return scores


def _matched(collection: Collection, scores: Run) -> Run:
    notes: list[str] = []
    scores = respell(scores, collection.queries, collection.positions, notes, "the run")
    require_overlap(collection.qrels, scores, "query", ("the judgments", "the run"))
    ranked = {docno for each in scores.values() for docno in each}
    if problem := no_overlap(ranked, collection.positions, "document", ("the run", "the documents")):
        notes.append(problem)
    elif absent := sorted(docno for docno in ranked if docno not in collection.positions):
        notes.append(f"The run ranks documents that the collection lacks ({len(absent):,}): {sample(absent)}.")
    warn(notes)
    return scores


@checked
def evaluate(
    collection: Collection, run: pd.DataFrame, measures: str | Sequence[str | ir_measures.Measure] = MEASURES
) -> pd.DataFrame:
    """Measure a run against a collection's judgments, as trec_eval does.

    Parameters
    ----------
    collection : Collection
        From `load`, with judgments.
    run : DataFrame
        With the columns qid, docno and score, as from ``Ranker.run()``. The scores alone decide the order.
    measures : str or list of str, optional
        Any of AP, AP@k, P@k, nDCG, nDCG@k, Rprec, RR, RR@k, R@k, Success@k, Bpref, IPrec@0.5, 9pt_avg and
        11pt_avg. trec_eval's spellings, such as ``map`` and ``ndcg_cut_20``, work too.

    Returns
    -------
    DataFrame
        A row for each judged query and a column for each measure. A query that the run lacks scores 0.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> teaching = irgeo.load("teaching")
    >>> list(irgeo.evaluate(teaching, irgeo.ranker(teaching, "bm25").run(), ["map", "P@5"]))
    ['AP', 'P@5']
    """
    require_judgments(collection)
    scores = scores_by_query(run)
    if scores:
        scores = _matched(collection, scores)
    return measure_run(collection.qrels, scores, canonical_names(measures))


def average_precision(hits: Bools, relevant: int) -> Floats:
    """AP of many rankings at once, for grids and curves: `hits` (..., ranks) marks the relevant documents."""
    precision = hits.cumsum(axis=-1) / np.arange(1, hits.shape[-1] + 1)
    return np.where(hits, precision, 0).sum(axis=-1) / max(relevant, 1)
