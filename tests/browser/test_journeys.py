import re

from playwright.sync_api import expect

from tests.browser.driving import nudge, parameters, serve, settle, visit
from tests.browser.views.looking import centre
from tests.helpers import HOSTILE, write_hostile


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

    row = page.locator(".view .left .open").nth(1)
    title = row.locator(".title").inner_text()
    row.click()
    expect(page.locator(".card h3")).to_have_text(title)
    expect(page.locator(".card mark").first).to_be_visible()


def test_settings_follow_the_visitor_and_the_back_button_works(page, server):
    visit(page, f"{server}/feedback?query=4")
    nudge(page, "Feedback documents")
    expect(page.locator(".view .sphere .dot")).to_have_count(15)
    page.get_by_test_id("stSidebar").get_by_role("link", name="Geodesic").click()
    expect(page.locator("h1")).to_contain_text("From the arithmetic")
    assert parameters(page) == {"collection": "teaching", "query": "4", "docs": "15"}
    expect(page.get_by_test_id("stSidebar")).to_contain_text("model-written and model-labelled")
    page.get_by_text("All judged queries").click()
    expect(page.locator(".st-key-positions .js-plotly-plot")).to_be_visible()
    page.go_back()
    expect(page.locator(".st-key-phi .js-plotly-plot")).to_be_visible()
    page.go_back()
    expect(page.locator(".view .sphere .dot")).to_have_count(15)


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
        for link in ("feedback?pick=doc:<i>1</i>", "geodesic", "compare", "inspector?doc=<i>1</i>"):
            visit(page, f"{address}/{link}")
            main = page.get_by_test_id("stMain")
            expect(main.locator(".js-plotly-plot").first).to_be_visible()
            expect(main.locator("img, a[href*='a.png'], h2 .katex, h2 b, .title *, .text b")).to_have_count(0)
        expect(page.locator(".card h3")).to_have_text(HOSTILE)
        expect(page.locator(".card .text")).to_contain_text(HOSTILE)
