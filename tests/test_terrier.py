import socket

import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core.ranking.registry import METHODS
from tests.encoders import trigrams


@pytest.fixture
def pt(monkeypatch):
    """PyTerrier, where any connection fails the test, and Java must not start."""
    for owner, name in ((socket.socket, "connect"), (socket, "getaddrinfo")):
        monkeypatch.setattr(owner, name, lambda *given, **_: pytest.fail(f"reached for the network: {given}"))
    import pyterrier

    yield pyterrier
    assert not pyterrier.java.started()


@pytest.fixture
def terrier(pt):
    from irgeo_core import terrier

    return terrier


@pytest.mark.filterwarnings("error::UserWarning", "ignore::irgeo_core.support.notes.IrgeoWarning")
def test_every_ranker_gives_irgeos_figures_in_an_experiment(pt, terrier, teaching):
    queries = dict(list(teaching.queries.items())[:2]) | {"none": "qwertyx"}
    qrels = {qid: teaching.qrels.get(qid, teaching.qrels["1"]) for qid in queries}
    few = irgeo.load("teaching", queries=queries, qrels=qrels).with_run("other", {"2": dict.fromkeys(qrels["2"], 1.0)})
    quick = {"topics": 2, "tempering": 1, "model": trigrams(), "of": "bm25+ql"}
    specs = [str(method.spec(quick, strict=False)) for method in METHODS.values()]
    systems = [terrier.Retriever(few, spec) for spec in specs]
    table = pt.Experiment(systems, terrier.topics(few), terrier.qrels(few), ["map", "ndcg_cut_10"], verbose=False)
    assert list(table["name"]) == specs
    assert_allclose(table[["map", "ndcg_cut_10"]], irgeo.compare(few, specs, measures=["AP", "nDCG@10"]).means)


def test_in_a_pipeline_it_rescores_what_it_is_given(terrier, teaching):
    first, second = terrier.Retriever(teaching, "ql") % 30, terrier.Retriever(teaching, "bm25")
    given, alone = first.search("innermost planet"), second.search("innermost planet")
    both = (first >> second).search("innermost planet")
    matching = [docno for docno in alone["docno"] if docno in set(given["docno"])]
    assert set(both["docno"]) == set(given["docno"])
    assert list(both["docno"][: len(matching)]) == matching
    assert list(both["rank"]) == list(range(30))
    assert second.search("qwertyx").empty


def test_pyterrier_can_tune_a_specs_keys(pt, terrier, teaching):
    system = terrier.Retriever(teaching, "ql")
    scan = pt.GridScan(system, {system: {"mu": [10, 900]}}, terrier.topics(teaching), terrier.qrels(teaching), ["map"])
    assert_allclose(scan["map"], irgeo.tune(teaching, "ql:mu=10/900").surface["MAP"])
