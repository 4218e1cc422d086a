import tracemalloc
from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.distance import cdist

import irgeo_core as irgeo
from irgeo_core import IrgeoError
from irgeo_core.geometry import arithmetic_mean, fisher_distance, frechet_mean, geometric_mean
from irgeo_core.ranking.rankers.blend import models as blended_models
from irgeo_core.ranking.rankers.blend import ranker as blend
from irgeo_core.ranking.scoring.named_means import MEANS
from irgeo_core.topics import budgets, fitting
from tests import dense
from tests.helpers import write_collection

SMALL = "blend:topics=4+8"


def literal_proximity(collection, document, worth, saturation):
    terms = [collection.index.term_ids[term] for term in collection.analyser.terms(collection.documents[document].text)]
    closeness = Counter()
    for (at, one), (later, other) in combinations(enumerate(terms), 2):
        if later - at <= 5 and one != other:
            closeness[frozenset((one, other))] += 1 / (later - at) ** 2
    return sum(worth[[*pair]].min() * 2.2 * value / (value + saturation) for pair, value in closeness.items())


def literal_neighbours(tf, top, scores, nearness):
    idf = np.log((len(tf) + 1) / (tf > 0).sum(axis=0))
    points = tf[top] * idf**2 / (tf[top] @ idf**2)[:, None]
    cosines = np.cos(fisher_distance(points[:, None], points) / 2)
    if nearness == "cosine":
        cosines = 1 - cdist(tf[top] * idf, tf[top] * idf, "cosine")
    weights = cosines**5 * (1 - np.eye(len(top)))
    return weights @ scores[top] / weights.sum(axis=1)


def literal_scores(collection, query, spec):
    """docs/methods/blend.md's formulas, on dense matrices and the whole vocabulary."""
    tf = dense.counts(collection)
    own, df, distinct = tf / tf.sum(axis=1, keepdims=True), (tf > 0).sum(axis=0), (tf > 0).sum(axis=1, keepdims=True)
    r, a = df / df.sum(), distinct / (distinct + spec["prior"] * distinct.mean())
    fitted = [fitting.fit_topics(collection, size) for size in (4, 8)]
    topical = np.mean([model.mixtures.astype(float) @ model.words.T for model in fitted], axis=0)
    models = (1 - spec["topic_weight"]) * (a * own + (1 - a) * r) + spec["topic_weight"] * topical
    assert_allclose(models.sum(axis=1), 1, rtol=1e-5)
    q = dense.query_counts(collection, query) * (tf.sum(axis=0) / df) ** spec["burst"]
    q /= q.sum()
    idf, lengths = np.log(1 + (len(tf) - df + 0.5) / (df + 0.5)), tf.sum(axis=1)
    saturation = 1.2 * (0.25 + 0.75 * lengths / lengths.mean())
    parts = np.log(models) + spec["bm25"] * idf * 2.2 * tf / (tf + saturation[:, None])
    top = dense.order(collection, parts @ q)[: spec["docs"]]
    weights = {
        "rank": [1 / rank for rank in range(1, len(top) + 1)],
        "equal": None,
        "likelihood": np.exp(parts[top] @ q * query.counts.sum()),
    }[spec["weighting"]]
    mean = {"frechet": frechet_mean, "arithmetic": arithmetic_mean, "geometric": geometric_mean}[spec["mean"]]
    c = mean((1 - spec["fb_lambda"]) * own[top] + spec["fb_lambda"] * tf.sum(axis=0) / tf.sum(), weights)
    worth = c * np.log(c / r) if spec["choice"] == "divergence" else c
    best = sorted(np.flatnonzero(tf[top].any(axis=0)), key=lambda term: -np.float32(worth[term]))[: spec["terms"]]
    added = np.where(np.isin(np.arange(len(c)), best), c, 0)
    scores = parts @ (spec["weight"] * q + (1 - spec["weight"]) * added / added.sum())
    top, share = dense.order(collection, scores)[: blend.RERANKED], spec["neighbour_weight"]
    scores[top] += [spec["proximity"] * literal_proximity(collection, each, q * idf, saturation[each]) for each in top]
    scores[top] = (1 - share) * scores[top] + share * literal_neighbours(tf, top, scores, spec["nearness"])
    return scores


@pytest.mark.parametrize(
    "keys",
    [
        "",
        "topic_weight=0,weight=1,bm25=0,neighbour_weight=0",
        "proximity=0.7,nearness=cosine,neighbour_weight=0.3",
        "mean=arithmetic,weighting=likelihood,choice=probability,burst=1,weight=0",
        "mean=geometric,weighting=equal,fb_lambda=0.5,prior=1,docs=3,terms=7,topic_weight=0.6",
    ],
)
def test_blend_equals_its_formulas_whatever_the_blocks(teaching, keys, monkeypatch):
    monkeypatch.setattr(blended_models, "_BLOCK", 300)
    monkeypatch.setattr(blend, "RERANKED", 25)
    ranker, query = irgeo.ranker(teaching, f"{SMALL},{keys}"), teaching.parse("virus virus immune computer")
    ranking = ranker.rank(query)
    assert len(ranking.documents) == len(teaching.documents)
    assert_allclose(ranking.scores, literal_scores(teaching, query, ranker.spec)[ranking.documents], rtol=1e-6)


@settings(max_examples=15)
@given(st.data(), st.sampled_from(list(MEANS)), st.sampled_from([0, 0.2, 0.99]), st.sampled_from([0, 0.7, 1]))
def test_an_explanation_adds_up_to_the_score(teaching, data, mean, topic_weight, weight):
    ranker = irgeo.ranker(teaching, f"{SMALL},mean={mean},topic_weight={topic_weight},weight={weight},proximity=0.3")
    query = teaching.query(data.draw(st.sampled_from(teaching.judged)))
    hit = ranker.search(query, 30).iloc[data.draw(st.integers(0, 29))]
    table = ranker.explain(query, hit["docno"])
    words = table[table["term"] != ""]
    assert_allclose([table["contribution"].sum(), words["weight"].sum()], [hit["score"], 1], rtol=1e-6)
    assert ((words["gain"] > 0) == (words["count"] > 0)).all()
    assert len(table) - len(words) == 2 + (topic_weight > 0)


def test_judgments_and_queries_play_no_part(teaching):
    bare = replace(teaching, queries={}, qrels={})
    judged = irgeo.ranker(teaching, SMALL).rank(teaching.query("1"))
    assert_allclose(irgeo.ranker(bare, SMALL).rank(teaching.queries["1"]).scores, judged.scores)


@pytest.mark.parametrize(
    ("documents", "expected"),
    [
        ({"a": "wing lift wing", "b": "fuel tank", "c": "lift drag"}, ["a", "c", "b"]),
        ({"a": "wing lift", "e": "the", "f": "fuel"}, ["a", "f"]),
        ({"a": "wing"}, ["a"]),
    ],
)
def test_a_tiny_private_upload_is_ranked_and_leaves_nothing_on_disk(tmp_path, monkeypatch, documents, expected):
    collection = replace(irgeo.load(write_collection(tmp_path, documents)), private=True)
    monkeypatch.setenv("IRGEO_HOME", str(tmp_path / "home"))
    ranker, steps = irgeo.ranker(collection, "blend"), []
    assert not ranker.is_ready
    ranker.prepare(lambda done, total: steps.append(done / total))
    assert ranker.is_ready
    assert steps[-1] == 1
    assert list(ranker.search("wing zebra")["docno"]) == expected
    assert ranker.search("the zebra").empty
    assert ranker.explain("the", "a").empty
    assert np.isfinite(ranker.search("wing fuel " * 500)["score"]).all()
    assert not (tmp_path / "home").exists()


def test_models_that_would_not_fit_together_are_refused_before_any_is_fitted(teaching, monkeypatch):
    ranker = irgeo.ranker(teaching, "blend:seed=77")
    monkeypatch.setattr(budgets, "free_memory", lambda: budgets.FITS_AT_ONCE * max(fit.memory for fit in ranker.fits))
    with pytest.raises(IrgeoError, match="memory"):
        ranker.search("virus")
    assert not any(fit.is_ready for fit in ranker.fits)
    assert irgeo.ranker(teaching, "blend:seed=77,topic_weight=0").is_ready


def test_a_query_of_the_whole_vocabulary_builds_no_dense_matrix(tmp_path):
    texts = {str(number): f"wing w{number} w{number + 1}" for number in range(3000)}
    collection = irgeo.load(write_collection(tmp_path, texts))
    ranker, query = irgeo.ranker(collection, "blend:topics=2"), collection.parse(" ".join(texts.values()))
    ranker.rank("wing")
    tracemalloc.start()
    ranker.rank(query)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * np.prod(collection.index.counts.shape)  # a quarter of the matrix in double precision
