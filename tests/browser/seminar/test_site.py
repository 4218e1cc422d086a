"""The exported site, with no network."""

import ast
import re
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import irgeo_core as irgeo
from irgeo_core.teaching.lessons import LESSONS, PLACES
from irgeo_core.teaching.site.exporting import export_seminar
from irgeo_core.teaching.site.pages import file_of
from tests.helpers import HOSTILE, write_hostile

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True, "color_scheme": "dark"}
PROJECTOR = {"viewport": {"width": 1280, "height": 720}}
MOVED = "try_count=12&try_mu=5&try_veto=1&try_weight=2&try_theta=3&try_rarity=2&try_measure=harmonic&try_pull=1"
# The accessibility check is slow, and the other steps are made of the same parts as these.
AUDITED = {("points", 1), ("geodesic", 2), ("geodesic", 3), ("topics", 3), ("kernels", 4), ("fusion", 1)}
# Where each small task is done, as a distribution over the three corners.
GOALS = {
    ("points", 1): [0, 0.5, 0.5],
    ("metric", 2): [0.03, 0.94, 0.03],
    ("means", 2): [0.46, 0.33, 0.21],
    ("divergences", 2): [0.96, 0.02, 0.02],
    ("topics", 1): [0.2525, 0.2425, 0.505],
    ("kernels", 1): [0.05, 0.55, 0.4],
    ("fusion", 2): [0.01, 0.97, 0.02],
}


@pytest.fixture(scope="module")
def site(tmp_path_factory, teaching):
    folder = tmp_path_factory.mktemp("course") / "week 1"
    export_seminar(teaching, folder, "collection = irgeo.load('teaching')", "none")
    return folder


@pytest.fixture
def tab(browser):
    """Opens tabs that are offline, and fail the test if a script throws or anything but a page is asked for."""
    opened, faults = [], []

    def open_tab(**options):
        page = browser.new_page(**{"offline": True} | options)
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on(
            "request", lambda request: re.match(r"(data|blob):|.*\.html", request.url) or faults.append(request.url)
        )
        opened.append(page)
        return page

    yield open_tab
    for page in opened:
        page.close()
    assert faults == []


def result_of(code):
    *body, last = ast.parse(code).body
    names = {}
    exec(compile(ast.Module(body, []), "step", "exec"), names)
    return np.atleast_1d(eval(compile(ast.Expression(last.value), "step", "eval"), names))


def is_written(value, text):
    """Whether `text` has `value`, rounded to some decimals or as a percentage; or exactly, if it is whole."""
    for whole, decimals, percent in re.findall(r"(-?\d+)(?:\.(\d+))?(%?)", text.replace(",", "").replace("−", "-")):
        scale, slack = 100 if percent else 1, 0.55 * 10.0 ** -len(decimals) if decimals or percent else 0
        if abs(scale * value - float(f"{whole}.{decimals}0")) <= slack:
            return True
    return False


def serious(page):
    found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    grave = [each for each in found if each["impact"] in ("serious", "critical")]
    return [(each["id"], each["nodes"][0]["html"]) for each in grave]


def test_the_site_is_small_and_credits_its_text(site):
    assert sum(path.stat().st_size for path in site.iterdir()) < 30e6
    assert (site / "index.html").stat().st_size < 1e6
    assert all("model-labelled" in path.read_text("utf-8") for path in site.glob("*.html"))


def test_a_keyboard_walks_every_step_on_a_projector_and_each_steps_python_gives_its_numbers(tab, site):
    page = tab(**PROJECTOR)
    for place in PLACES:
        page.goto(f"{(site / file_of(place)).as_uri()}?{MOVED}")
        expect(page.locator(".shown > [aria-label]")).to_be_visible()
        assert page.locator(".answer").is_hidden()
        page.locator(".options button").first.press("Enter")
        expect(page.locator(".answer")).to_be_focused()
        text = " ".join(page.locator(".prose, .answer, .task, .extras p").all_text_contents())
        assert not re.search(r"NaN|undefined|[{}]|(?<!\w)…", text.replace("…”", "")), (place, text)
        for value in result_of(page.locator(".extras pre").text_content()):
            assert is_written(value, text), (place, value, text)
        assert page.locator(".slide").evaluate("slide => slide.getBoundingClientRect().bottom") <= 720, place
    assert serious(page) == []
    page.keyboard.press("PageDown")
    expect(page.locator("h1")).to_have_text("A gallery of real queries")
    assert serious(page) == []
    page.get_by_role("link", name="pythons", exact=True).press("Enter")
    expect(page.locator(".picture.sphere")).to_be_visible()
    expect(page.locator(".readout")).to_contain_text("AP")
    assert serious(page) == []


def middle(locator):
    box = locator.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def drag_of(page, place):
    """Where a finger starts and ends to do the task of a step."""
    page.locator(".shown .picture:visible").scroll_into_view_if_needed()
    if place == ("geodesic", 3):
        return middle(page.locator(".probe")), middle(page.locator(".mark[data-id='place:best']"))
    if place == ("dependence", 1):
        both, other = (page.locator(name).bounding_box() for name in (".cell-00", ".cell-01"))
        side = both["height"] + other["height"]
        return middle(page.locator(".grip")), np.array([other["x"], other["y"]]) + side * np.array([0.15, 0.2])
    box = page.locator(".patch").bounding_box()
    corners = np.array([[0, 1], [1, 1], [0.5, 0]]) * [box["width"], box["height"]] + [box["x"], box["y"]]
    return middle(page.locator(".grip")), GOALS[place] @ corners


def test_a_finger_does_every_step_and_task_on_a_phone(tab, site):
    page = tab(**PHONE)
    screen = page.context.new_cdp_session(page)
    page.goto((site / "index.html").as_uri())
    for name, number in PLACES:
        step = list(LESSONS[name].steps.values())[number - 1]
        expect(page.locator("h1")).to_have_text(step.heading)
        page.locator(".options .quiet").tap()
        expect(page.locator(".answer")).to_be_visible()
        if step.task:
            expect(page.locator(".task")).to_contain_text("Your turn")
            start, end = drag_of(page, (name, number))
            for kind, share in ("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1), ("touchEnd", None):
                touches = [] if share is None else [dict(zip("xy", start + share * (end - start), strict=True))]
                screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
            expect(page.locator(".task"), name).to_contain_text("Done", timeout=5000)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, step.heading
        if (name, number) in AUDITED:
            assert serious(page) == [], step.heading
        page.locator("[rel=next]").click()


def test_links_keys_and_reduced_motion_from_a_sub_path(tab, site):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=site.parent)) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        page = tab(offline=False, reduced_motion="reduce")
        try:
            address = f"http://127.0.0.1:{server.server_port}/week%201/index.html"
            page.goto(f"{address}?lesson=means&step=2&guess=b&try_weight=0.2&try_up=oops")
            expect(page.locator(".answer")).to_contain_text("Right: The geometric")
            page.get_by_role("slider").press("End")
            expect(page.locator(".answer > b")).to_have_text("The arithmetic.")
            page.get_by_role("slider").press("Home")
            page.keyboard.press("PageDown")
            page.get_by_role("button", name="Step", exact=True).press("Enter")
            page.locator(".grip").press("ArrowDown")
            page.wait_for_url(re.compile(r"means-3\.html\?try_weight=0\.2&try_move=1&try_start_up=5[0-7]"))
            assert page.locator(".answer").is_hidden()
        finally:
            server.shutdown()


@pytest.mark.filterwarnings("ignore:The site will hold text")
def test_a_collections_text_stays_text(tab, tmp_path):
    export_seminar(irgeo.load(write_hostile(tmp_path / "odd")), tmp_path / "site", "", "none")
    page = tab()
    for name, number in PLACES:
        if list(LESSONS[name].steps.values())[number - 1].study:
            page.goto(f"{(tmp_path / 'site' / file_of((name, number))).as_uri()}?guess=none")
            expect(page.locator(".answer:visible, .shown > .note:visible")).to_have_count(1)
            assert "NaN" not in page.locator(".slide").inner_text()
            assert page.locator(".slide script, .slide img").count() == 0
    assert HOSTILE[:25] in page.locator(".prose").inner_text()
    page.goto((tmp_path / "site" / "gallery.html").as_uri())
    assert HOSTILE in page.locator(".shelves").inner_text()
