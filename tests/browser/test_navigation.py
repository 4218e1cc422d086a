"""The menu stands on nothing that Streamlit may rename."""

from playwright.sync_api import expect

from tests.browser.driving import visit

STRIP_TEST_IDS = """() => {
  const strip = () => document.querySelectorAll("[data-testid]").forEach((node) => node.removeAttribute("data-testid"));
  new MutationObserver(strip).observe(document, { subtree: true, childList: true, attributeFilter: ["data-testid"] });
  strip();
}"""


def test_links_work_without_any_test_id(page, server):
    page.set_viewport_size({"width": 1280, "height": 600})
    visit(page, server)
    page.evaluate(STRIP_TEST_IDS)
    page.get_by_role("navigation", name="directory").get_by_role("link", name="Clusters").click()
    expect(page).to_have_title("Clusters · irgeo")
    expect(page.get_by_role("heading", level=1)).to_be_in_viewport()
    page.get_by_role("navigation", name="menu").get_by_role("link", name="Compare").click()
    expect(page).to_have_title("Compare · irgeo")
    assert page.locator("[data-testid]").count() == 0


def test_on_a_phone_the_sidebar_makes_way_for_the_chosen_page(page, server):
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, server)
    page.get_by_test_id("stExpandSidebarButton").click()
    link = page.get_by_role("navigation", name="menu").get_by_role("link", name="Clusters")
    link.click()
    expect(page).to_have_title("Clusters · irgeo")
    expect(page.get_by_test_id("stSidebar")).not_to_be_in_viewport(ratio=0.1)
