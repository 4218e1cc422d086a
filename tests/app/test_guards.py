"""No link alone starts long work, and one that names a missing collection leads somewhere."""

import pytest

from irgeo_core.ranking.costs import Cost
from irgeo_ui.state import jobs, work
from tests.helpers import charts

HEAVY_LINKS = [
    ("inspector", {"right": "lsd:topics=512"}),
    ("compare", {"ranker": "dependence:docs=1000,order=6"}),
    ("compare", {"ranker": [f"rm3:docs={docs}" for docs in range(1, 60)]}),
    ("geodesic", {"scope": "all", "docs": "1000", "terms": "100000"}),
    ("clusters", {"scope": "all", "cluster_top": "300", "cluster_size": "100"}),
    ("divergences", {"lm_view": "parameters", "lm_query": "rm3", "terms": "100000"}),
    ("divergences", {"lm_view": "table", "lm_query": "rm3", "terms": "100000"}),
    ("topics", {"topic_model": "lsd", "topics": "512"}),
    ("information", {"fisher_view": "sweep", "topic_seeds": "6"}),
    ("dependence", {"dependence": "retrieval", "docs": "1000"}),
    ("tuning", {"tuned": "cluster:top=1000"}),
]


def stated(app):
    return [each.value for each in app.info if "waits until you ask" in each.value]


@pytest.mark.parametrize(("page", "parameters"), HEAVY_LINKS)
def test_a_heavy_link_states_its_cost_and_starts_nothing(open_page, collections, monkeypatch, page, parameters):
    started, run = [], jobs.Job.run
    monkeypatch.setattr(jobs.Job, "run", lambda job, compute: (started.append(job._is_heavy), run(job, compute)))
    app = open_page(page, collections / "cranfield", **parameters)
    assert "of memory" in stated(app)[0]
    assert not any(started)


def test_one_click_serves_every_visitor(open_page, monkeypatch):
    monkeypatch.setattr(work, "UNASKED", Cost())
    app = open_page("compare")
    assert not charts(app)
    assert "per-query" in charts(app.main.button[0].click().run())
    assert "per-query" in charts(open_page("compare"))


def test_work_that_would_not_fit_is_refused(open_page, collections, monkeypatch):
    monkeypatch.setattr("irgeo_core.support.memory.free_memory", lambda: 2e8)
    app = open_page("geodesic", collections / "cranfield", docs="1000")
    assert "20 GB are free" in app.warning[0].value
    assert not stated(app)


def test_a_link_to_a_missing_collection_downloads_it_and_opens(open_page, collections, monkeypatch, tmp_path):
    monkeypatch.setenv("IRGEO_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("IRGEO_MIRROR", str(tmp_path))
    app = open_page("clusters", collection="medline", query="7")
    assert not app.info
    assert "no such file" in app.main.button[0].click().run().warning[0].value
    monkeypatch.setenv("IRGEO_MIRROR", str(collections))
    assert "graph" in charts(app.main.button[0].click().run())
    assert app.selectbox("control-query").value == "7"
    assert app.session_state["collection_name"] == "medline"


def test_a_lost_upload_is_said_to_have_expired(open_page):
    (notice,) = open_page("clusters", collection="upload", query="own").info
    assert "expired" in notice.value
