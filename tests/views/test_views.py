"""Views without a browser: their state, their payloads and their files."""

import json
import re

import numpy as np
import pytest

import irgeo_core as irgeo
from irgeo_core import views
from tests.helpers import HOSTILE, write_collection, write_hostile


def test_the_explorers_rankings_are_the_rankers(teaching):
    query = teaching.query("4")
    view = views.explorer(teaching, query, "feedback:docs=6")
    (answer,) = view.reply(view.state)["answers"]
    found = dict(answer["means"]) | {"geodesic,alpha=0.35": answer["path"][7]}
    for mean, ranking in found.items():
        run = irgeo.ranker(teaching, f"feedback:docs=6,mean={mean}").search(query, 1000)
        assert ranking["top"] == run["docno"].head(20).tolist()
        assert ranking["ap"] == pytest.approx(irgeo.evaluate(teaching, run.assign(qid="4")).loc["4", "AP"])


def test_leaving_the_last_document_out_is_feedback_from_one_fewer(teaching):
    view, fewer = (views.explorer(teaching, teaching.query("4"), f"rm3:docs={docs}") for docs in (4, 3))
    view.update(out=[view.weights.index[-1]])
    assert view.weights.tolist() == pytest.approx([*fewer.weights, 0])
    assert view.reply(view.state)["answers"][0]["path"] == fewer.reply(fewer.state)["answers"][0]["path"]


def test_the_widget_and_the_view_follow_each_other(teaching):
    view = views.explorer(teaching, "river bank", "rm3:docs=3,weighting=equal")
    first, second, _ = view.weights.index
    view.widget.report = {"serial": 5, "state": {"pick": [f"doc:{first}", "mean:geometric"], "out": [second]}}
    assert (view.selection, view.weights.tolist()) == ([first, "geometric"], [0.5, 0, 0.5])
    assert (view.widget.reply["serial"], view.widget.reply["answers"][0]["weights"]) == (5, [0.5, 0, 0.5])
    view.selection, view.weights = [second], {first: 2 / 3}
    assert view.widget.reply["state"]["pick"] == [f"doc:{second}"]
    assert view.weights.tolist() == pytest.approx([0.5, 0.25, 0.25])
    assert {"application/vnd.jupyter.widget-view+json", "text/html"} <= view._repr_mimebundle_().keys()


@pytest.mark.parametrize(
    ("state", "message"),
    [
        ({"alpha": 2}, "from 0 to 1"),
        ({"alpha": float("nan")}, "from 0 to 1"),
        ({"view": "moon"}, "one of themes"),
        ({"out": "12"}, "a list"),
        ({"weights": [("a", -1)]}, "0 or more"),
        ({"weights": 3}, "pairs"),
        ({"weights": ["12"]}, "pairs"),
        ({"left_theme": ["heat"]}, "text"),
        ({"pick": ["51"]}, "doc:ID"),
        ({"colour": "red"}, "no setting 'colour'"),
    ],
)
def test_a_bad_setting_is_named(teaching, state, message):
    with pytest.raises(irgeo.IrgeoError, match=message):
        views.explorer(teaching, "river", **state)


def test_weights_come_as_a_dictionary_and_one_document_must_stay(teaching):
    first, second = views.explorer(teaching, "river", "rm3:docs=2").weights.index
    view = views.explorer(teaching, "river", "rm3:docs=2", weights={first: 1, second: 3})
    assert view.weights.tolist() == [0.25, 0.75]
    assert view.table({"out": [first]})["weight"].tolist() == [0, 1]
    with pytest.raises(irgeo.IrgeoError, match="must stay"):
        view.update(out=[first, second])
    with pytest.raises(irgeo.IrgeoError, match="a list"):
        view.selection = first
    with pytest.raises(irgeo.IrgeoError, match=r"collection.query\('4'\)"):
        views.geodesic(teaching, "4")


def test_three_judgments_are_told_apart(tmp_path):
    documents = {"a": "wing lift", "b": "wing drag", "c": "wing flap"}
    collection = irgeo.load(write_collection(tmp_path, documents, {"1": "wing"}, [("1", "a", 1), ("1", "b", 0)]))
    table = views.explorer(collection, collection.query("1")).table().set_index("docno")
    assert table["judgment"].to_dict() == {"a": "relevant", "b": "not-relevant", "c": "unjudged"}


def test_no_text_can_end_a_files_script(cli, tmp_path):
    cli("export", "query", write_hostile(tmp_path / "hostile"), "<q>", "--output", tmp_path / "q.html")
    text = (tmp_path / "q.html").read_text("utf-8")
    assert len(re.findall("<script", text)) == len(re.findall("</script", text)) == text.count("<section>") == 3
    assert "<b>bold" not in text and "<!--" not in text
    assert json.dumps(HOSTILE).replace("<", "\\u003c") in text


def test_an_export_names_a_bad_query_or_ranker_and_writes_nothing(cli, tmp_path):
    output = "--output", tmp_path / "q.html"
    assert "no query 'x'" in cli("export", "query", "teaching", "x", *output, status=2).err
    assert "no feedback" in cli("export", "query", "teaching", 1, "--ranker", "bm25", *output, status=2).err
    assert list(tmp_path.iterdir()) == []


def test_the_playground_takes_points_on_an_edge_and_any_weights():
    view = views.playground([[1, 0, 0], [0.2, 0.3, 0.5]], [300, 100], words=["a", "b", "c"])
    assert view.weights.tolist() == [0.75, 0.25] and np.isfinite(view.table().to_numpy()).all()
    with pytest.raises(irgeo.IrgeoError, match="three"):
        views.playground([[0.5, 0.5]])
