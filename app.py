"""The entry: `streamlit run app.py`.

The shell lives in another folder: were it beside `pages/`, a deep link into a freshly started
server would skip it.
"""

from pathlib import Path

import streamlit as st

import irgeo_ui

app = st.App(Path(irgeo_ui.__file__).with_name("shell.py"))
