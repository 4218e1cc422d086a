"""A run file against a judgments file, printed as trec_eval prints it."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from irgeo_core.corpus.intake.matching import require_overlap, respell
from irgeo_core.corpus.loading import load_judgments, load_run
from irgeo_core.evaluation.measures import CURVE, canonical, measure_run
from irgeo_core.support.errors import counted, sample

_OFFICIAL = (
    *("runid", "num_q", "num_ret", "num_rel", "num_rel_ret", "map", "gm_map", "Rprec", "bpref", "recip_rank"),
    *CURVE,
    *(f"P@{cutoff}" for cutoff in (5, 10, 15, 20, 30, 100, 200, 500, 1000)),
)
_TOTALS = ("runid", "num_q", "gm_map")  # these have no value for one query
_COUNTS = ("num_ret", "num_rel", "num_rel_ret")
_PLAIN = {"AP": "map", "RR": "recip_rank", "nDCG": "ndcg", "Bpref": "bpref"}
_PLAIN |= {"NumRet": "num_ret", "NumRelRet": "num_rel_ret"}
_WITH_CUTOFF = {"P": "P", "nDCG": "ndcg_cut", "R": "recall", "AP": "map_cut"}
_GM_FLOOR = 1e-5  # trec_eval's stand-in for an AP of 0


def _trec_name(measure: str) -> str:
    name, _, cutoff = measure.partition("@")
    if name == "IPrec":
        return f"iprec_at_recall_{float(cutoff):.2f}"
    return f"{_WITH_CUTOFF[name]}_{cutoff}" if cutoff else _PLAIN.get(name, name)


def _line(name: str, qid: str, value: object) -> str:
    form = "" if name in ("runid", "num_q") else ".0f" if name in _COUNTS else ".4f"
    return f"{name:<22}\t{qid}\t{value:{form}}\n"


def _per_query(
    qrels_file: Path, run_file: Path, measures: list[str], skip_missing: bool, notes: list[str]
) -> tuple[str, pd.DataFrame]:
    qrels = load_judgments(qrels_file, notes)
    runid, run = load_run(run_file, notes)
    qrels = respell(qrels, run, {docno for scores in run.values() for docno in scores}, notes)
    require_overlap(qrels, run, "query", ("the judgments", str(run_file)))
    if unjudged := [qid for qid in run if qid not in qrels]:
        how_many = counted(len(unjudged), "query", "queries")
        notes.append(f"Left out {how_many} with no judgments: {sample(unjudged)}.")
    if missing := [qid for qid in qrels if qid not in run]:
        fate = "Left out." if skip_missing else "Each scores 0; --skip-missing leaves them out."
        how_many = counted(len(missing), "judged query", "judged queries")
        notes.append(f"The run lacks {how_many}: {sample(missing)}. {fate}")
    qrels = {qid: qrels[qid] for qid in sorted(qrels) if qid in run or not skip_missing}
    table = measure_run(qrels, run, ["AP", "NumRet", "NumRelRet", *measures]).rename(columns=_trec_name)
    table["num_rel"] = [sum(grade > 0 for grade in grades.values()) for grades in qrels.values()]
    return runid, table


def trec_eval(
    qrels_file: Path,
    run_file: Path,
    notes: list[str],
    *,
    measures: Sequence[str] = (),
    per_query: bool = False,
    skip_missing: bool = False,
) -> str:
    """trec_eval's three columns. With no `measures`, its default set."""
    own = (*_TOTALS, *_COUNTS)
    asked = [name if name in own else canonical(name) for name in measures or _OFFICIAL]
    runid, table = _per_query(qrels_file, run_file, [m for m in asked if m not in own], skip_missing, notes)
    names = list(dict.fromkeys(map(_trec_name, asked)))
    totals = {
        **table.mean(),
        **table[list(_COUNTS)].sum(),
        "runid": runid,
        "num_q": len(table),
        "gm_map": np.exp(np.log(table["map"].clip(lower=_GM_FLOOR)).mean()),
    }
    rows = table.to_dict("index") if per_query else {}
    lines = [_line(name, qid, row[name]) for qid, row in rows.items() for name in names if name not in _TOTALS]
    return "".join(lines + [_line(name, "all", totals[name]) for name in names])
