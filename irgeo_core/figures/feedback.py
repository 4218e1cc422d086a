"""A query's feedback documents and their means."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from irgeo_core.figures import style
from irgeo_core.figures.scene import (
    Curves,
    Marks,
    Scene,
    floor_around,
    marks_trace,
    mean_marks,
    octant,
    triangle,
)
from irgeo_core.geometry import force_layout
from irgeo_core.geometry.metrics import Metric, is_fisher
from irgeo_core.ranking.plugin import own_names
from irgeo_core.ranking.scoring.named_means import MEANS
from irgeo_core.studies.feedback_geometry import FeedbackGeometry
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError, sample

MAIN_MEANS = ("arithmetic", "geometric", "frechet")
_PAPERS_MEANS = MAIN_MEANS[:2]
_LABEL_ROOM = 0.07  # of the picture's width


def _rank_labels(places: Floats, width: float) -> list[str]:
    """Each document's rank, unless that would cover a better one's."""
    room = _LABEL_ROOM * width
    shown: list[int] = []
    for row, place in enumerate(places):
        if (np.linalg.norm(places[shown] - place, axis=1) > room).all():
            shown.append(row)
    return [str(row + 1) if row in shown else "" for row in range(len(places))]


def _chosen(geometry: FeedbackGeometry, means: Sequence[str] | None) -> Sequence[str]:
    if means is not None:
        return means
    return [*MAIN_MEANS, *(name for name in own_names("mean") if name in geometry.means)]


def _marks(geometry: FeedbackGeometry, places: Floats, means: Sequence[str], width: float = 0) -> list[Marks]:
    """For `places` that hold the documents and then `means`. A document's size shows its weight.

    `width` is the picture's, where it reaches beyond the places.
    """
    table, count = geometry.documents, len(geometry.points)
    sizes = 9 + 16 * np.sqrt(geometry.weights)
    ranks, marks = _rank_labels(places[:count], width or np.ptp(places, axis=0).max()), []
    for judgment, look in style.JUDGMENT_LOOKS.items():
        rows = table[table["judgment"] == judgment]
        if rows.empty:
            continue
        name = judgment.capitalize() if geometry.is_judged else "Document"
        hover = [
            f"<b>{row.rank}.</b> {style.paragraph(row.title)}<br>{name}, weight {row.weight:.0%}"
            for row in rows.itertuples()
        ]
        labels = [ranks[row] for row in rows.index]
        marks.append(Marks(name, places[rows.index], look, hover, labels, sizes[rows.index]))
    return marks + mean_marks(dict(zip(means, places[count:], strict=True)))


def _scene(
    geometry: FeedbackGeometry, groups: Sequence[Sequence[str]] | None, means: Sequence[str], zoom: bool
) -> Scene:
    groups = list(groups or geometry.word_groups())
    if len(groups) != 2:
        raise IrgeoError(f"Give two groups of words, one for each corner but the last; got {len(groups)}.")
    first, second = (group.split() if isinstance(group, str) else group for group in groups)
    names = [sample(group, 2) or "no words" for group in (first, second)]
    places = geometry.three_way(geometry.with_means(means), first, second)
    path = geometry.three_way(geometry.path(np.linspace(0, 1, 11)), first, second)
    curves = [Curves("", [path], style.MEAN_LOOKS["geodesic"].colour)]
    floor = floor_around(np.vstack([places, path])) if zoom else np.zeros(3)
    side = np.sqrt(2) * (1 - floor.sum())
    return Scene([*names, "all other words"], curves, _marks(geometry, places, means, side), floor)


@checked
def feedback_simplex(
    geometry: FeedbackGeometry,
    groups: Sequence[str | Sequence[str]] | None = None,
    *,
    means: Sequence[str] | None = None,
    zoom: bool = True,
) -> go.Figure:
    """Draw a query's feedback documents and their means on a triangle of words.

    Parameters
    ----------
    geometry : FeedbackGeometry
        From `irgeo.feedback_geometry`.
    groups : pair of str or of lists of str, optional
        The words of two corners. By default, the two groups that set the documents apart the most.
    means : list of str, optional
        The means to mark, by their names in `geometry.means`. By default, AM, GM, the Fréchet mean and your own.
    zoom : bool
        Whether to show only the part that holds the documents.

    Returns
    -------
    plotly.graph_objects.Figure
        The exact triangle of two groups of words and all the rest. A document's size shows its weight.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> geometry = irgeo.feedback_geometry(irgeo.load("teaching"), "river bank")
    >>> figure = irgeo.figures.feedback_simplex(geometry, [["river", "flood"], ["money", "loan"]])
    """
    return triangle(_scene(geometry, groups, _chosen(geometry, means), zoom))


@checked
def feedback_sphere(
    geometry: FeedbackGeometry,
    groups: Sequence[str | Sequence[str]] | None = None,
    *,
    means: Sequence[str] | None = None,
    zoom: bool = True,
) -> go.Figure:
    """Draw `feedback_simplex` on the Fisher sphere.

    Parameters
    ----------
    geometry : FeedbackGeometry
        From `irgeo.feedback_geometry`.
    groups : pair of str or of lists of str, optional
        The words of two corners. By default, the two groups that set the documents apart the most.
    means : list of str, optional
        The means to mark, by their names in `geometry.means`. By default, AM, GM, the Fréchet mean and your own.
    zoom : bool
        Whether to show only the part that holds the documents.

    Returns
    -------
    plotly.graph_objects.Figure
        The sphere's octant, in three dimensions.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> geometry = irgeo.feedback_geometry(irgeo.load("teaching"), "river bank")
    >>> figure = irgeo.figures.feedback_sphere(geometry, means=["arithmetic", "frechet"])
    """
    return octant(_scene(geometry, groups, _chosen(geometry, means), zoom))


@checked
def feedback_projection(
    geometry: FeedbackGeometry, metric: Metric = "fisher", *, means: Sequence[str] | None = None
) -> go.Figure:
    """Project a query's feedback documents, with all their words, on a plane.

    Parameters
    ----------
    geometry : FeedbackGeometry
        From `irgeo.feedback_geometry`.
    metric : {"fisher", "euclidean"}
        How distances are measured.
    means : list of str, optional
        The means to mark, by their names in `geometry.means`. By default, AM, GM, the Fréchet mean and your own.

    Returns
    -------
    plotly.graph_objects.Figure
        The plane that holds the direction from the arithmetic to the geometric mean. It says how much of the spread
        it keeps.
    """
    means = _chosen(geometry, means)
    view = geometry.projection(metric, means)
    traces = [marks_trace(marks, marks.points) for marks in _marks(geometry, view.coordinates, means)]
    unit = "Fisher" if is_fisher(metric) else "Euclidean"
    across = f"{unit} distance, arithmetic → geometric mean<br>The plane keeps {view.kept:.0%} of the spread"
    upright = style.axis("Widest other direction", scaleanchor="x", zeroline=False)
    return style.figure(traces, 440, xaxis=style.axis(across, zeroline=False), yaxis=upright)


@checked
def feedback_layout(geometry: FeedbackGeometry, metric: Metric = "fisher", *, seed: int = 0) -> go.Figure:
    """Draw Seo and Croft's figure 2: documents and two means, pulled together by a kernel.

    Parameters
    ----------
    geometry : FeedbackGeometry
        From `irgeo.feedback_geometry`.
    metric : {"fisher", "euclidean"}
        How distances are measured.
    seed : int
        Fixes the layout's random start.

    Returns
    -------
    plotly.graph_objects.Figure
        A force layout, which keeps no true distance.
    """
    kernel = geometry.kernel(metric, _PAPERS_MEANS)
    places, count = force_layout(kernel, seed), len(geometry.points)
    traces = []
    for row, name in enumerate(_PAPERS_MEANS, count):
        spokes = np.stack([places[:count], np.tile(places[row], (count, 1)), np.full((count, 2), np.nan)], 1)
        x, y = spokes.reshape(-1, 2).T
        colour = style.MEAN_LOOKS[name].colour
        traces.append(style.line(x, y, "", colour, width=1, opacity=0.25, showlegend=False, hoverinfo="skip"))
    traces += [marks_trace(marks, marks.points) for marks in _marks(geometry, places, _PAPERS_MEANS)]
    return style.flat_figure(traces)


@checked
def feedback_kernel(geometry: FeedbackGeometry, metric: Metric = "fisher") -> go.Figure:
    """Show the kernel among a query's feedback documents and their arithmetic and geometric means.

    Parameters
    ----------
    geometry : FeedbackGeometry
        From `irgeo.feedback_geometry`.
    metric : {"fisher", "euclidean"}
        The diffusion kernel belongs to the first, and the heat kernel to the second.

    Returns
    -------
    plotly.graph_objects.Figure
        A heat map. A dot shows each document's judgment.
    """
    rows = geometry.documents.itertuples()
    labels = [f"{style.judgment_dot(row.judgment)} {row.rank}" if geometry.is_judged else str(row.rank) for row in rows]
    labels += [MEANS[name].short for name in _PAPERS_MEANS]
    heat = {
        "type": "heatmap",
        "z": geometry.kernel(metric, _PAPERS_MEANS).astype(np.float32),
        **{"x": labels, "y": labels, "zmin": 0, "zmax": 1, "colorscale": style.RAMP},
        "colorbar": {"title": {"text": "Kernel"}, "thickness": 12},
        "hovertemplate": "%{y} and %{x}: %{z:.2f}<extra></extra>",
    }
    side = style.axis("Document's rank", type="category", showgrid=False, constrain="domain")
    if len(labels) <= 22:
        side |= {"dtick": 1, "tickfont": {"size": 11}}
    return style.figure([heat], 420, xaxis=side, yaxis=side | {"autorange": "reversed", "scaleanchor": "x"})


@checked
def centrality(geometry: FeedbackGeometry, metric: Metric = "fisher") -> go.Figure:
    """Draw how central each mean of a query's feedback documents is.

    Parameters
    ----------
    geometry : FeedbackGeometry
        From `irgeo.feedback_geometry`.
    metric : {"fisher", "euclidean"}
        How distances are measured.

    Returns
    -------
    plotly.graph_objects.Figure
        A row for each mean, with its Fréchet function: the smaller, the more central.
    """
    values = geometry.centrality().set_index("mean")["fisher" if is_fisher(metric) else "euclidean"]
    labels = [MEANS[name].label for name in values.index]
    looks = [style.MEAN_LOOKS[name] for name in values.index]
    traces = [
        style.dots(
            [value], [label], label, look, marker=look.marker(size=14), cliponaxis=False,
            mode="markers+text", text=[f" {value:#.4g}"], textposition="middle right", hoverinfo="x+y",
        )
        for value, label, look in zip(values, labels, looks, strict=True)
    ]  # fmt: skip
    span = float(np.ptp(values)) or 1e-3
    title = f"Fréchet function Φ, {'Fisher' if is_fisher(metric) else 'Euclidean'} metric"
    across = style.axis(title, range=[values.min() - 0.08 * span, values.max() + 0.35 * span], nticks=4, showgrid=True)
    rows = style.axis("", autorange="reversed", showgrid=False)
    return style.figure(traces, 310, xaxis=across, yaxis=rows, showlegend=False)
