"""Make the ids in judgments meet the ids of queries and documents."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import TypeVar

from irgeo_core.corpus.records import Qrels, Run, Topic
from irgeo_core.support.errors import IrgeoError, counted, sample

Value = TypeVar("Value")


def _by_number(ids: Iterable[str]) -> dict[str, list[str]]:
    spellings = defaultdict(list)
    for key in ids:
        if key.isascii() and key.isdigit():
            spellings[key.lstrip("0")].append(key)
    return spellings


def respellings(ids: Collection[str], known: Collection[str]) -> dict[str, str]:
    """The known id for each of `ids` that differs from it by leading zeros, where no other could be meant."""
    if all(key in known for key in ids):
        return {}
    wanted = _by_number(ids)
    targets = _by_number(key for key in known if key.lstrip("0") in wanted)
    return {
        keys[0]: targets[number][0]
        for number, keys in wanted.items()
        if len(keys) == 1 and len(targets.get(number, ())) == 1 and keys != targets[number]
    }


def respell(
    qrels: dict[str, dict[str, Value]],
    qids: Collection[str],
    docnos: Collection[str],
    notes: list[str],
    what: str = "the judgments",
) -> dict[str, dict[str, Value]]:
    """Judgments or a run, with leading zeros as in `qids` and `docnos`."""
    queries = respellings(qrels, qids)
    documents = respellings({docno for grades in qrels.values() for docno in grades}, docnos)
    for noun, changes in (("query", queries), ("document", documents)):
        if changes:
            pairs = sample((f"{old} as {new}" for old, new in sorted(changes.items())), 3)
            notes.append(f"Matched {noun} ids in {what} that differ by leading zeros: {pairs}.")
    return {
        queries.get(qid, qid): {documents.get(docno, docno): grade for docno, grade in grades.items()}
        for qid, grades in qrels.items()
    }


def number_by_position(topics: list[Topic], qrels: Qrels, notes: list[str]) -> list[Topic]:
    """Cranfield's 225 queries have ids from 001 to 365, but its judgments count them by position.

    Only that very shape is renumbered: in any other collection, gaps are gaps.
    """
    ids = [topic.qid.lstrip("0") for topic in topics]
    is_cranfield = len(ids) == 225 and ids[:4] == ["1", "2", "4", "8"] and ids[-1] == "365"
    judged = {qid.lstrip("0") for qid in qrels}
    if not is_cranfield or (judged and judged <= set(ids)):
        return topics
    notes.append("Numbered the queries 1 to 225 by position, as Cranfield's judgments do.")
    return [replace(topic, qid=str(position)) for position, topic in enumerate(topics, 1)]


def require_overlap(ours: Collection[str], theirs: Collection[str], noun: str, sides: tuple[str, str]) -> None:
    if not any(key in theirs for key in ours):
        raise IrgeoError(
            f"There is no {noun} id in common between {sides[0]} ({sample(sorted(ours))}) "
            f"and {sides[1]} ({sample(theirs)}). Use the same ids in both."
        )


def match_run(name: str, run: Run, qids: Collection[str], docnos: Collection[str], notes: list[str]) -> Run:
    """The part of another engine's run that speaks of this collection."""
    what = f"the run {name}"
    run = respell(run, qids, docnos, notes, what)
    ranked = {docno for scores in run.values() for docno in scores}
    require_overlap(run, qids, "query", (what, "the queries"))
    require_overlap(ranked, docnos, "document", (what, "the documents"))
    for problem, ids in (
        ("has queries that the collection lacks, which are left out", [qid for qid in run if qid not in qids]),
        ("lacks queries, which score 0", [qid for qid in qids if qid not in run]),
        ("ranks documents that the collection lacks, which are left out", sorted(d for d in ranked if d not in docnos)),
    ):
        if ids:
            notes.append(f"The run {name} {problem} ({len(ids):,}): {sample(ids)}.")
    return run


def match_judgments(qrels: Qrels, qids: Collection[str], docnos: Collection[str], notes: list[str]) -> Qrels:
    """The judgments of the queries that exist. What does not overlap is listed."""
    if not qids:
        notes.append("Left out the judgments, because there are no queries. Name a queries file.")
        return {}
    qrels = respell(qrels, qids, docnos, notes)
    require_overlap(qrels, qids, "query", ("the judgments", "the queries"))
    if strangers := [qid for qid in qrels if qid not in qids]:
        how_many = counted(len(strangers), "unknown query", "unknown queries")
        notes.append(f"Left out the judgments of {how_many}: {sample(strangers)}.")
    if unjudged := [qid for qid in qids if qid not in qrels]:
        how_many = counted(len(unjudged), "query has", "queries have")
        notes.append(f"{how_many} no judgments and no part in any measure: {sample(unjudged)}.")
    qrels = {qid: qrels[qid] for qid in qids if qid in qrels}
    judged = {docno for grades in qrels.values() for docno in grades}
    require_overlap(judged, docnos, "document", ("the judgments", "the documents"))
    if absent := sorted(docno for docno in judged if docno not in docnos):
        how_many = counted(len(absent), "judged document is", "judged documents are")
        notes.append(f"{how_many} not in the collection, and can never be retrieved: {sample(absent)}.")
    return qrels
