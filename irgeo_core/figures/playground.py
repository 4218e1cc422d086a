"""Documents of three words, with their means, paths, contours and ellipses."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cache
from itertools import combinations
from string import ascii_uppercase

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from irgeo_core.figures import style
from irgeo_core.figures.scene import STEPS, Curves, Marks, Scene, geodesics, mean_marks, octant, triangle
from irgeo_core.geometry import frechet_function, frechet_mean
from irgeo_core.geometry.information import fisher_ellipse
from irgeo_core.geometry.simplex import as_rows, as_weights, normalise
from irgeo_core.geometry.sphere import straight_line
from irgeo_core.geometry.triangle import contours, lattice
from irgeo_core.ranking.scoring.named_means import all_means
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

WORDS = ("virus", "vaccine", "mosquito")
LAYERS = ("paths", "contours", "ellipses")
ELLIPSE_RADIUS = 0.1
DOCUMENT = style.Look(style.GREY)
_CONTOUR_RADII = np.array([0.25, 0.5, 0.75, 1.0, 1.25, 1.5])


def names(count: int) -> list[str]:
    return list(ascii_uppercase[:count]) if count <= 26 else [str(number + 1) for number in range(count)]


def _paths(points: Floats) -> list[Curves]:
    pairs = list(combinations(points, 2)) if len(points) <= 3 else [(points[0], p) for p in points[1:]]
    straight = [straight_line(start, end, STEPS) for start, end in pairs]
    return [
        Curves("Straight line", straight, style.GREY, "dash", 1.5),
        Curves("Geodesic", geodesics(pairs), style.SERIES[0], width=2.5),
    ]


def _contours(points: Floats, weights: Floats) -> list[Curves]:
    least = frechet_function(frechet_mean(points, weights), points, weights)
    lines = contours(lambda centres: frechet_function(centres, points, weights), least + _CONTOUR_RADII**2)
    return [Curves("Fréchet function", lines, "#DD9560", width=1.2)]


def _rings(centres: Floats) -> list[Floats]:
    rings = [fisher_ellipse(centre, ELLIPSE_RADIUS) for centre in centres if centre.all()]
    return [np.where((ring >= 0).all(axis=1, keepdims=True), ring, np.nan) for ring in rings]


@cache
def _fixed_ellipses() -> Curves:
    """The exponent spreads the centres about evenly on the sphere, so that no two rings overlap."""
    return Curves(
        f"Fisher distance {ELLIPSE_RADIUS}", _rings(normalise(lattice(10) ** 1.6)), style.SERIES[2], width=1.2
    )


def _ellipses(points: Floats) -> list[Curves]:
    return [_fixed_ellipses(), Curves("", _rings(points), style.SERIES[0], width=2.5)]


def three_word_scene(
    points: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    words: Sequence[str] = WORDS,
    means: Collection[str] | None = None,
    layers: Collection[str] = ("paths",),
    beta: float = 0.5,
) -> Scene:
    rows = as_rows(points)
    shares = as_weights(weights, len(rows))
    if rows.shape[1] != 3 or len(words) != 3:
        raise IrgeoError(f"This figure needs points of three words; got shape {rows.shape}.")
    if strange := [layer for layer in layers if layer not in LAYERS]:
        raise IrgeoError(f"Unknown layer {strange[0]!r}. Choose from: {', '.join(LAYERS)}.")
    curves = [
        *(_contours(rows, shares) if "contours" in layers else ()),
        *(_ellipses(rows) if "ellipses" in layers else ()),
        *(_paths(rows) if "paths" in layers else ()),
    ]
    labels = names(len(rows))
    hover = [
        f"<b>Document {label}</b><br>"
        + "<br>".join(f"{style.text(w)} {p:.0%}" for w, p in zip(words, row, strict=True))
        for label, row in zip(labels, rows, strict=True)
    ]
    documents = Marks("", rows, DOCUMENT, hover, labels, 6 + 14 * np.sqrt(shares))
    return Scene(words, curves, [documents, *mean_marks(all_means(rows, shares, {"beta": beta}, means))])


@checked
def three_words(
    points: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    sphere: bool = False,
    words: Sequence[str] = WORDS,
    means: Collection[str] | None = None,
    layers: Collection[str] = ("paths",),
    beta: float = 0.5,
) -> go.Figure:
    """Draw documents of three words, and their means.

    Parameters
    ----------
    points : array, shape (documents, 3)
        One distribution a row.
    weights : array, shape (documents,), optional
        The documents' weights in the means; equal by default.
    sphere : bool
        Whether to draw on the Fisher sphere's octant, and not on the triangle.
    words : list of str
        The three corners' names.
    means : list of str, optional
        The means to mark, by the names that a spec's key `mean` takes. By default, all.
    layers : list of str
        Any of `paths` (straight lines and geodesics), `contours` (of the Fréchet function) and `ellipses` (of the
        Fisher metric).
    beta : float
        The power mean's exponent.

    Returns
    -------
    plotly.graph_objects.Figure
        The triangle, or the octant in three dimensions.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> points = [[0.8, 0.1, 0.1], [0.1, 0.8, 0.1]]
    >>> figure = irgeo.figures.three_words(points, sphere=True, means=["arithmetic", "geometric"])
    """
    scene = three_word_scene(points, weights, words=words, means=means, layers=layers, beta=beta)
    return octant(scene) if sphere else triangle(scene)
