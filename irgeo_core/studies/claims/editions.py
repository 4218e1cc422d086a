"""The public collections as the papers had them, where that is not as irgeo reads them."""

import re
from dataclasses import replace

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.derived import with_documents
from irgeo_core.corpus.sources.catalogue import catalogue

_PROSE = re.compile(r"\b[a-z]+ [a-z]+ [a-z]+\b.*\.")


def public_name(collection: Collection) -> str | None:
    """The catalogue's name for a collection, whatever its folder is called."""
    known = (entry for entry in catalogue().values() if entry.credit in collection.credit)
    return next((entry.name for entry in known if entry.documents == len(collection.documents)), None)


def as_in_the_thesis(collection: Collection) -> Collection:
    """Eckard's CACM has 1,587 documents (table 7.1), which is how many have an abstract. Others are unchanged."""
    if public_name(collection) != "cacm":
        return collection
    # The line after the title is the abstract, or else the authors or the keywords, which are no sentences.
    second_lines = (f"{document.text}\n".split("\n")[1] for document in collection.documents)
    return with_documents(collection, [at for at, line in enumerate(second_lines) if _PROSE.search(line)])


def with_all_listed_relevant(collection: Collection) -> Collection:
    """Cranfield gives one document of each query the grade -1. Whoever reads only the pairs has it as relevant."""
    return replace(collection, qrels={qid: dict.fromkeys(grades, 1) for qid, grades in collection.qrels.items()})


def with_first_queries(collection: Collection, count: int) -> Collection:
    """All queries stay, so that fitted models do, and only the first are judged."""
    return replace(collection, qrels={qid: collection.qrels[qid] for qid in collection.judged[:count]})


def without_repeated_words(collection: Collection) -> Collection:
    """Each query keeps one word for each of its terms."""
    analyser = collection.analyser

    def once(text: str) -> str:
        return " ".join(dict(zip(analyser.terms(text), analyser.words(text), strict=True)).values())

    return replace(collection, queries={qid: once(text) for qid, text in collection.queries.items()})
