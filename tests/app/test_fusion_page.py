"""The Fusion page, and the explorer's embeddings, without a browser."""

import pytest

from irgeo_core.embeddings import models, transformer
from irgeo_core.ranking.costs import Cost
from irgeo_core.ranking.rankers.dense import Dense
from tests.encoders import trigrams
from tests.helpers import shown_views, write_collection, write_hostile


def meaning(app):
    return shown_views(app)[0]["answers"][-1]


def test_without_the_extra_both_pages_work_and_name_the_cure(open_page, monkeypatch, tmp_path):
    monkeypatch.setattr(transformer, "find_spec", lambda name: None)
    monkeypatch.setattr(models.OFFER, "models", {"minilm": models.OFFER.models["minilm"]})
    folder = write_hostile(tmp_path)
    app = open_page("fusion", folder)
    assert [part["name"] for part in shown_views(app)[0]["data"]["parts"]] == ["bm25", "rm3"]
    assert "make embeddings" in app.info[0].value
    assert "make embeddings" in meaning(open_page("feedback", folder, view="meaning"))["problem"]


def test_long_encoding_waits_for_a_click(open_page, monkeypatch, tmp_path):
    monkeypatch.setattr(Dense, "preparation_cost", lambda self: Cost(60))
    folder = write_collection(tmp_path, {"a": "river bank", "b": "river water", "c": "riverside"})
    app = open_page("feedback", folder, view="meaning", model=trigrams(), text="river")
    assert "no embeddings yet" in meaning(app)["problem"]
    next(button for button in app.button if "Prepare" in button.label).click().run()
    assert sorted(meaning(app)["meaning"]["docnos"]) == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("page", "name", "spec"), [("fusion", "of", "bm25+dense(model={})"), ("inspector", "left", "dense:model={}")]
)
def test_a_link_cannot_name_a_folder(open_page, tmp_path, page, name, spec):
    (tmp_path / "documents.jsonl").write_text('{"id": "a", "vector": [1]}')
    app = open_page(page, write_hostile(tmp_path / "texts"), **{name: spec.format(tmp_path)})
    assert "does not work here" in app.info[0].value
    assert shown_views(app)
