"""The Smoothed Dirichlet distribution, and the approximation of Γ behind it. Eckard (2010), figures 6.1 and 6.3."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike
from scipy.special import gamma

from irgeo_core.figures import style
from irgeo_core.figures.playground import WORDS
from irgeo_core.geometry.simplex import as_distributions
from irgeo_core.geometry.triangle import CORNERS, contours, lattice, to_triangle
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError
from irgeo_core.topics.dirichlet import log_density, log_gamma_approximation
from irgeo_core.topics.fitting import check_number

_INK = style.SERIES[0]
_LEVELS, _PIXELS = 7, 160
_ANCHORS = (("center", "top"), ("center", "top"), ("center", "bottom"))


def _outline(corners: Floats, name: str, colour: str, dash: str = "solid") -> style.Trace:
    x, y = to_triangle(corners[[0, 1, 2, 0]]).T
    return style.line(x, y, name, colour, dash, hoverinfo="skip")


def _mark(point: Floats, name: str, look: style.Look) -> style.Trace:
    x, y = to_triangle(point)
    return style.dots([x], [y], name, look, **style.hover([name]))


def _shading(alpha: Floats, floor: Floats, limits: Floats) -> style.Trace:
    x, y = np.linspace(0, 1, _PIXELS), np.linspace(0, CORNERS[2, 1], _PIXELS)
    third, across = np.meshgrid(y / CORNERS[2, 1], x, indexing="ij")
    points = np.stack([1 - across - third / 2, across - third / 2, third], axis=-1)
    inside, logs = (points > floor).all(axis=-1), np.full(third.shape, np.nan, np.float32)
    logs[inside] = log_density(points[inside], alpha)
    ends = {"tickvals": limits, "ticktext": ["unlikely", "likely"], "thickness": 12, "len": 0.6, "outlinewidth": 0}
    look = {"colorscale": style.RAMP, "zmin": limits[0], "zmax": limits[1], "colorbar": ends, "hoverinfo": "skip"}
    return {"type": "heatmap", "x": x, "y": y, "z": logs, "zsmooth": "best", **look}


@checked
def smoothed_dirichlet(
    alpha: ArrayLike = (5, 3, 2), own_share: float = 0.7, background: ArrayLike = (1 / 3, 1 / 3, 1 / 3)
) -> go.Figure:
    """Draw the Smoothed Dirichlet distribution of three words, on the part of the triangle that smoothing leaves.

    Parameters
    ----------
    alpha : array, shape (3,)
        The parameters, from 0.001 to 1000. Their sum is the precision S.
    own_share : float
        λ, a document's own share in its smoothed model, from 0.05 to 1.
    background : array, shape (3,)
        The collection's model, towards which documents are smoothed.

    Returns
    -------
    plotly.graph_objects.Figure
        The logarithm of the density, as shading and as contours.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> figure = irgeo.figures.smoothed_dirichlet([0.5, 0.3, 0.2], own_share=0.5)
    """
    centre, share = (
        as_distributions(background, "background"),
        check_number("own_share", own_share, (0.05, 1), whole=False),
    )
    if np.shape(alpha) != (3,) or centre.shape != (3,):
        raise IrgeoError("This figure needs three words: give alpha and background three numbers each.")
    weights = np.array([check_number("alpha", each, (0.001, 1000), whole=False) for each in np.asarray(alpha).tolist()])
    floor = (1 - share) * centre

    def logs(documents: Floats) -> Floats:
        return log_density(share * documents + floor, weights)

    values = logs(lattice(100))
    limits = np.quantile(values, [0.1, 0.995]) + np.array([0, 1e-9])  # a flat density still needs a range
    traces = [_shading(weights, floor, limits)]
    for line in contours(logs, np.linspace(limits[0], limits[1], _LEVELS + 2)[1:-1]) if np.ptp(values) > 1e-9 else []:
        x, y = to_triangle(share * line + floor).T
        traces.append(style.line(x, y, "", style.GREY, width=1, showlegend=False, hoverinfo="skip"))
    traces += [
        _outline(np.eye(3), "All models", style.GREY, "dot"),
        _outline(share * np.eye(3) + floor, "Smoothed models", _INK),
        _mark(centre, "The collection", style.Look(style.GREY, "cross")),
        _mark(weights / weights.sum(), "α / S", style.Look(style.HURT, "diamond")),
    ]
    labels = [
        {"x": x, "y": y, "text": f"{word}, α = {weight:.3g}", "xanchor": across, "yanchor": up, "showarrow": False}
        for (x, y), word, weight, (across, up) in zip(CORNERS, WORDS, weights, _ANCHORS, strict=True)
    ]
    return style.flat_figure(traces, 420, annotations=labels, legend=style.LEGEND_BELOW)


@checked
def gamma_approximation() -> go.Figure:
    """Draw Γ(α) beside the Smoothed Dirichlet's stand-in for it, which stays finite as α nears 0.

    Returns
    -------
    plotly.graph_objects.Figure
        Both curves, on a logarithmic scale.
    """
    alpha = np.concatenate([np.geomspace(0.01, 0.5, 60), np.linspace(0.52, 6, 120)])
    traces = [
        style.line(alpha, gamma(alpha), "Γ(α), in the Dirichlet", style.GREY, "dash", 3),
        style.line(alpha, np.exp(log_gamma_approximation(alpha)), "(α / e)<sup>α</sup>, in its place", _INK, width=3),
    ]
    upright = style.axis("", type="log", tickvals=[0.3, 1, 3, 10, 30, 100])
    return style.figure(traces, 420, xaxis=style.axis("α", range=[-0.1, 6], zeroline=False), yaxis=upright)
