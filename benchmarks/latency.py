"""From moving a control to the redrawn chart, in Chromium, beside a bare Streamlit page."""

import statistics
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.rows import Row, show
from tests.browser.driving import CHROMIUM, FLAGS, free_port, running, serve, settle, visit

MOVES, STARTS = 14, 4
# Page: the slider to move, and the last chart on the first screen that it changes.
CASES = {
    "": ("Times that", "home-sphere"),
    "playground": ("exponent", "playground-sphere"),
    "feedback": ("Feedback documents", "exact-fisher"),
    "feedback?view=projection": ("Feedback documents", "projection-fisher"),
    "geodesic": ("Feedback documents", "ap"),
    "inspector": ("Smoothing μ", "rankings"),
    "clusters": ("Smoothing μ", "graph"),
    "dependence": ("Add to the top θ", "cells"),
}
WATCH = """key => {
    const find = (what) => document.querySelector(`.st-key-${key} ${what}`);
    const list = () => [...document.querySelectorAll(`.st-key-${key} *`)].find(node => node.shadowRoot)?.shadowRoot;
    const data = () => JSON.stringify(find(".js-plotly-plot")?.data) ?? list()?.querySelector(".root").textContent;
    const before = data();
    window.redrawn = new Promise((done, fail) => addEventListener("keydown", () => {
        setTimeout(fail, 30000, "the chart did not change");
        const start = performance.now();
        const look = () => (data() ?? before) === before
            ? setTimeout(look, 4) : requestAnimationFrame(() => done(performance.now() - start));
        look();
    }, {once: true, capture: true}));
}"""


@contextmanager
def tab() -> Iterator[Page]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield browser.new_page(viewport={"width": 1280, "height": 900})


def bare_server() -> AbstractContextManager[str]:
    port, script = free_port(), Path(__file__).with_name("bare_page.py")
    flags = [f"--server.port={port}", "--server.headless=true", "--server.address=127.0.0.1"]
    return running([sys.executable, "-m", "streamlit", "run", str(script), *flags], port)


def median_latency(page: Page, address: str, slider: str, chart: str) -> float:
    """In seconds."""
    visit(page, address)
    page.locator(f".st-key-{chart} :is(.js-plotly-plot, .root)").scroll_into_view_if_needed()
    times = []
    for move in range(MOVES):
        time.sleep(0.7)
        page.evaluate(WATCH, chart)
        page.get_by_role("slider", name=slider).first.press("ArrowLeft" if move % 2 else "ArrowRight")
        times.append(page.evaluate("window.redrawn") / 1000)
        settle(page)
    return statistics.median(times[2:])


def first_figure(page: Page, server: AbstractContextManager[str]) -> float:
    """The seconds from starting a server to its first drawn figure."""
    page.goto("about:blank")
    start = time.perf_counter()
    with server as address:
        page.goto(address, wait_until="commit")
        page.wait_for_function("() => document.querySelector('.js-plotly-plot .trace')", polling=20)
        return time.perf_counter() - start


def rows() -> Iterator[Row]:
    peer = "a page of one slider and one chart"
    with tab() as page:
        starts = [(first_figure(page, bare_server()), first_figure(page, serve())) for _ in range(STARTS)][1:]
        yield Row(
            "From `irgeo app` to the first figure", peer, *map(statistics.median, zip(*starts, strict=True)), 1 / 1.5
        )
        with bare_server() as bare, serve("cranfield") as app:
            baseline = median_latency(page, bare, "Power", "bare")
            for link, case in CASES.items():
                yield Row(
                    f"A control on `/{link}`", peer, baseline, median_latency(page, f"{app}/{link}", *case), 1 / 2
                )


if __name__ == "__main__":
    show(rows())
