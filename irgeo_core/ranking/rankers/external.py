"""Rankings that come from elsewhere: another engine's run, or the judgments."""

import numpy as np

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.base import Ranker, TermScores, WeightedTerms
from irgeo_core.ranking.scoring.order import DEPTH, Ranking, top_ranking
from irgeo_core.ranking.spec import Method, Parameter
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError, sample

FIRST = Parameter(
    "first", "First stage", "ql",
    "Where the top documents come from: query likelihood, the documents judged relevant (true feedback, which "
    "flatters any measure taken on those judgments), "
    "or another engine's run.",
    choices=("ql", "judged"), takes_run=True,
)  # fmt: skip
_NAME = Parameter("name", "Run", "", "Which run, if the collection was loaded with several.", takes_run=True)


def external_scores(collection: Collection, source: str, query: Query) -> Floats:
    """Every document's score in the run `source`, or its grade for `judged`; -inf where it has none."""
    if source == "judged":
        given = {docno: float(grade) for docno, grade in collection.qrels.get(query.qid or "", {}).items() if grade > 0}
    else:
        if not source and len(collection.runs) == 1:
            (source,) = collection.runs
        if source not in collection.runs:
            cure = f"Name one of: {sample(collection.runs)}." if collection.runs else "Add one with --run FILE."
            raise IrgeoError(f"{collection.name} has no run named {source!r}. {cure}")
        if query.qid is None and query.text not in collection.runs[source]:
            raise IrgeoError(f"The run {source} answers only the collection's own queries. Choose one of those.")
        given = collection.runs[source].get(query.qid or query.text, {})
    scores = np.full(len(collection.documents), -np.inf)
    known = [docno for docno in given if docno in collection.positions]
    scores[[collection.positions[docno] for docno in known]] = [given[docno] for docno in known]
    return scores


class ExternalRun(Ranker):
    """Replays a run. Its scores cannot be split among words."""

    def _scores(self, query: Query) -> Floats:
        return external_scores(self.collection, self.spec["name"], query)

    def rank(self, query: str | Query, depth: int = DEPTH) -> Ranking:
        # The other engine may have answered a query of which irgeo's index knows no word.
        scores = self._scores(query := self.collection.parse(query))
        if query.qid and query.qid in self.collection.excluded:
            scores[self.collection.excluded[query.qid]] = -np.inf
        return top_ranking(scores, self.collection.docno_order, depth)

    def _term_scores(self, query: Query, model: WeightedTerms, document: int, counts: Ints) -> TermScores:
        score, nothing = self._scores(query)[document], np.zeros(len(counts))
        return TermScores(nothing, nothing, {"the run's score": score} if score > -np.inf else {})


METHODS = (Method("run", "Another engine's run", "Replays a TREC run, given with --run FILE.", ExternalRun, (_NAME,)),)
