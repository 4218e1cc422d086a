"""Each fast path gives what the plain one gives."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import irgeo_core as irgeo
from irgeo_core.ranking.scoring import impacts, order


@given(
    st.integers(0, 2**32 - 1), st.integers(1, 40), st.sampled_from([3, 1000, 10**9]), st.sampled_from([0, 0.5, 0.999])
)
def test_ruling_out_low_scores_keeps_trec_evals_order(seed, depth, levels, unranked):
    random = np.random.default_rng(seed)
    scores = (random.integers(-levels, levels, order._MANY) + random.random(order._MANY) * 1e-9 * (seed % 2)) / 7
    scores[random.random(len(scores)) < unranked] = -np.inf
    ids = random.permutation(len(scores))
    plain = np.lexsort((-ids, -scores.astype(np.float32)))[:depth]
    assert order.best_first(scores, ids, depth).tolist() == plain.tolist()
    assert order.best_first(np.array([scores, scores]), ids, depth).tolist() == [plain.tolist()] * 2


@pytest.mark.parametrize("spec", ["bm25", "tfidf", "ql", "grm:smoothing=jm"])
def test_kept_impacts_rank_like_computed_ones(teaching, spec):
    used = irgeo.ranker(teaching, spec)
    used.rank(" ".join(teaching.index.words))
    assert (used.impacts if hasattr(used, "impacts") else used.models.impacts)._kept is not None
    for text in teaching.queries.values():
        fresh, kept = irgeo.ranker(teaching, spec).rank(text), used.rank(text)
        assert (fresh.documents.tolist(), fresh.scores.tolist()) == (kept.documents.tolist(), kept.scores.tolist())


@pytest.mark.parametrize("keys", ["mu=50", "smoothing=jm,lambda=0.3"])
def test_the_compiled_loop_scores_like_numpy(monkeypatch, keys):
    random = np.random.default_rng(0)
    texts = [" ".join(f"w{rank}" for rank in random.zipf(1.6, random.integers(0, 60))) for _ in range(9000)]
    collection = irgeo.load(texts, queries={"1": "w1 w7 w30 w30"}, qrels={"1": dict.fromkeys(range(1, 9000, 3), 1)})

    def outcome():
        scores = irgeo.ranker(collection, f"rm3:{keys}")._scores(collection.query(1))
        return scores, irgeo.alpha_sweep(collection, collection.query(1), f"feedback:{keys}").table["AP"]

    plain = outcome()
    monkeypatch.setattr(impacts, "LARGE", 0)
    for compiled, expected in zip(outcome(), plain, strict=True):
        np.testing.assert_allclose(compiled, expected, rtol=1e-12)
