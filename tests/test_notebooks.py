"""The notebooks run in one kernel, and so does each of their controls."""

import re

import nbformat
import pytest
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_notebook

from tests.encoders import minilm_folder
from tests.helpers import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
# A widget shows its callback's error and carries on, so errors are collected where IPython shows them.
WATCH = """
%xmode Plain
import traceback, ipywidgets
shell = get_ipython()
shell.errors, shell.widgets = [], []
ipywidgets.Widget.on_widget_constructed(shell.widgets.append)

def watch(show=shell.showtraceback, errors=shell.errors, last_error=traceback.format_exc):
    return lambda *arguments, **options: (errors.append(last_error()), show(*arguments, **options))

shell.showtraceback = watch()
"""
RESET = "%reset -f\nget_ipython().errors.clear()\nget_ipython().widgets.clear()"
MOVE_CONTROLS = """
import anywidget, ipywidgets
explorers = [each for each in get_ipython().widgets if isinstance(each, ipywidgets.interactive)]
assert explorers or any(isinstance(each, anywidget.AnyWidget) for each in get_ipython().widgets), "Nothing can move."
for control in (control for explorer in explorers for control in explorer.kwargs_widgets):
    if hasattr(control, "options"):
        control.index = len(control.options) - 1
    else:
        control.value = getattr(control, "max", type(control.value)(not control.value))
assert not get_ipython().errors, get_ipython().errors[0]
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Runs cells with fresh names, moves every control, and returns the cells' outputs."""
    client = NotebookClient(
        new_notebook(), timeout=120, resources={"metadata": {"path": tmp_path_factory.mktemp("nb")}}
    )
    # nbclient's stand-in for the Output widget writes to the socket on which it awaits a reply, and can then miss it.
    client.widget_registry = {}

    def execute(cells):
        client.nb.cells = cells
        for index, cell in enumerate(cells):
            client.execute_cell(cell, index)
        return [output for cell in cells for output in cell.get("outputs", [])]

    with client.setup_kernel():
        execute([new_code_cell(WATCH)])
        yield lambda cells: execute([new_code_cell(RESET), *cells, new_code_cell(MOVE_CONTROLS)])


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_draws(run, path):
    cells = nbformat.read(path, as_version=4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    assert not any(cell.get("outputs") for cell in cells)
    assert code.count('"teaching"') == 1
    assert not re.search(r"\._[a-z]|irgeo_ui", code)

    if "embeddings" in code:
        minilm_folder()  # a first download would draw its progress on standard error
    outputs = run(cells)
    assert not [output for output in outputs if output.get("name") == "stderr"]
    shown = [output.get("data", {}) for output in outputs]
    views = sum("irgeo-view" in each.get("text/html", "") for each in shown)
    assert views + sum("application/vnd.plotly.v1+json" in each for each in shown) >= 2
    assert views or path.stem.startswith("07")
    results = [output.data for output in outputs if output.output_type == "execute_result"]
    # No result of irgeo's is left to its bare repr.
    assert not [each for each in results if list(each) == ["text/plain"] and re.match(r"<|\w+\(", each["text/plain"])]


def test_an_error_in_a_callback_is_noticed(run):
    with pytest.raises(CellExecutionError, match="ZeroDivisionError"):
        run([new_code_cell("from ipywidgets import interact\ninteract(lambda x: 1 / (x - 3), x=(0, 3))")])
