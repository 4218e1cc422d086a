import streamlit as st

from irgeo_ui.controls import widgets
from irgeo_ui.panels import claims, published
from irgeo_ui.state import library

st.title("The papers' claims, retested")
view = widgets.tabs("View", "claims_view", {"claims": "The claims", **published.NAMES})
if view == "claims":
    claims.show(library.current())
else:
    published.show(view)
