from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.geometry import fisher_distance
from irgeo_core.ranking.rankers.clusters import CLUSTER_MEANS, best_clusters
from irgeo_core.ranking.scoring.named_means import centre
from irgeo_core.studies.clusters import query_clusters
from tests import dense
from tests.helpers import write_collection

MEANS = [*CLUSTER_MEANS, "geodesic,alpha=0.3", "geodesic,alpha=exact", "power,beta=-10"]
# The first cluster's P@5 from dense, literal code: mu, then the arithmetic, unnormalised and geometric means.
REFERENCE = {
    "cranfield": (200, 0.274, 0.354, 0.357),
    "medline": (300, 0.613, 0.693, 0.673),
    "cisi": (1000, 0.334, 0.389, 0.379),
    "cacm": (500, 0.369, 0.458, 0.427),
    "npl": (100, 0.282, 0.376, 0.344),
    "time": (1000, 0.381, 0.386, 0.386),
}


@cache
def dense_models(collection):
    """Counts, smoothed models, and tf-idf vectors of length 1."""
    tf = dense.counts(collection)
    vectors = tf * np.log(len(tf) / (tf > 0).sum(axis=0))
    return tf, dense.models(collection, 200), vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def dense_clusters(collection, query, settings):
    """The first stage's order, and (log-likelihood, members) for each seed."""
    (tf, p, vectors), q = dense_models(collection), dense.query_counts(collection, query)
    first = dense.order(collection, np.log(p[:, q > 0]) @ q[q > 0])
    b = tf.sum(axis=0) / tf.sum()
    top, clusters = first[: settings["top"]], []
    for seed in top:
        far = fisher_distance(p[top], p[seed]) if settings["neighbours"] == "fisher" else -vectors[top] @ vectors[seed]
        members = [top[at] for at in sorted(np.argsort(far, kind="stable")[: settings["size"]])]
        mean = {
            "unnormalised": lambda rows: np.prod(p[rows], axis=0) ** (1 / len(rows)),
            "concatenation": lambda rows: (tf[rows].sum(0) + 200 * b) / (tf[rows].sum() + 200),
            "best": lambda rows: max(p[rows], key=lambda model: np.log(model) @ q),
        }.get(settings["mean"], lambda rows: centre(p[rows], None, settings))(members)
        clusters.append((np.log(mean) @ q, members))
    return first, clusters


@pytest.mark.parametrize("neighbours", ["cosine", "fisher"])
@pytest.mark.parametrize("mean", MEANS)
def test_the_ranking_equals_dense_literal_code(teaching, mean, neighbours):
    ranker = irgeo.ranker(teaching, f"cluster:mean={mean},neighbours={neighbours},top=20,size=4")
    query = teaching.query("1")
    first, clusters = dense_clusters(teaching, query, ranker.spec.settings)
    best = sorted(clusters, key=lambda cluster: -round(cluster[0], 9))
    ranking = ranker.rank(query)
    assert ranking.documents.tolist() == list(dict.fromkeys([*(d for _, members in best for d in members), *first]))
    assert (np.diff(ranking.scores.astype(np.float32)) < 0).all()
    assert_allclose(ranking.scores[0], best[0][0], rtol=1e-6)
    view = query_clusters(teaching, query, ranker.spec)
    assert_allclose(view.likelihoods(ranker.spec["mean"]), [likelihood for likelihood, _ in clusters])


@pytest.mark.parametrize("name", REFERENCE)
def test_precision_agrees_with_the_reference_figures(public, name):
    mu, *expected = REFERENCE[name]
    collection, precisions = public(name), []
    rankers = [
        irgeo.ranker(collection, f"cluster:mean={m},mu={mu}") for m in ("arithmetic", "unnormalised", "geometric")
    ]
    for query in map(collection.query, collection.judged):
        shared = rankers[0].clustering(query)
        seeds = [best_clusters(np.log(each.word_probabilities(shared)) @ query.counts)[0] for each in rankers]
        precisions.append(collection.is_relevant(query, shared.documents)[shared.members[seeds]].mean(axis=1))
    assert_allclose(np.mean(precisions, axis=0), expected, atol=0.02)


@pytest.mark.parametrize("mean", CLUSTER_MEANS)
def test_clusters_of_one_keep_the_first_stages_order(teaching, mean):
    ours, theirs = (irgeo.ranker(teaching, spec).rank("virus cell") for spec in (f"cluster:mean={mean},size=1", "ql"))
    assert ours.documents.tolist() == theirs.documents.tolist()


@pytest.mark.parametrize("mean", MEANS)
def test_an_explanation_adds_up_and_credits_the_words_that_a_member_has(teaching, mean):
    ranker, query = irgeo.ranker(teaching, f"cluster:mean={mean},top=12"), teaching.parse("virus vaccine planet")
    hits = ranker.search(query, 20)
    explained = [
        ranker.explain(query, docno).set_index("term") for docno in hits["docno"].iloc[[0, 1, 2, 3, 4, 11, 19]]
    ]
    assert_allclose([terms["contribution"].sum() for terms in explained], hits["score"].iloc[[0, 1, 2, 3, 4, 11, 19]])
    in_cluster = sum(terms["count"].drop("") for terms in explained[: 1 if mean == "best" else 5]) > 0
    assert (explained[0]["gain"].drop("") > 0).to_dict() == in_cluster.to_dict()
    assert abs(explained[0]["contribution"][""]) < 1e-4


def test_the_view_tells_what_the_ranker_does(teaching):
    query = teaching.query("1")
    view = query_clusters(teaching, query)
    for mean, row in view.winners().iterrows():
        hits = irgeo.ranker(teaching, f"cluster:mean={mean}").search(query, 5)
        assert (row["docnos"], row["relevant"]) == (", ".join(hits["docno"]), (hits["grade"] > 0).sum())
    words = view.words(3, ["arithmetic"])
    members = [teaching.position(docno) for docno in view.documents["docno"][view.members[3]]]
    assert_allclose(words[:-1], dense.models(teaching, 200)[members][:, query.terms])
    assert_allclose(words.iloc[-1], words[:-1].mean())
    with pytest.raises(IrgeoError, match="makes no clusters"):
        query_clusters(teaching, query, "ql")


def test_another_engines_top_documents_are_clustered_and_its_others_follow(teaching):
    given = teaching.docnos[::4]
    collection = replace(teaching, runs={"other": {"1": {docno: -float(at) for at, docno in enumerate(given)}}})
    found = list(irgeo.ranker(collection, "cluster:first=other,top=8").search(collection.query("1"), 999)["docno"])
    assert (set(found[:8]), found[8:]) == (set(given[:8]), given[8:])
    assert found[:8] != given[:8]


@pytest.mark.parametrize("mean", MEANS)
def test_tiny_collections_twins_and_long_queries(tmp_path, mean):
    tiny = {"9": "wing lift", "10": "wing lift", "e": "the", "f": "fuel"}
    for name, documents, expected in (("tiny", tiny, ["9", "10", "f"]), ("single", {"a": "wing"}, ["a"])):
        ranker = irgeo.ranker(irgeo.load(write_collection(tmp_path / name, documents)), f"cluster:mean={mean}")
        hits = ranker.search("wing " * 1000)
        assert list(hits["docno"]) == expected
        assert np.isfinite(hits["score"]).all()
        assert np.isfinite(ranker.explain("wing", expected[0])["gain"]).all()
        assert ranker.search("zebra").empty
        assert ranker.explain("zebra", expected[0]).empty
