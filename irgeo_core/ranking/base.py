"""What every ranker can do."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.corpus.index import gather_rows
from irgeo_core.ranking.costs import Cost, usual_query_cost
from irgeo_core.ranking.plugin import named_in, naming
from irgeo_core.ranking.scoring.order import DEPTH, Ranking, top_ranking
from irgeo_core.ranking.spec import Method, Spec
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Ints, Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.notes import warn

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class WeightedTerms:
    """The query that a ranker really runs."""

    terms: Ints
    weights: Floats


@dataclass(frozen=True, eq=False)
class TermScores:
    """One document's score, split among the terms of a WeightedTerms."""

    contributions: Floats
    """With `others`, they sum to the score."""
    gains: Floats
    """How much of each contribution is there because the document contains the term."""
    others: Mapping[str, float] = field(default_factory=dict)
    """Named parts of the score that belong to no term."""


class Ranker(ABC):
    """Ranks one collection. Make one with `ranker`, or write a subclass and give it to `register_ranker`.

    A query is free text, or ``collection.query(id)``. A subclass defines ``_scores(query)``, which gives each
    document's score. It may define `_weigh` to change the query, and `_term_scores` to split a score among words.

    Parameters
    ----------
    collection : Collection
        What it ranks.
    spec : Spec, optional
        Its settings, as ``spec[key]``. By default it has none.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> class Longest(irgeo.Ranker):
    ...     def _scores(self, query):
    ...         return self.collection.index.lengths * 1.0
    >>> len(Longest(irgeo.load("teaching")).search("virus", 3))
    3
    """

    needs_terms = True
    """Whether a query of which the index knows no word retrieves nothing."""
    _last_model: tuple[Query, WeightedTerms] | None = None

    def __init__(self, collection: Collection, spec: Spec | None = None) -> None:
        if not isinstance(collection, Collection):
            raise IrgeoError(f"collection must be a Collection from load(...); got {collection!r:.60}.")
        if not isinstance(spec, Spec | None):
            raise IrgeoError(f"spec must be a Spec or None; got {spec!r:.60}. For text, use ranker(collection, spec).")
        name = type(self).__name__
        self.collection = collection
        self.spec = spec or Spec(Method(name.lower(), name, "", type(self)))
        self._uses_plugins = bool(named_in(self.spec))
        self._index = collection.index

    def __repr__(self) -> str:
        return f"<Ranker {self.spec} on {self.collection.name}>"

    @property
    def is_ready(self) -> bool:
        """False while slow work, such as fitting a model, stands before the first ranking."""
        return True

    def prepare(self, progress: Progress | None = None) -> None:  # noqa: B027
        """Do that work now. Ranking does it anyway, but tells no progress."""

    @property
    def notes(self) -> list[str]:
        """What it has had to leave out so far, or what may make its results poor."""
        return []

    def preparation_cost(self) -> Cost:
        """About what is still to be done once, before the first ranking. The app asks before it starts long work."""
        return Cost()

    def query_cost(self, query: Query) -> Cost:
        """About what ranking one query takes. A slow ranker can state its own: ``Cost(seconds, memory)``."""
        return usual_query_cost(self._index, query, self.spec)

    def _weigh(self, query: Query) -> WeightedTerms:
        return WeightedTerms(query.terms, query.counts)

    @abstractmethod
    def _scores(self, query: Query) -> Floats:
        """Every document's score for a query that has terms; -inf for one that is not retrieved."""

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        """`counts` is how often each of the model's terms occurs in the document. By default, no word has a part."""
        score = self._scores(query)[document] if len(query.terms) else -np.inf
        nothing = np.zeros(len(counts))
        return TermScores(nothing, nothing, {"the whole score": score} if score > -np.inf else {})

    @checked
    def rank(self, query: str | Query, depth: int = DEPTH) -> Ranking:
        """The top documents, as positions in the collection, and their scores."""
        query = self.collection.parse(query)
        if self.needs_terms and not len(query.terms):
            return Ranking(np.empty(0, dtype=np.intp), np.empty(0))
        with naming(query):
            if (own := self.collection.excluded.get(query.qid or "")) is None or depth < 1:
                return self._top(query, depth)
            ranking = self._top(query, depth + 1)
        others = ranking.documents != own
        return Ranking(ranking.documents[others][:depth], ranking.scores[others][:depth])

    def _top(self, query: Query, depth: int) -> Ranking:
        return top_ranking(self._scores(query), self.collection.docno_order, depth)

    def _tops(self, queries: Sequence[Query], depth: int) -> Iterator[Ranking]:
        """For a ranker that is faster with many queries at once."""
        return (self.rank(query, depth) for query in queries)

    @checked
    def search(self, query: str | Query, depth: int = 10) -> pd.DataFrame:
        """The top documents: rank, docno, score, title, and the grade if the query is judged."""
        import pandas as pd

        query = self.collection.parse(query)
        ranking = self.rank(query, depth)
        documents = [self.collection.documents[position] for position in ranking.documents]
        columns = {
            "rank": np.arange(1, len(documents) + 1),
            "docno": [document.docno for document in documents],
            "score": ranking.scores,
            "title": [document.heading for document in documents],
        }
        if grades := self.collection.qrels.get(query.qid or ""):
            columns["grade"] = pd.array([grades.get(document.docno) for document in documents], "Int64")
        return pd.DataFrame(columns)

    @checked
    def run(self, depth: int = DEPTH, progress: Progress | None = None) -> pd.DataFrame:
        """The rankings of all the collection's queries: qid, docno, score, rank."""
        import pandas as pd

        qids = list(self.collection.queries)
        if not qids:
            raise IrgeoError(f"{self.collection.name} has no queries. Name a file of them with --queries.")
        rankings = []
        self.prepare(progress)
        queries = [self.collection.query(qid) for qid in qids]
        # Only `rank` leaves a query's own document out.
        one_by_one = (self.rank(query, depth) for query in queries)
        for ranking in one_by_one if self.collection.excluded else self._tops(queries, depth):
            rankings.append(ranking)
            if progress:
                progress(len(rankings), len(qids))
        warn(self.notes)
        sizes = [len(ranking.documents) for ranking in rankings]
        documents = np.concatenate([ranking.documents for ranking in rankings]).tolist()
        return pd.DataFrame(
            {
                "qid": np.repeat(np.array(qids, dtype=object), sizes),
                "docno": np.array([*map(self.collection.docnos.__getitem__, documents)], dtype=object),
                "score": np.concatenate([ranking.scores for ranking in rankings]),
                "rank": np.concatenate([np.arange(1, size + 1) for size in sizes]),
            }
        )

    @checked
    def query_terms(self, query: str | Query) -> pd.DataFrame:
        """The query as the ranker runs it, heaviest first: term, word, weight, original."""
        query = self.collection.parse(query)
        table = self._term_table(query, self._model(query))
        return table.sort_values("weight", ascending=False, kind="stable", ignore_index=True)

    @checked
    def explain(self, query: str | Query, docno: str | int) -> pd.DataFrame:
        """A document's score, term by term, greatest gain first.

        Beside the columns of `query_terms`: `count` in the document; `contribution`, which sums
        to the score; `gain`, the part of it that is owed to the match; and `share`, of all the gain.
        A part of the score that belongs to no word has a row with an empty `term`.
        """
        import pandas as pd

        query, document = self.collection.parse(query), self.collection.position(str(docno))
        model = self._model(query)
        _, present, occurrences = gather_rows(self._index.counts, np.array([document]))
        if not len(present):
            raise IrgeoError(f"Document {docno} has no terms, so it has no score.")
        places = np.searchsorted(present, model.terms).clip(max=len(present) - 1)
        counts = np.where(present[places] == model.terms, occurrences[places], 0)
        with naming(query):
            parts = self._term_scores(query, model, document, counts)
        table = self._term_table(query, model).assign(count=counts, contribution=parts.contributions, gain=parts.gains)
        if parts.others:
            rows = [("", f"({name})", 0.0, False, 0, value, value) for name, value in parts.others.items()]
            table = pd.concat([table, pd.DataFrame(rows, columns=table.columns)])
        table["share"] = table["gain"] / (table["gain"].abs().sum() or 1)
        return table.sort_values(["gain", "weight"], ascending=False, kind="stable", ignore_index=True)

    def _model(self, query: Query) -> WeightedTerms:
        """The last query's is kept, since ranking it and explaining it both ask. A plugin may have changed since."""
        last = self._last_model
        if last is None or last[0] is not query or self._uses_plugins:
            with naming(query):
                model = self._weigh(query) if len(query.terms) else WeightedTerms(query.terms, query.counts)
            last = self._last_model = query, model
        return last[1]

    def _term_table(self, query: Query, model: WeightedTerms) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(
            {
                "term": [self._index.terms[term] for term in model.terms],
                "word": [self._index.words[term] for term in model.terms],
                "weight": model.weights,
                "original": np.isin(model.terms, query.terms),
            }
        )
