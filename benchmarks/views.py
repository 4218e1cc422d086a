"""A terrain beside its retrievals run one by one, and the views' frames in Chromium beside an idle page's."""

import statistics
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import sync_playwright

import irgeo_core as irgeo
from benchmarks.rows import Row, best_time, show
from irgeo_core.studies.retrievals import retrieve
from tests.browser.driving import CHROMIUM, FLAGS

QUERIES = ("1", "23", "55", "106", "200")


def terrain_row(collection: irgeo.Collection) -> Row:
    """The peer has its ranker and its feedback documents ready. `terrain` makes those too, and finds the means."""
    lands = [irgeo.terrain(collection, collection.query(qid)) for qid in QUERIES]

    def one_by_one() -> None:
        for land in lands:
            ranker, feedback = land.ground.ranker, land.ground.feedback
            for x, y in land.table[["x", "y"]].to_numpy():
                retrieve(ranker, feedback.query, ranker.expand(feedback, land.surface.points(x, y)))

    peer = best_time(one_by_one)
    own = best_time(lambda: [irgeo.terrain(collection, collection.query(qid)) for qid in QUERIES])
    return Row("A terrain of 25 × 25, Cranfield", "its 625 retrievals, one by one", peer / len(lands), own / len(lands))


def frame_rows(collection: irgeo.Collection) -> Iterator[Row]:
    query, spec = collection.query("1"), "feedback:docs=100"
    actions = {
        irgeo.views.explorer(collection, query, spec): ("pointing", "turning", "bending", "walking", "weighing"),
        irgeo.views.geodesic(collection, query, spec): ("probing",),
    }
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=[*FLAGS, "--disable-gpu"])
        for view, names in actions.items():
            page = browser.new_page(viewport={"width": 1280, "height": 720})
            page.set_content(view.page(view.state))
            page.add_script_tag(path=Path(__file__).with_name("frames.js"))
            page.locator(".mark").first.wait_for()
            times = {
                name: page.locator(".view").evaluate("(root, name) => frameTimes(root, name)", name)
                for name in ("nothing", *names)
            }
            idle = statistics.mean(times["nothing"]) / 1000
            for name in names:
                frame = statistics.mean(times[name]) / 1000
                yield Row(
                    f"A frame while {name}, 100 documents", "an idle frame", idle, frame, f"{1 / frame:.0f} a second"
                )
            page.close()


def rows() -> Iterator[Row]:
    collection = irgeo.load("cranfield")
    yield terrain_row(collection)
    yield from frame_rows(collection)


if __name__ == "__main__":
    show(rows())
