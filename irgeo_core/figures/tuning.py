"""A measure against one or two of a ranker's parameters."""

from __future__ import annotations

from collections.abc import Sequence

import plotly.graph_objects as go

from irgeo_core.evaluation.measures import mean_name
from irgeo_core.experiments.tuning import Tuning
from irgeo_core.figures import style
from irgeo_core.ranking.spec import show
from irgeo_core.support.arguments import checked
from irgeo_core.support.errors import IrgeoError

# Pale enough for the numbers on the cells to be read.
_RAMP = [[0, "rgba(126,107,196,0.03)"], [0.6, "rgba(126,107,196,0.25)"], [1, "rgba(126,107,196,0.7)"]]
_BEST = style.MEAN_LOOKS["frechet"].colour


@checked
def tuning_surface(tuning: Tuning, keys: str | Sequence[str] | None = ()) -> go.Figure:
    """Draw a tuned ranker's mean on the training queries against its keys.

    Parameters
    ----------
    tuning : Tuning
        From `irgeo.tune`.
    keys : str or list of str, optional
        One or two keys that vary; by default the first two. Any others take their best value at each point.

    Returns
    -------
    plotly.graph_objects.Figure
        A curve for one key, or a heat map for two, with the best setting marked.

    Examples
    --------
    >>> import irgeo_core as irgeo
    >>> tuning = irgeo.tune(irgeo.load("teaching"), "bm25:b=0.3/0.75", folds=2)
    >>> figure = irgeo.figures.tuning_surface(tuning)
    """
    axes, name = tuning.grid.axes, mean_name(tuning.measure)
    keys = [keys] if isinstance(keys, str) else list(dict.fromkeys(keys or list(axes)[:2]))
    if not 1 <= len(keys) <= 2 or not set(keys) <= set(axes):
        raise IrgeoError(f"Draw one or two of the keys that vary in {tuning.grid}; got {keys}.")
    labels = {parameter.key: parameter.label for parameter in tuning.grid.method.parameters}
    surface = tuning.surface.assign(**{key: tuning.surface[key].map(axes[key].index) for key in keys})
    best, means = surface[surface["ranker"] == tuning.best].iloc[0], surface.groupby(keys)[name].max()
    across, *upright = (
        style.axis(labels[key], tickvals=list(range(len(axes[key]))), ticktext=list(map(show, axes[key])))
        | {"zeroline": False, "showgrid": False}
        for key in keys
    )
    x, legend = best[keys[0]], f"Best on the training queries, {name} {best[name]:.4f}"
    if not upright:
        dotted = {"mode": "lines+markers", "hovertemplate": f"%{{x}}: {name} %{{y:.4f}}<extra></extra>"}
        curve = style.line(means.index, means.to_numpy(), name, style.SERIES[0], showlegend=False) | dotted
        ring = style.dots([x], [best[name]], legend, style.Look(_BEST, "circle-open", 20), hoverinfo="skip")
        return style.figure([curve, ring], 400, xaxis=across, yaxis=style.axis(name), showlegend=True)
    heat = {
        **{"type": "heatmap", "z": means.unstack(0).to_numpy(), "colorscale": _RAMP, "showscale": False},
        **{"xgap": 2, "ygap": 2, "hovertemplate": f"%{{x}}, %{{y}}: {name} %{{z:.4f}}<extra></extra>"},
    }
    columns, rows = (means.index.get_level_values(key) for key in keys)
    numbers = {"type": "scatter", "mode": "text", "x": columns, "y": rows, "text": [f"{mean:.3f}" for mean in means]}
    corners = [(x + dx / 2, best[keys[1]] + dy / 2) for dx, dy in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]
    frame = style.line([x for x, _ in corners], [y for _, y in corners], legend, _BEST, width=3, hoverinfo="skip")
    traces = [heat, numbers | {"hoverinfo": "skip", "showlegend": False}, frame]
    for axis, key in zip((across, *upright), keys, strict=True):
        axis["range"] = [-0.55, len(axes[key]) - 0.45]
    return style.figure(traces, 130 + 46 * len(axes[keys[1]]), xaxis=across, yaxis=upright[0], showlegend=True)
