import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.cli.ranker_tables import with_current_tables
from irgeo_core.ranking.registry import METHODS, parse_spec
from irgeo_core.ranking.scoring.named_means import MEANS, centre
from irgeo_core.ranking.scoring.order import best_first
from tests import dense
from tests.helpers import write_collection

SPECS = ["bm25", "tfidf", "ql", "ql:smoothing=jm", "rm3", "grm", "grm+", *(f"feedback:mean={m}" for m in MEANS)]


def scores_of(collection, spec, query):
    ranking = irgeo.ranker(collection, spec).rank(query)
    scores = np.full(len(collection.documents), np.nan)
    scores[ranking.documents] = ranking.scores
    return scores


def test_first_stage_rankers_equal_their_formulas(teaching):
    query = teaching.parse("virus virus immune computer")
    tf, q = dense.counts(teaching), dense.query_counts(teaching, query)
    lengths, df, n = tf.sum(axis=1, keepdims=True), (tf > 0).sum(axis=0), len(tf)
    matching = np.where(tf @ q > 0, 1, np.nan)
    idf = np.log(1 + (n - df + 0.5) / (df + 0.5))
    vectors, wanted = tf * np.log(n / df), q * np.log(n / df)
    expected = {
        "bm25:k1=0.9,b=0.4": matching * (idf * tf * 1.9 / (tf + 0.9 * (0.6 + 0.4 * lengths / lengths.mean())) @ q),
        "tfidf": matching * (vectors @ wanted) / np.linalg.norm(vectors, axis=1) / np.linalg.norm(wanted),
        "ql:mu=70": np.log(dense.models(teaching, 70)) @ q,
        "ql:smoothing=jm,lambda=0.3": np.log(0.7 * tf / lengths + 0.3 * tf.sum(axis=0) / tf.sum()) @ q,
    }
    for spec, scores in expected.items():
        assert_allclose(scores_of(teaching, spec, query), scores, err_msg=spec)


@pytest.mark.parametrize("mean", MEANS)
@pytest.mark.parametrize(("docs", "terms", "fb_mu"), [(10, 50, 300), (2, 150, 2000), (5, 10, 5)])
def test_lumped_feedback_equals_feedback_on_the_whole_vocabulary(teaching, mean, docs, terms, fb_mu):
    query = teaching.query("1")
    top, weights = dense.feedback_documents(teaching, query, 300, docs)
    full_mean = centre(dense.models(teaching, fb_mu)[top], weights, {"mean": mean})
    expected = np.log(dense.models(teaching, 300)) @ dense.expanded_query(teaching, query, full_mean, terms, 0.3)
    spec = f"feedback:mean={mean},mu=300,docs={docs},terms={terms},weight=0.3,fb_mu={fb_mu}"
    assert_allclose(scores_of(teaching, spec, query), expected, rtol=1e-9)


@pytest.mark.parametrize(
    ("spec", "same"),
    [
        ("rm3", "feedback:mean=arithmetic"),
        ("grm", "feedback:mean=select"),
        ("grm+", "feedback:mean=geodesic"),
        ("grm+:alpha=1", "feedback:mean=geometric"),
        ("rm3:mu=50", "feedback:mean=power,beta=1,mu=50,fb_mu=50"),
    ],
)
def test_names_stand_for_their_settings(teaching, spec, same):
    assert_allclose(scores_of(teaching, spec, "planet mercury"), scores_of(teaching, same, "planet mercury"))


@pytest.mark.parametrize("spec", SPECS)
def test_an_explanation_adds_up_to_the_score(teaching, spec):
    ranker = irgeo.ranker(teaching, spec)
    for hit in ranker.search(teaching.query("2"), 12).iloc[[0, -1]].itertuples():
        terms = ranker.explain(teaching.query("2"), hit.docno)
        assert_allclose([terms["contribution"].sum(), terms["share"].sum()], [hit.score, 1])
        assert ((terms["gain"] > 0) == (terms["count"] > 0)).all()


@given(st.lists(st.sampled_from([-np.inf, -2.5, -0.0, 0.0, 1, 1 + 1e-12, 3e30]), min_size=1), st.integers(1, 9))
def test_ties_rank_by_falling_id_in_single_precision(scores, depth):
    places = np.random.default_rng(0).permutation(len(scores))
    expected = sorted(range(len(scores)), key=lambda d: (np.float32(scores[d]), places[d]), reverse=True)
    assert best_first(np.array(scores), places, depth).tolist() == expected[:depth]


@pytest.mark.parametrize("spec", SPECS)
def test_tiny_collections_empty_documents_and_odd_queries(tmp_path, spec):
    collection = irgeo.load(write_collection(tmp_path, {"9": "wing lift", "10": "wing lift", "e": "the", "f": "fuel"}))
    ranker = irgeo.ranker(collection, spec)
    assert list(ranker.search("wing zebra")["docno"]) == ["9", "10", "f"][: 2 if spec in ("bm25", "tfidf") else 3]
    assert collection.parse("wing zebra").unknown == ("zebra",)
    assert ranker.search("the zebra").empty
    assert ranker.explain("the", "9").empty
    assert np.isfinite(ranker.search("wing fuel " * 500)["score"]).all()


def test_unsmoothed_feedback_works_or_asks_for_smoothing(teaching):
    assert np.isfinite(irgeo.ranker(teaching, "rm3:fb_mu=0").search("virus")["score"]).all()
    with pytest.raises(IrgeoError, match="fb_mu"):
        irgeo.ranker(teaching, "feedback:mean=geometric,fb_mu=0,docs=100").search("virus")


def test_a_query_allocates_nothing_as_long_as_the_vocabulary(tmp_path):
    filler = " ".join(f"w{number}" for number in range(200_000))
    collection = irgeo.load(write_collection(tmp_path, {"a": "wing lift", "b": "wing drag", "c": filler}))
    irgeo.alpha_sweep(collection, "wing", "feedback:docs=2")  # fills the index's own caches
    tracemalloc.start()
    irgeo.alpha_sweep(collection, "wing", "feedback:docs=2")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(collection.index.terms)


def test_a_spec_reads_back_as_itself():
    spec = parse_spec(" Feedback: docs = 20.0, MEAN=Power,beta=-1e-3 ")
    assert str(spec) == "feedback:mean=power,beta=-0.001,docs=20"
    assert parse_spec(str(spec)) == spec


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("bm26", "Choose from: bm25"),
        ("bm25:mu=3", "Its keys are: k1, b"),
        ("bm25:b=2", "from 0 to 1; got '2'"),
        ("ql:mu=nan", "mu must be"),
        ("rm3:docs=2.5", "whole number"),
        ("rm3:docs", "key=value"),
        ("rm3:docs=2,docs=3", "twice"),
        ("feedback:mean=median", "arithmetic, geometric"),
        ("feedback:beta=2", "only with mean=power"),
    ],
)
def test_a_bad_spec_names_what_is_allowed(spec, message):
    with pytest.raises(IrgeoError, match=message):
        parse_spec(spec)


def test_the_docs_tables_match_the_registry():
    mark = "<!-- from the registry: make docs -->"
    page = with_current_tables(f"Before {mark} stale {mark} after")
    assert "stale" not in page
    for method in METHODS.values():
        assert all(f"| `{name}` |" in page for name in [method.name, *(each.key for each in method.parameters)])
