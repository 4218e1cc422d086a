"""Drawings in sight go before the rest of a rerun, and the page ends as it would without that."""

from playwright.sync_api import expect

from tests.browser.driving import nudge, parameters, settle, visit

# Without the limit on a hold, the machine's speed decides nothing, and a hold that fails to end hangs the page.
NO_LIMIT = """{
  const later = setTimeout;
  window.setTimeout = (work, delay, ...rest) => work.name === "release" && delay ? 0 : later(work, delay, ...rest);
}"""
NOTE_WHEN_DRAWN = """() => {
  const drawing = irgeoDrawings.get("phi"), { showAhead } = drawing;
  window.outdated = drawing.root.newest;
  drawing.showAhead = (data) => {
    window.whenDrawn = [location.search, document.querySelector("[data-testid=stMain]").textContent];
    showAhead(data);
  };
}"""
SHOWN = """() => JSON.stringify([
  ...[...document.querySelectorAll(".irgeo-chart")].slice(0, 2).map((plot) => [plot.data, plot.layout?.shapes]),
  ...[...document.querySelectorAll("h2, [data-testid=stCaptionContainer]")].map((node) => node.textContent),
])"""


def test_a_chart_goes_ahead_and_the_page_ends_the_same(page, server):
    page.add_init_script(NO_LIMIT)
    visit(page, f"{server}/geodesic")
    expect(page.locator(".st-key-ap .trace").first).to_be_attached()
    page.evaluate(NOTE_WHEN_DRAWN)
    nudge(page, "Position α")
    address, text = page.wait_for_function("() => window.whenDrawn").json_value()
    assert "alpha=0.55" in address
    assert "at α = 0.5." in text
    expect(page.get_by_text("at α = 0.55.")).to_be_visible()

    # This run ends in a warning, and never sends the awaited charts.
    words = page.get_by_role("textbox", name="your own words")
    words.fill("the")
    words.press("Enter")
    expect(page.locator(".st-key-phi")).to_have_count(0)
    words.fill("")
    words.press("Enter")
    expect(page.locator(".st-key-phi .trace").first).to_be_attached()

    for _ in range(4):  # each may interrupt the run before
        nudge(page, "Position α")
    nudge(page, "Position α", "End")
    expect(page.get_by_text("at α = 1.")).to_be_visible()
    settle(page)
    assert parameters(page)["alpha"] == "1"
    page.evaluate("() => irgeoDrawings.get('phi').showAhead(outdated)")
    shown = page.evaluate(SHOWN)

    page.reload()  # a first run has no drawings to send ahead
    page.wait_for_function(f"shown => ({SHOWN})() === shown", arg=shown)
