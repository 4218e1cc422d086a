import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.special import softmax
from sklearn.metrics import adjusted_rand_score

from irgeo_core.topics import em
from irgeo_core.topics.annealing import settle
from irgeo_core.topics.bayes import fit_naive_bayes
from irgeo_core.topics.compiled import FLOOR, powers
from irgeo_core.topics.dirichlet import fit_smoothed_dirichlet, geometric_means, log_lifts
from irgeo_core.topics.model import hold_out
from irgeo_core.topics.plsi import fit_plsi
from tests.topics.planted import planted

FITS = [fit_plsi, fit_naive_bayes, fit_smoothed_dirichlet]


@settings(max_examples=30)
@given(st.integers(0, 999), st.sampled_from([1, 3, 16, 17, 40]), st.sampled_from([0.3, 0.75, 1]))
def test_the_fused_step_is_the_thesis_e_and_m_step(seed, topics, beta):
    random = np.random.default_rng(seed)
    counts = random.poisson(0.7, (7, 11)) * (np.arange(7) != 2)[:, None]
    fused = em.TemperedEM(sparse.csr_array(counts), topics, random, 1)
    fused.step(beta)  # now the documents' and the words' totals agree
    by_document, by_word = fused.by_document.astype(float), fused.by_word.astype(float)
    totals = by_document.sum(axis=0)
    posterior = totals * ((by_document / totals)[:, None] * (by_word / totals)) ** beta
    expected = counts[..., None] * posterior / posterior.sum(axis=2, keepdims=True)
    fused.step(beta)
    np.testing.assert_allclose(fused.by_document, expected.sum(axis=1), rtol=1e-4, atol=1e-9)
    np.testing.assert_allclose(fused.by_word, expected.sum(axis=0), rtol=1e-4, atol=1e-9)


@pytest.mark.parametrize("beta", np.float32([0.01, 0.5, 0.75, 1]))
def test_the_vectorised_power_has_five_digits(beta):
    values = np.append(np.geomspace(FLOOR, 1e10, 100_000), [0, 1, 0.5**0.5, 2**0.5]).astype(np.float32)
    powers(values, beta, found := np.empty_like(values))
    np.testing.assert_allclose(found, values.astype(float) ** float(beta), rtol=3e-6)


@settings(max_examples=8)
@given(st.integers(0, 999), st.integers(2, 20))
def test_untempered_em_never_lowers_the_likelihood(seed, topics):
    counts = planted(seed, documents=30)[0]
    fused, words, trace = em.TemperedEM(counts, topics, np.random.default_rng(seed), 1), em.Nonzeros.of(counts), []
    for _ in range(40):
        fused.step(1)
        trace.append(fused.log_likelihood())
    assert fused.log_likelihood(words) == trace[-1]
    assert np.diff(trace).min() > -2e-6  # float32
    assert trace[-1] > trace[0] + 0.05


def test_the_trace_ends_at_the_models_likelihood():
    counts = planted()[0]
    model = fit_plsi(counts, 4)
    literal = (counts.toarray() * np.log(model.mixtures @ model.words.T)).sum() / counts.sum()
    assert model.trace["training"].iloc[-1] == pytest.approx(literal, abs=1e-5)


@pytest.mark.parametrize("seed", range(3))
def test_plsi_recovers_planted_topics(seed):
    counts, mixtures, words = planted(seed)
    model = fit_plsi(counts, 4, seed)
    distances = np.abs(words[:, :, None] - model.words[:, None]).sum(axis=0) / 2
    true, found = linear_sum_assignment(distances)
    assert distances[true, found].max() < 0.12
    assert np.abs(mixtures - model.mixtures[:, found]).mean() < 0.06


@pytest.mark.parametrize("fit", FITS[1:])
@pytest.mark.parametrize("seed", range(3))
def test_mixtures_recover_planted_topics(fit, seed):
    counts, mixtures, _ = planted(seed, mixed=False)
    assert adjusted_rand_score(mixtures.argmax(axis=1), fit(counts, 4, seed).mixtures.argmax(axis=1)) == 1


def test_lsd_topics_part_at_the_predicted_precision():
    counts = planted(topics=2, mixed=False)[0]
    model = fit_smoothed_dirichlet(counts, 2)
    refit = geometric_means(log_lifts(counts, model.background), model.background)
    nudged = 0.5 + 0.1 * (model.mixtures - model.mixtures.mean(axis=0))
    below, above = (settle(refit, nudged, factor * model.transition, 500).mixtures.std() for factor in (0.95, 1.05))
    assert below < nudged.std() < above
    assert np.ptp(fit_smoothed_dirichlet(counts, 2, precision=model.transition / 2).mixtures, axis=0).max() < 0.01


def test_lsd_ends_at_a_fixed_point_of_the_thesis_steps():
    counts = planted(mixed=False)[0]
    model, dense = fit_smoothed_dirichlet(counts, 4), counts.toarray()
    logs = np.log((dense / dense.sum(axis=1, keepdims=True) + dense.sum(axis=0) / dense.sum()) / 2)
    alpha = model.beta * model.words
    joint = np.log(model.weights) - (alpha * np.log(alpha)).sum(axis=0) + logs @ (alpha - 1)
    np.testing.assert_allclose(model.mixtures, softmax(joint, axis=1), atol=1e-9)
    np.testing.assert_allclose(model.words, softmax(logs.T @ model.mixtures / model.mixtures.sum(axis=0), 0), rtol=0.01)


def test_a_seed_gives_one_model_on_any_number_of_threads(monkeypatch):
    monkeypatch.setattr(em, "_BLOCK", 30_000)  # or so small a fit would stay on one thread
    counts = planted()[0]
    one, two, other = (
        fit_plsi(counts, 5, seed, iterations=50, threads=threads) for seed, threads in ((7, 1), (7, 2), (8, 2))
    )
    np.testing.assert_allclose(one.words, two.words, atol=1e-6)
    np.testing.assert_allclose(one.mixtures, two.mixtures, atol=1e-6)
    assert counts.nnz * 2 * 16 > em._BLOCK
    assert np.abs(one.mixtures - other.mixtures).max() > 0.01


@pytest.mark.parametrize("fit", FITS)
def test_a_folded_in_document_gets_its_trained_topics(fit):
    counts = planted()[0]
    model = fit(counts, 4)
    np.testing.assert_allclose(model.fold_in(counts), model.mixtures, atol=0.01)


def test_the_temperature_is_the_best_on_held_out_words(teaching):
    training, held = hold_out(counts := teaching.index.counts, np.random.default_rng(0))
    assert (counts - training - held).min() == 0
    assert training.sum() / counts.sum() == pytest.approx(0.9, abs=0.01)
    model = fit_plsi(counts, 16)
    rungs = model.trace.dropna().groupby("beta")["held_out"].last()
    assert len(rungs) > 2
    assert rungs[model.beta] > rungs.max() - 1e-3


@pytest.mark.parametrize("iterations", [1, 7, 48, 50, 200])
def test_iterations_fixes_the_steps(iterations):
    told = []
    model = fit_plsi(planted()[0], 4, iterations=iterations, progress=lambda *pair: told.append(pair))
    assert told == [(step + 1, iterations) for step in range(iterations)]
    assert model.trace["step"].iloc[-1] == iterations


@pytest.mark.parametrize("fit", FITS)
@pytest.mark.parametrize("counts", [[[1]], [[2, 1], [2, 1]], [[0, 0], [3, 1], [1, 0]], [[10**6, 1], [1, 10**6]]])
@pytest.mark.parametrize("topics", [1, 5])
def test_odd_counts_give_distributions(fit, counts, topics):
    drawn = []
    model = fit(sparse.csr_array(counts), topics, watch=drawn.append)
    for sums in (model.weights.sum(), model.mixtures.sum(axis=1), model.words.sum(axis=0)):
        np.testing.assert_allclose(sums, 1, atol=1e-5)
    assert drawn[-1].equals(model.trace)
