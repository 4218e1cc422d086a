"""A Sphinx extension that runs the notebooks, and keeps their pictures alive with no kernel and no network.

myst-nb can run notebooks too, but its widgets load their scripts from the internet. Here a Plotly figure uses the
manual's own copy of plotly.js, and a view is shown by the HTML that it offers to readers without a kernel.
"""

import tempfile
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from plotly.io import to_html
from plotly.offline import get_plotlyjs
from sphinx.application import Sphinx

_FIGURE = "application/vnd.plotly.v1+json"
_WIDGET = "application/vnd.jupyter.widget-view+json"
_CONTROLS = "<p><em>In a running notebook, controls here change the result.</em></p>"
_SETUP = "import plotly.io; plotly.io.renderers.default = 'plotly_mimetype'"


def _as_html(data: dict[str, Any]) -> str | None:
    if _FIGURE in data:
        figure = data[_FIGURE]
        height = figure["layout"].get("height", 450)
        return str(to_html(figure, include_plotlyjs=False, full_html=False, validate=False, default_height=height))
    if _WIDGET in data:
        return str(data.get("text/html", _CONTROLS))
    return None


def executed(source: str) -> str:
    """A notebook's JSON with its outputs, in which figures and views are plain HTML."""
    notebook = nbformat.reads(source, as_version=4)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(_SETUP))
    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(notebook, timeout=600, store_widget_state=False)
        # With no stand-in for the Output widget, what `interact` draws becomes the cell's own output.
        client.widget_registry = {}
        client.execute(cwd=folder)
    del notebook.cells[0]
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if shown := _as_html(output.get("data", {})):
                output.data = {"text/html": shown}
    return str(nbformat.writes(notebook))


def _run(app: Sphinx, page: str, source: list[str]) -> None:
    if app.config.run_notebooks and page.startswith("notebooks/"):
        source[0] = executed(source[0])


def _load_plotly(app: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: object) -> None:
    """The theme loads scripts at the end of a page, but a figure needs plotly.js before it."""
    if app.config.run_notebooks and page.startswith("notebooks/"):
        script = Path(app.outdir, "_static", "plotly.min.js")
        script.parent.mkdir(parents=True, exist_ok=True)
        script.write_text(get_plotlyjs(), "utf-8")
        context["body"] = f'<script src="../_static/{script.name}"></script>{context["body"]}'


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("run_notebooks", False, "env")
    app.connect("source-read", _run)
    app.connect("html-page-context", _load_plotly)
    return {"parallel_read_safe": True}
