import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driving import CHROMIUM, FLAGS, PATIENCE, serve
from tests.helpers import missing


@pytest.fixture(scope="module")
def browser():
    """For one module only: while Playwright runs, its event loop keeps other tests from starting theirs."""
    if not CHROMIUM:
        missing("Chromium: put it on PATH, or set IRGEO_TEST_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)


@pytest.fixture
def page(browser):
    """A tab that fails the test if a script throws, a dialog opens, or a request is meant for another machine."""
    tab, faults = browser.new_page(viewport={"width": 1280, "height": 1000}), []
    tab.set_default_timeout(PATIENCE)
    local = ("http://127.0.0.1:", "data:", "blob:", "file:")
    tab.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
    tab.on("pageerror", lambda error: faults.append(error.message))
    tab.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    yield tab
    tab.close()
    assert faults == []


@pytest.fixture(scope="session")
def server():
    """One server on the teaching collection, for the tests that need no fresh one."""
    with serve() as address:
        yield address
