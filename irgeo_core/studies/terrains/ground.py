"""The distributions that span one query's terrain, in one set of lumped coordinates."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from irgeo_core.corpus.collection import Query
from irgeo_core.corpus.index import gather_rows
from irgeo_core.geometry.means import arithmetic_mean, geometric_mean
from irgeo_core.geometry.metrics import fisher_distance
from irgeo_core.geometry.surface import Surface
from irgeo_core.ranking.rankers.feedback import Feedback, FeedbackSet
from irgeo_core.studies.feedback_geometry import with_room_for_all_means
from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.errors import IrgeoError

THIRDS = {"relevant": "the relevant documents' centre", "collection": "the collection", "query": "the query"}
"""The named third points. `document:ID` is one too."""
_PLACES = THIRDS | {"geometric": "GM", "even": "the documents' unweighted mean"}
_NEAR = 0.01  # a Fisher distance too short to give a direction


def described(place: str) -> str:
    return _PLACES.get(place) or place.replace(":", " ", 1)


@dataclass(frozen=True, eq=False)
class Ground:
    ranker: Feedback
    feedback: FeedbackSet
    places: dict[str, Floats]
    """Distributions by name: `arithmetic`, `geometric`, `even`, `query`, `collection` and the third point."""

    def spanned(self, third: str) -> tuple[Surface, str, str, list[str]]:
        """The surface, the places that give its two axes, and a sentence for each that is not the one asked for."""
        origin, notes = self.places["arithmetic"], []
        others = [name for name in ("geometric", "even", "collection", "query") if name != third] + [third]
        axis = next((name for name in others if fisher_distance(origin, self.places[name]) > _NEAR), None)
        if axis is None:
            raise IrgeoError("The documents, the query and the collection are all one point, so there is no terrain.")
        if axis != "geometric":
            notes.append(f"{self._why_close()}, so AM and GM almost coincide. The axis leads to {described(axis)}.")
        for surface, above in self._surfaces(axis, [third, "collection", "query"]):
            if surface.locate(self.places[above])[1] > _NEAR:
                if above != third:
                    notes.append(f"The map rises to {described(above)}, because {described(third)} lies on its axis.")
                return surface, axis, above, notes
        raise IrgeoError("The means, the query and the collection lie on one line, so they span no terrain.")

    def _surfaces(self, axis: str, names: list[str]) -> Iterator[tuple[Surface, str]]:
        for name in names:
            yield Surface.through(self.places["arithmetic"], self.places[axis], self.places[name]), name

    def _why_close(self) -> str:
        weights = self.feedback.weights
        if len(weights) == 1:
            return "There is one feedback document"
        if weights.max() > 0.9:
            return f"One document has {weights.max():.1%} of the weight"
        return "The feedback documents are nearly alike"


def relevant_documents(ranker: Feedback, query: Query) -> Ints:
    """The positions of the documents that are judged relevant and have words."""
    collection = ranker.collection
    known = sorted(collection.positions[docno] for docno in collection.relevant(query) if docno in collection.positions)
    documents = np.array(known, dtype=np.intp)
    return documents[collection.index.lengths[documents] > 0]


def _third_documents(ranker: Feedback, query: Query, third: str) -> Ints:
    if third == "relevant":
        if not len(documents := relevant_documents(ranker, query)):
            raise IrgeoError("No document is judged relevant to this query. Choose another third point, such as query.")
        return documents
    if third in THIRDS:
        return np.empty(0, np.intp)
    kind, _, docno = third.partition(":")
    if kind != "document":
        raise IrgeoError(f"Unknown third point {third[:40]!r}. Choose {', '.join(THIRDS)} or document:ID.")
    position = ranker.collection.position(docno)
    if not ranker.collection.index.lengths[position]:
        raise IrgeoError(f"Document {docno} has no words. Choose another third point.")
    return np.array([position])


def survey(ranker: Feedback, query: Query, third: str, *, for_all_means: bool = False) -> Ground:
    index, feedback = ranker.collection.index, ranker.feedback_set(query)
    if for_all_means:
        feedback = with_room_for_all_means(ranker, feedback)
    documents = _third_documents(ranker, query, third)
    owners, terms, counts = gather_rows(index.counts, documents)
    named = np.union1d(feedback.models.support, np.concatenate([terms, query.terms]))
    # Away from the means, any of those words can fall to 0 and make way for the commonest of the rest.
    common = index.commonest_first[: len(named) + ranker.spec["terms"]]
    models = feedback.models.widened(np.append(named, common[~np.isin(common, named)][: ranker.spec["terms"]]))

    def spread(terms: Ints, masses: Floats) -> Floats:
        return np.bincount(models.support.searchsorted(terms), masses, len(models.support) + 1).astype(np.float64)

    places = {
        "arithmetic": arithmetic_mean(models.points, feedback.weights),
        "geometric": geometric_mean(models.points, feedback.weights),
        "even": arithmetic_mean(models.points),
        "query": spread(query.terms, query.counts / query.counts.sum()),
        "collection": models.background,
    }
    if len(documents):
        own, borrowed = ranker.feedback_smoothing.shares(index.lengths[documents])
        places[third] = spread(terms, own[owners] * counts / len(documents)) + borrowed.mean() * models.background
    return Ground(ranker, replace(feedback, models=models), places)
