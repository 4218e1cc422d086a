"""Runs: TREC's `query Q0 document rank score name`, MS MARCO's `query document rank`, and tables with a header."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from irgeo_core.corpus.readers import pairs
from irgeo_core.corpus.readers.columns import Layout, find, lay_out
from irgeo_core.corpus.readers.places import Place
from irgeo_core.corpus.readers.reading import Reading
from irgeo_core.corpus.readers.tables import Table
from irgeo_core.corpus.records import Run
from irgeo_core.support.errors import IrgeoError, counted, sample

if TYPE_CHECKING:
    import pandas as pd

ROLES = ("run_query", "run_document", "score", "rank")
_FORM = "Expected six columns: `query Q0 document rank score name`."
_IS_JUDGMENTS = "This looks like judgments, not like a run: check the order of the files."
_SINGLE_PRECISION = 3e38


def _numbers(layout: Layout, column: int) -> list[list[float]]:
    return pairs.by_query((row[0], row[column]) for _, row in layout.rows if column < len(row))


def _third_column(reading: Reading, layout: Layout) -> str:
    """Whether it holds ranks or scores."""
    groups = _numbers(layout, 2)
    if pairs.are_scores(groups) or not groups:
        return "score"
    if any(len(set(group)) < len(group) for group in groups):
        if max(map(max, groups)) < 5:
            raise IrgeoError(f"{layout.table.source}: {_IS_JUDGMENTS} If it is a run, add --column score=3.")
        return "score"
    if pairs.are_falling(groups) and max(map(len, groups)) > 1:
        reading.guess("read the third column as scores, since it falls. If it holds ranks, add --column rank=3.")
        return "score"
    if not all(group == sorted(group) for group in groups) and not pairs.are_ranks([*map(sorted, groups)]):
        reading.guess("read the third column as ranks, though it has no order. If it holds scores: --column score=3.")
    return "rank"


def _by_position(reading: Reading, layout: Layout) -> Layout:
    """The columns of a run with no header."""
    width, place = layout.width, layout.table.place(layout.rows[0][0])
    is_trec = set(layout.values(1)) <= {"Q0", "q0", "0"}
    if width >= 6:
        columns = {"run_query": 0, "run_document": 2, "rank": 3, "score": 4}
    elif layout.columns.keys() & {"score", "rank"}:
        columns = {"run_query": 0, "run_document": 2 if is_trec and width > 3 else 1}
    elif width == 3:
        columns = {"run_query": 0, "run_document": 1, _third_column(reading, layout): 2}
    elif width == 4 and not is_trec and pairs.are_ranks(_numbers(layout, 2)):  # as ColBERT writes it
        columns = {"run_query": 0, "run_document": 1, "rank": 2, "score": 3}
    else:
        is_judgments = width == 4 and all(re.fullmatch(pairs.GRADE, each) for each in layout.values(3))
        raise place.error(f"the number of columns is {width}. {_FORM} {_IS_JUDGMENTS if is_judgments else ''}".strip())
    reading.evidence.append(f"it has {width} columns and no header")
    return replace(layout, columns={role: (at,) for role, at in columns.items()} | layout.columns)


def _choose_columns(reading: Reading, table: Table) -> Layout:
    layout = lay_out(reading, table, ROLES)
    if not layout.rows:
        raise IrgeoError(f"{table.source}: the run is empty. {_FORM}")
    has_ids = layout.columns.keys() >= set(ROLES[:2])
    if layout.header is None and not has_ids:
        return _by_position(reading, layout)
    has_order = "rank" in reading.named or layout.columns.keys() & {"score", "rank"}  # rank=none asks for the rows'
    if not has_ids or (layout.width > 2 and not has_order):
        advice = _IS_JUDGMENTS if has_ids and find(layout.header or [], ["grade"], {}) else ""
        cure = "Or name them: --column run_query=NAME, run_document, and score or rank."
        raise IrgeoError(
            f"{table.source}: a run with a header needs the columns qid, docno and score. {advice or cure}"
        )
    if layout.header:
        reading.leave_out([layout.title(at) for at in layout.free if len(set(layout.values(at))) > 1], "column")
    return layout


def _warn_of_rising_scores(reading: Reading, run: Run, has_ranks: bool) -> None:
    """Ranks or distances that stand where the scores should would turn each ranking round."""
    groups = [list(scores.values()) for scores in run.values()]
    steps = [step for group in groups for step in pairwise(group)]
    if len(steps) > 1 and all(one < other for one, other in steps) and (not has_ranks or pairs.are_ranks(groups)):
        reading.guess(
            "the scores rise from row to row, like ranks or distances. As in trec_eval, the highest goes first. "
            "To go by the rows, add --column score=none --column rank=none."
        )


def _warn_of_other_order(reading: Reading, ranked: dict[str, list[tuple[float, float]]]) -> None:
    """`ranked` has each query's (rank, score)."""
    steps = [(one, other) for rows in ranked.values() for one, other in pairwise(sorted(rows)) if one[0] < other[0]]
    rising = sum(one[1] < other[1] for one, other in steps)
    falling = sum(one[1] > other[1] for one, other in steps)
    if rising and not falling:
        problem = "the scores rise as the ranks go on, like distances. As in trec_eval, the highest score goes first."
    elif rising:
        problem = "the scores and the ranks give different orders. As in trec_eval, the highest score goes first."
    elif steps and not falling:
        problem = "each query's scores are all the same. As in trec_eval, tied documents go by falling id."
    else:
        return
    reading.guess(f"{problem} To go by the ranks, add --column score=none.")


def read(reading: Reading, table: Table) -> tuple[str, Run]:
    """The name in TREC's last column, and the scores. As in trec_eval, ranks play no part where there are scores."""
    layout = _choose_columns(reading, table)
    columns = {role: at[0] for role, at in layout.columns.items() if reading.named.get(role) != "none"}
    reading.fields |= {role: layout.title(at) for role, at in columns.items()}
    is_trec = layout.header is None and layout.width >= 6
    needed = 6 if is_trec else max(columns.values()) + 1
    order = next((role for role in ("score", "rank") if role in columns), None)
    run: Run = {}
    places: dict[tuple[str, str], Place] = {}
    ranked: dict[str, list[tuple[float, float]]] = {}
    name, odd = "", Counter[str]()
    for number, row in layout.rows:
        place = table.place(number)
        if len(row) < needed or (layout.header is None and not is_trec and any(row[layout.width :])):
            raise place.error(f"the number of columns is {len(row)}. {_FORM}")
        qid, docno = row[columns["run_query"]], row[columns["run_document"]]
        written = row[columns[order]] or "" if order else str(len(run.get(qid or "", ())) + 1)
        if (value := pairs.number(written)) is None or not (qid and docno):
            raise place.error(f"an id is missing, or the score {written[:20]!r} is not a number like 1.5. {_FORM}")
        if (first := places.setdefault((qid, docno), place)) is not place:
            raise place.error(f"query {qid} ranks document {docno} on {first.seen_from(place)} too. Keep only one.")
        score = value if order == "score" else -value
        run.setdefault(qid, {})[docno] = min(max(score, -_SINGLE_PRECISION), _SINGLE_PRECISION)
        if order == "score" and "rank" in columns and (rank := pairs.number(row[columns["rank"]])) is not None:
            ranked.setdefault(qid, []).append((rank, score))
        if "," in written:
            odd["commas"] += 1
        if is_trec:
            name = row[5] or ""
            if any(row[6:]):
                odd["longer"] += 1
    if order != "score":
        by = "its ranks" if order else "the order of its rows"
        reading.note(f"has no scores to go by, so it is ordered by {by}, with score = -rank.")
    if odd["commas"]:
        reading.note(f"read the comma in {counted(odd['commas'], 'score')} as a decimal point.")
    if odd["longer"]:
        reading.note(f"left out what follows the sixth column on {counted(odd['longer'], 'line')}.")
    _warn_of_other_order(reading, ranked)
    if order == "score" and not reading.is_guess:
        _warn_of_rising_scores(reading, run, has_ranks=bool(ranked))
    return name or "run", run


def format_run(run: "pd.DataFrame", name: str, notes: list[str] | None = None) -> str:
    """The columns qid, docno, rank and score as a TREC run, in the single precision that ordered it.

    White space in an id becomes `_` if there are `notes` to say so, and is refused if not.
    """
    qids, docnos, ranks = (run[column].tolist() for column in ("qid", "docno", "rank"))
    keys = {*qids, *docnos}
    spelled = {key: "_".join(key.split()) for key in sorted(keys) if len(key.split()) != 1}
    if spelled and (notes is None or len(keys - spelled.keys() | set(spelled.values())) < len(keys)):
        raise IrgeoError(f"A TREC run cannot hold the id {next(iter(spelled))!r}. Remove the white space from the ids.")
    if spelled and notes is not None:
        changes = sample((f"{old} as {new}" for old, new in spelled.items()), 3)
        notes.append(
            f"A TREC run cannot hold white space in an id, so it has _ in {counted(len(spelled), 'id')}: {changes}. "
            "irgeo matches them again when it reads the run; for another tool, change the judgments alike."
        )
        qids, docnos = ([spelled.get(key, key) for key in column] for column in (qids, docnos))
    rows = zip(qids, docnos, ranks, run["score"].astype("float32").tolist(), strict=True)
    return "".join(f"{qid} Q0 {docno} {rank} {score:.9g} {name}\n" for qid, docno, rank, score in rows)
