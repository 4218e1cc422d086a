"""A Plotly chart that is updated in place.

`st.plotly_chart` builds a new chart whenever the figure changes, which flickers, is slow, and
turns a sphere back to where it started. A figure with frames gets a player, which runs in the browser.
"""

from typing import Any, Literal

import orjson
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from irgeo_ui import presenting
from irgeo_ui.components import source

_SCRIPT = source("plotly.js") + source("chart.js")
_PLOT = "<div class='irgeo-chart'></div>\n"
_PLAYER = """<div class='irgeo-player'>
<button disabled>Play</button><button disabled>Step</button><button disabled>Reset</button>
<input type='range' value='0' aria-label='Frame'><output></output>
</div>"""


def _plain(value: Any) -> object:
    if hasattr(value, "to_plotly_json"):
        return value.to_plotly_json()
    return None if value is pd.NA else value.tolist() if hasattr(value, "tolist") else list(value)


def as_json(figure: go.Figure) -> str:
    """Like `figure.to_json()`, at a fraction of its cost. NaN becomes null."""
    parts = {"data": figure.data, "layout": figure.layout} | ({"frames": figure.frames} if figure.frames else {})
    return orjson.dumps(parts, _plain, orjson.OPT_SERIALIZE_NUMPY).decode()


def show(name: str, figure: go.Figure, alt: str, *, clickable: bool = False) -> object:
    """The `customdata` of the point that was just clicked, if any."""
    # Plotly styles itself through the page's head, so it cannot live in a shadow root.
    kind, html = ("irgeo_film", _PLOT + _PLAYER) if figure.frames else ("irgeo_chart", _PLOT)
    mount = st.components.v2.component(kind, html=html, js=_SCRIPT, isolate_styles=False)
    data = {
        "name": name,
        "alt": alt,
        "figure": as_json(figure),
        "height": figure.layout.height or 400,
        "clickable": clickable,
        "scale": presenting.scale(),
    }
    height: int | Literal["content"] = "content" if figure.frames else int(figure.layout.height or 400)
    return mount(key=name, data=data, height=height, on_clicked_change=lambda: None).get("clicked")
