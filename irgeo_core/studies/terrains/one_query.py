"""Average precision over the 2-sphere through a query's arithmetic mean, its geometric mean and a third point."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from irgeo_core.corpus.collection import Collection, Query
from irgeo_core.experiments.display import as_html
from irgeo_core.geometry.surface import Surface
from irgeo_core.ranking.scoring.named_means import MEANS, all_means
from irgeo_core.ranking.spec import Spec
from irgeo_core.studies.feedback_geometry import feedback_ranker
from irgeo_core.studies.retrievals import ranking_change
from irgeo_core.studies.terrains.ground import Ground, relevant_documents, survey
from irgeo_core.studies.terrains.sampling import Samples, joined, sample, sample_places
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.support.errors import IrgeoError

_MARGIN = 0.22  # of the larger side of the box around the three points
_SHAPE = 1.35  # the map's least width, for a height of 1


@dataclass(frozen=True, eq=False, repr=False)
class Terrain:
    """One query's landscape. Make one with `terrain`.

    AM is the origin, GM lies on the x axis, and distances from AM are Fisher distances.
    """

    table: pd.DataFrame
    """A row for each point of the grid: `x`, `y`, `ap`, the Fréchet function `phi`, and the ranking's `change` from
    AM's, from 0 to 1. Without judgments, `ap` is missing."""
    landmarks: pd.DataFrame
    """The same columns for each mean and the third point, by name. One that lies `off` the surface, by a Fisher
    distance, has the nearest `x` and `y`, and its own retrieval."""
    axis: str
    """The landmark on the x axis: `geometric`, unless that is too near AM."""
    third: str
    """The landmark that gives the y axis. `relevant` comes from the judgments, so it is an oracle and not a method."""
    notes: tuple[str, ...]
    """Why an axis is not the one asked for."""
    ground: Ground = field(repr=False)
    surface: Surface = field(repr=False)
    samples: Samples = field(repr=False)
    """The words and rankings of the table's rows, and then of the landmarks."""

    def __repr__(self) -> str:
        return f"<Terrain of {len(self.table)} retrievals for {self.ground.feedback.query.text!r}>"

    def point(self, x: float, y: float) -> pd.Series:
        """The distribution at a place of the map: a probability for each term of the vocabulary."""
        if not all(isinstance(each, int | float | np.number) for each in (x, y)) or not np.isfinite([x, y]).all():
            raise IrgeoError(f"x and y must be finite numbers; got {x!r} and {y!r}.")
        if self.surface.roots(x, y).max() <= 0:
            raise IrgeoError(f"({x:g}, {y:g}) is on the far side of the sphere, where no word has a probability.")
        models = self.ground.feedback.models
        chances = models.probabilities(self.surface.points(x, y), np.arange(len(models.index.terms)))
        return pd.Series(chances, pd.Index(models.index.terms, name="term"), name="probability")

    def _repr_html_(self) -> str:
        return as_html(self, "landmarks", "table")


def _ticks(low: float, high: float, size: int, through: float) -> Floats:
    """`size` even steps from about `low` to `high`, through 0 and, if it is a step or more away, through `through`."""
    step = (high - low) / (size - 1)
    if through >= step:
        step = through / round(through / step)
    return (np.arange(size) + np.clip(round((low + high) / 2 / step - (size - 1) / 2), 1 - size, 0)) * step


def _grid(on_axis: Floats, third: Floats, size: int) -> Floats:
    """(size², 2), row after row, around the origin and the two places."""
    left, right, top = min(0, third[0]), max(on_axis[0], third[0]), third[1]
    margin = min(_MARGIN * max(right - left, top), 0.3)
    height = max(top + 2 * margin, (right - left) / 2)
    width = min(max(right - left + 2 * margin, _SHAPE * height), np.pi)
    xs = _ticks((left + right - width) / 2, (left + right + width) / 2, size, on_axis[0])
    ys = _ticks((top - height) / 2, (top + height) / 2, size, 0)
    return np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)


def _sample_landmarks(ground: Ground, named: dict[str, Floats]) -> Samples:
    """A user's mean may need coordinates of its own, so each landmark is then retrieved alone."""
    ranker, feedback = ground.ranker, ground.feedback
    own = {name: ranker.centred(feedback, name) for name in named if name in MEANS and not MEANS[name].lumpable}
    if not own:
        return sample(ranker, feedback, np.array(list(named.values())))
    pairs = [own.get(name, (feedback, centre)) for name, centre in named.items()]
    return joined([sample(ranker, holder, centre[None]) for holder, centre in pairs])


@checked
def terrain(
    collection: Collection,
    query: str | Query,
    spec: str | Spec = "feedback",
    *,
    third: str | None = None,
    size: int = 25,
    progress: Progress | None = None,
) -> Terrain:
    """Retrieve with feedback from every point of a map through a query's means.

    Parameters
    ----------
    collection : Collection
        From `load`.
    query : str or Query
        Free text, or ``collection.query(id)``.
    spec : str
        A feedback ranker, whose settings hold at every point.
    third : str, optional
        The point that spans the map with AM and GM: `relevant` (the centre of the judged relevant documents),
        `query`, `collection` or `document:ID`. By default it is `relevant` if there are any, and else `collection`.
    size : int
        The number of points along each side, from 3 to 101.
    progress : callable, optional
        Called with the points done and their total.

    Returns
    -------
    Terrain
        With `table`, `landmarks` and `point(x, y)`. `views.geodesic` draws it.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> collection = irgeo.load("teaching")
    >>> land = irgeo.terrain(collection, collection.query("1"))
    >>> len(land.table), land.third
    (625, 'relevant')
    """
    if not 3 <= size <= 101:
        raise IrgeoError(f"size must be a whole number from 3 to 101; got {size!r}.")
    ranker = feedback_ranker(collection, spec)
    query = collection.parse(query)
    if third is None:
        third = "relevant" if len(relevant_documents(ranker, query)) else "collection"
    ground = survey(ranker, query, third, for_all_means=True)
    surface, axis, third, notes = ground.spanned(third)
    means = all_means(ground.feedback.models, ground.feedback.weights, ranker.spec.settings)
    named = means | {name: ground.places[name] for name in (axis, third)}
    centres = np.array(list(named.values()))
    located = pd.DataFrame(surface.locate(centres).round(12) + 0.0, pd.Index(named, name="name"), ["x", "y", "off"])
    places = _grid(located.loc[axis].to_numpy(), located.loc[third].to_numpy(), size)
    on_grid, at_landmarks = sample_places(ground, surface, places, progress), _sample_landmarks(ground, named)

    def columns(samples: Samples) -> dict[str, Floats]:
        return {"ap": samples.ap, "phi": samples.phi, "change": ranking_change(samples.top, at_landmarks.top[0])}

    table = pd.DataFrame(places, columns=["x", "y"]).assign(**columns(on_grid))
    landmarks = located.assign(**columns(at_landmarks))[[*table.columns, "off"]]
    return Terrain(table, landmarks, axis, third, tuple(notes), ground, surface, joined([on_grid, at_landmarks]))
