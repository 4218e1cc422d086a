"""From moving a control to the redrawn chart, in Chromium, beside a bare Streamlit page.

To time some pages alone, name them: `python -m benchmarks.latency clusters information`.
"""

import os
import statistics
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

import numpy as np
from playwright.sync_api import Page, sync_playwright

from benchmarks.rows import Row, show
from tests.browser.driving import CHROMIUM, FLAGS, free_port, running, serve, settle, visit

MOVES, STARTS = 10, 6
# Each page, and the slider to move there.
CASES = {
    "": "Times that",
    "playground": "exponent",
    "feedback": "Feedback documents",
    "geodesic": "Feedback documents",
    "inspector": "Smoothing μ",
    "clusters": "Smoothing μ",
    "divergences?lm_right=power": "Power's β",
    "information": "Seed",
    "dependence": "Add to the top θ",
}
_WATCH = Path(__file__).with_name("redraws.js").read_text("utf-8")
_FIRST_FIGURE = """() => {
  const inView = (node) => node.shadowRoot?.querySelector(".irgeo-view")?.shadowRoot?.querySelector("svg, canvas");
  const chart = document.querySelector(".js-plotly-plot .trace");
  return (chart || [...document.querySelectorAll("div")].some(inView)) && Date.now();
}"""
PEER = "a page of one slider and one chart"


@contextmanager
def tabs() -> Iterator[tuple[Page, Page]]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        one, other = (browser.new_page(viewport={"width": 1280, "height": 900}) for _ in range(2))
        yield one, other


def bare_server() -> AbstractContextManager[str]:
    port, script = free_port(), Path(__file__).with_name("bare_page.py")
    flags = [f"--server.port={port}", "--server.headless=true", "--server.address=127.0.0.1"]
    return running([sys.executable, "-m", "streamlit", "run", str(script), *flags], port)


def move(page: Page, label: str, key: str) -> list[float]:
    """The seconds until each drawing in sight has changed, in order."""
    slider = page.get_by_role("slider", name=label).first
    slider.focus()
    page.evaluate(_WATCH)
    slider.press(key)
    page.wait_for_function("() => redraws.size", polling=200)
    time.sleep(0.5)
    settle(page)
    time.sleep(0.3)
    times = page.evaluate("() => (clearTimeout(window.watching), [...redraws.values()])")
    return sorted(milliseconds / 1000 for milliseconds in times)


def control(bare: Page, page: Page, address: str, label: str, work: str) -> Row:
    """The two pages take turns, so that a change in the machine's speed reaches both."""
    visit(page, address)
    page.get_by_role("slider", name=label).first.evaluate("node => node.scrollIntoView({block: 'center'})")
    time.sleep(2)
    keys = ("ArrowRight", "ArrowLeft") * (MOVES // 2)
    turns = [(move(bare, "Power", key), move(page, label, key), page.evaluate("rewritten")) for key in keys]
    # Later moves go between two values, whose results the server has kept. Only the first move computes one.
    first, turns = turns[0][1][-1], turns[2:]
    peer, last, text = np.median([(peer[0], own[-1], text / 1000) for peer, own, text in turns], axis=0)
    note = f"{len(turns[-1][1])} in sight; a new value takes {first / peer:.1f}×"
    if text > last:
        note += f"; the page's text takes {text / peer:.1f}×"
    return Row(work, PEER, peer, last, note)


def first_figure(page: Page, server: AbstractContextManager[str]) -> float:
    """The seconds from starting a server to the frame that shows its first figure, by the page's own clock."""
    page.goto("about:blank")
    start = time.time()
    with server as address:
        page.goto(address, wait_until="commit")
        return page.wait_for_function(_FIRST_FIGURE, polling="raf").json_value() / 1000 - start


def start() -> Row:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # with it, a second start would compile every module again
    with tabs() as (page, _):
        starts = [(first_figure(page, bare_server()), first_figure(page, serve())) for _ in range(STARTS)][1:]
    peer, own = map(statistics.median, zip(*starts, strict=True))
    return Row("From `irgeo app` to the first figure", PEER, peer, own)


def controls(links: Iterable[str] = CASES) -> Iterator[Row]:
    with tabs() as (bare, page), bare_server() as bare_address, serve("cranfield") as address:
        bare.goto(bare_address)
        settle(bare)
        for link in links:
            yield control(bare, page, f"{address}/{link}", CASES[link], f"A control on `/{link}`")


def rows() -> Iterator[Row]:
    yield start()
    yield from controls()


if __name__ == "__main__":
    show(controls(sys.argv[1:]) if sys.argv[1:] else rows())
