"""Each page, opened by a deep link, answers a control. For two of them the server has had no visitor yet."""

from contextlib import nullcontext

import pytest
from playwright.sync_api import expect

from tests.browser.driving import choose, nudge, parameters, redraws, serve, visit

CASES = {
    "?repeats=5": (
        "Where is the centre", ".view .simplex .mark", lambda page: nudge(page, "Times that"), ("repeats", "8"),
    ),
    "playground?beta=2&means=power": (
        "Three words", ".view .simplex .mark", lambda page: nudge(page, "exponent"), ("beta", "4"),
    ),
    "feedback?query=3&docs=15": (
        "selection picks", ".view .sphere .dot", lambda page: nudge(page, "Feedback documents"), ("docs", "20"),
    ),
    "geodesic?query=7&alpha=0.3": (
        "at α = 0.3", "phi", lambda page: choose(page, "Query", "12: how can"), ("query", "12"),
    ),
    "inspector?query=2&right=rm3": (
        "The relevance model", "precision-recall", lambda page: choose(page, "Right ranker", "BM25"), ("right", "bm25"),
    ),
    "compare?ranker=ql&ranker=rm3": ("0.3301", "help-hurt", lambda page: nudge(page, "Smoothing μ"), ("mu", "300")),
}  # fmt: skip


FIRST_VISITS = ("feedback", "compare")  # one page that opens on a view, and one on a chart


@pytest.fixture(scope="module")
def cranfield(collections):
    with serve(collections / "cranfield") as address:
        yield address


@pytest.mark.parametrize("link", CASES)
def test_a_deep_link_opens_and_a_control_changes_the_result(page, collections, request, link):
    text, chart, act, (name, value) = CASES[link]
    is_first = link.startswith(FIRST_VISITS)
    with serve(collections / "cranfield") if is_first else nullcontext(request.getfixturevalue("cranfield")) as address:
        visit(page, f"{address}/{link}")
        expect(page.get_by_test_id("stMain")).to_contain_text(text)
        expect(page.get_by_test_id("stSidebar")).to_contain_text("1,400 documents")
        if chart.startswith(".view"):
            mark = page.locator(chart).first
            before = mark.get_attribute("transform")
            act(page)
            expect(mark).not_to_have_attribute("transform", before)
        else:
            with redraws(page, chart):
                act(page)
        assert parameters(page)[name] == value
