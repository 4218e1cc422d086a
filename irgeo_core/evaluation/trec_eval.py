"""A run file against a judgments file, printed as trec_eval 9.0.8 prints it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from irgeo_core.corpus.files import File
from irgeo_core.corpus.intake.discovery import is_meant
from irgeo_core.corpus.intake.matching import no_overlap, require_overlap, respell
from irgeo_core.corpus.intake.notes import keeping
from irgeo_core.corpus.loading import load_judgments, load_run
from irgeo_core.corpus.records import Qrels, Run
from irgeo_core.evaluation.trec_names import Column, columns
from irgeo_core.evaluation.trec_table import Table, measure_queries, rounding_matters, shorten
from irgeo_core.support.errors import IrgeoError, counted, sample

_TOTALS_ONLY = ("runid", "num_q", "gm_map", "gm_bpref")
_GM_FLOOR = 1e-5  # trec_eval's stand-in for a 0 in a geometric mean


def _read(qrels_file: Path, run_file: Path, notes: list[str], options: dict[str, Any]) -> tuple[Qrels, str, Run]:
    with keeping(notes):
        formats, run_as_file = options.get("formats", {}), File(run_file.name, run_file, str(run_file))
        of_run = {name: kind for name, kind in formats.items() if is_meant(run_as_file, name)}
        of_qrels = {name: kind for name, kind in formats.items() if name not in of_run}
        qrels = load_judgments(qrels_file, notes, **options | {"formats": of_qrels})
        runid, run = load_run(run_file, notes, **options | {"formats": of_run})
        ranked = dict.fromkeys(docno for scores in run.values() for docno in scores)
        qrels = respell(qrels, run, ranked, notes)
        require_overlap(qrels, run, "query", ("the judgments", str(run_file)))
    judged = {docno for grades in qrels.values() for docno in grades}
    if problem := no_overlap(judged, ranked, "document", ("the judgments", str(run_file))):
        notes.append(f"{problem} As it is, nothing relevant is retrieved.")
    return qrels, runid, run


def _warnings(qrels: Qrels, run: Run, skip_missing: bool) -> list[str]:
    notes = []
    if unjudged := [qid for qid in run if qid not in qrels]:
        how_many = counted(len(unjudged), "query", "queries")
        notes.append(f"Left out {how_many} with no judgments: {sample(unjudged)}.")
    if missing := [qid for qid in qrels if qid not in run]:
        fate = "Left out." if skip_missing else "Each scores 0; --skip-missing leaves them out."
        how_many = counted(len(missing), "judged query", "judged queries")
        notes.append(f"The run lacks {how_many}: {sample(missing)}. {fate}")
    if tied := [qid for qid in qrels if qid in run and rounding_matters(run[qid], qrels[qid])]:
        notes.append(
            f"Rounding to single precision makes ties in {counted(len(tied), 'query', 'queries')}: {sample(tied)}. "
            "irgeo follows trec_eval 9, and ranks tied documents by falling id. trec_eval 10 compares in double "
            "precision, and may give other values."
        )
    return notes


def _total(column: Column, table: Table, runid: str) -> object:
    if column.family == "runid":
        return runid
    if column.family == "num_q":
        return len(table)
    values = np.array([row[column.name.removeprefix("gm_")] for row in table.values()])
    if column.family.startswith("gm_"):
        return np.exp(np.log(values.clip(min=_GM_FLOOR)).mean())
    return values.sum() if column.family.startswith("num_") else values.mean()


def _line(column: Column, qid: str, value: object) -> str:
    if column.family == "runid":
        shown = str(value)
    elif column.family == "relstring":
        shown = f"'{value}'"
    else:
        shown = format(value, ".0f" if column.family.startswith("num_") else ".4f")
    return f"{column.name:<22}\t{qid}\t{shown}\n"


def trec_eval(
    qrels_file: Path,
    run_file: Path,
    notes: list[str],
    *,
    measures: Sequence[str] = (),
    per_query: bool = False,
    skip_missing: bool = False,
    complete: bool = False,
    judged_only: bool = False,
    level: int = 1,
    depth: int | None = None,
    summary: bool = True,
    **options: Any,
) -> str:
    """trec_eval's three columns. With no `measures`, its default set.

    `complete`, `judged_only`, `level` and `depth` are its -c, -J, -l and -M, and `summary=False` is its -n.
    A query that the run lacks scores 0 with or without `complete`, which only leaves out that query's own lines.
    `options` are `load`'s columns, formats, encoding and split.
    """
    if complete and skip_missing:
        raise IrgeoError("-c counts the queries that the run lacks, and --skip-missing leaves them out. Choose one.")
    asked = columns(measures)
    qrels, runid, run = _read(qrels_file, run_file, notes, options)
    notes += _warnings(qrels, run, skip_missing)
    if not any(grade >= level for grades in qrels.values() for grade in grades.values()):
        notes.append(f"No judgment has a grade of {level} or more. Check -l, and the column: --column grade=NAME.")
    qrels = {qid: qrels[qid] for qid in sorted(qrels) if qid in run or not skip_missing}
    run = {qid: shorten(run[qid], qrels[qid], depth, judged_only) for qid in qrels if qid in run}
    table = measure_queries(qrels, run, asked, level)

    lines = []
    if per_query:
        for qid in run if complete else table:
            lines += [_line(each, qid, table[qid][each.name]) for each in asked if each.family not in _TOTALS_ONLY]
    if summary:
        lines += [_line(each, "all", _total(each, table, runid)) for each in asked if each.family != "relstring"]
    return "".join(lines)
