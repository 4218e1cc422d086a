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


def test_a_typed_word_joins_the_table_in_its_usual_form(page, server):
    visit(page, f"{server}/dependence?chunks=collection&tested=red&tested=blood")
    box = page.get_by_role("combobox", name="Two to four words")
    with redraws(page, "cells"):
        box.fill("Oxygens")
        page.get_by_role("option", name="Oxygens").click()
    page.keyboard.press("Escape")  # an open menu hides the page from screen readers
    expect(page.get_by_role("heading", name="“red”, “blood”, “oxygen”")).to_be_visible()
