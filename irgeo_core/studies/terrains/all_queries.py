"""The terrains of a collection's judged queries, stretched to one frame and averaged."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection
from irgeo_core.evaluation.measures import require_judgments
from irgeo_core.experiments.display import as_html
from irgeo_core.geometry.surface import Surface
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.feedback_geometry import feedback_ranker
from irgeo_core.studies.terrains.ground import THIRDS, relevant_documents, survey
from irgeo_core.studies.terrains.sampling import sample_places
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError

ACROSS, UP = np.arange(-2, 7) / 4, np.arange(-1, 6) / 4
"""The frame: shares of the way from AM to GM, and from AM to the third point."""


@dataclass(frozen=True, eq=False)
class Terrains:
    """Every judged query in one frame, where AM is at (0, 0), GM at (1, 0) and the third point at (0, 1)."""

    ap: pd.DataFrame
    """A row for each query, and a column for each (`up`, `across`)."""
    phi: pd.DataFrame
    """The Fréchet function, in the same shape."""
    third: str
    left_out: tuple[str, ...]
    """The judged queries with no known word or, for the third point `relevant`, no relevant document."""

    @property
    def map(self) -> pd.DataFrame:
        """Mean average precision: a row for each `up` and a column for each `across`."""
        return self.ap.mean().unstack()

    def _repr_html_(self) -> str:
        return as_html(self, "map")


def terrains(
    collection: Collection, spec: str | Spec = "feedback", *, third: str = "relevant", progress: Progress | None = None
) -> Terrains:
    """A coarse `terrain` for every judged query.

    Parameters
    ----------
    collection : Collection
        From `load`, with judgments.
    spec : str
        A feedback ranker, whose settings hold at every point.
    third : str
        `relevant`, `query` or `collection`.
    progress : callable, optional
        Called with the queries done and their total.

    Returns
    -------
    Terrains
        With `ap` for each query and their `map`. `views.terrains` draws it.
    """
    ranker = feedback_ranker(collection, spec)
    require_judgments(collection)
    if third not in tuple(THIRDS):
        raise IrgeoError(f"third must be one of {', '.join(THIRDS)}; got {third!r}.")
    frame = pd.MultiIndex.from_product([UP, ACROSS], names=["up", "across"])
    ap, phi = {}, {}
    for done, qid in enumerate(collection.judged, 1):
        query = collection.query(qid)
        if len(query.terms) and (third != "relevant" or len(relevant_documents(ranker, query))):
            ground = survey(ranker, query, third)
            ends = np.array([ground.places[third], ground.places["geometric"]])
            surface = Surface.through(ground.places["arithmetic"], ends[1], ends[0])
            found = sample_places(ground, surface, frame.to_frame().to_numpy() @ surface.locate(ends)[:, :2])
            ap[qid], phi[qid] = found.ap, found.phi
        if progress:
            progress(done, len(collection.judged))
    if not ap:
        raise IrgeoError("No judged query has both a known word and a relevant document, so there is no terrain.")
    tables = (pd.DataFrame(values, frame).T.rename_axis("qid") for values in (ap, phi))
    return Terrains(next(tables), next(tables), third, tuple(qid for qid in collection.judged if qid not in ap))
