"""Documents, means and queries as the scripts want them."""

from collections.abc import Iterable, Mapping
from typing import Any

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.figures.style import MEAN_LOOKS
from irgeo_core.ranking.plugin import own_names
from irgeo_core.ranking.scoring.named_means import MEANS
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.escaping import shorten

_LONGEST = 20_000  # bytes of one document's text


def parsed(collection: Collection, query: str | Query) -> Query:
    found = collection.parse(query)
    if not len(found.terms) and found.qid is None and found.text in collection.queries:
        raise IrgeoError(f"Text is taken as the query's words. For an id, give collection.query({found.text!r}).")
    return found


def judgment(collection: Collection, query: Query, docno: str) -> str:
    grade = collection.qrels.get(query.qid or "", {}).get(docno)
    if grade is None:
        return "unjudged"
    return "relevant" if grade > 0 else "not-relevant"


def document(collection: Collection, query: Query, position: int) -> dict[str, Any]:
    found = collection.documents[position]
    return {"docno": found.docno, "title": found.heading, "judgment": judgment(collection, query, found.docno)}


def start_of(text: str, size: int) -> str:
    """At most `size` bytes."""
    return text[:size].encode(errors="replace")[: min(size, _LONGEST)].decode(errors="ignore")


def marked_text(collection: Collection, position: int, terms: Mapping[str, bool], size: int) -> dict[str, Any]:
    """The text's first `size` bytes in pieces. `terms` maps each term to mark to whether the query has it."""
    whole = collection.documents[position].text
    text, done = start_of(whole, size), 0
    pieces: list[str | tuple[str, int]] = []
    for start, end, term in collection.analyser.spans(text):
        if term in terms and end > done:
            start = max(start, done)  # pairs of characters overlap
            pieces += [text[done:start], (text[start:end], int(terms[term]))]
            done = end
    return {"text": [*pieces, text[done:]], "length": len(whole) if len(text) < len(whole) else 0}


def with_text(collection: Collection, query: Query, position: int, size: int) -> dict[str, Any]:
    """A document and its text, with the query's words marked."""
    terms = {collection.index.terms[term]: True for term in query.terms}
    return document(collection, query, position) | marked_text(collection, position, terms, size)


def means(names: Iterable[str]) -> list[dict[str, Any]]:
    """`own` marks a user's mean, which only Python can compute."""
    return [
        {
            "name": name,
            "label": MEANS[name].label,
            "short": MEANS[name].short,
            "meaning": MEANS[name].meaning,
            "colour": MEAN_LOOKS[name].colour,
            "symbol": MEAN_LOOKS[name].symbol,
            "own": name in own_names("mean"),
        }
        for name in names
    ]


def query_title(collection: Collection, query: Query) -> str:
    name = collection.name if query.qid is None else f"{collection.name}, query {query.qid}"
    return f"{name}: {shorten(query.text, 240)}"


def query_in_python(query: Query) -> str:
    return repr(query.text) if query.qid is None else f"collection.query({query.qid!r})"
