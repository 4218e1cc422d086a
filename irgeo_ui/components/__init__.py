"""The controls that Streamlit lacks. Each is a Python wrapper, a script and a style sheet."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st


@cache
def source(file: str) -> str:
    return Path(__file__).with_name(file).read_text("utf-8")


def component(name: str) -> Any:
    """The function that mounts `name`.js with `name`.css."""
    js, css = source("dom.js") + source(f"{name}.js"), source(f"{name}.css")
    return st.components.v2.component(f"irgeo_{name}", html="<div class='root'></div>\n", js=js, css=css)


def preload_plotly() -> None:
    """Have the browser read Plotly while the server is still working on the first chart."""
    st.html(f"<script class='irgeo-unseen'>{source('plotly.js')}</script>", unsafe_allow_javascript=True)
