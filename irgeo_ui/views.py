"""Showing figures and tables, and letting the visitor take them away."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from irgeo_core.escaping import to_csv
from irgeo_ui import library


def _config(name: str) -> dict[str, Any]:
    return {
        "displaylogo": False,
        "scrollZoom": False,
        "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "resetCameraLastSave3d"],
        "toImageButtonOptions": {"filename": f"irgeo-{name}", "scale": 3},
    }


def _legible(figure: go.Figure) -> go.Figure:
    """Streamlit's theme sets axis text too small for a projector."""
    crowded = figure.data and figure.data[0].type == "heatmap"
    sizes = {"tickfont": {"size": 11 if crowded else 14}, "title": {"font": {"size": 15}}}
    return figure.update_layout(xaxis=sizes, yaxis=sizes) if "scene" not in figure.layout.to_plotly_json() else figure


def chart(name: str, figure: go.Figure, alt: str) -> None:
    st.plotly_chart(_legible(figure), key=name, config=_config(name), alt=alt)


def clickable_chart(name: str, figure: go.Figure, alt: str) -> str | None:
    """A chart, and the `customdata` of the point that was clicked."""
    figure = _legible(figure).update_layout(dragmode=False)
    event = st.plotly_chart(figure, key=name, config=_config(name), alt=alt, on_select="rerun", selection_mode="points")
    data = next((point["customdata"] for point in event["selection"]["points"] if "customdata" in point), None)
    return data[0] if isinstance(data, list) else data


def take_away(name: str, tables: Mapping[str, pd.DataFrame], code: str, *, loads: bool = True) -> None:
    """The tables as CSV, and the Python that makes the view. `code` may use `irgeo` and `collection`."""
    with st.expander("Take it away: figures, tables and Python", key=f"take-{name}", on_change="rerun") as box:
        if not box.open:
            return
        st.caption("To save a figure, point at it and press its camera button.")
        with st.container(horizontal=True):
            for label, table in tables.items():
                file_name = f"irgeo-{label.lower().replace(' ', '-')}.csv"
                text = to_csv(table.reset_index() if table.index.name else table)
                st.download_button(f"{label} (CSV)", text, file_name, "text/csv", on_click="ignore")
        opening = "import irgeo_core as irgeo\n\n" + (f"collection = {library.load_call()}\n" if loads else "")
        st.code(opening + code.strip(), wrap_lines=True)
