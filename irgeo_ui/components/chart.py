"""A Plotly chart that is updated in place.

`st.plotly_chart` builds a new chart whenever the figure changes, which flickers, is slow, and
turns a sphere back to where it started.
"""

from pathlib import Path

import plotly.graph_objects as go
import streamlit as st

_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")


def show(name: str, figure: go.Figure, alt: str, *, clickable: bool = False) -> object:
    """The `customdata` of the point that was just clicked, if any."""
    # Plotly styles itself through the page's head, so it cannot live in a shadow root.
    mount = st.components.v2.component(
        "irgeo_chart", html="<div class='irgeo-chart'></div>\n", js=_SCRIPT, isolate_styles=False
    )
    data = {
        "name": name,
        "alt": alt,
        "figure": figure.to_json(validate=False),
        "height": figure.layout.height or 400,
        "clickable": clickable,
    }
    return mount(key=name, data=data, height=data["height"], on_clicked_change=lambda: None).get("clicked")
