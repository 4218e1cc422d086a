"""Pages without a browser: odd collections and odd links."""

import subprocess
import sys

import pytest

from irgeo_ui.panels.documents import highlighted
from tests.corpus.forms import CLEAN, RUN_FORMS, write
from tests.helpers import charts, pictures, shown_views, write_collection, write_hostile

VIEWS = [
    *(("feedback", {"view": view}) for view in ("themes", "exact", "projection", "layout", "kernel")),
    ("geodesic", {}),
    ("geodesic", {"scope": "all"}),
    ("inspector", {}),
    ("compare", {}),
    ("collections", {}),
]


@pytest.mark.parametrize(("page", "parameters"), VIEWS)
def test_tiny_and_unjudged_collections_give_a_result_or_a_sentence(open_page, tmp_path, page, parameters):
    assert pictures(open_page(page, write_hostile(tmp_path / "hostile"), **parameters))
    app = open_page(page, write_collection(tmp_path / "single", {"a": "wing"}), **parameters)
    if page == "compare" or "scope" in parameters:
        assert "no judged queries" in app.warning[0].value
    else:
        assert pictures(app)


@pytest.mark.parametrize(
    ("page", "name", "value"),
    [
        ("feedback", "query", "999"),
        ("feedback", "mu", "-3"),
        ("feedback", "weigh", "nan:1"),
        ("feedback", "position", "2"),
        ("geodesic", "third", "document:absent"),
        ("geodesic", "probe", "1_2_3"),
        ("feedback", "collection", "../data/teaching"),
        ("inspector", "left", "bm25:k1=x"),
        ("inspector", "doc", "absent"),
        ("compare", "ranker", "nothing"),
        ("playground", "points", "1_nan_1_1"),
        ("playground", "points", "1_2~3"),
    ],
)
def test_a_bad_link_falls_back_with_a_notice(open_page, page, name, value):
    app = open_page(page, **{name: value})
    assert name in app.info[0].value
    assert pictures(app)


@pytest.mark.parametrize("page", ["feedback", "geodesic", "inspector"])
@pytest.mark.parametrize("parameters", [{"docs": "1"}, {"weight": "1"}, {"smoothing": "jm", "mu": "50"}])
def test_extreme_settings_still_draw(open_page, page, parameters):
    assert pictures(open_page(page, **parameters))


def test_a_query_with_no_known_word_says_what_to_do(open_page):
    assert "try other words" in open_page("inspector", text="qwertyx").warning[0].value


def test_highlighting_marks_stems_and_escapes_the_rest(teaching):
    marked = highlighted(teaching, "<b>Viruses</b> & cells", {"virus": True, "cell": False})
    assert marked == '&lt;b&gt;<mark>Viruses</mark>&lt;/b&gt; &amp; <mark class="added">cells</mark>'


def test_a_run_in_the_folder_is_compared_and_inspected(open_page, tmp_path):
    folder = write(tmp_path, CLEAN | RUN_FORMS["trec"])
    assert "run:name=other" in [trace["name"] for trace in charts(open_page("compare", folder))["per-query"]["data"]]
    app = open_page("inspector", folder, left="run:name=other", right="rm3:first=other")
    assert [row["word"] for row in shown_views(app)[0]["answers"][0]["splits"][0]["words"]] == ["(the run's score)"]


@pytest.mark.parametrize("name", ["collection", "left", "first"])
def test_no_link_makes_the_server_read_a_path(open_page, tmp_path, name):
    folder = write(tmp_path, CLEAN | RUN_FORMS["trec"])
    value = {"collection": str(folder), "left": f"run:name={folder}/other.txt", "first": f"{folder}/other.txt"}[name]
    app = open_page("inspector", **{name: value})
    assert "does not work here" in app.info[0].value
    assert app.session_state["collection_name"] == "teaching"


def test_a_ranker_says_where_its_defaults_are_not_the_sidebars(open_page):
    app = open_page("inspector", right="blend", weight="0.3")
    (caption,) = (each.value for each in app.caption if "own defaults" in each.value)
    assert "`docs=5`" in caption
    assert "`weight=0.7`" not in caption


def test_the_shells_own_imports_are_light():
    modules = "app, irgeo_core.cli, irgeo_ui.navigation, irgeo_ui.presenting"
    check = f"import sys, {modules}; print({{'numpy', 'pandas', 'scipy'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "set()"
