"""The look that all figures share.

Colours are Okabe and Ito's or close to them, and read on light and dark grounds. Nothing is
told by colour alone, and every marker exists in three dimensions too.
"""

import html
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from irgeo_core.ranking.plugin import own_names
from irgeo_core.support.escaping import shorten

Trace = dict[str, Any]


@dataclass(frozen=True)
class Look:
    colour: str
    symbol: str = "circle"
    size: float = 13

    def marker(self, **changes: Any) -> dict[str, Any]:
        outline = {"width": 2.5 if self.symbol.endswith("-open") else 0, "color": self.colour}
        return {"color": self.colour, "symbol": self.symbol, "size": self.size, "line": outline} | changes


_OWN_COLOURS = ("#C2379B", "#00A6A6", "#8C6D31", "#6A5AE0", "#7CAE00", "#E8707A", "#4F7F8F")
# Three dimensions have few shapes, so these differ from the built-in means' by their size. Open ones hide nothing.
_OWN_SHAPES = (("diamond-open", 21), ("square-open", 20), ("diamond", 17), ("square", 16), ("cross", 19), ("x", 16))


class Looks(dict[str, Look]):
    """Looks by name, where each user's mean has one too: the next colour and shape, in the order of registering."""

    def __missing__(self, name: str) -> Look:
        if name not in own_names("mean"):
            raise KeyError(name)
        place = own_names("mean").index(name)
        return Look(_OWN_COLOURS[place % len(_OWN_COLOURS)], *_OWN_SHAPES[place % len(_OWN_SHAPES)])


MEAN_LOOKS = Looks({
    "arithmetic": Look("#E69F00", "square"),
    "geometric": Look("#1F83C9", "diamond"),
    "select": Look("#8E7CC3", "circle-open", 27),
    "geodesic": Look("#CC79A7", "x", 12),
    "frechet": Look("#D55E00", "cross", 14),
    "jeffreys": Look("#56B4E9", "diamond-open", 12),
    "power": Look("#999933", "square-open", 11),
})  # fmt: skip
GREY, FAINT = "#858B94", "rgba(133,139,148,0.3)"
RELEVANT, NOT_RELEVANT, UNJUDGED = Look("#009E73"), Look(GREY), Look(GREY, "circle-open")
JUDGMENT_LOOKS = {"unjudged": UNJUDGED, "not relevant": NOT_RELEVANT, "relevant": RELEVANT}
"""By the words of `Collection.judgments`, in the order of drawing."""
HELPED, HURT = "#3D9BD9", "#D55E00"
SERIES = ("#7E6BC4", "#B8860B", "#2AA7B8", "#D6608F", "#6C8E23", "#A9714B", "#5B7FDE", "#858B94")
"""For things with no colour of their own, such as rankers and words."""
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
RAMP = [[0, "rgba(126,107,196,0.04)"], [1, "rgba(110,84,210,1)"]]
"""A colour scale that starts from the ground, whichever that is."""
HIDDEN_AXIS = {"visible": False}
_GRID = {"gridcolor": "rgba(133,139,148,0.2)", "zerolinecolor": "rgba(133,139,148,0.5)", "ticklabelstandoff": 4}
_TEMPLATE = {"layout": {"xaxis": _GRID | {"showgrid": False}, "yaxis": _GRID, "colorway": SERIES}}
LEGEND_BELOW = {"orientation": "h", "x": 0, "y": -0.02, "yanchor": "top", "font": {"size": 14}}


def text(words: object, width: int = 80) -> str:
    """Users' words, short and safe in a label, where Plotly would read tags and dollars."""
    return html.escape(shorten(str(words), width), quote=False).replace("$", "&#36;")


def paragraph(words: str, width: int = 240) -> str:
    """Like `text`, over several lines."""
    return "<br>".join(text(line) for line in textwrap.wrap(shorten(words, width), 60))


def judgment_dot(judgment: str) -> str:
    """A document's look, as a character of a label."""
    look = JUDGMENT_LOOKS[judgment]
    return f'<span style="color:{look.colour}">{"○" if look.symbol.endswith("-open") else "●"}</span>'


def query_label(qid: str, words: str) -> str:
    return f"<b>Query {text(qid)}</b><br>{paragraph(words)}"


def line(x: Any, y: Any, name: str, colour: str, dash: str = "solid", width: float = 2.5, **more: Any) -> Trace:
    style = {"color": colour, "dash": dash, "width": width}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": name, "line": style} | more


def dots(x: Any, y: Any, name: str, look: Look, **more: Any) -> Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": x,
        "y": y,
        "name": name,
        "marker": look.marker(),
    } | more


def hover(labels: Iterable[str]) -> dict[str, Any]:
    return {"hovertext": list(labels), "hoverinfo": "text"}


def axis(title: str, **more: Any) -> dict[str, Any]:
    return {"title": {"text": title, "standoff": 10}, "automargin": True} | more


def figure(traces: Sequence[Trace], height: int = 380, **layout: Any) -> go.Figure:
    shared = {
        "template": _TEMPLATE,
        "height": height,
        "margin": {"l": 8, "r": 8, "t": 24, "b": 8},
        "font": {"size": 14},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "font": {"size": 14}},
        "hoverlabel": {"align": "left", "namelength": -1},
        "hovermode": "closest",
    }
    return go.Figure(list(traces), shared | {key: value for key, value in layout.items() if value != []})


def flat_figure(traces: Sequence[Trace], height: int = 420, **layout: Any) -> go.Figure:
    """A drawing with no axes, at one scale in both directions."""
    axes = {
        "xaxis": HIDDEN_AXIS,
        "yaxis": HIDDEN_AXIS | {"scaleanchor": "x"},
        "plot_bgcolor": "rgba(0,0,0,0)",
    }
    return figure(traces, height, **(axes | layout))
