"""Presentation mode, for a projector: `present=true` in any page's URL gives large type and no sidebar."""

from pathlib import Path

import streamlit as st

from irgeo_ui import navigation
from irgeo_ui.state import url

_SCALE = 1.25  # as in presenting.css


def is_on() -> bool:
    return st.query_params.get("present") == "true"


def scale() -> float:
    """How much larger than usual the type is."""
    return _SCALE if is_on() else 1


def begin() -> None:
    """With the sidebar gone, a corner of the page holds the ways out."""
    if url.read("present", False, {"true": True, "false": False}.__getitem__):
        st.html(Path(__file__).with_suffix(".css"))
        with st.container(key="presenting", horizontal=True, vertical_alignment="center", width="content"):
            navigation.link("seminar")
            st.button("Exit", icon=":material/close:", type="tertiary", on_click=url.write, kwargs={"present": None})


def switch() -> None:
    st.button("Present", icon=":material/co_present:", type="tertiary", on_click=url.write, kwargs={"present": "true"})
