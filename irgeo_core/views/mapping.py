"""Terrains as maps: one query's, with a probe, and all of a collection's."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.ranking.base import WeightedTerms
from irgeo_core.ranking.scoring.named_means import MEANS
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.feedback_geometry import feedback_ranker
from irgeo_core.studies.retrievals import retrieve
from irgeo_core.studies.terrains import all_queries
from irgeo_core.studies.terrains.ground import THIRDS, relevant_documents
from irgeo_core.studies.terrains.one_query import Terrain, terrain
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.escaping import shorten
from irgeo_core.views import describing, fields
from irgeo_core.views.fields import State
from irgeo_core.views.view import View, plain

_LISTED = 10  # documents at each point
_TEXT = 100_000  # bytes of text for all of a map's documents
_BANDS = 12  # the most


def _levels(values: Floats) -> Floats:
    """Round numbers that span the values."""
    if np.ptp(values) < 1e-9:
        return values[:2]
    steps = [digit * power for power in (0.001, 0.01, 0.1) for digit in (1, 2, 5)]
    step = next(step for step in steps if np.ptp(values) / step <= _BANDS - 1)
    first = np.floor(values.min() / step + 1e-9)
    return (np.arange(first, np.ceil(values.max() / step - 1e-9) + 1) * step).round(3)


def _contours(xs: Floats, ys: Floats, values: Floats, phi: Floats) -> dict[str, Any]:
    """For each level, the outlines of the land above it; and rings of Φ, an even distance apart."""
    from contourpy import contour_generator
    from scipy.interpolate import RectBivariateSpline

    land = contour_generator(xs, ys, values.reshape(len(ys), -1), fill_type="OuterOffset")
    # Unlike a ranking, Φ is smooth, so a spline can stand for it between the points.
    across, up = (np.linspace(ticks[0], ticks[-1], 50) for ticks in (xs, ys))
    bowl = contour_generator(across, up, RectBivariateSpline(ys, xs, phi.reshape(len(ys), -1))(up, across))

    def outlines(level: float) -> list[Floats]:
        shapes = zip(*land.filled(level, np.inf), strict=True)
        return [ring.round(4) for points, offsets in shapes for ring in np.split(points, offsets[1:-1])]

    levels, radii = _levels(values), np.linspace(0, 1, 8)[1:-1]
    rings = [np.array(line).round(4) for radius in radii for line in bowl.lines(phi.min() + np.ptp(phi) * radius**2)]
    return {"xs": xs, "ys": ys, "levels": levels, "lands": [outlines(level) for level in levels[1:-1]], "rings": rings}


class Geodesic(View):
    module = "terrain/one.js"

    def __init__(self, collection: Collection, query: Query, spec: str | Spec, state: Mapping[str, Any]) -> None:
        self._ranker = feedback_ranker(collection, spec)
        self.collection, self.query, self.spec = collection, query, self._ranker.spec
        self.title, self.credit = describing.query_title(collection, query), collection.credit
        self._documents = self._ranker.feedback_set(query).documents[:20]
        self._has_relevant = bool(len(relevant_documents(self._ranker, query)))
        self._thirds = [name for name in THIRDS if name != "relevant" or self._has_relevant]
        third = fields.Field(self._thirds[0], f"{', '.join(self._thirds)} or document:ID", self._third)
        super().__init__({"third": third, "probe": fields.place()}, state)
        self._terrains: dict[str, Terrain] = {}

    def _third(self, written: str) -> str:
        kind, _, docno = written.partition(":")
        if written in self._thirds or (kind == "document" and self.collection.position(docno) >= 0):
            return written
        raise ValueError(written)

    def terrain(self, third: str | None = None, progress: Progress | None = None) -> Terrain:
        """The map's numbers, by default for the third point that is shown."""
        third = third or self.state["third"]
        if (land := self._terrains.get(third)) is None:
            land = terrain(self.collection, self.query, self.spec, third=third, progress=progress)
            self._terrains = {name: kept for name, kept in self._terrains.items() if name in THIRDS} | {third: land}
        return land

    def table(self, state: State | None = None) -> pd.DataFrame:
        try:
            return self.terrain(self._state(state)["third"]).table
        except IrgeoError:  # the picture says why there is no terrain
            return pd.DataFrame(columns=["x", "y", "ap", "phi", "change"])

    def _call(self) -> str:
        return f"irgeo.views.geodesic(collection, {describing.query_in_python(self.query)}, {str(self.spec)!r}"

    def _data(self) -> dict[str, Any]:
        query = self.query
        return {
            "query": self._call(),
            "thirds": self._thirds,
            "documents": [describing.document(self.collection, query, position) for position in self._documents],
            "means": describing.means(MEANS),
            "hasRelevant": self._has_relevant,
            "isJudged": query.qid in self.collection.qrels,
            "baseline": retrieve(self._ranker, query, WeightedTerms(query.terms, query.counts)).ap,
        }

    def questions(self, state: State) -> list[Hashable]:
        return [state["third"]]

    def likely_questions(self) -> list[Hashable]:
        return list(self._thirds)

    def answer(self, question: Any, progress: Progress | None = None) -> Any:
        """The map for one third point. Its lists run over the grid's points, and then the landmarks."""
        try:
            land = self.terrain(question, progress)
        except IrgeoError as error:
            return {"question": question, "problem": str(error)}
        places, samples = pd.concat([land.table, land.landmarks]), land.samples
        values, size = places["ap" if self._has_relevant else "change"].to_numpy(), len(land.table)
        documents, top = np.unique(samples.top[:, :_LISTED], return_inverse=True)
        terms, words = np.unique(samples.terms, return_inverse=True)
        xs, ys = land.table["x"].unique(), land.table["y"].unique()
        room = min(_TEXT // len(documents), 3000)
        return plain(
            {
                "question": question,
                **{"third": land.third, "axis": land.axis, "notes": land.notes},
                **_contours(xs, ys, values[:size], land.table["phi"].to_numpy()),
                "landmarks": land.landmarks[["x", "y", "off"]].reset_index().to_dict("records"),
                "values": values.round(6),
                "phi": samples.phi.round(6),
                "top": top.reshape(len(values), -1),
                "terms": words.reshape(len(values), -1),
                "weights": samples.weights.round(5),
                "words": [self.collection.index.words[term] for term in terms],
                "documents": [describing.with_text(self.collection, self.query, each, room) for each in documents],
            }
        )


class Terrains(View):
    module = "terrain/all.js"

    def __init__(self, collection: Collection, spec: Spec, summary: all_queries.Terrains, state: State) -> None:
        orders = fields.choice(["gain", "geometric", "arithmetic", "listed"], "gain")
        super().__init__({"order": orders, "chosen": fields.choice(["", *summary.ap.index], "")}, state)
        self.collection, self.spec, self.summary = collection, spec, summary
        self.title, self.credit = f"{collection.name}: the terrain of every judged query", collection.credit

    @property
    def selection(self) -> list[str]:
        """The id of the query that was clicked, if any."""
        return [self.state["chosen"]] if self.state["chosen"] else []

    def table(self, state: State | None = None) -> pd.DataFrame:
        return self.summary.ap.stack(["up", "across"], future_stack=True).rename("ap").reset_index()

    def _call(self) -> str:
        return f"irgeo.views.terrains(collection, {str(self.spec)!r}, third={self.summary.third!r}"

    def _data(self) -> dict[str, Any]:
        summary = self.summary
        values, phi = summary.ap.mean().to_numpy(), summary.phi.mean().to_numpy()
        return {
            **_contours(all_queries.ACROSS, all_queries.UP, values, phi),
            **{"values": values, "phi": phi, "third": summary.third, "leftOut": len(summary.left_out)},
            "means": describing.means(["arithmetic", "geometric"]),
            "queries": [
                {"qid": qid, "text": shorten(self.collection.queries[qid], 200), "values": row.to_numpy().round(3)}
                for qid, row in summary.ap.iterrows()
            ],
        }


@checked
def geodesic(collection: Collection, query: str | Query, spec: str | Spec = "feedback", **state: Any) -> Geodesic:
    """A query's terrain: average precision around the geodesic from AM to GM, with a probe to drag.

    Parameters
    ----------
    collection : Collection
        From `load`.
    query : str or Query
        Free text, or ``collection.query(id)``. Without relevant documents, the map shows how far the ranking changes.
    spec : str, default "feedback"
        A feedback ranker, whose settings hold at every point.
    **state
        How it opens: the `third` point, as `irgeo.terrain` takes it, and the `probe`'s x and y.

    Returns
    -------
    View
        Its `terrain()` has the numbers.
    """
    return Geodesic(collection, describing.parsed(collection, query), spec, state)


@checked
def terrains(
    collection: Collection,
    spec: str | Spec = "feedback",
    *,
    third: str = "relevant",
    progress: Progress | None = None,
    **state: Any,
) -> Terrains:
    """The terrains of all judged queries, averaged in one frame, with a small map of each.

    Parameters
    ----------
    collection : Collection
        From `load`, with judgments.
    spec : str, default "feedback"
        A feedback ranker, whose settings hold at every point.
    third : str, default "relevant"
        The point that spans each map with AM and GM: relevant, query or collection.
    progress : callable, optional
        Called with the queries done and their total.
    **state
        How it opens: the small maps' `order` (gain, geometric, arithmetic or listed).

    Returns
    -------
    View
        Its `summary` has the numbers, and its `selection` the query that was clicked.
    """
    summary = all_queries.terrains(collection, spec, third=third, progress=progress)
    return Terrains(collection, feedback_ranker(collection, spec).spec, summary, state)
