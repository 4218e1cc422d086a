"""From moving a control to the redrawn chart, in Chromium, beside a bare Streamlit page.

python -m benchmarks.latency COLLECTION
"""

import statistics
import sys
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from tests.browser.driving import CHROMIUM, FLAGS, free_port, running, serve, settle, visit

MOVES = 12
# Page, the slider to move, and the last chart on the first screen that it changes.
CASES = [
    ("", "Times that", "home-sphere"),
    ("playground", "exponent", "playground-sphere"),
    ("feedback", "Feedback documents", "exact-fisher"),
    ("feedback?view=projection", "Feedback documents", "projection-fisher"),
    ("geodesic", "Feedback documents", "ap"),
    ("inspector", "Smoothing μ", "rankings"),
]
WATCH = """key => {
    const find = (what) => document.querySelector(`.st-key-${key} ${what}`);
    const list = () => [...document.querySelectorAll(`.st-key-${key} *`)].find(node => node.shadowRoot)?.shadowRoot;
    const data = () => JSON.stringify(find(".js-plotly-plot")?.data) ?? list()?.querySelector(".root").textContent;
    const before = data();
    window.redrawn = new Promise(done => addEventListener("keydown", () => {
        const start = performance.now();
        const look = () => (data() ?? before) === before
            ? setTimeout(look, 4) : requestAnimationFrame(() => done(performance.now() - start));
        look();
    }, {once: true, capture: true}));
}"""


def median_latency(page: Page, address: str, slider: str, chart: str) -> float:
    visit(page, address)
    page.locator(f".st-key-{chart} :is(.js-plotly-plot, .root)").wait_for()
    times = []
    for move in range(MOVES):
        time.sleep(0.7)
        page.evaluate(WATCH, chart)
        page.get_by_role("slider", name=slider).first.press("ArrowLeft" if move % 2 else "ArrowRight")
        times.append(page.evaluate("window.redrawn"))
        settle(page)
    return statistics.median(times[2:])


def main(collection: str) -> None:
    port = free_port()
    bare = [sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("bare_page.py"))]
    bare += [f"--server.port={port}", "--server.headless=true", "--server.address=127.0.0.1"]
    with sync_playwright() as playwright, running(bare, port) as peer, serve(collection) as app:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        baseline = median_latency(page, peer, "Power", "bare")
        print(f"{'bare page':<28}{baseline:6.0f} ms")
        for link, slider, chart in CASES:
            latency = median_latency(page, f"{app}/{link}", slider, chart)
            print(f"{'/' + link:<28}{latency:6.0f} ms {latency / baseline:5.1f} times")


if __name__ == "__main__":
    main(sys.argv[1])
