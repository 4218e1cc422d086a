"""Curves along the geodesic from the arithmetic to the geometric mean."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from irgeo_core.evaluation.significance import TIE
from irgeo_core.figures import style
from irgeo_core.figures.style import MEAN_LOOKS, Trace
from irgeo_core.geometry.means import ALPHA_GRID
from irgeo_core.ranking.scoring.named_means import MEANS
from irgeo_core.studies.alpha_sweep import CollectionSweep, QuerySweep
from irgeo_core.support.arguments import checked

_ALPHA = style.axis("α: arithmetic (0) to geometric mean (1)", range=[-0.04, 1.04], zeroline=False)
_PATH = MEAN_LOOKS["geodesic"].colour


def _along(values: pd.Series, frechet: float, baseline: float | None = None) -> list[Trace]:
    """A curve over α with its two ends marked, and level lines for what lies off the geodesic."""
    traces = [style.line(values.index, values.to_numpy(), values.name, _PATH, showlegend=False, width=3)]
    for alpha, name in ((0, "arithmetic"), (1, "geometric")):
        if alpha in values.index:
            end = style.dots([alpha], [values[alpha]], MEANS[name].label, MEAN_LOOKS[name], showlegend=False)
            traces.append(end)
    traces.append(style.line([0, 1], [frechet] * 2, "Exact Fréchet mean", MEAN_LOOKS["frechet"].colour, "dash", 2))
    if baseline is not None:
        traces.append(style.line([0, 1], [baseline] * 2, "No feedback", style.GREY, "dot", 2))
    return traces


def _cursor(alpha: float | None) -> list[dict[str, Any]]:
    upright = {"type": "line", "x0": alpha, "x1": alpha, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
    return [] if alpha is None else [upright | {"line": {"color": style.FAINT, "width": 6}}]


@checked
def sweep_frechet(sweep: QuerySweep, alpha: float | None = None) -> go.Figure:
    """Draw one query's Fréchet function along the geodesic from the arithmetic to the geometric mean.

    Parameters
    ----------
    sweep : QuerySweep
        From `irgeo.alpha_sweep`.
    alpha : float, optional
        A place on the geodesic to mark with a band, from 0 to 1.

    Returns
    -------
    plotly.graph_objects.Figure
        The curve, the point that GRM+ picks, and a level line for the exact Fréchet mean.
    """
    phi = sweep.table["phi"].rename("Φ")
    best = [sweep.grid_alpha], [np.interp(sweep.grid_alpha, phi.index, phi)]
    traces = [
        *_along(phi, sweep.frechet_phi),
        style.dots(*best, "Geodesic mean (GRM+)", MEAN_LOOKS["geodesic"]),
    ]
    return style.figure(traces, 340, xaxis=_ALPHA, yaxis=style.axis("Fréchet function Φ"), shapes=_cursor(alpha))


@checked
def sweep_ap(sweep: QuerySweep, alpha: float | None = None) -> go.Figure:
    """Draw one judged query's average precision along the geodesic.

    Parameters
    ----------
    sweep : QuerySweep
        From `irgeo.alpha_sweep`.
    alpha : float, optional
        A place on the geodesic to mark with a band, from 0 to 1.

    Returns
    -------
    plotly.graph_objects.Figure
        The curve, with level lines for the Fréchet mean and for no feedback.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> collection = irgeo.load("teaching")
    >>> figure = irgeo.figures.sweep_ap(irgeo.alpha_sweep(collection, collection.query("6")))
    """
    traces = _along(sweep.table["AP"], sweep.frechet_ap, sweep.baseline_ap)
    return style.figure(traces, 340, xaxis=_ALPHA, yaxis=style.axis("Average precision"), shapes=_cursor(alpha))


def _spread_out(heights: np.ndarray, gap: float) -> np.ndarray:
    """Label heights in the same order, at least `gap` apart."""
    order = np.argsort(heights)
    steps = gap * np.arange(len(heights))
    spread = np.empty_like(heights)
    pushed_up = np.maximum.accumulate(heights[order] - steps)
    pushed_down = np.minimum.accumulate((heights[order] - steps)[::-1])[::-1]
    spread[order] = ((pushed_up + pushed_down) / 2).clip(min=0) + steps
    return spread


@checked
def sweep_terms(sweep: QuerySweep, alpha: float | None = None, count: int = 12) -> go.Figure:
    """Draw the weights of the words that feedback adds, along the geodesic.

    Parameters
    ----------
    sweep : QuerySweep
        From `irgeo.alpha_sweep`.
    alpha : float, optional
        A place on the geodesic to mark with a band, from 0 to 1.
    count : int
        How many of the heaviest words to draw.

    Returns
    -------
    plotly.graph_objects.Figure
        A line for each word, in the colour of the mean that favours it.
    """
    added = sweep.term_weights.drop(columns=list(sweep.query_words), errors="ignore")
    shown = added[added.max().nlargest(count).index]
    top = float(np.max(shown.to_numpy(), initial=0))
    ends = shown.iloc[-1].to_numpy()
    traces: list[Trace] = []
    labels = []
    for (word, weights), end, height in zip(shown.items(), ends, _spread_out(ends, top / 17), strict=True):
        rises = weights.iloc[-1] >= weights.iloc[0]
        colour = MEAN_LOOKS["geometric" if rises else "arithmetic"].colour
        group = f"Heavier under the {'geometric' if rises else 'arithmetic'} mean"
        traces.append(
            style.line(
                weights.index, weights.to_numpy(), group, colour, "solid" if rises else "dash", 2,
                legendgroup=group, showlegend=all(trace["name"] != group for trace in traces),
                **style.hover(f"{style.text(word)}: {weight:.2%}" for weight in weights),
            )
        )  # fmt: skip
        place = {"x": weights.index[-1], "y": end, "ax": 1.04, "ay": height, "axref": "x", "ayref": "y"}
        look = {"xanchor": "left", "arrowcolor": colour, "arrowwidth": 1, "arrowhead": 0}
        labels.append({"text": style.text(word, 18), **place, **look})
    across = _ALPHA | {"range": [-0.02, 1.25], "tickvals": ALPHA_GRID[::2]}
    upright = style.axis("Weight in the expanded query", tickformat=".1%", rangemode="tozero")
    return style.figure(traces, 460, xaxis=across, yaxis=upright, annotations=labels, shapes=_cursor(alpha))


@checked
def sweep_map(sweep: CollectionSweep) -> go.Figure:
    """Draw MAP along the geodesic from the arithmetic to the geometric mean.

    Parameters
    ----------
    sweep : CollectionSweep
        From `irgeo.alpha_sweep_all`.

    Returns
    -------
    plotly.graph_objects.Figure
        The curve, with level lines for the Fréchet mean and for no feedback.
    """
    traces = _along(sweep.map, sweep.queries["frechet"].mean(), sweep.queries["baseline"].mean())
    return style.figure(traces, xaxis=_ALPHA, yaxis=style.axis("Mean average precision (MAP)"))


@checked
def sweep_queries(sweep: CollectionSweep) -> go.Figure:
    """Draw how each query's average precision changes along the geodesic.

    Parameters
    ----------
    sweep : CollectionSweep
        From `irgeo.alpha_sweep_all`.

    Returns
    -------
    plotly.graph_objects.Figure
        A line for each query, from 0 at the first α. A point's `customdata` is its query's id.
    """
    change = sweep.ap.sub(sweep.ap.iloc[:, 0], axis=0)
    last = change.iloc[:, -1]
    groups = (
        ("Better at the geometric mean", last > TIE, MEAN_LOOKS["geometric"].colour),
        ("Better at the arithmetic mean", last < -TIE, MEAN_LOOKS["arithmetic"].colour),
        ("The same", last.abs() <= TIE, style.GREY),
    )
    traces = []
    for name, members, colour in groups:
        rows = change[members]
        x = np.tile(np.append(rows.columns, np.nan), len(rows))
        y = np.pad(rows.to_numpy(), ((0, 0), (0, 1)), constant_values=np.nan).ravel()
        traces.append(style.line(x, y, f"{name} ({len(rows)})", colour, width=1, opacity=0.6, hoverinfo="skip"))
        labels = (style.query_label(qid, sweep.queries["text"][qid]) for qid in rows.index)
        ends = np.full(len(rows), change.columns[-1]), last[members].to_numpy()
        look = style.Look(colour, size=7)
        traces.append(
            style.dots(*ends, name, look, showlegend=False, customdata=list(rows.index), **style.hover(labels))
        )
    return style.figure(traces, 440, xaxis=_ALPHA, yaxis=style.axis("Change in average precision"))


@checked
def sweep_positions(sweep: CollectionSweep) -> go.Figure:
    """Draw Seo and Croft's figure 4: each query's most central α on the grid.

    Parameters
    ----------
    sweep : CollectionSweep
        From `irgeo.alpha_sweep_all`.

    Returns
    -------
    plotly.graph_objects.Figure
        A point for each query, under bars that count them. A point's `customdata` is its query's id.
    """
    chosen = sweep.queries["grid_alpha"].dropna()
    counts = chosen.value_counts().reindex(ALPHA_GRID, fill_value=0)
    labels = (style.query_label(qid, sweep.queries["text"][qid]) for qid in chosen.index)
    look = style.Look(_PATH, "x", 7)
    rows = np.arange(1, len(chosen) + 1)
    traces = [
        style.dots(chosen.to_numpy(), rows, "", look, customdata=list(chosen.index), **style.hover(labels)),
        {
            "type": "bar",
            "x": ALPHA_GRID,
            "y": counts.to_numpy(),
            "text": counts.to_numpy(),
            "yaxis": "y2",
            "marker": {"color": _PATH},
            "textposition": "outside",
            "cliponaxis": False,
            "hoverinfo": "skip",
        },
    ]
    return style.figure(
        traces,
        460,
        xaxis=_ALPHA | {"range": [-0.06, 1.06]},
        yaxis=style.axis("Queries, in order", domain=[0, 0.72]),
        yaxis2=style.axis("Count", domain=[0.77, 1], showticklabels=False, showgrid=False),
        showlegend=False,
    )
