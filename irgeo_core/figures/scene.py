"""Curves and marks on the simplex of three words, drawn flat as a triangle or bent onto the sphere."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
import plotly.graph_objects as go

from irgeo_core.figures import style
from irgeo_core.figures.style import FAINT, GREY, Look, Trace
from irgeo_core.geometry.sphere import geodesic, straight_line
from irgeo_core.geometry.triangle import CORNERS, to_triangle
from irgeo_core.ranking.scoring.named_means import MEANS
from irgeo_core.support.arrays import Floats, Ints

# Places along a line, from 0 to 1. They crowd at both ends, where a line on the sphere bends the most.
STEPS = np.sin(np.linspace(0, np.pi / 2, 25)) ** 2
_SIZE_IN_3D = {"x": 0.4, "cross": 0.95, "circle-open": 0.6, "diamond": 0.65, "diamond-open": 0.65}


@dataclass(frozen=True, eq=False)
class Curves:
    name: str
    """Its entry in the legend, if not empty."""
    lines: Sequence[Floats]
    """Each (m, 3)."""
    colour: str
    dash: str = "solid"
    width: float = 2


@dataclass(frozen=True, eq=False)
class Marks:
    name: str
    points: Floats
    """(k, 3) in a scene."""
    look: Look
    hover: Sequence[str]
    labels: Sequence[str] = ()
    sizes: Floats | None = None


@dataclass(frozen=True, eq=False)
class Scene:
    words: Sequence[str]
    curves: Sequence[Curves] = ()
    marks: Sequence[Marks] = ()
    floor: Floats = field(default_factory=lambda: np.zeros(3))
    """Only the smaller triangle where p ≥ floor is shown."""

    @property
    def corners(self) -> Floats:
        return self.floor + (1 - self.floor.sum()) * np.eye(3)

    def frame(self) -> list[Curves]:
        """The border, and the lines on which one word's probability is constant."""
        levels = (0, 0.2, 0.4, 0.6, 0.8)
        sides = np.array([[[level, 1 - level, 0], [level, 0, 1 - level]] for level in levels])
        ends = np.stack([np.roll(sides, turn, axis=2) for turn in range(3)], axis=1).reshape(-1, 2, 3) @ self.corners
        rules = list(straight_line(ends[:, :1], ends[:, 1:], STEPS))
        return [Curves("", rules[3:], FAINT, width=1), Curves("", rules[:3], GREY, width=1.5)]

    def corner_labels(self) -> list[str]:
        shares = [f"<br>{share:.0%}" if self.floor.any() else "" for share in np.diag(self.corners)]
        return [f"<b>{style.text(word, 30)}</b>{share}" for word, share in zip(self.words, shares, strict=True)]


def floor_around(points: Floats, margin: float = 0.08) -> Floats:
    """The floor of the smallest triangle that holds `points`, with a margin."""
    lowest = points.min(axis=0)
    return (lowest - max(margin * (1 - lowest.sum()), 1e-3)).clip(min=0)


def mean_marks(means: Mapping[str, Floats]) -> list[Marks]:
    return [
        Marks(MEANS[name].label, point[None], style.MEAN_LOOKS[name], [MEANS[name].label])
        for name, point in means.items()
    ]


def geodesics(pairs: Iterable[tuple[Floats, Floats]]) -> list[Floats]:
    return [geodesic(start, end, STEPS) for start, end in pairs]


def joined(lines: Sequence[Floats]) -> Floats:
    """Several lines as one, with gaps: one trace draws far faster than many."""
    gap = np.full((1, 3), np.nan)
    return np.vstack([gap, *(part for each in lines for part in (each, gap))]).astype(np.float32)


def marks_trace(marks: Marks, places: Floats) -> Trace:
    """`marks` at `places`, which are (k, 2) or (k, 3)."""
    in_3d = places.shape[1] == 3
    scale = _SIZE_IN_3D.get(marks.look.symbol, 0.7) if in_3d else 1
    sizes = marks.look.size * scale if marks.sizes is None else marks.sizes * (1.3 if in_3d else 1)
    return {
        "type": "scatter3d" if in_3d else "scatter",
        **dict(zip("xyz", places.T, strict=False)),
        "mode": "markers+text" if marks.labels else "markers",
        "name": marks.name,
        "showlegend": bool(marks.name),
        "marker": marks.look.marker(size=sizes, opacity=1),
        "text": list(marks.labels),
        "textposition": "top center",
        **style.hover(marks.hover),
    }


def _curves_trace(curves: Curves, places: Floats) -> Trace:
    in_3d = places.shape[1] == 3
    # WebGL draws a translucent line almost white, so there an opaque colour stands in for it.
    colour = "#A9B4C4" if in_3d and curves.colour == FAINT else curves.colour
    return {
        "type": "scatter3d" if in_3d else "scatter",
        **dict(zip("xyz", places.T, strict=False)),
        "mode": "lines",
        "name": curves.name,
        "showlegend": bool(curves.name),
        "hoverinfo": "skip",
        "line": {"color": colour, "dash": curves.dash, "width": curves.width * (1.5 if in_3d else 1)},
    }


def triangle(scene: Scene, height: int = 460) -> go.Figure:
    def place(points: Floats) -> Floats:
        return to_triangle((points - scene.floor) / (1 - scene.floor.sum()))

    traces = [_curves_trace(each, place(joined(each.lines))) for each in (*scene.frame(), *scene.curves)]
    traces += [marks_trace(each, place(each.points)) for each in scene.marks]
    anchors = [("left", "top"), ("right", "top"), ("center", "bottom")]
    labels = [
        {"x": x, "y": y, "text": label, "xanchor": across, "yanchor": up, "showarrow": False}
        for (x, y), label, (across, up) in zip(CORNERS, scene.corner_labels(), anchors, strict=True)
    ]
    return style.flat_figure(traces, height, annotations=labels, legend=style.LEGEND_BELOW)


@cache
def _mesh(size: int = 16) -> tuple[Floats, Ints]:
    """A triangulated simplex whose cells are nearly equal on the sphere: points (m, 3), faces (f, 3)."""
    pairs = [(a, b) for a in range(size + 1) for b in range(size + 1 - a)]
    at = {pair: position for position, pair in enumerate(pairs)}
    faces = [(at[a, b], at[a + 1, b], at[a, b + 1]) for a, b in pairs if a + b < size]
    faces += [(at[a + 1, b], at[a + 1, b + 1], at[a, b + 1]) for a, b in pairs if a + b < size - 1]
    squares = np.array([(a, b, size - a - b) for a, b in pairs]) ** 2
    return squares / squares.sum(axis=1, keepdims=True), np.array(faces)


def octant(scene: Scene, height: int = 460) -> go.Figure:
    def place(points: Floats) -> Floats:
        return 2 * np.sqrt(points.clip(min=0))

    cells, faces = _mesh()
    shell = place(cells @ scene.corners)
    middle, reach = (shell.max(axis=0) + shell.min(axis=0)) / 2, np.ptp(shell, axis=0).max()
    outwards = middle / np.linalg.norm(middle)
    surface = {
        "type": "mesh3d",
        **dict(zip("xyz", (shell - 0.01 * reach * outwards).T, strict=True)),  # lowered, so as not to hide marks
        **dict(zip("ijk", faces.T, strict=True)),
        **{"color": "#9DB4D6", "opacity": 0.22, "hoverinfo": "skip"},
    }
    traces = [surface, *(_curves_trace(c, place(joined(c.lines))) for c in (*scene.frame(), *scene.curves))]
    traces += [marks_trace(each, place(each.points)) for each in scene.marks]
    labels = [
        {
            "x": x,
            "y": y,
            "z": z,
            "text": label,
            "showarrow": False,
            "yanchor": up,
            "yshift": 0 if up == "bottom" else -14,
        }
        for (x, y, z), label, up in zip(
            place(scene.corners), scene.corner_labels(), ("top", "top", "bottom"), strict=True
        )
    ]
    space: dict[str, Any] = {
        f"{name}axis": {"visible": False, "showspikes": False, "range": [at - 0.6 * reach, at + 0.6 * reach]}
        for name, at in zip("xyz", middle, strict=True)
    }
    eye = 1.6 * outwards
    if not scene.floor.any():
        eye += [0.1, -0.1, 0]  # seen head on, the whole octant would look flat
    camera = {"eye": dict(zip("xyz", eye, strict=True)), "center": {"x": 0, "y": 0, "z": -0.03}}
    space |= {"aspectmode": "cube", "camera": camera, "annotations": labels, "dragmode": "turntable"}
    return style.figure(traces, height, scene=space, uirevision=str(scene.floor), legend=style.LEGEND_BELOW)
