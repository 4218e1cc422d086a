"""Showing figures and tables, and letting the visitor take them away."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from irgeo_core.support.escaping import to_csv
from irgeo_ui.components import chart as chart_component
from irgeo_ui.state import library, plugins


def chart(name: str, figure: go.Figure, alt: str) -> None:
    """`name` is unique on the page, and `alt` describes the figure to a screen reader."""
    chart_component.show(name, figure, alt)


def clickable_chart(name: str, figure: go.Figure, alt: str) -> str | None:
    """A chart, and the `customdata` of the point that was just clicked."""
    clicked = chart_component.show(name, figure, alt, clickable=True)
    return None if clicked is None else str(clicked)


def take_away(name: str, tables: Mapping[str, pd.DataFrame], code: str, *, loads: bool = True) -> None:
    """The tables as CSV, and the Python that makes the view. `code` may use `irgeo` and `collection`."""
    with st.expander("Take it away: figures, tables and Python", key=f"take-{name}", on_change="rerun") as box:
        if not box.open:
            return
        st.caption("To save a figure as PNG or SVG, point at it and use the buttons in its corner.")
        with st.container(horizontal=True):
            for label, table in tables.items():
                file_name = f"irgeo-{label.lower().replace(' ', '-')}.csv"
                text = to_csv(table.reset_index() if table.index.name else table)
                st.download_button(f"{label} (CSV)", text, file_name, "text/csv", on_click="ignore")
        opening = "import irgeo_core as irgeo\n\n"
        if "np." in code:
            opening = "import numpy as np\n" + opening
        opening += plugins.load_calls()
        if loads:
            opening += f"collection = {library.load_call()}\n"
        st.code(opening + code.strip(), wrap_lines=True)
