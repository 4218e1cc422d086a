"""From sorted inputs to a Collection."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from irgeo_core.corpus.analyser import Analyser
from irgeo_core.corpus.collection import Collection, Part
from irgeo_core.corpus.intake.discovery import Inputs
from irgeo_core.corpus.intake.importing import import_documents
from irgeo_core.corpus.intake.matching import match_judgments, match_run, number_by_position
from irgeo_core.corpus.readers import formats
from irgeo_core.corpus.readers.columns import Named
from irgeo_core.corpus.readers.formats import Input
from irgeo_core.corpus.readers.places import unique
from irgeo_core.corpus.records import Topic
from irgeo_core.support.errors import counted, sample

QUERY_FIELDS = ("auto", "title", "description", "both", "narrative")
_ALIKE = 3  # notes that differ only in their file and numbers, beyond which they become one


def _query_texts(topics: list[Topic], field: str, kind: str, notes: list[str]) -> dict[str, str]:
    """`auto` is the title, as in TREC's short queries; but SMART's queries are whole, title and all."""

    def chosen(topic: Topic) -> str:
        return str(getattr(topic, "title" if field == "auto" and kind != "SMART" else field, ""))

    if field not in ("auto", "both") and (lacking := [topic.qid for topic in topics if not chosen(topic)]):
        notes.append(f"{counted(len(lacking), 'query has', 'queries have')} no {field}, and used its other text.")
    return {topic.qid: chosen(topic) or f"{topic.title} {topic.description}".strip() for topic in topics}


def _text_notes(collection: Collection) -> Iterator[str]:
    if empty := [collection.docnos[position] for position in collection.index.empty_documents]:
        how_many = counted(len(empty), "document has", "documents have")
        yield f"{how_many} no terms, and can never be ranked: {sample(empty)}."
    if empty := [qid for qid in collection.queries if not len(collection.query(qid).terms)]:
        how_many = counted(len(empty), "query has", "queries have")
        yield f"{how_many} no word that is in the index, and can retrieve nothing: {sample(empty)}."


def _condensed(notes: list[str]) -> tuple[str, ...]:
    """Many files with one kind of note give one note, with the count summed if it starts with one."""
    kinds: dict[str, list[str]] = {}
    for note in dict.fromkeys(notes):
        kinds.setdefault(re.sub(r"^[^:]*: |[0-9,]+", "", note), []).append(note)

    def merged(alike: list[str]) -> str:
        names, rests = zip(*(note.split(": ", 1) for note in alike), strict=True)
        counts = [int(found[0].replace(",", "")) for rest in rests if (found := re.match(r"[0-9][0-9,]*", rest))]
        rest = re.sub(r"^[0-9,]+", f"{sum(counts):,}", rests[0])
        return f"{names[0]} and {len(names) - 1:,} more files: {rest}"

    is_many = {kind: len(alike) > _ALIKE and all(": " in note for note in alike) for kind, alike in kinds.items()}
    return tuple(note for kind, alike in kinds.items() for note in ([merged(alike)] if is_many[kind] else alike))


def assemble(
    name: str,
    inputs: Inputs,
    runs: Mapping[str, Input],
    *,
    analyser: Analyser,
    query_field: str,
    columns: Named,
    private: bool,
    notes: list[str],
) -> Collection:
    documents, index, parts = import_documents(name, inputs, analyser, columns, private, notes)
    collection = Collection(name, documents, index, analyser, private=private)

    topics, kind, qrels = [], "", {}
    if inputs.queries:
        kind = formats.format_of(inputs.queries)
        topics = [*unique(formats.topics(inputs.queries, columns, notes), lambda topic: f"query {topic.qid}", notes)]
        parts.append(Part(inputs.queries.name, "queries", kind, len(topics)))
    if inputs.qrels:
        qrels = formats.qrels(inputs.qrels, columns, notes, collection.docnos if parts[0].format == "TIME" else ())
        parts.append(
            Part(inputs.qrels.name, "judgments", formats.format_of(inputs.qrels), sum(map(len, qrels.values())))
        )
    qrels = qrels or {topic.qid: dict(topic.judged) for topic in topics if topic.judged}
    topics = number_by_position(topics, qrels, notes)
    queries = _query_texts(topics, query_field, kind, notes)

    matched = {}
    for run_name, source in runs.items():
        if not queries:
            notes.append(f"Left out the run {run_name}, because there are no queries. Name a queries file.")
            continue
        run = formats.run(source, columns, notes)[1]
        matched[run_name] = match_run(run_name, run, queries, collection.positions, notes)
        parts.append(Part(source.name, "run", formats.format_of(source), sum(map(len, run.values()))))
    collection = replace(
        collection,
        queries=queries,
        qrels=match_judgments(qrels, queries, collection.positions, notes) if qrels else {},
        lessons={topic.qid: topic.lesson for topic in topics if topic.lesson},
        runs=matched,
        parts=tuple(parts),
    )
    return replace(collection, warnings=_condensed([*notes, *_text_notes(collection)]))
