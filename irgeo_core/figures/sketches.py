"""Small drawings for the lessons."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from irgeo_core.figures import style
from irgeo_core.figures.feedback import feedback_simplex
from irgeo_core.figures.playground import DOCUMENT, WORDS
from irgeo_core.figures.scene import Curves, Marks, Scene, octant, triangle
from irgeo_core.figures.style import FAINT, GREY, SERIES, Look
from irgeo_core.geometry.information import fisher_ellipse
from irgeo_core.geometry.simplex import normalise
from irgeo_core.geometry.triangle import lattice
from irgeo_core.geometry.worked_examples import count_chances
from irgeo_core.studies.feedback_geometry import FeedbackGeometry
from irgeo_core.support.arrays import Floats

RING_RADIUS = 0.1
RING_CENTRES = normalise(lattice(8) ** 1.6)  # the exponent spreads them about evenly on the sphere


def named(points: Mapping[str, Floats], look: Look = DOCUMENT) -> Marks:
    """Points of three words, each with its name above it."""
    hover = ["<br>".join(f"{word} {p:.1%}" for word, p in zip(WORDS, row, strict=True)) for row in points.values()]
    return Marks("", np.array(list(points.values())), look, hover, list(points))


def sketch(*parts: Curves | Marks) -> go.Figure:
    """The triangle of the lessons' three words."""
    curves, marks = [p for p in parts if isinstance(p, Curves)], [p for p in parts if isinstance(p, Marks)]
    return triangle(Scene(WORDS, curves, marks))


def top_documents(geometry: FeedbackGeometry) -> go.Figure:
    """`feedback_simplex` before any mean has been introduced."""
    figure = feedback_simplex(geometry, means=())
    figure.data = [trace for trace in figure.data if trace.line.color != style.MEAN_LOOKS["geodesic"].colour]
    for corner in figure.layout.annotations[:2]:
        corner.xanchor = "center"
    return figure


def rings(centres: Floats, colour: str = SERIES[2], width: float = 1.5) -> Curves:
    return Curves("", [fisher_ellipse(centre, RING_RADIUS) for centre in centres], colour, width=width)


def bending(exponent: float) -> go.Figure:
    """The triangle and its Fisher rings, with each p drawn at 2 p^exponent: flat at 1, and the sphere at ½."""
    figure = octant(Scene(WORDS, [rings(RING_CENTRES, SERIES[0], 2.5)]))
    for trace in figure.data:
        trace.update({axis: 2 * (np.asarray(trace[axis]).clip(min=0) / 2) ** (2 * exponent) for axis in "xyz"})
    return figure.update_scenes(camera_eye={"x": 1.1, "y": 0.7, "z": 0.85})


def tell_apart(first: float, second: float, length: int) -> go.Figure:
    """How often two authors, with these probabilities for a word, use it in a text of `length` words."""
    traces = [
        style.line(
            np.arange(length + 1), count_chances(p, length), f"Author {name}: {p:.0%}", colour, dash,
            fill="tozeroy", hovertemplate="%{x} times: %{y:.1%}",
        )
        for p, name, colour, dash in zip((first, second), "AB", SERIES, style.DASHES, strict=False)
    ]  # fmt: skip
    across = style.axis(f"Times that “{WORDS[2]}” occurs in {length} words", range=[0, 0.7 * length])
    return style.figure(traces, xaxis=across, yaxis=style.axis("Chance", tickformat=".0%", rangemode="tozero"))


def mosaics(tables: Mapping[str, Floats], words: Sequence[str]) -> go.Figure:
    """For each table (4,) of two words, a square whose areas are its cells. Level columns mean independence."""
    tiles: dict[int, list[list[float]]] = {0: [], 1: []}
    notes = []
    for place, (title, table) in enumerate(tables.items()):
        left = 1.15 * place
        notes.append({"x": left + 0.5, "y": 1, "text": title, "yanchor": "bottom"})
        for first in (1, 0):
            column = normalise(table).reshape(2, 2)[first]
            right, level = left + column.sum(), column[1] / column.sum()
            for second, (low, high) in ((1, (0, level)), (0, (level, 1))):
                a, b = left + 0.006, right - 0.006
                tiles[second] += [[a, low], [b, low], [b, high], [a, high], [a, low], [np.nan, np.nan]]
            label = style.text(words[0]) if first else f"no {style.text(words[0])}"
            notes.append({"x": (left + right) / 2, "y": 0, "text": label, "yanchor": "top"})
            left = right
    traces = [
        style.line(x, y, name, GREY, width=0, fill="toself", fillcolor=fill, hoverinfo="skip")
        for second, name, fill in ((1, f"With “{style.text(words[1])}”", SERIES[0]), (0, "Without it", FAINT))
        for x, y in [np.array(tiles[second]).T]
    ]
    return style.flat_figure(
        traces, annotations=[note | {"showarrow": False} for note in notes], legend=style.LEGEND_BELOW
    )
