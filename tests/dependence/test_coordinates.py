from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from irgeo_core import IrgeoError
from irgeo_core.dependence import fisher_matrix, from_coordinates, likelihood_ratio_test, to_coordinates
from irgeo_core.dependence.coordinates import SYSTEMS, top_information

SEEDS = st.integers(0, 2**32 - 1)


def table(seed, words, spread=1.0):
    p = np.exp(np.random.default_rng(seed).normal(0, spread, 2**words))
    return p / p.sum()


@given(SEEDS, st.integers(1, 6), st.sampled_from([0.1, 1, 3]), st.sampled_from(SYSTEMS))
def test_conversions_round_trip(seed, words, spread, system):
    p = table(seed, words, spread)
    assert_allclose(from_coordinates(to_coordinates(p, system), system), p, rtol=1e-6, atol=1e-14)


@given(SEEDS, st.integers(1, 4))
def test_coordinates_equal_their_definitions(seed, words):
    p, cells = table(seed, words), np.array(list(product([0, 1], repeat=words)))
    products = np.array([[cell[subset == 1].prod() for subset in cells] for cell in cells])
    assert_allclose(to_coordinates(p, "eta"), (p @ products)[1:])
    assert_allclose(to_coordinates(p, "theta"), np.linalg.solve(products, np.log(p))[1:], atol=1e-10)


def test_the_papers_example_of_three_words():
    p = table(0, 3)
    p000, p001, p010, p011, p100, p101, p110, p111 = p
    top = np.log(p111 * p100 * p010 * p001 / (p110 * p101 * p011 * p000))
    assert_allclose(to_coordinates(p, "mixed")[[0b011 - 1, -1]], [p011 + p111, top])


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("words", [1, 2, 3, 4])
def test_fisher_matrices_equal_finite_differences(system, words):
    p, step = table(words, words, 0.7), 1e-6
    at = to_coordinates(p, system)
    scores = [
        np.log(from_coordinates(at + nudge, system) / from_coordinates(at - nudge, system)) / (2 * step)
        for nudge in step * np.eye(len(at))
    ]
    numerical = (scores * p) @ np.transpose(scores)
    assert_allclose(fisher_matrix(p, system), numerical, rtol=1e-5, atol=1e-6)
    if system == "mixed":
        assert_allclose(top_information(p), numerical[-1, -1], rtol=1e-6)


@given(SEEDS, st.integers(2, 5))
def test_the_top_theta_is_orthogonal_and_eta_and_theta_are_dual(seed, words):
    p = table(seed, words)
    assert_allclose(fisher_matrix(p, "mixed")[-1], [*[0] * (len(p) - 2), top_information(p)], atol=1e-10)
    assert_allclose(fisher_matrix(p, "eta") @ fisher_matrix(p, "theta"), np.eye(len(p) - 1), atol=1e-8)


@given(SEEDS, st.integers(2, 4), st.floats(-40, 40))
def test_any_top_theta_goes_with_the_same_lower_eta(seed, words, theta):
    wanted = [*to_coordinates(table(seed, words), "eta")[:-1], theta]
    assert_allclose(to_coordinates(from_coordinates(wanted, "mixed"), "mixed"), wanted, atol=1e-10)


@given(SEEDS, st.integers(0, 2), st.integers(1, 2), st.integers(1, 2))
def test_theta_vanishes_where_the_table_factorises_plainly_or_conditionally(seed, given_words, left, right):
    random, words = np.random.default_rng(seed), given_words + left + right
    first, second = (random.dirichlet(np.full(2**size, 3), 2**given_words) for size in (left, right))
    p = np.einsum("c,ca,cb->cab", table(seed, given_words), first, second).reshape((2,) * words)
    p = p.transpose(random.permutation(words)).ravel()
    assert abs(to_coordinates(p, "theta")[-1]) < 1e-10
    p[-1] *= 2
    assert_allclose(to_coordinates(p / p.sum(), "theta")[-1], np.log(2))


@pytest.mark.parametrize("rates", [(0.3, 0.1), (0.3, 0.4, 0.2), (0.5, 0.3, 0.4, 0.6)])
@pytest.mark.parametrize("level", [0.05, 0.01])
def test_under_independence_the_test_rejects_at_its_nominal_rate(rates, level):
    p = [np.where(cell, rates, np.subtract(1, rates)).prod() for cell in product([0, 1], repeat=len(rates))]
    counts = np.random.default_rng(0).multinomial(4000, p, size=40_000)
    assert likelihood_ratio_test(counts, 0, level).significant.mean() == pytest.approx(level, rel=0.15)
    assert likelihood_ratio_test(counts, 1, level).significant.mean() < level / 50


def test_for_two_words_the_statistics_are_woolfs_and_the_g_test():
    counts = np.array([5200, 900, 700, 160])
    verdict, smooth = likelihood_ratio_test(counts, 0), counts + 0.5
    log_odds = np.log(smooth[0] * smooth[3] / smooth[1] / smooth[2])
    g_test = stats.chi2_contingency(smooth.reshape(2, 2), correction=False, lambda_="log-likelihood").statistic
    scale = counts.sum() / smooth.sum()
    assert_allclose(verdict.statistic, scale * log_odds**2 / (1 / smooth).sum())
    assert_allclose(verdict.exact_statistic, scale * g_test)
    assert_allclose([verdict.p_value, verdict.critical], [stats.chi2.sf(verdict.statistic, 1), stats.chi2.isf(0.05, 1)])


def test_only_a_theta_beyond_theta0_is_tested_on_either_side():
    verdict = likelihood_ratio_test([[900, 600, 600, 900], [900, 300, 300, 900], [300, 900, 900, 300]], 2)
    assert verdict.p_value[0] == 1
    assert verdict.statistic[1] == pytest.approx(verdict.statistic[2]) != 0
    assert_allclose(verdict.exact_statistic, verdict.statistic, rtol=0.05)
    assert not likelihood_ratio_test([0, 0, 0, 0], 0).significant


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: to_coordinates([0.5, 0.5, 0, 0], "theta"), "Add 0.5"),
        (lambda: to_coordinates([0.2, 0.3, 0.5], "eta"), "3 cells"),
        (lambda: fisher_matrix([0.5, 0.5], "zeta"), "Choose from: p, eta"),
        (lambda: from_coordinates([0.2, 0.2, 0.3], "eta"), "No distribution"),
        (lambda: from_coordinates([1.2, 0.2, 0], "mixed"), "No distribution"),
        (lambda: from_coordinates([0.2, np.nan, 0], "mixed"), "finite"),
        (lambda: likelihood_ratio_test([1, 2, 3, -1]), "not negative"),
        (lambda: likelihood_ratio_test([1, 2, 3, 4], level=0), "level must be"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(IrgeoError, match=message):
        call()
