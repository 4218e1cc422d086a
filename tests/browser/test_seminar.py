from playwright.sync_api import expect

from tests.browser.driving import parameters, redraws, settle, visit


def test_a_lecturer_plays_a_step_reveals_it_and_opens_the_page(page, server):
    def button(name):
        return page.get_by_role("button", name=name, exact=True)

    page.set_viewport_size({"width": 1280, "height": 720})
    visit(page, f"{server}/seminar?lesson=geodesic&step=2&query=6&present=true")
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    caption = page.locator(".irgeo-player output")
    expect(caption).to_contain_text("α = 0.00")
    with redraws(page, "geodesic-2"):
        button("Step").click()
    expect(caption).to_contain_text("α = 0.05")
    button("Play").click()
    expect(caption).to_contain_text("α = 1.00")
    with redraws(page, "geodesic-2"):
        button("Reset").click()
    expect(caption).to_contain_text("α = 0.00")

    button("“beaver”").click()
    expect(page.locator(".st-key-question")).to_contain_text("Right: “beaver”")
    settle(page)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight") <= 720

    page.keyboard.press("PageDown")
    page.get_by_role("link", name="Explore this on the Geodesic page").click()
    expect(caption).to_contain_text("α = 0.50")
    assert parameters(page).items() >= {"query": "6", "present": "true"}.items()
    page.get_by_role("button", name="Exit").click()
    expect(page.get_by_test_id("stSidebar")).to_be_visible()
