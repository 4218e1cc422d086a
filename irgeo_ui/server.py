"""The web application: the shell, and Plotly's script from its Python package, so that no network is needed."""

from importlib.resources import files
from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse
from starlette.routing import Route


def _plotly(_request: Request) -> FileResponse:
    """Sent as it is: compressing it would stall every visitor for a third of a second."""
    script = str(files("plotly") / "package_data" / "plotly.min.js")
    headers = {"Cache-Control": "max-age=3600", "Content-Encoding": "identity"}
    return FileResponse(script, media_type="text/javascript", headers=headers)


SHELL = Path(__file__).with_name("shell.py")
ROUTES = [Route("/{base:path}irgeo-plotly.js", _plotly)]
