"""Retrieval measures. Every reported value comes from trec_eval's code, through ir_measures."""

import re
from collections.abc import Sequence
from typing import Any

import ir_measures
import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.intake.matching import require_overlap
from irgeo_core.corpus.records import Qrels, Run
from irgeo_core.ranking.scoring.order import Ranking
from irgeo_core.support.arrays import Bools, Floats
from irgeo_core.support.errors import IrgeoError

MEASURES = ("AP", "P@5", "P@10", "nDCG@10", "Rprec", "RR", "R@100")
RECALL_LEVELS = tuple(level / 10 for level in range(11))
CURVE = tuple(f"IPrec@{level}" for level in RECALL_LEVELS)
"""The 11-point precision-recall curve."""

_PLAIN = {
    "ap": "AP", "map": "AP", "rprec": "Rprec", "rr": "RR", "mrr": "RR", "recip_rank": "RR",
    "ndcg": "nDCG", "bpref": "Bpref", "numret": "NumRet", "numrelret": "NumRelRet",
}  # fmt: skip
_WITH_CUTOFF = {
    "p": "P",
    "ndcg": "nDCG",
    "ndcg_cut": "nDCG",
    "r": "R",
    "recall": "R",
    "ap": "AP",
    "map_cut": "AP",
}
_MEANINGS = {
    "AP": "average precision: the mean of the precision at each relevant document; MAP is its mean over queries",
    "P": "the share of relevant documents among the top {}",
    "nDCG": "normalised discounted cumulative gain: graded relevance, counted most at the top",
    "Rprec": "precision at R, the number of relevant documents",
    "RR": "reciprocal rank: one over the rank of the first relevant document",
    "R": "recall: the share of the relevant documents that are in the top {}",
}


def canonical(name: str) -> str:
    """A measure's name as ir_measures spells it. trec_eval's spellings, such as `P_10`, work too."""
    plain = str(name).strip().lower()
    if plain in _PLAIN:
        return _PLAIN[plain]
    if (cut := re.fullmatch(r"([a-z_]+)[@_.]([1-9][0-9]{0,6})", plain)) and cut[1] in _WITH_CUTOFF:
        return f"{_WITH_CUTOFF[cut[1]]}@{cut[2]}"
    if level := re.fullmatch(r"(?:iprec@|iprec_at_recall_)(0(?:\.[0-9]{1,2})?|1(?:\.0{1,2})?)", plain):
        return f"IPrec@{float(level[1])}"
    raise IrgeoError(f"Unknown measure {name!r}. Choose from: AP, P@k, nDCG, nDCG@k, Rprec, RR, R@k, Bpref, IPrec@0.5.")


def canonical_names(names: str | Sequence[str]) -> tuple[str, ...]:
    """One measure or several, each once."""
    return tuple(dict.fromkeys(map(canonical, [names] if isinstance(names, str) else names)))


def mean_name(measure: str) -> str:
    """What a measure's mean over queries is called."""
    return {"AP": "MAP", "RR": "MRR"}.get(measure, measure)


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


def measure_run(qrels: Qrels, run: Run, measures: Sequence[str]) -> pd.DataFrame:
    """One row for each query of `qrels`, one column for each measure. A query that the run lacks scores 0."""
    parsed: dict[Any, str] = {_measure_object(name): name for name in map(canonical, measures)}
    rows = {qid: row for row, qid in enumerate(qrels)}
    columns = {measure: column for column, measure in enumerate(parsed)}
    values = np.zeros((len(rows), len(columns)))
    answered = {qid: scores for qid, scores in run.items() if scores and qid in qrels}
    if answered and parsed:
        judgments = {qid: qrels[qid] for qid in answered}
        for metric in ir_measures.pytrec_eval.iter_calc(list(parsed), judgments, answered):
            values[rows[metric.query_id], columns[metric.measure]] = metric.value
    return pd.DataFrame(values, index=pd.Index(list(rows), name="qid"), columns=list(parsed.values()))


def evaluate(collection: Collection, run: pd.DataFrame, measures: Sequence[str] = MEASURES) -> pd.DataFrame:
    """Measure a run, with the columns qid, docno and score: one row for each judged query."""
    require_judgments(collection)
    if missing := [column for column in ("qid", "docno", "score") if column not in getattr(run, "columns", ())]:
        raise IrgeoError(f"A run is a DataFrame with the columns qid, docno and score; it lacks {missing[0]}.")
    scores: Run = {}
    for qid, docno, score in zip(*(run[column].tolist() for column in ("qid", "docno", "score")), strict=True):
        ranked = scores.setdefault(str(qid), {})
        if str(docno) in ranked or not isinstance(score, int | float) or score != score:
            raise IrgeoError(f"Query {qid} must give document {docno} one score, which is a number.")
        ranked[str(docno)] = float(np.float32(score))
    if scores:
        require_overlap(collection.qrels, scores, "query", ("the judgments", "the run"))
    return measure_run(collection.qrels, scores, [measures] if isinstance(measures, str) else measures)


def average_precision(hits: Bools, relevant: int) -> Floats:
    """AP of many rankings at once, for sweeps: `hits` (..., ranks) marks the relevant documents."""
    precision = hits.cumsum(axis=-1) / np.arange(1, hits.shape[-1] + 1)
    return (precision * hits).sum(axis=-1) / max(relevant, 1)
