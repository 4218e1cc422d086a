"""The entry: `streamlit run app.py`.

The shell lives in another folder: were it beside `pages/`, a deep link into a freshly started
server would skip it.
"""

import streamlit as st

from irgeo_ui.server import ROUTES, SHELL
from irgeo_ui.warming import lifespan

app = st.App(SHELL, routes=ROUTES, lifespan=lifespan)
