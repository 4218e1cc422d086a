"""Data sets of the optional ir_datasets package, named `irds:ID`."""

from typing import Any

from irgeo_core.corpus.intake.discovery import Inputs
from irgeo_core.corpus.readers.objects import from_object
from irgeo_core.support.errors import IrgeoError

PREFIX = "irds:"


def _document(record: Any) -> dict[str, object]:
    title = getattr(record, "title", "")
    title = title if isinstance(title, str) else ""
    fields = [value for value in record[1:] if isinstance(value, str)]
    text = record.default_text() if hasattr(record, "default_text") else " ".join(fields)
    return {"id": record.doc_id, "title": title, "text": text.removeprefix(title)}


def _query(record: Any) -> dict[str, object]:
    text = record.default_text() if hasattr(record, "default_text") else record[1]
    longer = {name: getattr(record, name) for name in ("description", "narrative") if hasattr(record, name)}
    return {"qid": record.query_id, "query": text, **longer}


def open_dataset(name: str) -> Inputs:
    try:
        import ir_datasets
    except ImportError as error:
        raise IrgeoError(f'{name} needs an extra: pip install ".[irds]" in irgeo\'s folder.') from error
    try:
        dataset = ir_datasets.load(name.removeprefix(PREFIX))
    except KeyError as error:
        raise IrgeoError(f"{name}: ir_datasets has no such data set. Check the id in its catalogue.") from error
    if not dataset.has_docs():
        raise IrgeoError(f"{name} has no documents. Choose one of its parts.")
    try:
        inputs = Inputs([from_object(f"{name} documents", map(_document, dataset.docs_iter()))])
        if dataset.has_queries():
            inputs.queries = from_object(f"{name} queries", map(_query, dataset.queries_iter()))
        if dataset.has_qrels():
            rows = ({"qid": r.query_id, "docno": r.doc_id, "grade": r.relevance} for r in dataset.qrels_iter())
            inputs.qrels = from_object(f"{name} judgments", rows)
    except (OSError, RuntimeError) as error:
        raise IrgeoError(f"{name}: ir_datasets could not get its files ({error}). Check the network.") from error
    return inputs
