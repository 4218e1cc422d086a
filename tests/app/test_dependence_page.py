import pytest

from tests.helpers import charts, write_collection, write_hostile

VIEWS = ["words", "graph", "patterns", "retrieval"]


@pytest.mark.parametrize("view", VIEWS)
def test_tiny_hostile_and_unjudged_collections_give_a_result_or_a_sentence(open_page, tmp_path, view):
    app = open_page("dependence", write_hostile(tmp_path / "hostile"), dependence=view, frequent="all")
    assert not app.warning
    assert app.header or app.info
    passages = "".join(each.proto.body for each in app.get("html"))
    assert "<script>" not in passages and "<i>" not in passages
    assert ("&lt;script&gt;" in passages) == (view == "patterns")
    app = open_page("dependence", write_collection(tmp_path / "single", {"a": "wing"}), dependence=view)
    assert "no judged queries" in app.warning[0].value if view == "retrieval" else app.info


@pytest.mark.parametrize(
    ("name", "value"),
    [("tested", ["virus", "qwertyx"]), ("tested", ["virus", "cell", "immune", "computer", "planet"]), ("order", "99")],
)
def test_a_bad_link_falls_back_with_a_notice(open_page, name, value):
    app = open_page("dependence", **{name: value})
    assert name in app.info[0].value
    assert charts(app)


def test_the_mixed_matrix_alone_keeps_its_zeros_as_theta_moves(open_page):
    drawn = [
        charts(open_page("dependence", tested=["virus", "cell", "immune", "computer"], theta_shift=shift))
        for shift in ("-6", "6")
    ]
    assert drawn[0]["fisher-mixed"] != drawn[1]["fisher-mixed"]
    for figures in drawn:
        assert figures["fisher-mixed"]["data"][1]["text"][-15:-1] == ["<b>0</b>"] * 14
        assert "<b>0</b>" not in figures["fisher-plain"]["data"][1]["text"][-15:-1]


def test_heavy_settings_from_a_link_wait_for_a_click(open_page):
    app = open_page("dependence", dependence="retrieval", order="6", docs="100", window="50")
    assert not charts(app)
    assert app.button[0].label == "Mine all queries"
