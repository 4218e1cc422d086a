"""From sorted inputs to a Collection."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from irgeo_core.corpus.analyser import Analyser
from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.files import File
from irgeo_core.corpus.intake import checks
from irgeo_core.corpus.intake.discovery import Inputs, is_folder_of_queries
from irgeo_core.corpus.intake.importing import import_documents, with_evidence
from irgeo_core.corpus.intake.matching import match_judgments, match_run, number_by_position
from irgeo_core.corpus.intake.notes import condensed
from irgeo_core.corpus.readers import formats, plain
from irgeo_core.corpus.readers.places import Place, unique
from irgeo_core.corpus.readers.reading import Ids, Input, Named, Reading
from irgeo_core.corpus.records import Part, Qrels, Run, Topic
from irgeo_core.support.errors import counted

QUERY_FIELDS = ("auto", "title", "description", "both", "narrative")


def _query_text(topic: Topic, field: str) -> str:
    return str(getattr(topic, field, "")) or f"{topic.title} {topic.description}".strip()


def _query_texts(topics: list[Topic], field: str, notes: list[str]) -> dict[str, str]:
    if field != "both" and (
        lacking := sum(not getattr(topic, field) for topic in topics if topic.description or topic.title)
    ):
        notes.append(f"{counted(lacking, 'query has', 'queries have')} no {field}, and used its other text.")
    return {topic.qid: _query_text(topic, field) for topic in topics}


def _note_longer_fields(reading: Reading) -> None:
    """A topic's description and narrative are read, but by default they are no part of the query."""
    longer = [reading.fields[role] for role in ("description", "narrative") if role in reading.fields]
    if longer and "query" in reading.fields:
        reading.left_out += longer
        used = reading.fields["query"]
        reading.note(f"took each query from {used}, and left out {' and '.join(longer)}. --query-field chooses.")


def _read_topics(
    sources: Sequence[Input], field: str, columns: Named, parts: list[Part], notes: list[str]
) -> Iterator[tuple[Place, Topic]]:
    if is_folder_of_queries(sources):
        files = [source for source in sources if isinstance(source, File)]
        reading = Reading(
            replace(files[0], name=counted(len(files), "file")), "queries", "one text a file", notes=notes
        )
        rows = [(place, Topic(each.docno, " ".join(each.text.split()))) for place, each in plain.files(reading, files)]
        parts.append(with_evidence(reading.part(len(rows), f"{rows[0][1].qid}: {rows[0][1].title}"), files[0]))
        yield from rows
        return
    ids = Ids()
    for source in sources:
        reading = formats.begin(source, "queries", columns, notes, ids)
        rows = list(formats.topics(reading))
        if field == "auto" and reading.format != "SMART":
            _note_longer_fields(reading)
        first = "".join(
            f"{topic.qid}: {_query_text(topic, _field_for(field, reading.format))}" for _, topic in rows[:1]
        )
        parts.append(with_evidence(reading.part(len(rows), first), reading.source))
        yield from rows


def _field_for(field: str, kind: str) -> str:
    """`auto` is the title, as in TREC's short queries; but SMART's queries are whole, title and all."""
    if field != "auto":
        return field
    return "both" if kind == "SMART" else "title"


def _pairs_part(reading: Reading, pairs: Qrels | Run, noun: str) -> Part:
    rows = (f"query {qid}, document {docno}, {noun} {value:g}" for qid in pairs for docno, value in pairs[qid].items())
    return with_evidence(reading.part(sum(map(len, pairs.values())), next(rows, "")), reading.source)


def _read_judgments(
    inputs: Inputs, time_docnos: Sequence[str], columns: Named, parts: list[Part], notes: list[str]
) -> Qrels:
    qrels: Qrels = {}
    for source in filter(None, [inputs.qrels, *inputs.more_qrels]):
        reading = formats.begin(source, "judgments", columns, notes)
        shard = formats.read_qrels(reading, time_docnos)
        parts.append(_pairs_part(reading, shard, "grade"))
        for qid, grades in shard.items():
            known = qrels.setdefault(qid, {})
            if clashes := [docno for docno, grade in grades.items() if known.setdefault(docno, grade) != grade]:
                raise reading.place(1).error(f"an earlier shard has another grade for {qid} / {clashes[0]}. Keep one.")
    return qrels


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
    exclude_self: bool = False,
) -> Collection:
    documents, index, parts = import_documents(name, inputs, analyser, columns, private, notes)
    collection = Collection(name, documents, index, analyser, private=private, unused=tuple(inputs.unused))

    sources = [inputs.queries, *inputs.more_queries] if inputs.queries else []
    rows = list(_read_topics(sources, query_field, columns, parts, notes))
    topics = list(unique(rows, lambda topic: f"query {topic.qid}", notes))
    field = _field_for(query_field, parts[-1].format)
    if inputs.qrels:
        qrels = _read_judgments(inputs, collection.docnos if parts[0].format == "TIME" else (), columns, parts, notes)
    else:
        qrels = formats.listed_qrels(rows, notes)
    topics = number_by_position(topics, qrels, notes)
    # Topics with descriptions alone are usual, so only a field that the user asked for is missed aloud.
    queries = _query_texts(topics, field, [] if query_field == "auto" else notes)

    matched = {}
    for run_name, source in runs.items():
        if not queries:
            notes.append(f"Left out the run {run_name}, because there are no queries. Name a queries file.")
            continue
        reading = formats.begin(source, "run", columns, notes)
        run = formats.read_run(reading)[1]
        matched[run_name] = match_run(run_name, run, queries, collection.positions, notes)
        parts.append(_pairs_part(reading, run, "score"))
    collection = replace(
        collection,
        queries=queries,
        qrels=match_judgments(qrels, queries, collection.positions, notes) if qrels else {},
        lessons={topic.qid: topic.lesson for topic in topics if topic.lesson},
        runs=matched,
        parts=tuple(parts),
        warnings=tuple(notes),
    )
    if exclude_self:
        collection = replace(collection, excluded=checks.own_documents(collection))
    return replace(collection, warnings=condensed([*notes, *checks.collection_notes(collection)]))
