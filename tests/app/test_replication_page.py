"""The Replication page, without a browser."""

from urllib.parse import parse_qs

from tests.helpers import charts


def test_it_opens_on_the_quick_claims_and_links_to_what_was_measured(open_page):
    app = open_page("replication", take_away="replication", docs="3")
    assert app.header[0].value.startswith("Of 4 claims tested")
    assert [button.label for button in app.main.button] == ["Retest the other 13 claims"]
    *statements, last = app.code[-1].value.splitlines()
    names = {}
    exec("\n".join(statements), names)
    drawn = [trace["customdata"] for trace in charts(app)["claims"]["data"]]
    assert drawn == [list(trace.customdata) for trace in eval(last, names).data]

    links = [parse_qs(link.proto.query_string) for link in app.main.get("page_link")]
    assert len(links) == 4
    assert links[2] == {"collection": ["teaching"], "mu": ["1000"], "lm_view": ["parameters"]}
    why = open_page("divergences", **links[2])
    assert f"against {names['result'].table['baseline']['power']:.4f}" in why.main.caption[0].value
