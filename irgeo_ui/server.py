"""The web application's parts: the shell, and Plotly from its Python package, so that the app needs no network."""

from functools import cache
from pathlib import Path

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route


@cache
def _plotly_script() -> bytes:
    from plotly.offline import get_plotlyjs

    return str(get_plotlyjs()).encode()


def _plotly(_request: Request) -> Response:
    """Sent as it is: compressing it would stall every visitor for a third of a second."""
    headers = {"Cache-Control": "max-age=3600", "Content-Encoding": "identity"}
    return Response(_plotly_script(), media_type="text/javascript", headers=headers)


SHELL = Path(__file__).with_name("shell.py")
ROUTES = [Route("/{base:path}irgeo-plotly.js", _plotly)]
