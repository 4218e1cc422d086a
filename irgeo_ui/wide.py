"""Charts that are unreadable when narrow."""

import streamlit as st


def scroll_below(pixels: int, *charts: str) -> None:
    """On a screen narrower than `pixels`, the named charts keep that width and scroll sideways."""
    boxes = ", ".join(f".st-key-{name}" for name in charts)
    st.html(f"<style>{boxes} {{ overflow: auto hidden; .irgeo-chart {{ min-width: {pixels}px }} }}</style>")
