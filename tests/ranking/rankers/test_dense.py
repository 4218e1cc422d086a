import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import minimize

import irgeo_core as irgeo
from irgeo_core import geometry
from irgeo_core.embeddings import search
from irgeo_core.embeddings.passages import unit_rows
from irgeo_core.embeddings.sphere import frechet_centre
from tests.encoders import trigrams
from tests.helpers import samples


@pytest.fixture(scope="module")
def model():
    return trigrams()


@given(st.integers(0, 10**6), st.integers(1, 300), st.integers(1, 12), st.integers(1, 5))
def test_search_in_blocks_keeps_the_nearest_and_all_that_tie(seed, documents, depth, count):
    random = np.random.default_rng(seed)
    vectors, queries = (unit_rows(random.integers(-2, 3, (rows, 4))) for rows in (documents, count))
    absent = np.flatnonzero(~vectors.any(axis=1) | (random.random(documents) < 0.1))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "_BLOCK_SCORES", 16)
        found = search.contenders(vectors, queries, depth, absent)
    present = np.setdiff1d(np.arange(documents), absent)
    for query, rows in zip(queries, found, strict=True):
        scores = vectors[present] @ query
        least = np.sort(scores)[-depth:].min(initial=2)
        assert sorted(rows) == list(present[scores >= least - 1e-5])


def test_scores_are_cosines_however_many_queries_are_asked_at_once(teaching, model):
    built, embedding = irgeo.ranker(teaching, "dense", model=model), irgeo.embeddings.embed(teaching, model)
    run = built.run(20)
    for qid, rows in run.groupby("qid"):
        alone = built.search(teaching.query(qid), 20)
        assert list(alone["docno"]) == list(rows["docno"])
        assert list(alone["score"]) == list(rows["score"])
        cosines = embedding.vectors @ embedding.query(teaching.queries[qid])
        assert_allclose(alone["score"], np.sort(cosines)[::-1][:20], atol=1e-6)


def test_arithmetic_feedback_is_rocchios(teaching, model):
    embedding = irgeo.embeddings.embed(teaching, model)
    query = embedding.query("innermost planet")
    top = embedding.vectors[np.argsort(-embedding.vectors @ query)[:4]]
    moved = unit_rows(0.7 * query + 0.3 * top.mean(axis=0))
    built = irgeo.ranker(teaching, "dense", model=model, docs=4, weight=0.7)
    hits = built.search("innermost planet")
    assert_allclose(hits["score"], np.sort(embedding.vectors @ moved)[::-1][:10], atol=1e-6)
    assert built.explain("innermost planet", hits["docno"][3])["contribution"].sum() == pytest.approx(hits["score"][3])


@given(samples())
def test_on_the_octant_the_frechet_centre_is_the_fisher_spheres(sample):
    points, weights = sample
    assert_allclose(frechet_centre(np.sqrt(points), weights) ** 2, geometry.frechet_mean(points, weights), atol=1e-7)


def test_with_negative_coordinates_it_has_the_least_squared_angles():
    random = np.random.default_rng(0)
    vectors, weights = unit_rows(random.normal(0.5, 1, (6, 5))), random.random(6)

    def spread(point):
        return weights @ np.arccos(vectors @ point / np.linalg.norm(point)) ** 2

    best = minimize(spread, vectors.mean(axis=0).astype(float)).x
    assert_allclose(frechet_centre(vectors, weights), unit_rows(best), atol=1e-4)
    assert not frechet_centre(np.array([[1.0, 0], [-1, 0]]), np.ones(2)).any()


def test_a_querys_own_document_is_neither_retrieved_nor_fed_back(model):
    texts = {"a": "river bank", "b": "river banks", "c": "money", "d": "rivers"}
    within = irgeo.load(texts, queries={"a": texts["a"]}, exclude_self=True)
    without = irgeo.load({key: texts[key] for key in "bcd"}, queries={"a": texts["a"]})
    first, second = (irgeo.ranker(each, "dense", model=model, docs=1).run(3) for each in (within, without))
    assert first.equals(second)


def test_keys_that_would_do_nothing_are_noted(teaching, model):
    assert "has no feedback" in irgeo.ranker(teaching, "dense", model=model, mean="frechet").notes[0]
    with pytest.raises(irgeo.IrgeoError, match="arithmetic or frechet"):
        irgeo.ranker(teaching, "dense:docs=5,mean=geometric")
