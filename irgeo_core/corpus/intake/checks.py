"""What shows only when documents, queries and judgments are seen together."""

from collections.abc import Iterator

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.readers.reading import NUMBERED
from irgeo_core.support.errors import counted, sample


def own_documents(collection: Collection) -> dict[str, int]:
    """The position of each query that is itself a document, by its id and its text, as in ArguAna and Quora."""
    found = {}
    for qid, text in collection.queries.items():
        if qid in collection.positions and (words := text.split()) and collection.qrels.get(qid, {}).get(qid, 0) <= 0:
            document = collection.documents[collection.positions[qid]]
            if words in (document.text.split(), document.text.removeprefix(document.title).split()):
                found[qid] = collection.positions[qid]
    return found


def _own_document_notes(collection: Collection) -> Iterator[str]:
    if own := collection.excluded or own_documents(collection):
        how_many = counted(len(own), "query is itself a document", "queries are themselves documents")
        cure = (
            "Each retrieves itself first, which lowers the measures; --exclude-self leaves it out of its own ranking."
        )
        fate = "Each is left out of its own ranking." if collection.excluded else cure
        yield f"{how_many}, with the same id and the same text: {sample(own)}. {fate}"


def _numbering_notes(collection: Collection) -> Iterator[str]:
    """A list has no ids, and its judgments may well count from 0."""
    for part in collection.parts:
        is_quiet = not any(note.startswith(part.name) and "numbered" in note for note in collection.warnings)
        if collection.qrels and is_quiet and NUMBERED in part.fields.values():
            yield f"{part.name}: there are no ids, so the judgments must count them from 1."


def collection_notes(collection: Collection) -> Iterator[str]:
    if empty := [collection.docnos[position] for position in collection.index.empty_documents]:
        how_many = counted(len(empty), "document has", "documents have")
        yield f"{how_many} no terms, and can never be ranked: {sample(empty)}."
    if blank := [qid for qid, text in collection.queries.items() if not text.strip()]:
        how_many = counted(len(blank), "query has", "queries have")
        yield f"{how_many} no text, and can retrieve nothing: {sample(blank)}. Name its field: --column query=NAME."
    if empty := [
        qid for qid, text in collection.queries.items() if text.strip() and not len(collection.query(qid).terms)
    ]:
        how_many = counted(len(empty), "query has", "queries have")
        yield f"{how_many} no word that is in the index, and can retrieve nothing: {sample(empty)}."
    if collection.qrels and not any(grade > 0 for grades in collection.qrels.values() for grade in grades.values()):
        yield "No judgment has a grade above 0, so every measure is 0. Check the column: --column grade=NAME."
    yield from _own_document_notes(collection)
    yield from _numbering_notes(collection)
