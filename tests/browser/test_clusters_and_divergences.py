from playwright.sync_api import expect

from tests.browser.driving import parameters, redraws, visit
from tests.browser.views.looking import centre, drag


def click_point(page, chart, point, label):
    point = page.locator(f".st-key-{chart} {point}").first
    point.scroll_into_view_if_needed()
    page.mouse.move(*centre(point))
    expect(page.locator(f".st-key-{chart} .hovertext")).to_contain_text(label)
    page.mouse.click(*centre(point))


def test_what_needs_a_mouse_on_both_pages(page, server):
    """One visit serves both, since loading the app is most of the cost."""
    visit(page, f"{server}/clusters?scope=all&cluster_means=geometric&cluster_top=10")
    click_point(page, "help-hurt", ".bars .point", "Query")
    click_point(page, "graph", ".scatterlayer .trace:last-child .point", "Relevant")
    page.wait_for_url("**doc=*")
    assert parameters(page)["right"] == "cluster:mean=geometric,top=10"

    page.get_by_role("link", name="Divergences").click()
    with redraws(page, "gallery"):
        drag(page, centre(page.locator(".document .body")), 40, -120)
        page.wait_for_url("**query_point=*")
    assert float(parameters(page)["query_point"].split("_")[2]) > 0.3
    expect(page.get_by_role("button", name="Add a document")).to_be_hidden()
    page.get_by_role("link", name="Inspect a real query").click()
    page.wait_for_url("**/inspector*")
    assert (parameters(page)["left"], parameters(page)["right"]) == ("lm:measure=kl", "lm:measure=arithmetic")
