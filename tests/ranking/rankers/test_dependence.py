from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.dependence import Miner, cut_chunks, mining
from irgeo_core.dependence.mining import KINDS
from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.scoring.named_means import MEANS, centre
from irgeo_core.studies.dependence import dependence_study
from tests import dense
from tests.helpers import write_collection


def scores_of(collection, spec, query):
    ranking = irgeo.ranker(collection, spec).rank(query)
    return ranking.scores[np.argsort(ranking.documents)]


@pytest.mark.parametrize(("kind", "mean", "share"), list(zip(KINDS, MEANS, (0.1, 1, 0.5, 0.2, 0.3), strict=False)))
def test_the_ranker_equals_equation_7_on_the_whole_vocabulary(teaching, kind, mean, share):
    query = teaching.query("1")
    top, weights = dense.feedback_documents(teaching, query, 300, 30)
    patterns = Miner(cut_chunks(teaching, [teaching.docnos[d] for d in top], 8), theta0=0.5, order=3).mine(kind)
    boost = np.zeros(len(teaching.index.terms))
    for words, count in zip(patterns.words(), patterns.counts, strict=True):
        boost[teaching.parse(" ".join(words)).terms] += count
    mixed = share * boost / boost.sum() + (1 - share) * centre(
        dense.models(teaching, 300)[top], weights, {"mean": mean}
    )
    expected = np.log(dense.models(teaching, 300)) @ dense.expanded_query(teaching, query, mixed, 40, 0.3)
    spec = f"dependence:patterns={kind},mean={mean},pattern_weight={share},window=8,theta0=0.5,order=3"
    assert_allclose(scores_of(teaching, f"{spec},mu=300,docs=30,terms=40,weight=0.3", query), expected, rtol=1e-9)


@pytest.mark.parametrize(
    ("spec", "same"),
    [
        (
            "dependence:pattern_weight=0,mean=frechet,smoothing=jm,lambda=0.3",
            "feedback:mean=frechet,smoothing=jm,lambda=0.3",
        ),
        ("dependence:theta0=20,weight=0,terms=1", "rm3:weight=0,terms=1"),
        ("dependence:theta0=20,pattern_weight=1,weight=0", "rm3:weight=1"),
    ],
)
def test_without_patterns_it_is_plain_feedback_or_the_query_alone(teaching, spec, same):
    assert_allclose(scores_of(teaching, spec, "planet mercury"), scores_of(teaching, same, "planet mercury"))


def test_it_takes_all_of_feedbacks_keys_and_its_explanation_adds_up(teaching):
    assert set(METHODS["feedback"].parameters) < set(METHODS["dependence"].parameters)
    ranker, query = irgeo.ranker(teaching, "dependence:pattern_weight=1,window=sentence,docs=30"), teaching.query("2")
    hit = ranker.search(query).iloc[3]
    terms = ranker.explain(query, hit["docno"])
    assert terms["contribution"].sum() == pytest.approx(hit["score"])
    added = set(terms["word"][~terms["original"]])
    assert added and added <= {word for words in ranker.miner(query).mine().words() for word in words}


@pytest.mark.parametrize("kind", KINDS)
def test_tiny_collections_and_odd_queries(tmp_path, kind):
    collection = irgeo.load(write_collection(tmp_path, {"9": "wing lift", "10": "wing lift", "e": "the", "f": "fuel"}))
    ranker = irgeo.ranker(collection, f"dependence:patterns={kind}")
    assert list(ranker.search("wing zebra")["docno"]) == ["9", "10", "f"]
    assert ranker.search("the zebra").empty


@pytest.mark.parametrize("key", ["order=7", "vocabulary=501", "window=201", "window=1", "level=0", "pattern_weight=2"])
def test_every_key_is_bounded(teaching, key):
    with pytest.raises(IrgeoError, match="must be"):
        irgeo.ranker(teaching, f"dependence:{key}")


def test_the_ranker_and_the_study_say_when_mining_was_cut(teaching, monkeypatch, caplog):
    monkeypatch.setattr(mining, "MOST_PATTERNS", 50)
    irgeo.ranker(teaching, "dependence:patterns=all").run()
    (warning,) = caplog.messages
    assert "Kept the 50 most frequent" in warning
    assert "Mining was cut" in repr(dependence_study(teaching))


def test_the_study_equals_running_each_spec(teaching):
    collection = replace(teaching, queries={**teaching.queries, "1": "the qwertyx"})
    study = dependence_study(collection, "dependence:mean=geometric,pattern_weight=0.25,docs=20,window=6")
    report = irgeo.compare(collection, list(study.specs.values()), measures=["AP"])
    assert_allclose(study.report.values(), report.values(), atol=1e-9)
    assert_allclose(study.report.curves, report.curves, atol=1e-9)
    table, swept = study.table, study.map_by_weight
    assert_allclose(swept.loc[0.25], table["MAP"][swept.columns])
    assert_allclose(swept["RM+PPD"][[0, 1]], table["MAP"][["RM", "PPD"]])
    assert table["change"]["LM"] == pytest.approx(table["MAP"]["LM"] / table["MAP"]["RM"] - 1)
    with pytest.raises(IrgeoError, match="mines no patterns"):
        dependence_study(collection, "rm3")


def test_the_finding_follows_the_measurements(teaching):
    study = dependence_study(teaching, "dependence:pattern_weight=0")
    assert "no significant difference" in study.finding
    tables = {name: study.report.values()[["RM"]].set_axis(["AP"], axis=1) for name in study.specs}
    tables |= {"RM+PPD": tables["RM"] + 0.1, "RM+TPD2": tables["RM"] - 0.1}
    changed = replace(study, report=replace(study.report, _tables=tables))
    assert changed.finding == "RM+PPD is significantly above RM; RM+TPD2 is significantly below RM"


def test_the_literal_equation_7_adds_every_cliques_chunks_to_rm3(teaching):
    query, settings = teaching.query("1"), "mu=300,docs=30,terms=40,weight=0.3"
    spec = f"dependence:mixing=literal,cliques=all,theta0=0.5,order=3,{settings}"
    miner = irgeo.ranker(teaching, spec).miner(query)
    linked = [(a, b) for a, b in np.argwhere(miner.graph) if a < b]
    cliques = linked + [
        (a, b, c) for a, b in linked for c in range(b + 1, len(miner.terms)) if miner.graph[[a, b], c].all()
    ]
    assert len(cliques) == len(miner.mine("ppd", "all")) > len(miner.mine("ppd"))
    top, weights = dense.feedback_documents(teaching, query, 300, 30)
    mixed = 0.9 * dense.expanded_query(teaching, query, weights @ dense.models(teaching, 300)[top], 40, 0.3)
    chunks = [set(miner.chunks.terms(at)) for at in range(len(miner.chunks))]
    for terms in (miner.terms[list(clique)] for clique in cliques):
        mixed[terms] += 0.1 * np.mean([chunk >= set(terms) for chunk in chunks])
    assert_allclose(scores_of(teaching, spec, query), np.log(dense.models(teaching, 300)) @ mixed / mixed.sum())
