"""The entry: `streamlit run app.py`.

The shell lives in another folder: were it beside `pages/`, a deep link into a freshly started
server would skip it.
"""

import os

import streamlit as st

from irgeo_ui.server import ROUTES, SHELL
from irgeo_ui.warming import lifespan

# Idle BLAS threads sleep at once, or they spin on the core that the browser needs. NumPy reads this when it loads.
os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")

app = st.App(SHELL, routes=ROUTES, lifespan=lifespan)
