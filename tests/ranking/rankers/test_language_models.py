import tracemalloc
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.geometry.divergences import FORMULAS
from irgeo_core.ranking.rankers import language_models
from irgeo_core.ranking.rankers.language_models import QUERY_MODELS
from irgeo_core.ranking.scoring.mixture import topic_model
from tests import dense
from tests.helpers import write_collection
from tests.literal_measures import HIGHER_IS_BETTER, literal

EXTREMES = [f"{name}={sign}10" for name in ("power,beta", "lehmer,gamma") for sign in "+-"]
MEASURES = [*FORMULAS, "j,reverse=common", "resistor,reverse=common", *EXTREMES]


def query_model(ranker, query):
    table, q = ranker.query_terms(query), np.zeros(len(ranker.collection.index.terms))
    q[[ranker.collection.index.term_ids[term] for term in table["term"]]] = table["weight"]
    return q


@cache
def dense_models(collection, settings):
    tf = dense.counts(collection)
    d, b = tf / tf.sum(axis=1, keepdims=True), tf.sum(axis=0) / tf.sum()
    return dense.models(collection, 70) if settings == "mu=70" else 0.7 * d + 0.3 * b, d, b


@pytest.mark.parametrize("settings", ["mu=70", "query=rm3,smoothing=jm,lambda=0.3"])
@pytest.mark.parametrize("measure", MEASURES)
def test_the_ranking_is_in_the_literal_formulas_order(teaching, measure, settings):
    ranker, query = irgeo.ranker(teaching, f"lm:measure={measure},{settings}"), teaching.query("1")
    q, (p, d, b) = query_model(ranker, query), dense_models(teaching, settings)
    name, own = ranker.spec["measure"], {key: ranker.spec[key] for key in ("beta", "gamma", "reverse")}
    documents = ranker.rank(query).documents
    values = np.array([literal(name, q, p[at], d[at], b, **own) for at in documents])
    losses = -np.log(values) if name in HIGHER_IS_BETTER else values
    assert len(documents) == len(p)
    assert (np.diff(losses) >= -1e-6 * np.ptp(losses)).all()


@pytest.mark.parametrize(
    ("model", "same"), [("mle", "ql"), ("rm3", "rm3"), ("grm", "grm"), ("rm3,fb_mu=0", "rm3:fb_mu=0")]
)
def test_kl_is_query_likelihood_less_a_constant(teaching, model, same):
    query = teaching.query("2")
    ours, theirs = (irgeo.ranker(teaching, spec).search(query, 30) for spec in (f"lm:query={model}", same))
    assert list(ours["docno"]) == list(theirs["docno"])
    assert np.ptp(ours["score"] - theirs["score"] / (query.counts.sum() if model == "mle" else 1)) < 1e-9


@pytest.mark.parametrize("name", ["hellinger", "total-variation", "pearson", "chi2", "skew"])
def test_single_precision_keeps_apart_documents_whose_divergences_it_would_tie(tmp_path, name):
    documents = {"1": "wing wing wing lift", "2": "wing wing lift lift", "3": "wing lift lift lift", "4": "fuel " * 99}
    ranker = irgeo.ranker(irgeo.load(write_collection(tmp_path, documents)), f"lm:measure={name},mu=1e9")
    assert list(ranker.search("wing")["docno"]) == ["1", "2", "3", "4"]


def em(counts, b, noise):
    theta = counts / counts.sum()
    for _ in range(20_000):
        topical = counts * (1 - noise) * theta / ((1 - noise) * theta + noise * b)
        theta = topical / topical.sum()
    return theta


@pytest.mark.parametrize("noise", [0, 0.5, 0.9])
def test_the_mixture_model_is_where_em_converges(noise):
    random = np.random.default_rng(1)
    counts, b = random.integers(1, 20, 40).astype(float), random.dirichlet(np.ones(50))[:40]
    assert_allclose(topic_model(counts, b, noise), em(counts, b, noise), atol=1e-6)


def test_the_mixture_query_model_expands_with_the_top_documents_topic(teaching):
    query, tf = teaching.query("1"), dense.counts(teaching)
    counts = tf[dense.feedback_documents(teaching, query, 200, 4)[0]].sum(axis=0)
    theta = np.zeros(len(counts))
    theta[counts > 0] = em(counts[counts > 0], (tf.sum(axis=0) / tf.sum())[counts > 0], 0.7)
    ranker = irgeo.ranker(teaching, "lm:query=mixture,docs=4,noise=0.7,terms=1000,weight=0.2")
    assert_allclose(query_model(ranker, query), dense.expanded_query(teaching, query, theta, 1000, 0.2), atol=1e-6)


@pytest.mark.parametrize("measure", MEASURES)
def test_an_explanation_adds_up_and_credits_only_matches(teaching, measure):
    for settings in ("top=5", "query=rm3"):
        ranker, query = irgeo.ranker(teaching, f"lm:measure={measure},{settings}"), teaching.query("2")
        for hit in ranker.search(query, 8).iloc[[0, -1]].itertuples():
            terms = ranker.explain(query, hit.docno)
            words = terms[terms["term"] != ""]
            assert_allclose(terms["contribution"].sum(), hit.score, atol=1e-10)
            assert not words["gain"][words["count"] == 0].any()
            assert ("(not reranked)" in set(terms["word"])) == (settings == "top=5" and hit.rank > 5)


def test_kls_gains_are_those_of_the_relevance_model(teaching):
    docno = irgeo.ranker(teaching, "rm3").search("virus")["docno"][0]
    ours, theirs = (
        irgeo.ranker(teaching, s).explain("virus", docno).set_index("term") for s in ("lm:query=rm3", "rm3")
    )
    assert_allclose(ours["gain"][theirs.index], theirs["gain"], atol=1e-10)


def test_only_the_stated_depth_is_reranked(teaching):
    first, whole, shallow = (
        list(irgeo.ranker(teaching, spec).search(teaching.query("1"), 1000)["docno"])
        for spec in ("ql", "lm:measure=cosine", "lm:measure=cosine,top=10")
    )
    assert shallow == [docno for docno in whole if docno in first[:10]] + first[10:] != first


def test_another_engines_run_is_reranked(teaching):
    given = teaching.docnos[::7]
    collection = replace(teaching, runs={"other": {"1": {docno: float(at) for at, docno in enumerate(given)}}})
    whole, reranked = (
        list(
            irgeo.ranker(collection, f"lm:measure=hellinger,first={first}").search(collection.query("1"), 999)["docno"]
        )
        for first in ("ql", "other")
    )
    assert reranked == [docno for docno in whole if docno in given]


@pytest.mark.parametrize("spec", ["lm:measure=hellinger,top=8", "lm:query=rm3,top=8", "cluster:size=3,top=8"])
def test_a_trec_run_in_a_file_is_a_first_stage(teaching, cli, tmp_path, spec):
    given, file = [teaching.docnos[at] for at in range(0, 60, 3)], tmp_path / "other.run"
    file.write_text("".join(f"1 Q0 {docno} {at} {-at} other\n" for at, docno in enumerate([*given, "unknown"], 1)))
    lines = [
        line.split()
        for line in cli("run", "teaching", "--run", file, "--ranker", f"{spec},first=other").out.splitlines()
    ]
    found = [docno for qid, _, docno, *_ in lines if qid == "1"]
    assert (set(found[:8]), found[8:]) == (set(given[:8]), given[8:])
    assert found != given
    # The run has no other query, so query likelihood is their first stage.
    unanswered = irgeo.ranker(teaching, spec).search(teaching.query("2"), 1000)
    assert [docno for qid, _, docno, *_ in lines if qid == "2"] == list(unanswered["docno"])


@pytest.mark.parametrize("spec", ["lm:measure=j,top=100", "cluster:mean=geodesic,neighbours=fisher,top=300"])
def test_a_query_holds_no_table_of_documents_by_words(tmp_path, spec):
    documents = {str(at): "wing " + " ".join(f"w{at}x{word}" for word in range(30)) for at in range(300)}
    collection = irgeo.load(write_collection(tmp_path, documents))
    irgeo.ranker(collection, "ql").rank("wing")
    tracemalloc.start()
    irgeo.ranker(collection, spec).rank("wing")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 300 * len(collection.index.terms) / 2


def test_blocks_of_documents_change_no_score(teaching, monkeypatch):
    ranker = irgeo.ranker(teaching, "lm:measure=j,query=rm3")
    whole = ranker.rank("virus").scores
    monkeypatch.setattr(language_models, "_CELLS", 500)
    assert_allclose(ranker.rank("virus").scores, whole, atol=1e-11)


@pytest.mark.parametrize("measure", MEASURES)
def test_a_thousand_words_and_tiny_collections_give_finite_scores(teaching, tmp_path, measure):
    tiny = irgeo.load(write_collection(tmp_path / "tiny", {"9": "wing lift", "e": "the", "f": "fuel"}))
    single = irgeo.load(write_collection(tmp_path / "single", {"a": "wing"}))
    long = " ".join(teaching.index.words[:1000])
    assert teaching.parse(long).counts.sum() > 990
    for model in QUERY_MODELS:
        for collection, text, count in (
            (teaching, long, len(teaching.documents)),
            (tiny, "wing", 2),
            (single, "wing", 1),
        ):
            ranker = irgeo.ranker(collection, f"lm:measure={measure},query={model},mu=0.001")
            scores = ranker.rank(text).scores
            assert len(scores) == count
            assert np.isfinite(scores.astype(np.float32)).all()
    assert ranker.search("zebra").empty
    assert ranker.explain("zebra", "a").empty


@pytest.mark.parametrize("spec", ["lm:beta=2", "lm:docs=5", "lm:query=mixture,fb_mu=0", "lm:reverse=common"])
def test_a_key_without_effect_is_refused(teaching, spec):
    with pytest.raises(IrgeoError, match="has an effect only with"):
        irgeo.ranker(teaching, spec)
