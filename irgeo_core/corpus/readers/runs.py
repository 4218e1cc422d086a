"""TREC runs: `query Q0 document rank score name`."""

import math
from typing import TYPE_CHECKING

from irgeo_core.corpus.readers.columns import Named, lay_out
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.tables import Table
from irgeo_core.corpus.records import Run
from irgeo_core.support.errors import IrgeoError, counted

if TYPE_CHECKING:
    import pandas as pd

ROLES = ("judged_query", "judged_document", "score")
_FORM = "Expected six columns: `query Q0 document rank score name`."
_SINGLE_PRECISION = 3e38


def read(table: Table, named: Named, notes: list[str]) -> tuple[str, Run]:
    """The name in the last column, and the scores. As in trec_eval, the rank column plays no part."""
    layout = lay_out(table, ROLES, {role: named[role] for role in ("score",) if role in named}, notes)
    is_trec = len(layout.columns) < len(ROLES)
    if is_trec and layout.header:
        raise IrgeoError(f"{table.source}: a run with a header needs the columns qid, docno and score.")
    columns = (0, 2, 4) if is_trec else [layout.columns[role] for role in ROLES]
    run: Run = {}
    places: dict[tuple[str, str], Place] = {}
    name, longer = "", 0
    for number, row in layout.rows:
        place = table.place(number)
        if len(row) < (6 if is_trec else max(columns) + 1):
            raise place.error(f"the number of columns is {len(row)}. {_FORM}")
        qid, docno, written = (row[column] or "" for column in columns)
        if is_trec:
            name, longer = row[5] or "", longer + any(row[6:])
        try:
            score = float(written)
        except ValueError:
            score = math.nan
        if math.isnan(score) or not (qid and docno):
            raise place.error(f"an id is missing, or the score {written[:20]!r} is not a number like 1.5. {_FORM}")
        if (first := places.setdefault((qid, docno), place)) is not place:
            raise place.error(f"query {qid} ranks document {docno} on {first.seen_from(place)} too. Keep only one.")
        run.setdefault(qid, {})[docno] = min(max(score, -_SINGLE_PRECISION), _SINGLE_PRECISION)
    if not run:
        raise IrgeoError(f"{table.source}: the run is empty. {_FORM}")
    if longer:
        notes.append(f"{table.name}: left out what follows the sixth column on {counted(longer, 'line')}.")
    return name or "run", run


def format_run(run: "pd.DataFrame", name: str) -> str:
    """The columns qid, docno, rank and score as a TREC run, in the single precision that ordered it."""
    qids, docnos, ranks = (run[column].tolist() for column in ("qid", "docno", "rank"))
    if spaced := sorted(key for key in {*qids, *docnos} if len(key.split()) != 1):
        raise IrgeoError(f"A TREC run cannot hold the id {spaced[0]!r}. Remove the white space from the ids.")
    rows = zip(qids, docnos, ranks, run["score"].astype("float32").tolist(), strict=True)
    return "".join(f"{qid} Q0 {docno} {rank} {score:.9g} {name}\n" for qid, docno, rank, score in rows)
