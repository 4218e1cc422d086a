"""The entry: `streamlit run app.py`.

The shell lives in another folder: were it beside `pages/`, a deep link into a freshly started
server would skip it.
"""

import os

import streamlit as st

from irgeo_ui.server import ROUTES, SHELL
from irgeo_ui.warming import lifespan

# By default BLAS's idle threads spin for a while, and take a core from the browser. This makes them sleep at once.
# It must be set before NumPy is imported.
os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")

app = st.App(SHELL, routes=ROUTES, lifespan=lifespan)
