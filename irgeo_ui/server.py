"""The web application: the shell, and Plotly's script from its Python package, so that no network is needed."""

from importlib.resources import files
from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse
from starlette.routing import Route


def _plotly(_request: Request) -> FileResponse:
    script = str(files("plotly") / "package_data" / "plotly.min.js")
    return FileResponse(script, media_type="text/javascript", headers={"Cache-Control": "max-age=3600"})


SHELL = Path(__file__).with_name("shell.py")
ROUTES = [Route("/{base:path}irgeo-plotly.js", _plotly)]
