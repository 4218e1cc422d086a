import pytest

from irgeo_core.topics import budgets
from tests.helpers import charts, write_collection, write_hostile

VIEWS = [
    *(("topics", {"topic_view": view}) for view in ("map", "document", "senses", "separation")),
    *(("information", {"fisher_view": view}) for view in ("diagonal", "block", "documents", "score")),
    ("information", {"fisher_view": "sweep", "topic_seeds": "1"}),
    ("categorisation", {}),
]


@pytest.mark.parametrize(("page", "parameters"), VIEWS)
def test_tiny_and_hostile_collections_give_a_result_or_a_sentence(open_page, tmp_path, page, parameters):
    app = open_page(page, write_hostile(tmp_path / "hostile"), topics="4", **parameters)
    assert "with a category" in app.warning[0].value if page == "categorisation" else app.header and not app.warning
    assert "<script>" not in "".join(each.proto.body for each in app.get("html")) + str(charts(app))


@pytest.mark.parametrize(("page", "parameters"), [VIEWS[place] for place in (0, 2, 3, 6)])
def test_so_does_a_single_word(open_page, tmp_path, page, parameters):
    app = open_page(page, write_collection(tmp_path / "single", {"a": "wing"}), **parameters)
    assert app.header or app.warning


def test_a_fit_too_large_for_memory_gets_a_sentence(open_page, monkeypatch):
    monkeypatch.setattr(budgets, "free_memory", lambda: 10**6)
    assert "needs about" in open_page("topics", topics="500").warning[0].value
