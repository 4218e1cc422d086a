"""Starting servers, and driving them in Chromium."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import TimeoutError as PlaywrightTimeoutError
from playwright.sync_api import expect

IRGEO = [str(Path(sys.executable).with_name("irgeo"))]
CHROMIUM = os.environ.get("IRGEO_TEST_CHROMIUM") or next(
    filter(None, map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"))), None
)
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu-compositing",  # without a real GPU, it costs more than it saves
    "--disable-sync",
    "--enable-unsafe-swiftshader",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
PATIENCE = 60_000
expect.set_options(timeout=PATIENCE)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def running(command, port, ready="_stcore/health", **options):
    """The address of a server that has started and has had no visitor yet."""
    address = f"http://127.0.0.1:{port}"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **options)
        try:
            for _ in range(900):
                try:
                    direct.open(f"{address}/{ready}", timeout=5).close()
                    break
                except OSError:
                    assert process.poll() is None, "the server stopped"
                    time.sleep(0.1)
            yield address
        finally:
            process.kill()
            process.wait()
            log.seek(0)
            print(log.read().decode(errors="replace"))


def serve(*arguments, irgeo=IRGEO, **options):
    port = free_port()
    return running([*irgeo, "app", *map(str, arguments), "--port", str(port), "--no-browser"], port, **options)


def settle(page):
    """Wait for the script's end, and check that it raised nothing."""
    expect(page.locator("[data-test-script-state=notRunning] h1")).to_be_visible()
    assert page.get_by_test_id("stException").all_inner_texts() == []


def visit(page, address):
    """Also waits for the style sheet, which can arrive after the page and move it."""
    page.goto(address)
    settle(page)
    page.wait_for_function("() => [...document.querySelectorAll('style')].some(s => s.textContent.includes('.irgeo-'))")


def parameters(page):
    return {name: values[-1] for name, values in parse_qs(urlsplit(page.url).query).items()}


def _drawn(key):
    return f"JSON.stringify(document.querySelector('.st-key-{key} .js-plotly-plot')?.data?.map(t => [t.x, t.y, t.z]))"


@contextmanager
def redraws(page, key):
    """Checks that what happens inside changes the numbers in the chart `key`."""
    before = page.wait_for_function(f"() => {_drawn(key)}").json_value()
    yield
    page.wait_for_function(f"before => ({_drawn(key)} ?? before) !== before", arg=before)
    settle(page)


def nudge(page, label, key="ArrowRight"):
    page.get_by_role("slider", name=label).first.press(key)


def choose(page, label, option):
    """A menu closes if the page moves under it, as when an expander is still opening. It is then opened again."""
    box, wanted = page.get_by_role("combobox", name=label).first, page.get_by_role("option", name=option).first
    for attempts_left in reversed(range(6)):
        box.click()
        box.fill(option)
        try:
            return wanted.click(timeout=PATIENCE / 12)
        except PlaywrightTimeoutError:
            if not attempts_left:
                raise
            box.blur()
    return None
