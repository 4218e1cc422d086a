"""Dense retrieval: the nearest documents on an encoder's sphere, with feedback through a mean on that sphere."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.embeddings import models
from irgeo_core.embeddings.language import sample_places
from irgeo_core.embeddings.search import QUERIES_AT_ONCE, cosines, nearest
from irgeo_core.embeddings.sphere import CENTRES
from irgeo_core.ranking.costs import Cost, each
from irgeo_core.ranking.scoring.named_means import TENTHS
from irgeo_core.ranking.scoring.order import Ranking, top_among
from irgeo_core.ranking.spec import Method, Parameter, Spec, Value
from irgeo_core.ranking.wordless import NOTHING, WordlessRanker
from irgeo_core.support.arrays import Floats, Ints, Progress
from irgeo_core.support.errors import IrgeoError


@dataclass(frozen=True)
class ModelKey(Parameter):
    @property
    def words(self) -> tuple[str, ...]:
        return tuple(models.OFFER.models)

    @property
    def allowed(self) -> str:
        return f"{models.DEFAULT}, a registered name, a folder or owner/name@commit"

    def parse(self, written: Any) -> Value:
        return models.name_of(written)

    def alternatives(self, text: str) -> list[str]:
        """A slash parts registered names, and otherwise belongs to a path."""
        names = text.split("/")
        return names if all(name.strip().lower() in self.words for name in names) else [text]


MODEL = ModelKey("model", "Model", models.DEFAULT, "The encoder, or the vectors. minilm is all-MiniLM-L6-v2.")
DOCS = Parameter(
    "docs", "Feedback documents", 0, "How many top documents move the query; 0 is no feedback.",
    bounds=(0, 1000), whole=True, steps=(0, 1, 3, 5, 10, 20, 30, 50),
)  # fmt: skip
WEIGHT = Parameter(
    "weight", "Query's weight", 0.5, "The query's share in the mean; the documents share the rest.",
    bounds=(0, 1), steps=TENTHS,
)  # fmt: skip
_MEAN = Parameter(
    "mean", "Mean", "arithmetic",
    "The mean of the query and the documents: Rocchio's, or the exact centre on the sphere.", tuple(CENTRES),
)  # fmt: skip
# The costs are those of all-MiniLM-L6-v2.
_DIMENSIONS = 384
_DOWNLOAD = Cost(seconds=20)
_SECONDS_A_CHARACTER = 6e-5


class Dense(WordlessRanker):
    """A document's score is its cosine with the query."""

    def __init__(self, collection: Collection, spec: Spec) -> None:
        super().__init__(collection, spec)
        model = models.find_model(spec["model"])
        self.embedding, self._encoder = model.on(collection), model.encoder

    @property
    def is_ready(self) -> bool:
        return self.embedding.is_ready

    def prepare(self, progress: Progress | None = None) -> None:
        self.embedding.prepare(progress)

    @property
    def notes(self) -> list[str]:
        given = dict(self.spec.given)
        if "docs" not in given and ("weight" in given or "mean" in given):
            return [*self.embedding.notes, f"{self.spec} has no feedback. Add docs=5, say, to turn it on."]
        return list(self.embedding.notes)

    def preparation_cost(self) -> Cost:
        if self.is_ready:
            return Cost()
        documents = self.collection.documents
        characters = np.mean([len(documents[place].text) for place in sample_places(len(documents))])
        cost = Cost(len(documents) * (1e-3 + _SECONDS_A_CHARACTER * characters), 2e8 + 4 * _DIMENSIONS * len(documents))
        return cost + _DOWNLOAD if self._encoder and self._encoder.needs_download else cost

    def query_cost(self, query: Query) -> Cost:
        search = each(len(self.collection.documents), _DIMENSIONS / 3, 8) * (2 if self.spec["docs"] else 1)
        return Cost(3e-3 + _SECONDS_A_CHARACTER * len(query.text)) + search

    def nearest(self, queries: Sequence[Query], points: Sequence[Floats], depth: int) -> list[Ranking]:
        """The documents nearest to each query's point. Many at once are much faster than one at a time."""
        vectors, absent = self.embedding.vectors, self.embedding.absent
        if depth < 1:
            raise IrgeoError(f"depth must be at least 1; got {depth}.")
        rankings = [NOTHING] * len(points)
        if asked := [place for place, point in enumerate(points) if point.any()]:
            rows = np.array([points[place] for place in asked], np.float32)
            # One more, in case a query's own document is to be left out.
            for place, (near, scores) in zip(asked, nearest(vectors, rows, depth + 1, absent), strict=True):
                kept = near != self.collection.excluded.get(queries[place].qid or "", -1)
                rankings[place] = top_among(
                    near[kept], scores[kept].astype(np.float64), self.collection.docno_order, depth
                )
        return rankings

    def moved(self, point: Floats, documents: Ints, weights: Floats, share: float) -> Floats:
        """The mean of the query's `point`, which has the given `share`, and some weighted documents."""
        vectors = self.embedding.vectors[documents]
        present = vectors.any(axis=1)
        if not point.any() or not present.any():
            return point
        shares = np.append(share, (1 - share) * weights[present] / weights[present].sum())
        return CENTRES[self.spec["mean"]](np.vstack([point, vectors[present]]), shares)

    def _points(self, queries: Sequence[Query]) -> list[Floats]:
        points = [self.embedding.query(query) for query in queries]
        if not self.spec["docs"]:
            return points
        return [
            self.moved(point, top.documents, np.ones(len(top.documents)), self.spec["weight"])
            for point, top in zip(points, self.nearest(queries, points, self.spec["docs"]), strict=True)
        ]

    def _top(self, query: Query, depth: int) -> Ranking:
        return self.nearest([query], self._points([query]), depth)[0]

    def _tops(self, queries: Sequence[Query], depth: int) -> Iterator[Ranking]:
        for start in range(0, len(queries), QUERIES_AT_ONCE):
            some = queries[start : start + QUERIES_AT_ONCE]
            yield from self.nearest(some, self._points(some), depth)

    def _parts(self, query: Query, document: int) -> dict[str, tuple[float, float]]:
        vector, (point,) = self.embedding.vectors[document], self._points([query])
        if not vector.any() or not point.any():
            return {}
        own, whole = (float(cosines(vector, end.astype(np.float32))) for end in (self.embedding.query(query), point))
        parts = {"nearness in meaning": (own, own)}
        return parts | {"feedback": (whole - own, whole - own)} if self.spec["docs"] else parts


METHODS = (
    Method(
        "dense", "Dense retrieval",
        "Ranks by the cosine of embeddings, with feedback on their sphere if asked.",
        Dense, (MODEL, DOCS, WEIGHT, _MEAN),
    ),
)  # fmt: skip
