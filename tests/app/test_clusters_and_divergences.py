import pytest

from tests.helpers import charts, shown_views, write_collection, write_hostile

# The page, its parameters, and the view's name.
VIEWS = [
    ("clusters", {"cluster_size": "3", "cluster_top": "20", "cluster_beta": "2"}, "clusters"),
    ("clusters", {"scope": "all", "cluster_size": "3"}, "clusters-all"),
    ("divergences", {"lm_right": "power", "lm_beta": "2"}, "contours"),
    ("divergences", {"lm_view": "idf", "smoothing": "jm"}, "idf"),
    ("divergences", {"lm_view": "parameters", "lm_query": "mixture", "lm_noise": "0.9"}, "parameters"),
    ("divergences", {"lm_view": "table", "lm_query": "grm", "lm_baseline": "initial", "docs": "5"}, "table"),
]


@pytest.mark.parametrize(("page", "parameters", "view"), VIEWS)
def test_tiny_and_unjudged_collections_give_a_result_or_a_sentence(open_page, tmp_path, page, parameters, view):
    assert charts(open_page(page, write_hostile(tmp_path / "hostile"), **parameters))
    app = open_page(page, write_collection(tmp_path / "single", {"a": "wing"}), **parameters)
    if view in ("clusters-all", "parameters", "table"):
        assert "no judged queries" in app.warning[0].value
    else:
        assert charts(app)


@pytest.mark.parametrize(
    ("page", "name", "value"),
    [
        ("clusters", "cluster_top", "1000"),
        ("clusters", "cluster_left", "median"),
        ("divergences", "query_point", "1_2"),
    ],
)
def test_a_bad_link_falls_back_with_a_notice(open_page, page, name, value):
    app = open_page(page, **{"cluster_top": "10", name: value})
    assert value in app.info[0].value.replace("\\", "")
    assert charts(app)


def test_a_uniform_query_leaves_the_arithmetic_mean_without_contours(open_page):
    assert charts(open_page("divergences", query_point="1_1_1_1", lm_beta="-100"))


def test_the_idf_view_says_where_it_differs_from_the_paper(open_page):
    assert "bears out" in open_page("divergences", lm_view="idf").header[-1].value
    # With λ = 1 every document's model is the collection's, so no match counts.
    differing = open_page("divergences", lm_view="idf", smoothing="jm", **{"lambda": "1"}).header[-1].value
    assert "differs from the paper on KL; Harmonic;" in differing


def test_the_inspector_explains_both_rankers(open_page):
    app = open_page("inspector", left="cluster:mean=frechet,top=10", right="lm:measure=resistor,query=mixture")
    assert [bool(split["words"]) for split in shown_views(app)[0]["answers"][0]["splits"]] == [True, True]
