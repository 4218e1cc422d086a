"""The controls that Streamlit lacks. Each is a Python wrapper, a script and a style sheet."""

from pathlib import Path
from typing import Any

import streamlit as st


def component(name: str) -> Any:
    """The function that mounts `name`.js with `name`.css."""
    js, css = (Path(__file__).with_name(f"{name}.{kind}").read_text("utf-8") for kind in ("js", "css"))
    return st.components.v2.component(f"irgeo_{name}", html="<div class='root'></div>\n", js=js, css=css)
