"""Runs before every page: the navigation, the collection, and one place that shows bad input."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.escaping import markdown
from irgeo_ui import components, navigation, presenting, warming
from irgeo_ui.state import Waiting, url


def pick_collection() -> None:
    """Its imports are slow on a fresh server, so they wait until the browser has been given its work."""
    warming.import_core()
    from irgeo_ui.controls import collections
    from irgeo_ui.state import plugins

    with st.sidebar:
        collections.picker()
    plugins.keep_loaded()


def run(show_page: Callable[[], None]) -> None:
    from irgeo_ui.panels import download
    from irgeo_ui.state import library

    if name := library.not_downloaded():
        download.offer(name)
    else:
        show_page()


st.set_page_config(page_icon="🔺", layout="wide")
page = st.navigation([navigation.page(name) for name in navigation.ENTRIES], position="hidden")
st.html(Path(__file__).with_name("style.css"))
components.preload_plotly()
presenting.begin()
notices, menu = st.container(), st.sidebar.container(key="menu")
try:
    try:
        pick_collection()
    finally:
        with menu:
            st.markdown("## irgeo")
            presenting.switch()
            navigation.menu(page.url_path or "home")
    run(page.run)
except Waiting:
    pass  # the page ends at its button
except IrgeoError as error:
    st.warning(markdown(str(error)))
for notice in url.take_notices():
    notices.info(markdown(notice))
