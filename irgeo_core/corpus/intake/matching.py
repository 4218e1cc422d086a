"""Make the ids in judgments meet the ids of queries and documents."""

from collections.abc import Collection
from dataclasses import replace
from typing import TypeVar

from irgeo_core.corpus.intake.spelling import reconcile
from irgeo_core.corpus.records import Qrels, Run, Topic
from irgeo_core.support.errors import IrgeoError, counted, sample

Value = TypeVar("Value")


def respellings(ids: Collection[str], known: Collection[str]) -> dict[str, str]:
    """The known id for each of `ids` that is spelled otherwise, where no other could be meant."""
    return {old: new for changes in reconcile(ids, known).values() for old, new in changes.items()}


def respell(
    qrels: dict[str, dict[str, Value]],
    qids: Collection[str],
    docnos: Collection[str],
    notes: list[str],
    what: str = "the judgments",
) -> dict[str, dict[str, Value]]:
    """Judgments or a run, with their ids spelled as in `qids` and `docnos`."""

    def noted(noun: str, ids: Collection[str], known: Collection[str]) -> dict[str, str]:
        found = reconcile(ids, known)
        for how, changes in found.items():
            pairs = sample((f"{old} as {new}" for old, new in sorted(changes.items())), 3)
            notes.append(f"Matched {noun} ids in {what} that differ by {how}: {pairs}.")
        return {old: new for changes in found.values() for old, new in changes.items()}

    queries = noted("query", qrels, qids)
    documents = noted("document", {docno for grades in qrels.values() for docno in grades}, docnos)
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


def no_overlap(ours: Collection[str], theirs: Collection[str], noun: str, sides: tuple[str, str]) -> str | None:
    """A message, if the two sides have no id in common."""
    if any(key in theirs for key in ours):
        return None
    return (
        f"There is no {noun} id in common between {sides[0]} ({sample(sorted(ours))}) "
        f"and {sides[1]} ({sample(theirs)}). Use the same ids in both."
    )


def require_overlap(ours: Collection[str], theirs: Collection[str], noun: str, sides: tuple[str, str]) -> None:
    if problem := no_overlap(ours, theirs, noun, sides):
        raise IrgeoError(problem)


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
