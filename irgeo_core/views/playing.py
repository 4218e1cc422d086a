"""The playground: documents of three words to drag, on the triangle and on the sphere."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from irgeo_core.figures.playground import ELLIPSE_RADIUS, WORDS, names
from irgeo_core.geometry.metrics import frechet_function
from irgeo_core.geometry.simplex import as_rows, as_weights, normalise
from irgeo_core.ranking.plugin import own_names
from irgeo_core.ranking.scoring.named_means import MEANS, all_means
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats, Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.views import describing, fields
from irgeo_core.views.fields import State
from irgeo_core.views.view import View, plain

LIMITS = {"documents": 12, "probability": 0.005, "lightest": 0.1, "heaviest": 10}
OPENING = [[0.8, 0.15, 0.05, 1.0], [0.25, 0.72, 0.03, 1.0], [0.06, 0.04, 0.9, 1.0]]
LAYERS = ("means", "paths", "contours", "rings")


def _parse_rows(written: str) -> list[list[float]]:
    """`p_p_p_weight~…`."""
    rows = np.array([row.split("_") for row in written.split("~")], dtype=np.float64)
    if rows.shape[1] != 4 or len(rows) > LIMITS["documents"] or not ((rows > 1e-4) & (rows <= 1000)).all():
        raise ValueError(written)
    rows[:, 3] = rows[:, 3].clip(LIMITS["lightest"], LIMITS["heaviest"])
    return [list(row) for row in rows.tolist()]


def _spell_rows(rows: Sequence[Sequence[float]]) -> str:
    return "~".join("_".join(f"{value:.6g}" for value in row) for row in rows)


def documents_of(state: State) -> tuple[Floats, Floats]:
    """The points (k, 3) and their weights (k,)."""
    rows = np.array(state["points"])
    return normalise(rows[:, :3]), rows[:, 3]


class Playground(View):
    module = "playground.js"
    title = "Three words make a triangle, and a piece of a sphere"

    def __init__(self, words: Sequence[str], state: Mapping[str, Any]) -> None:
        expected = f"1 to {LIMITS['documents']} documents of three words, with no probability below 0.0001"
        own = {
            "points": fields.Field(OPENING, expected, _parse_rows, _spell_rows),
            "show": fields.choices(LAYERS, LAYERS[:3]),
            "means": fields.choices(MEANS, ["arithmetic", "geometric", "frechet", *own_names("mean")]),
            "beta": fields.number(-1.0, -100, 100),
            "pick": fields.picks(),
            "details": fields.flag(True),
        }
        super().__init__(own, state)
        self.words = list(words)

    @property
    def points(self) -> Floats:
        """The documents as they are now: (k, 3)."""
        return documents_of(self.state)[0]

    @property
    def weights(self) -> pd.Series:
        """Each document's share, by its letter."""
        return pd.Series(normalise(documents_of(self.state)[1]), names(len(self.points)), name="weight")

    @property
    def selection(self) -> list[str]:
        """The picked documents' letters and means' names."""
        return [each.partition(":")[2] for each in self.state["pick"]]

    def table(self, state: State | None = None) -> pd.DataFrame:
        state = self._state(state)
        points, weights = documents_of(state)
        means = all_means(points, weights, {"beta": state["beta"]})
        table = pd.DataFrame(means.values(), pd.Index(list(means), name="mean"), self.words)
        for metric in ("euclidean", "fisher"):
            table[f"phi_{metric}"] = frechet_function(list(means.values()), points, weights, metric)
        return table

    def python(self, state: State | None = None) -> str:
        state = self._state(state)
        rows = np.array(state["points"])
        given = f"{normalise(rows[:, :3]).round(6).tolist()}, {rows[:, 3].tolist()}"
        rest = super().python(state | {"points": OPENING}).removeprefix("irgeo.views.playground(")
        return f"irgeo.views.playground({given}, {rest}"

    def _call(self) -> str:
        return f"irgeo.views.playground(words={self.words!r}"

    def _data(self) -> dict[str, Any]:
        limits = {"limits": LIMITS, "opening": OPENING, "ringRadius": ELLIPSE_RADIUS}
        return {"words": self.words, "means": describing.means(MEANS), **limits}

    def questions(self, state: State) -> list[Hashable]:
        return [tuple(map(tuple, state["points"]))] if own_names("mean") else []

    def answer(self, question: Any, progress: Progress | None = None) -> Any:
        """Users' own means, which the browser cannot compute."""
        means = all_means(*documents_of({"points": question}), {})
        return plain({"rows": question, "points": [(name, means[name]) for name in means if name in own_names("mean")]})


@checked
def playground(
    points: ArrayLike | None = None, weights: ArrayLike | None = None, *, words: Sequence[str] = WORDS, **state: Any
) -> Playground:
    """Documents of three words to drag, with their means, on the triangle and on the sphere.

    Parameters
    ----------
    points : array of shape (k, 3), optional
        Up to 12 distributions. By default, three that lie far apart.
    weights : array of shape (k,), optional
        Each from 0.1 to 10; others are scaled so that their average is 1. By default, all alike.
    words : list of str
        The three corners' names.
    **state
        How it opens: the layers to `show` (means, paths, contours, rings), the `means`, the power mean's `beta`, and
        whether the `details` under the pictures are there.

    Returns
    -------
    View
        Its `points`, `weights` and `selection` follow what is done in the picture.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> irgeo.views.playground([[0.8, 0.1, 0.1], [0.2, 0.7, 0.1]]).table().loc["arithmetic", "virus"].round(2).item()
    0.5
    """
    rows = np.array(OPENING)[:, :3] if points is None else as_rows(points)
    if rows.shape[1] != 3 or len(words) != 3:
        raise IrgeoError(f"The playground needs three words, and points of three probabilities; got {rows.shape}.")
    sizes = len(rows) * as_weights(weights, len(rows))
    if weights is not None and LIMITS["lightest"] <= np.min(weights) <= np.max(weights) <= LIMITS["heaviest"]:
        sizes = np.asarray(weights, np.float64)
    # A point on an edge has no geometric mean, so it is moved just inside.
    return Playground(words, {"points": np.column_stack([rows.clip(min=2e-4), sizes]).tolist(), **state})
