from playwright.sync_api import expect

from tests.browser.driving import parameters, settle, visit


def test_from_a_topic_on_the_map_to_one_of_its_documents(page, server):
    visit(page, f"{server}/topics?topic_seed=4")
    page.locator(".st-key-topic-map .point").nth(2).click(force=True)
    expect(page.get_by_role("heading", name="Topic 3 has")).to_be_visible()
    settle(page)
    page.locator("[class*=st-key-open-] button").first.click()
    expect(page.locator(".irgeo-document mark sub").filter(has_text="3").first).to_be_visible()
    assert parameters(page).items() >= {"topic": "3", "topic_seed": "4", "topic_view": "document"}.items()
