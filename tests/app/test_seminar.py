"""The seminar's page without a browser."""

from urllib.parse import parse_qs

from irgeo_core.teaching.lessons import LESSONS, PLACES
from tests.helpers import pictures, shown_views


def test_next_walks_through_every_step_and_each_lesson_opens_its_page(open_page):
    app, endings = open_page("seminar", docs="3"), {}
    for name, step in PLACES:
        assert not app.exception, app.exception[0].stack_trace
        assert not app.warning and not app.info
        assert app.title[0].value == list(LESSONS[name].steps.values())[step - 1].heading
        (slide,) = shown_views(app)
        assert not [answer["problem"] for answer in slide["answers"] if "problem" in answer]
        if step == len(LESSONS[name].steps):
            (link,) = app.main.get("page_link")
            endings[name] = parse_qs(link.proto.query_string, keep_blank_values=True)
        if (name, step) != PLACES[-1]:
            app.button(key="Next").click().run()

    assert list(endings) == list(LESSONS)
    for name, parameters in endings.items():
        assert "docs" not in parameters
        page = open_page(LESSONS[name].page, **parameters)
        assert pictures(page) and not page.warning and not page.info, name


def test_every_released_control_is_read_from_a_link(open_page):
    app = open_page("seminar")
    for lesson, step, name, value in [
        *[("points", 1, "count", 77), ("points", 2, "mu", 13), ("metric", 1, "rate", 7), ("metric", 2, "height", 20)],
        *[("metric", 3, "exponent", 0.55), ("metric", 4, "shared", 70), ("means", 1, "veto", 0.05)],
        *[("means", 2, "weight", 2.5), ("means", 3, "weight", 0.2), ("geodesic", 3, "alpha", 0.33)],
        *[("divergences", 1, "missing", 0.0001), ("divergences", 3, "measure", "neyman"), ("topics", 1, "mix", 100)],
        *[("topics", 3, "topics", 3), ("kernels", 1, "rarity", 2), ("kernels", 4, "fim", "diagonal")],
        *[("dependence", 1, "common", 90), ("dependence", 2, "theta", -8)],
    ]:
        app.query_params.update({"lesson": lesson, "step": str(step), "guess": "b", f"try_{name}": str(value)})
        (slide,) = shown_views(app.run())
        assert (slide["state"][f"try_{name}"], slide["state"]["guess"]) == (value, "b")


def test_a_stale_link_opens_the_lessons_first_step(open_page):
    app = open_page("seminar", lesson="means", step="9", try_veto="-1", present="maybe")
    assert len(app.info) == 3
    assert shown_views(app)[0]["data"]["picture"] == "veto"
