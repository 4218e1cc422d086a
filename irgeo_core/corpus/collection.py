"""A collection: documents, their index, queries and judgments."""

from __future__ import annotations

import copy
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from irgeo_core.corpus.analyser import Analyser
from irgeo_core.corpus.index import Index
from irgeo_core.corpus.records import Part, Qrels, Run
from irgeo_core.corpus.storage.packed import Documents, positions_of
from irgeo_core.support.arrays import Bools, Floats, Ints
from irgeo_core.support.errors import IrgeoError, sample


@dataclass(frozen=True, eq=False)
class Query:
    """A query after analysis."""

    text: str
    terms: Ints
    """The positions in the index of its distinct terms, ascending."""
    counts: Floats
    unknown: tuple[str, ...]
    """Its words that no document contains. They are dropped."""
    qid: str | None = None

    @property
    def problem(self) -> str | None:
        """A sentence on what was dropped, if anything was."""
        if self.unknown:
            rest = "" if len(self.terms) else " Nothing is left to search for: try other words."
            return f"No document contains: {sample(self.unknown, 12)}.{rest}"
        if not len(self.terms):
            return "The query has only stop words and single characters, or no words at all: try other words."
        return None


Parts = tuple[Part, ...]
Texts = Mapping[str, str]


@dataclass(frozen=True, eq=False, repr=False)
class Collection:
    """Documents and their index, with any queries, judgments and other engines' runs. Make one with `load`.

    `query` gives one of its own queries by id, `parse` analyses free text, and `info` counts what it holds.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> collection = irgeo.load("teaching")
    >>> collection.query("1").qid in collection.judged
    True
    """

    name: str
    documents: Documents
    """By position. Each has `docno`, `title`, `text`, `categories` and `heading`."""
    index: Index
    analyser: Analyser
    queries: Texts = field(default_factory=dict)
    """Query id to text."""
    qrels: Qrels = field(default_factory=dict)
    """The judgments of the queries in `queries`."""
    warnings: tuple[str, ...] = ()
    """All that the readers repaired or left out."""
    credit: str = ""
    """Who made the documents and the judgments, where that is known."""
    lessons: Texts = field(default_factory=dict)
    """Query id to what the query was written to show."""
    runs: Mapping[str, Run] = field(default_factory=dict)
    """Other engines' rankings, by name."""
    parts: Parts = ()
    """For each file: `name`, `role`, `format`, `records`, `fields`, `evidence`, `left_out`, `sample`, `is_guess`."""
    private: bool = False
    """Whether nothing made from it may be written to disk, as for a visitor's upload."""
    unused: Parts = ()
    """The files that were left out, and why."""
    excluded: Mapping[str, int] = field(default_factory=dict)
    """With `exclude_self`: a query's id to the position of the document that it is itself, which it never ranks."""

    def __repr__(self) -> str:
        return f"<Collection {self.name}: {len(self.documents)} documents, {len(self.queries)} queries>"

    @property
    def docnos(self) -> list[str]:
        """The documents' ids, by position."""
        return self.documents.docnos

    @cached_property
    def positions(self) -> Mapping[str, int]:
        return positions_of(self.docnos, self.documents.sorted)

    @cached_property
    def docno_order(self) -> Ints:
        """Each document's place when the ids are sorted as text, which breaks ties."""
        places = np.empty(len(self.docnos), np.int64)
        places[self.documents.sorted] = np.arange(len(places))
        return places

    @cached_property
    def judged(self) -> list[str]:
        """The ids of the queries that have judgments."""
        return [qid for qid in self.queries if qid in self.qrels]

    def position(self, docno: str) -> int:
        """Where a document stands in `documents`."""
        if docno not in self.positions:
            raise IrgeoError(f"{self.name} has no document {docno!r}. Its ids are: {sample(self.docnos)}")
        return self.positions[docno]

    def query(self, qid: str | int) -> Query:
        """One of the collection's own queries."""
        if (qid := str(qid)) not in self.queries:
            known = f"Its ids are: {sample(self.queries)}" if self.queries else "Search it with free text."
            raise IrgeoError(f"{self.name} has no query {qid!r}. {known}")
        return self._analyse(self.queries[qid], qid)

    def parse(self, query: str | Query) -> Query:
        """Free text through the documents' analyser. A Query passes unchanged."""
        if isinstance(query, Query):
            return query
        if not isinstance(query, str):
            raise IrgeoError(f"A query is text, or collection.query(id); got {query!r}.")
        return self._analyse(query, None)

    def _analyse(self, text: str, qid: str | None) -> Query:
        words = [word for word in self.analyser.words(text) if word not in self.analyser.query_stopwords]
        found = [self.index.term_ids.get(term, -1) for term in self.analyser.stem(words)]
        unknown = dict.fromkeys(word for word, term in zip(words, found, strict=True) if term < 0)
        counts = Counter(sorted(term for term in found if term >= 0))
        return Query(text, np.fromiter(counts, np.intp), np.fromiter(counts.values(), np.float64), tuple(unknown), qid)

    def relevant(self, query: Query) -> set[str]:
        """The ids of the documents judged relevant, even any that the collection lacks."""
        return {docno for docno, grade in self.qrels.get(query.qid or "", {}).items() if grade > 0}

    def is_relevant(self, query: Query, documents: Ints) -> Bools:
        """For an array of document positions, whether each is judged relevant."""
        known = [self.positions[docno] for docno in self.relevant(query) if docno in self.positions]
        return np.isin(documents, known)

    def judgments(self, query: Query, documents: Ints) -> list[str]:
        """For each document position: `relevant`, `not relevant`, or `unjudged` where nobody has looked at it."""
        grades = self.qrels.get(query.qid or "", {})
        found = (grades.get(self.docnos[position]) for position in documents)
        return ["unjudged" if grade is None else "relevant" if grade > 0 else "not relevant" for grade in found]

    def with_run(self, name: str, run: Run) -> Collection:
        """This collection with one more run: {query id, or a free query's text: {document id: score}}."""
        twin = copy.copy(self)  # unlike `replace`, this keeps what is cached
        object.__setattr__(twin, "runs", {**self.runs, name: run})
        return twin

    def info(self) -> dict[str, Any]:
        """How many documents, queries, relevant pairs and terms it has, and its warnings."""
        return {
            "documents": len(self.documents),
            "queries": len(self.queries),
            "judged_queries": len(self.judged),
            "relevant": sum(grade > 0 for grades in self.qrels.values() for grade in grades.values()),
            "terms": len(self.index.terms),
            "warnings": list(self.warnings),
        }
