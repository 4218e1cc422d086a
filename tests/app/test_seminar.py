"""The lessons without a browser."""

import doctest
from urllib.parse import parse_qs

import pytest

from irgeo_ui.lessons import LESSONS
from irgeo_ui.lessons.stage import PLACES
from tests.helpers import ROOT, charts, pictures, write_collection, write_hostile

ON_REAL_TEXT = [("points", 3), *(("geodesic", n) for n in (1, 2, 3)), ("topics", 3), ("dependence", 3)]
ON_REAL_TEXT += [("kernels", n) for n in (2, 3, 4)]
# The last steps whose page draws the very same figure, and its name there.
SAME_FIGURES = {"kernels": "score-split", "geodesic": "ap"}


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception, app.exception[0].stack_trace


def answer(app):
    return app.main.markdown[-1].value


def onward(app):
    (link,) = app.main.get("page_link")
    return parse_qs(link.proto.query_string, keep_blank_values=True)


def test_next_walks_through_every_step_and_each_lesson_opens_its_page(open_page):
    app, endings = open_page("seminar", docs="3"), {}
    for name, step in PLACES:
        assert app.title[0].value == list(LESSONS[name].steps)[step - 1]
        assert len(app.latex) <= 1
        assert answer(app).startswith("**Predict.**")
        (figure,) = charts(app).values()
        widgets = [*app.main.select_slider, *app.main.selectbox[1:], *app.main.text_input]
        assert len(widgets) + ("frames" in figure) == 1

        app.button(key="guess-a").click().run()
        assert not app.exception and not app.warning and not app.info
        assert answer(app).startswith((":green[**Right", ":orange[**The answer"))
        assert "nan" not in answer(app).split()
        if step == len(LESSONS[name].steps):
            endings[name] = onward(app), charts(app)[f"{name}-{step}"]
        if (name, step) != PLACES[-1]:
            press(app, "Next")

    assert list(endings) == list(LESSONS)
    for name, (parameters, figure) in endings.items():
        assert "docs" not in parameters
        page = open_page(LESSONS[name].page, **parameters)
        assert pictures(page) and not page.warning and not page.info, name
        if name in SAME_FIGURES:
            assert charts(page)[SAME_FIGURES[name]]["data"] == figure["data"]


def test_an_answer_follows_its_control(open_page):
    app = open_page("seminar")
    for lesson, step, parameters, expected in [
        ("points", 2, {"try_mu": "4"}, "gone **50%** of the way"),
        ("means", 1, {"try_veto": "0"}, "**0%** of the geometric mean and **40%**"),
        ("means", 2, {"try_weight": "0.2"}, "**The geometric.**"),
        ("means", 2, {"try_weight": "1"}, "**The arithmetic.**"),
        ("geodesic", 1, {"query": "16"}, "**Better.**"),
        ("geodesic", 1, {"query": "19"}, "**Worse.**"),
        ("geodesic", 2, {"query": "6"}, "**“beaver”.**"),
        ("divergences", 2, {"try_measure": "hellinger"}, "**A copy of the query.**"),
        ("divergences", 3, {"try_measure": "total-variation"}, "**Neither.**"),
        ("dependence", 2, {"try_theta": "6"}, "3.0 with “cell”, -3.0 without, and **0.0**"),
    ]:
        app.query_params.update(lesson=lesson, step=str(step), guess="none", **parameters)
        assert expected in answer(app.run())


@pytest.mark.parametrize("kind", ["hostile", "unjudged", "one word"])
def test_odd_collections_give_a_step_or_a_sentence(open_page, tmp_path, kind):
    texts = ["wing"] if kind == "one word" else ["wing lift drag", "wing flutter", "boundary layer drag"]
    folder = write_hostile(tmp_path) if kind == "hostile" else write_collection(tmp_path, dict(enumerate(texts)))
    app = open_page("seminar", folder)
    for lesson, step in ON_REAL_TEXT:
        app.query_params.update(lesson=lesson, step=str(step), guess="none")
        app.run()
        assert not app.exception, app.exception[0].stack_trace
        if (kind, lesson, step) == ("one word", "geodesic", 2):
            assert "adds no words" in app.warning[0].value
        else:
            assert charts(app) and "nan" not in answer(app)
            assert not any("<script>" in each.value for each in app.markdown)


def test_a_stale_link_opens_the_lessons_first_step(open_page):
    app = open_page("seminar", lesson="means", step="9", try_veto="-1", present="maybe")
    assert len(app.info) == 3
    assert list(charts(app)) == ["means-1"]


def test_the_guides_answers_are_what_the_code_prints():
    result = doctest.testfile(str(ROOT / "docs/guide/teaching.md"), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed
