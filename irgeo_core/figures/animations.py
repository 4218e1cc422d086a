"""Figures that play: the Fréchet iteration, EM, and the geodesic from the arithmetic to the geometric mean.

They are Plotly animations, so they play in a notebook as well as in the app.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from irgeo_core.figures import style
from irgeo_core.figures.feedback import feedback_projection
from irgeo_core.figures.playground import three_words
from irgeo_core.figures.scene import Scene, geodesics, joined, triangle
from irgeo_core.figures.style import GREY, MEAN_LOOKS, SERIES, Look, Trace
from irgeo_core.geometry import frechet_function, tangent_layout
from irgeo_core.geometry.triangle import to_triangle
from irgeo_core.geometry.worked_examples import EmStep
from irgeo_core.studies.alpha_sweep import QuerySweep
from irgeo_core.studies.feedback_geometry import FeedbackGeometry
from irgeo_core.support.arrays import Floats

_ENDS = ("arithmetic", "geometric")


def _film(
    still: go.Figure, frames: Sequence[Sequence[Trace]], captions: Sequence[str], pace: int, start: int = 0
) -> go.Figure:
    """`still`, with each frame's traces over it in turn for `pace` milliseconds."""

    def going_to(label: str, names: list[str | None] | None, duration: int = 0) -> dict[str, Any]:
        how = {"mode": "immediate", "fromcurrent": True, "frame": {"duration": duration}, "transition": {"duration": 0}}
        return {"label": label, "method": "animate", "args": [names, how]}

    moving = list(range(len(still.data), len(still.data) + len(frames[0])))
    still.add_traces(list(frames[start]))
    changes = [[{key: trace[key] for key in ("type", "x", "y")} for trace in frame] for frame in frames]
    still.frames = [
        {"name": name, "data": data, "traces": moving} for name, data in zip(captions, changes, strict=True)
    ]
    buttons = [going_to("Play", None, pace), going_to("Pause", [None]), going_to("Reset", [captions[0]])]
    slider = {"active": start, "steps": [going_to(name, [name]) for name in captions], "y": -0.15}
    slider |= {"font": {"color": "rgba(0,0,0,0)"}, "currentvalue": {"font": {"color": GREY}}}
    menu = {"type": "buttons", "direction": "right", "buttons": buttons, "x": 1, "y": -0.15}
    return still.update_layout(updatemenus=[menu], sliders=[slider], meta={"pace": pace})


def _lines(lines: Sequence[Floats], name: str, colour: str, dash: str = "solid", width: float = 2.5) -> Trace:
    x, y = to_triangle(joined(lines)).T.astype(np.float32)
    return style.line(x, y, name, colour, dash, width, showlegend=bool(name), hoverinfo="skip")


def _dots(points: Floats, name: str, look: Look) -> Trace:
    x, y = to_triangle(points).T
    return style.dots(x, y, name, look, hoverinfo="name")


def frechet_film(points: Floats, weights: Floats, walks: Floats) -> go.Figure:
    """`walks` (walkers, steps, 3) from `frechet_steps`, among documents of three words."""
    look, frames, captions = MEAN_LOOKS["frechet"], [], []
    for step, here in enumerate(walks.swapaxes(0, 1)):
        pulls = geodesics((walker, point) for walker in here for point in points)
        frames.append(
            [
                _lines(pulls, "Pull", GREY, "dot", 1.2),
                _lines(list(walks[:, : step + 1]), "", look.colour),
                _dots(here, "Walker", look),
            ]
        )
        captions.append(
            f"Step {step}: Φ = " + ", ".join(f"{phi:.3f}" for phi in frechet_function(here, points, weights))
        )
    return _film(three_words(points, weights, means=_ENDS, layers=()), frames, captions, 600)


def em_film(scene: Scene, documents: Floats, history: Sequence[EmStep]) -> go.Figure:
    """Two topics of three words moving through `scene`, and each of the `documents` tied to its model."""
    frames = [
        [
            _lines(list(np.stack([documents, step.models], axis=1)), "", GREY, "dot", 1.5),
            _lines([step.topics], "", SERIES[0], width=3),
            _dots(step.models, "Its model", Look(SERIES[0], size=9)),
            _dots(step.topics, "Topic", Look(SERIES[1], "diamond", 18)),
        ]
        for step in history
    ]
    captions = [f"Step {number}: log-likelihood {step.log_likelihood:.4f}" for number, step in enumerate(history)]
    return _film(triangle(scene), frames, captions, 400)


def added_words(sweep: QuerySweep, count: int = 8) -> pd.DataFrame:
    """The weights along the geodesic of the heaviest words that feedback adds, heaviest first."""
    added = sweep.term_weights.drop(columns=list(sweep.query_words), errors="ignore")
    return added[added.max().nlargest(count).index]


def geodesic_film(geometry: FeedbackGeometry, sweep: QuerySweep, alpha: float = 0) -> go.Figure:
    """A centre's walk among a query's documents, beside the words that it adds. The film opens at `alpha`."""
    alphas, means, count = sweep.table.index.to_numpy(), geometry.means, len(geometry.points)
    rows = np.vstack([geometry.points, geometry.path(alphas)])
    view = tangent_layout(rows, means["frechet"], means["arithmetic"], means["geometric"], count)
    path, added, colour = view.coordinates[count:], added_words(sweep), MEAN_LOOKS["geodesic"].colour
    words, beside = [style.text(word, 14) for word in added], {"xaxis": "x2", "yaxis": "y2", "showlegend": False}

    still = feedback_projection(geometry, means=_ENDS)
    still.add_trace(style.line(path[:, 0], path[:, 1], "", colour, showlegend=False, hoverinfo="skip"))
    still.add_trace(
        style.dots(
            added.iloc[0].to_numpy(), words, "At α = 0", Look(MEAN_LOOKS[_ENDS[0]].colour, "square", 9), **beside
        )
    )
    plane = style.axis(f"This plane keeps {view.kept:.0%}<br>of the spread", domain=[0, 0.52], showticklabels=False)
    reach = 1.08 * (added.to_numpy().max(initial=0) or 1)
    still.update_layout(
        xaxis=plane,
        yaxis=style.HIDDEN_AXIS,
        xaxis2=style.axis(
            "Added word's<br>weight",
            domain=[0.7, 1],
            anchor="y2",
            range=[0, reach],
            tickformat="~%",
            nticks=3,
            tickangle=0,
        ),
        yaxis2={"anchor": "x2", "type": "category", "autorange": "reversed", "dtick": 1, "showgrid": False},
    )
    bars = {"type": "bar", "orientation": "h", "y": words, "marker": {"color": colour}, "hoverinfo": "x+y", **beside}
    frames = [
        [bars | {"x": weights}, style.dots([x], [y], "Centre", Look(colour, size=17), showlegend=False)]
        for (x, y), weights in zip(path, added.to_numpy(), strict=True)
    ]
    captions = [
        f"α = {at:.2f}: Φ = {phi:.4f}" + ("" if np.isnan(ap) else f", AP = {ap:.3f}")
        for at, phi, ap in sweep.table.itertuples()
    ]
    return _film(still, frames, captions, 160, int(np.abs(alphas - alpha).argmin()))
