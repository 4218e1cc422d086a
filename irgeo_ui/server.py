"""The web application: the shell, the page that loads it, and Plotly from its Python package, to need no network."""

from importlib.resources import files
from pathlib import Path

import streamlit as st
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse
from starlette.routing import Route

from irgeo_ui.components import ahead
from irgeo_ui.navigation import ENTRIES

_PRELOAD = "<link rel='preload' as='script' href='irgeo-plotly.js' fetchpriority='low'>"


def _index(_request: Request) -> HTMLResponse:
    """Streamlit's own page, with the one script that must come before Streamlit's, and an early request for Plotly."""
    page = (files("streamlit") / "static" / "index.html").read_text("utf-8")
    page = page.replace("</head>", f"{_PRELOAD}<script>{ahead.script()}</script></head>", 1)
    return HTMLResponse(page, headers={"Cache-Control": "no-cache"})


def _plotly(_request: Request) -> FileResponse:
    """Sent as it is: compressing it would stall every visitor for a third of a second."""
    script = str(files("plotly") / "package_data" / "plotly.min.js")
    headers = {"Cache-Control": "max-age=3600", "Content-Encoding": "identity"}
    response = FileResponse(script, media_type="text/javascript", headers=headers)
    response.chunk_size = 2**21  # each chunk waits its turn for Python's lock, behind the imports
    return response


SHELL = Path(__file__).with_name("shell.py")
_BASE = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
ROUTES = [Route("/{base:path}irgeo-plotly.js", _plotly), *(Route(f"{_BASE}/{name}", _index) for name in ("", *ENTRIES))]
