from playwright.sync_api import expect

from tests.browser.driving import parameters, settle, visit


def test_a_lecturer_plays_a_step_reveals_it_and_opens_the_page(page, server):
    def button(name):
        return page.get_by_role("button", name=name, exact=True)

    page.set_viewport_size({"width": 1280, "height": 720})
    visit(page, f"{server}/seminar?lesson=geodesic&step=2&present=true")
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    page.locator(".control select").select_option("6")
    button("“beaver”").click()
    expect(page.locator(".answer")).to_contain_text("Right: “beaver”")
    page.wait_for_url("**try_walk=1*")
    settle(page)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight") <= 720

    page.keyboard.press("PageDown")
    expect(page.locator(".prose")).to_contain_text("On the path for “river bank erosion”")
    page.get_by_role("link", name="Explore this on the Geodesic page").click()
    expect(page.locator(".readout")).to_be_visible()
    assert parameters(page).items() >= {"query": "6", "present": "true"}.items()
    page.get_by_role("button", name="Exit").click()
    expect(page.get_by_test_id("stSidebar")).to_be_visible()


def test_on_a_phone_back_and_next_share_a_line_with_the_steps(page, server):
    page.set_viewport_size({"width": 390, "height": 844})
    visit(page, f"{server}/seminar?lesson=metric")
    expect(page.locator(".grip")).to_be_visible()
    tops = [page.locator(f".st-key-lesson-bar > :nth-child({at})").bounding_box()["y"] for at in (2, 3, 4)]
    assert max(tops) - min(tops) < 12
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= 390
