"""The same interactions in a file, in the app and in JupyterLab."""

import json
import os
import re
import sys
from contextlib import contextmanager

import nbformat
import pytest
from playwright.sync_api import expect

import irgeo_core as irgeo
from tests.browser.driving import free_port, parameters, running, visit
from tests.browser.views import interactions
from tests.browser.views.interactions import QID, SPEC
from tests.browser.views.looking import centre, drag
from tests.helpers import HOSTILE, write_hostile


def stays_text(view):
    view.locator(".documents [data-id='doc:<i>1</i>'] .open").click()
    expect(view.locator(".card h3")).to_contain_text(HOSTILE)
    expect(view.locator(".card .text")).to_contain_text(HOSTILE)
    expect(view.locator("script, img, .title *, .text b, mjx-container")).to_have_count(0)


def test_in_files(page, teaching, tmp_path):
    def opened(view):
        page.goto(view.save(tmp_path / f"{id(view)}.html").as_uri())
        return page.locator(".view")

    query = teaching.query(QID)
    page.context.set_offline(True)
    interactions.explore(opened(irgeo.views.explorer(teaching, query, SPEC)), teaching, is_live=False)
    interactions.probe(opened(irgeo.views.geodesic(teaching, query, SPEC)), teaching, is_live=False)
    interactions.inspect(opened(irgeo.views.inspector(teaching, query, "ql", "grm:docs=5")), teaching)
    interactions.play(opened(irgeo.views.playground()))
    hostile = irgeo.load(write_hostile(tmp_path / "hostile"))
    stays_text(opened(irgeo.views.explorer(hostile, hostile.query("<q>"))))
    expect(page.locator("h1")).to_contain_text(HOSTILE)


def in_app(page, server, link):
    visit(page, f"{server}/{link}")
    return page.locator(".view").first


def test_the_explorer_in_the_app_keeps_its_state_in_the_link(page, server, teaching):
    docnos = interactions.explore(in_app(page, server, f"feedback?query={QID}&docs=5"), teaching, is_live=True)
    expect(page).to_have_url(re.compile("pick="))
    assert (parameters(page)["pick"], parameters(page)["out"]) == (f"doc:{docnos[1]}", docnos[4])
    page.reload()
    view = page.locator(".view")
    interactions.shows_feedback(view, teaching, "feedback:docs=4,weighting=equal")
    expect(view.locator(".card .text")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save this query").click()
    page.set_content(download.value.path().read_text("utf-8"))
    interactions.shows_feedback(page.locator(".view").first, teaching, "feedback:docs=4,weighting=equal")


def test_pointing_turning_bending_and_dragging_make_no_round_trip(page, server):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    view = in_app(page, server, f"feedback?query={QID}")
    view.locator(".simplex .dot .body").last.hover()
    sent.clear()
    interactions.turn_and_bend(view)

    def is_silent():
        page.wait_for_timeout(400)
        assert sent == []

    drag(page, centre(view.get_by_role("slider", name="Weight of document 2")), 20, 0, is_silent)
    expect(page).to_have_url(re.compile("weigh="))
    assert sent


def test_the_terrains_in_the_app(page, server, teaching):
    view = in_app(page, server, "geodesic?scope=all&docs=5")
    expected = irgeo.evaluate(teaching, irgeo.ranker(teaching, SPEC).run())["AP"].mean()
    expect(view.locator(".label[data-id='place:AM']")).to_have_text(f"AM {expected:.3f}")
    view.locator(f"[data-id='query:{QID}']").press("Enter")
    expect(page.locator(".view .probed")).to_be_visible()
    assert parameters(page) == {"collection": "teaching", "docs": "5", "query": QID}
    interactions.probe(page.locator(".view"), teaching, is_live=True)


def test_the_inspector_and_the_playground_in_the_app(page, server, teaching):
    docno = interactions.inspect(in_app(page, server, f"inspector?query={QID}&docs=5"), teaching)
    expect(page.get_by_text("Use my marks as feedback (1)")).to_be_visible()
    assert parameters(page)["doc"] == docno and "marked" not in parameters(page)
    interactions.play(in_app(page, server, "playground"))
    expect(page).to_have_url(re.compile("pick=.*pick="))
    page.reload()
    expect(page.locator(".view").first.locator(".simplex .dot")).to_have_count(4)


@contextmanager
def jupyterlab(folder):
    settings = {
        "notebook-extension/tracker": {"windowingMode": "none"},
        "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    }
    config = folder / "CONFIG/labconfig/page_config.json"
    config.parent.mkdir(parents=True)
    config.write_text(json.dumps({"buildAvailable": False, "buildCheck": False}))
    for name, values in settings.items():
        path = folder / f"settings/@jupyterlab/{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(values))
    own = {f"JUPYTER_{name}_DIR": str(folder / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    own |= {"JUPYTERLAB_SETTINGS_DIR": str(folder / "settings"), "JUPYTERLAB_WORKSPACES_DIR": str(folder / "spaces")}
    port = free_port()
    options = "--no-browser --allow-root --ip=127.0.0.1 --IdentityProvider.token=irgeo --expose-app-in-browser"
    command = [sys.executable, "-m", "jupyterlab", f"--port={port}", "--LabApp.extension_manager=readonly"]
    command += ["--LanguageServerManager.autodetect=False", "--ServerApp.log_level=WARN"]
    with running([*command, *options.split()], port, ready="api", cwd=folder, env=os.environ | own) as address:
        yield address


@pytest.mark.thorough
def test_in_a_notebook_whose_python_hears_the_picture(page, teaching, tmp_path):
    cells = [
        f"import irgeo_core as irgeo\nc = irgeo.load('teaching')\nq = c.query({QID!r})",
        f"(explorer := irgeo.views.explorer(c, q, {SPEC!r}))",
        f"irgeo.views.geodesic(c, q, {SPEC!r})",
        "(inspector := irgeo.views.inspector(c, q, 'ql', 'grm:docs=5'))",
        "(playground := irgeo.views.playground())",
        "hostile = irgeo.load('hostile')\nirgeo.views.explorer(hostile, hostile.query('<q>'))",
        "print(explorer.selection, explorer.weights.tolist(), inspector.selection, len(playground.points))",
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    book = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)], metadata=kernel)
    nbformat.write(book, tmp_path / "views.ipynb")
    write_hostile(tmp_path / "hostile")
    with jupyterlab(tmp_path) as address:
        page.goto(f"{address}/doc/tree/views.ipynb?token=irgeo")
        page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'")
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        views = page.locator(".view")
        expect(views).to_have_count(5)
        docnos = interactions.explore(views.nth(0), teaching, is_live=True)
        interactions.probe(views.nth(1), teaching, is_live=True)
        docno = interactions.inspect(views.nth(2), teaching)
        interactions.play(views.nth(3))
        stays_text(views.nth(4))
        page.locator(".jp-Cell .cm-content").last.press("Control+Enter")
        heard = f"{[docnos[1]]} [0.25, 0.25, 0.25, 0.25, 0.0] {[docno]} 4"
        expect(page.locator(".jp-OutputArea-output").last).to_have_text(heard)
        page.evaluate("jupyterapp.serviceManager.kernels.shutdownAll()")
        page.close()  # before its server goes, or JupyterLab would report that
