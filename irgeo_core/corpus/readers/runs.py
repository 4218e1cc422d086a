"""TREC runs: `query Q0 document rank score name`."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

from irgeo_core.corpus.readers.text import at_line, numbered_lines, read_text
from irgeo_core.corpus.records import Run
from irgeo_core.errors import IrgeoError, counted

if TYPE_CHECKING:
    import pandas as pd

_FORM = "Expected six columns: `query Q0 document rank score name`."


def read_run(path: Path, notes: list[str]) -> tuple[str, Run]:
    """The run's name and its scores. As in trec_eval, the rank column plays no part."""
    run: Run = {}
    lines: dict[tuple[str, str], int] = {}
    name, longer = "", 0
    for number, line in numbered_lines(read_text(path, notes)):
        row = line.split()
        if len(row) < 6:
            raise at_line(path, number, f"the number of columns is {len(row)}. {_FORM}")
        qid, _, docno, _, written, name = row[:6]
        longer += len(row) > 6
        try:
            score = float(written)
        except ValueError:
            score = math.nan
        if math.isnan(score):
            raise at_line(path, number, f"the score {written[:20]!r} is not a number like 1.5. {_FORM}")
        if (first := lines.setdefault((qid, docno), number)) != number:
            problem = f"query {qid} ranks document {docno} on line {first} too. Keep only one of the two."
            raise at_line(path, number, problem)
        run.setdefault(qid, {})[docno] = score
    if not run:
        raise IrgeoError(f"{path}: the run is empty. {_FORM}")
    if longer:
        notes.append(f"{path.name}: left out what follows the sixth column on {counted(longer, 'line')}.")
    return name, run


def format_run(run: "pd.DataFrame", name: str) -> str:
    """The columns qid, docno, rank and score as a TREC run, in the single precision that ordered it."""
    qids, docnos, ranks = (run[column].tolist() for column in ("qid", "docno", "rank"))
    if spaced := sorted(key for key in {*qids, *docnos} if len(key.split()) != 1):
        raise IrgeoError(f"A TREC run cannot hold the id {spaced[0]!r}. Remove the white space from the ids.")
    rows = zip(qids, docnos, ranks, run["score"].astype("float32").tolist(), strict=True)
    return "".join(f"{qid} Q0 {docno} {rank} {score:.9g} {name}\n" for qid, docno, rank, score in rows)
