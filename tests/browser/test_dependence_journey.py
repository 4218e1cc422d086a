from playwright.sync_api import expect

from tests.browser.driving import nudge, parameters, redraws, settle, visit


def test_from_a_clique_to_its_table_and_along_theta(page, server):
    visit(page, f"{server}/dependence?dependence=graph&chunks=collection")
    expect(page.locator(".st-key-graph .js-plotly-plot")).to_be_visible()
    clique = page.locator(".st-key-clique-0 button").first
    words = clique.inner_text().split()
    clique.click()
    expect(page.get_by_role("heading", name=f"“{words[0]}”, “{words[1]}”")).to_be_visible()
    settle(page)
    with redraws(page, "cells"):
        nudge(page, "Add to the top θ")
    assert parameters(page)["theta_shift"] == "0.5"
    assert parameters(page)["tested"] == words[-1]
