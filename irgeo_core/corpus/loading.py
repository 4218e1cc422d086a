"""From a name or a path to a Collection."""

from dataclasses import replace
from pathlib import Path
from types import ModuleType

from irgeo_core.corpus.analyser import Analyser
from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.discovery import Files, find_files
from irgeo_core.corpus.index import build_index
from irgeo_core.corpus.matching import match_judgments, number_by_position
from irgeo_core.corpus.readers import jsonl, smart
from irgeo_core.corpus.readers.judgments import read_qrels
from irgeo_core.corpus.readers.text import read_text
from irgeo_core.corpus.records import Topic
from irgeo_core.errors import IrgeoError, counted, sample
from irgeo_core.resources import DATA

TEACHING = "teaching"
QUERY_FIELDS = ("title", "description", "both")
_TEACHING_CREDIT = (
    "The teaching collection is model-written and model-labelled. "
    "It is made for lessons, and its figures are no evidence for any method."
)


def _open(path: Path, notes: list[str]) -> tuple[ModuleType, str]:
    """A file's reader, and its text."""
    text = read_text(path, notes)
    if jsonl.is_jsonl(text):
        return jsonl, text
    if smart.is_smart(text):
        return smart, text
    raise IrgeoError(f"{path}, line 1: unknown format. Expected SMART (`.I`, `.W`) or JSON Lines.")


def _query_text(topic: Topic, field: str) -> str:
    """A topic that lacks the chosen field gives the other."""
    chosen = {"title": topic.title, "description": topic.description}.get(field)
    return chosen or f"{topic.title} {topic.description}".strip()


def _text_warnings(collection: Collection) -> list[str]:
    notes = []
    if empty := [collection.docnos[position] for position in collection.index.empty_documents]:
        how_many = counted(len(empty), "document has", "documents have")
        notes.append(f"{how_many} no terms, and can never be ranked: {sample(empty)}.")
    if empty := [qid for qid in collection.queries if not len(collection.query(qid).terms)]:
        how_many = counted(len(empty), "query has", "queries have")
        notes.append(f"{how_many} no word that is in the index, and can retrieve nothing: {sample(empty)}.")
    return notes


def load(
    source: str | Path = TEACHING,
    *,
    queries: str | Path | None = None,
    qrels: str | Path | None = None,
    query_field: str = "both",
    stemmer: str = "english",
    stopwords: str | Path = "english",
) -> Collection:
    """Read and index `teaching`, a folder, or one file of documents.

    `queries` and `qrels` name files to use instead of any in the folder. `query_field` is `title`,
    `description` or `both`. `stemmer` is `none` or a Snowball algorithm. `stopwords` is `english`,
    `none` or a file. All that was repaired or left out is in the result's `warnings`.
    """
    if query_field not in QUERY_FIELDS:
        raise IrgeoError(f"Unknown query field {query_field!r}. Choose from: {', '.join(QUERY_FIELDS)}.")
    analyser = Analyser.named(stemmer, stopwords)
    path = DATA / TEACHING if source == TEACHING else Path(source).expanduser()
    if not path.exists():
        raise IrgeoError(f"{source}: no such collection. Give `teaching`, a folder or a file of documents.")
    notes: list[str] = []
    named = [Path(file).expanduser() if file else None for file in (queries, qrels)]
    files = find_files(path, named[0], named[1], notes) if path.is_dir() else Files(path, *named)

    reader, text = _open(files.documents, notes)
    documents = reader.read_documents(text, files.documents, notes)
    index = build_index((document.text for document in documents), analyser)
    if not index.terms:
        raise IrgeoError(f"{files.documents}: no document has a word to index. Try --stopwords none.")

    topics: list[Topic] = []
    if files.queries:
        reader, text = _open(files.queries, notes)
        topics = reader.read_topics(text, files.queries, notes)
    judgments = read_qrels(files.qrels, notes) if files.qrels else {}
    topics = number_by_position(topics, judgments, notes)
    collection = Collection(
        name=path.resolve().name,
        documents=documents,
        index=index,
        analyser=analyser,
        queries={topic.qid: _query_text(topic, query_field) for topic in topics},
        credit=_TEACHING_CREDIT if path.resolve() == DATA / TEACHING else "",
        lessons={topic.qid: topic.lesson for topic in topics if topic.lesson},
    )
    if judgments:
        judgments = match_judgments(judgments, collection.queries, collection.positions, notes)
    return replace(collection, qrels=judgments, warnings=(*notes, *_text_warnings(collection)))
