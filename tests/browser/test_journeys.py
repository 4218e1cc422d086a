import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.browser.driving import nudge, parameters, redraws, serve, settle, visit
from tests.helpers import HOSTILE, write_hostile


def documents(page):
    return [[float(value) for value in row.split("_")] for row in parameters(page)["points"].split("~")]


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, across, down):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(start[0] + across, start[1] + down, steps=4)
    page.mouse.up()


def until(page, holds):
    for _ in range(600):
        if "points" in parameters(page) and holds(documents(page)):
            return settle(page)
        page.wait_for_timeout(100)
    return pytest.fail(f"the documents stayed at {page.url}")


def test_the_triangle_by_pointer(page, server):
    visit(page, f"{server}/playground")
    with redraws(page, "playground-sphere"):
        drag(page, centre(page.locator(".document .body").first), 50, -80)
        until(page, lambda rows: rows[0][2] > 0.2)
    drag(page, centre(page.locator(".document .knob").nth(1)), 12, 0)
    until(page, lambda rows: rows[1][3] > 2)
    x, y = centre(page.locator(".ground"))
    page.mouse.click(x + 60, y + 60)
    until(page, lambda rows: len(rows) == 4)
    page.reload()
    expect(page.locator(".document")).to_have_count(4)


def test_the_triangle_by_keyboard(page, server):
    visit(page, f"{server}/playground")
    page.get_by_role("button", name="Add a document").press("Enter")
    until(page, lambda rows: len(rows) == 4)
    before = documents(page)[3]
    page.keyboard.press("Shift+ArrowUp")
    until(page, lambda rows: rows[3][2] > before[2] + 0.05)
    page.keyboard.press("+")
    until(page, lambda rows: rows[3][3] == 1.25)
    page.keyboard.press("Delete")
    until(page, lambda rows: len(rows) == 3)
    with page.expect_download() as download:
        page.get_by_role("button", name="Save as SVG").click()
    assert "mosquito" in ElementTree.parse(download.value.path()).getroot().itertext()


def test_from_map_to_a_query_to_a_document_and_back(page, server):
    visit(page, f"{server}/compare?ranker=ql&ranker=rm3&docs=5")
    bar = page.locator(".st-key-help-hurt .bars .point").last
    bar.scroll_into_view_if_needed()
    most_hurt = page.get_by_role("button", name=re.compile(r"Inspect query .*\(-")).inner_text().split()[2]
    page.mouse.move(*centre(bar))
    expect(page.locator(".st-key-help-hurt .hovertext")).to_contain_text(f"Query {most_hurt}")
    page.mouse.click(*centre(bar))
    expect(page.locator("h1")).to_have_text("One query, two rankings")
    settle(page)
    assert (parameters(page)["query"], parameters(page)["right"]) == (most_hurt, "rm3:docs=5")

    row = page.locator(".root .left button:not(.star)").nth(1)
    title = row.locator(".title").inner_text()
    row.click()
    expect(page.get_by_role("heading", name="scores as it does")).to_contain_text(title)
    expect(page.locator(".irgeo-document mark").first).to_be_visible()


def test_settings_follow_the_visitor_and_the_back_button_works(page, server):
    visit(page, f"{server}/feedback?query=4")
    with redraws(page, "exact-euclidean"):
        nudge(page, "Feedback documents")
    page.get_by_test_id("stSidebar").get_by_role("link", name="Geodesic").click()
    expect(page.locator("h1")).to_contain_text("From the arithmetic")
    assert parameters(page) == {"collection": "teaching", "query": "4", "docs": "15"}
    expect(page.get_by_test_id("stSidebar")).to_contain_text("model-written and model-labelled")
    page.get_by_text("All judged queries").click()
    expect(page.locator(".st-key-positions .js-plotly-plot")).to_be_visible()
    page.go_back()
    expect(page.locator(".st-key-phi .js-plotly-plot")).to_be_visible()
    page.go_back()
    expect(page.get_by_test_id("stMain")).to_contain_text("among 15 feedback documents")


def test_the_menu_and_the_directory_are_real_links(page, server):
    visit(page, f"{server}/?query=4")
    menu = page.get_by_role("navigation", name="menu")
    expect(menu.locator("[aria-current=page]")).to_have_text("Home")
    page.get_by_role("navigation", name="directory").get_by_role("link", name="Clusters").press("Enter")
    expect(menu.locator("[aria-current=page]")).to_have_text("Clusters")
    expect(page.locator("h1")).to_contain_text("which cluster")
    expect(page.locator("h1")).to_be_in_viewport()
    address = menu.get_by_role("link", name="Geodesic").evaluate("link => link.href")
    assert address == f"{server}/geodesic?collection=teaching&query=4"


def test_users_text_stays_text(page, tmp_path):
    with serve(write_hostile(tmp_path / "hostile")) as address:
        for link in ("feedback", "compare", "inspector?doc=<i>1</i>"):
            visit(page, f"{address}/{link}")
            main = page.get_by_test_id("stMain")
            expect(main.locator(".js-plotly-plot").first).to_be_visible()
            expect(main.locator("img, a[href*='a.png'], h2 .katex, h2 b, .irgeo-document b")).to_have_count(0)
        heading = page.get_by_role("heading", name="scores as it does").inner_text()
        assert HOSTILE in heading.replace("\u2060", "")
        expect(page.locator(".irgeo-document")).to_contain_text(HOSTILE)
