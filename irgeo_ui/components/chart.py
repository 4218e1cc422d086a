"""A Plotly chart that is updated in place.

`st.plotly_chart` builds a new chart whenever the figure changes, which flickers, is slow, and
turns a sphere back to where it started. A figure with frames gets a player, which runs in the browser.
"""

from pathlib import Path
from typing import Literal

import plotly.graph_objects as go
import streamlit as st

from irgeo_ui import presenting

_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")
_PLOT = "<div class='irgeo-chart'></div>\n"
_PLAYER = """<div class='irgeo-player'>
<button disabled>Play</button><button disabled>Step</button><button disabled>Reset</button>
<input type='range' value='0' aria-label='Frame'><output></output>
</div>"""


def show(name: str, figure: go.Figure, alt: str, *, clickable: bool = False) -> object:
    """The `customdata` of the point that was just clicked, if any."""
    # Plotly styles itself through the page's head, so it cannot live in a shadow root.
    kind, html = ("irgeo_film", _PLOT + _PLAYER) if figure.frames else ("irgeo_chart", _PLOT)
    mount = st.components.v2.component(kind, html=html, js=_SCRIPT, isolate_styles=False)
    data = {
        "name": name,
        "alt": alt,
        "figure": figure.to_json(validate=False),
        "height": figure.layout.height or 400,
        "clickable": clickable,
        "scale": presenting.scale(),
    }
    height: int | Literal["content"] = "content" if figure.frames else data["height"]
    return mount(key=name, data=data, height=height, on_clicked_change=lambda: None).get("clicked")
