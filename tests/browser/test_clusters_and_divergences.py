from playwright.sync_api import expect

from tests.browser.driving import choose, nudge, parameters, redraws, settle, visit
from tests.browser.test_journeys import centre, drag


def test_the_query_moves_and_two_measures_reach_the_inspector(page, server):
    visit(page, f"{server}/divergences")
    expect(page.get_by_role("button", name="Add a document")).to_be_hidden()
    with redraws(page, "gallery"):
        drag(page, centre(page.locator(".document .body")), 40, -120)
        page.wait_for_url("**query_point=*")
    assert float(parameters(page)["query_point"].split("_")[2]) > 0.3
    with redraws(page, "gallery"):
        page.keyboard.press("Shift+ArrowDown")
    choose(page, "Another measure", "Hellinger")
    expect(page.get_by_test_id("stMain")).to_contain_text("Hellinger: lower is better")
    settle(page)
    page.get_by_role("link", name="Inspect a real query").click()
    expect(page.locator("h1")).to_have_text("One query, two rankings")
    assert (parameters(page)["left"], parameters(page)["right"]) == ("lm:measure=kl", "lm:measure=hellinger")


def test_from_all_queries_to_one_querys_clusters_to_a_document(page, server):
    visit(page, f"{server}/clusters?scope=all&cluster_means=geometric")
    bar = page.locator(".st-key-help-hurt .bars .point").first
    bar.scroll_into_view_if_needed()
    page.mouse.move(*centre(bar))
    expect(page.locator(".st-key-help-hurt .hovertext")).to_contain_text("Query")
    page.mouse.click(*centre(bar))
    with redraws(page, "graph"):
        nudge(page, "Cluster size", "ArrowLeft")
    assert {"query", "cluster_size"} <= set(parameters(page))
    dot = page.locator(".st-key-graph .scatterlayer .trace").last.locator(".point").first
    dot.scroll_into_view_if_needed()
    page.mouse.move(*centre(dot))
    expect(page.locator(".st-key-graph .hovertext")).to_contain_text("Relevant")
    page.mouse.click(*centre(dot))
    expect(page.locator("h1")).to_have_text("One query, two rankings")
    assert parameters(page)["right"] == "cluster:mean=geometric,size=4"
    assert "doc" in parameters(page)
