"""The Replication page, without a browser."""

from urllib.parse import parse_qs

from tests.helpers import charts


def test_it_opens_on_the_quick_claims_and_links_to_what_was_measured(open_page):
    app = open_page("replication", take_away="replication", docs="3")
    assert app.header[0].value.startswith("Of 5 claims tested in scope")
    assert app.main.button[0].label == "Retest the other 29 claims"
    *statements, last = app.code[-1].value.splitlines()
    names = {}
    exec("\n".join(statements), names)
    drawn = [trace["customdata"] for trace in charts(app)["claims"]["data"][:-1]]
    assert drawn == [list(trace.customdata) for trace in eval(last, names).data[:-1]]

    links = [parse_qs(link.proto.query_string) for link in app.main.get("page_link")]
    assert len(links) == 6
    assert links[2] == {"collection": ["teaching"], "mu": ["1000"], "lm_view": ["parameters"]}
    why = open_page("divergences", **links[2])
    as_loaded = names["result"].readings.query("name == 'power'")["baseline"].iloc[-1]
    assert f"against {as_loaded:.4f}" in why.main.caption[0].value


def test_one_click_shows_a_claim_under_each_reading(open_page):
    app = open_page("replication").button(key="readings-idf").click().run()
    assert app.header[0].value == "Divergences without an IDF effect do badly: holds"
    assert [len(trace["x"]) for trace in charts(app)["readings"]["data"]] == [2, 0]


def test_a_table_shows_the_published_figures_until_it_can_be_measured(open_page, monkeypatch, tmp_path):
    monkeypatch.setenv("IRGEO_HOME", str(tmp_path))
    app = open_page("replication", claims_view="hofmann-1")
    assert any("67.2" in each.proto.body for each in app.main.get("html"))


def test_the_smoothed_dirichlet_is_drawn(open_page):
    assert set(charts(open_page("topics", topic_view="dirichlet", sd_precision="3"))) == {"dirichlet", "gamma"}
