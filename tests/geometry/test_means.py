from functools import partial

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.special import rel_entr, softmax

from irgeo_core import IrgeoError
from irgeo_core import geometry as g
from irgeo_core.support.errors import ConvergenceError
from tests.helpers import samples

ROWS = np.array([[0.7, 0.2, 0.1], [0.1, 0.3, 0.6], [0.05, 0.9, 0.05]])
MEANS = [
    *(g.arithmetic_mean, g.geometric_mean, g.selected_mean, g.geodesic_mean, g.frechet_mean, g.jeffreys_centroid),
    *(partial(g.power_mean, beta=beta) for beta in (-50, 0.5, 50)),
]


def kl(p, q):
    return rel_entr(p, q).sum(axis=-1)


@pytest.mark.parametrize(
    ("mean", "cost"),
    [
        (g.arithmetic_mean, lambda c: kl(ROWS, c)),
        (g.arithmetic_mean, lambda c: ((ROWS - c) ** 2).sum(axis=1)),
        (g.geometric_mean, lambda c: kl(c, ROWS)),
        (g.jeffreys_centroid, lambda c: kl(c, ROWS) + kl(ROWS, c)),
        (g.frechet_mean, lambda c: np.arccos(np.sqrt(ROWS * c).sum(axis=1)) ** 2),
    ],
)
def test_each_mean_is_what_a_general_optimiser_finds(mean, cost):
    weights = np.array([0.5, 0.2, 0.3])
    found = minimize(lambda logits: weights @ cost(softmax(logits)), np.zeros(3), tol=1e-12)
    assert_allclose(mean(ROWS, weights), softmax(found.x), atol=1e-6)


def test_the_jeffreys_centroid_of_a_known_case():
    assert_allclose(g.jeffreys_centroid(ROWS), [0.253990, 0.513873, 0.232137], atol=1e-6)


@given(samples(2))
def test_am_and_gm_have_equal_jeffreys_cost_and_the_centroid_less(sample):
    points, weights = sample
    means = (g.arithmetic_mean, g.geometric_mean, g.jeffreys_centroid)
    am, gm, least = (weights @ (kl(points, c) + kl(c, points)) for c in (m(points, weights) for m in means))
    assert_allclose(am, gm, atol=1e-12)
    assert least <= am + 1e-12


@given(samples(most=12))
def test_the_tangents_balance_at_the_frechet_mean(sample):
    points, weights = sample
    assert_allclose(weights @ g.log_map(g.frechet_mean(points, weights), points), 0, atol=1e-10)


def test_drawing_steps_back_reaches_the_plain_iterations_point_sooner():
    points = np.random.default_rng(0).dirichlet(np.full(50, 0.1), 8)
    roots, path = np.sqrt(points), [np.sqrt(points).sum(axis=0)]
    for _ in range(40):
        angles = np.arccos(roots @ path[-1] / np.linalg.norm(path[-1]))
        path.append(angles / np.sin(angles) @ roots)
    units = np.array(path) / np.linalg.norm(path, axis=1, keepdims=True)
    plain_steps = 1 + np.argmax(np.linalg.norm(np.diff(units, axis=0), axis=1) <= 1e-12)
    assert_allclose(g.frechet_mean(points, max_steps=plain_steps - 1), units[-1] ** 2, atol=1e-12)


@given(samples(most=12))
def test_the_tangents_balance_at_each_of_a_batch_of_frechet_means(sample):
    points, weights = sample
    batch = np.vstack([weights, weights[::-1], np.eye(len(weights))])
    for row, mean in zip(batch, g.frechet_mean(points, batch), strict=True):
        assert_allclose(row @ g.log_map(mean, points), 0, atol=1e-10)


@given(samples(2, 2))
def test_the_frechet_mean_of_two_lies_on_their_geodesic(sample):
    points, weights = sample
    assert_allclose(g.frechet_mean(points, weights), g.geodesic(*points, weights[1]), atol=1e-10)


def test_the_frechet_mean_settles_in_a_large_vocabulary_and_says_when_it_does_not():
    points = np.random.default_rng(0).dirichlet(np.full(100_000, 0.05), 5)
    assert np.linalg.norm(g.log_map(g.frechet_mean(points, [5, 4, 3, 2, 1]), points).T @ [5, 4, 3, 2, 1]) < 1e-9
    with pytest.raises(ConvergenceError, match="max_steps"):
        g.frechet_mean(ROWS, max_steps=1)


@given(samples())
def test_finer_searches_come_nearer_the_centre(sample):
    points, weights = sample
    exact = partial(g.geodesic_mean, continuous=True)
    means = (g.frechet_mean, exact, g.geodesic_mean, g.selected_mean, g.arithmetic_mean, g.geometric_mean)
    phi = g.frechet_function([mean(points, weights) for mean in means], points, weights)
    assert (np.diff(phi[:4]) >= -1e-12).all()
    assert_allclose(phi[3], phi[4:].min(), atol=1e-14)
    path = g.geodesic(g.arithmetic_mean(points, weights), g.geometric_mean(points, weights), np.linspace(0, 1, 501))
    along = g.frechet_function(path, points, weights)
    assert phi[1] <= along.min() + 1e-12
    assert_allclose(phi[2], along[::50].min(), atol=1e-14)


@given(samples())
def test_power_means_follow_their_formula_and_limits(sample):
    points, weights = sample
    for beta in (-3, -1, 0.5, 1, 2):
        literal = (weights @ points**beta) ** (1 / beta)
        assert_allclose(g.power_mean(points, weights, beta=beta), literal / literal.sum(), rtol=1e-9)
    for beta in (0, 1e-12, -1e-12):
        assert_allclose(g.power_mean(points, weights, beta=beta), g.geometric_mean(points, weights), rtol=1e-9)
    largest = points.max(axis=0)
    assert_allclose(g.power_mean(points, weights, beta=1e7), largest / largest.sum(), rtol=1e-4)


@pytest.mark.parametrize("mean", MEANS)
def test_one_point_equal_points_and_weights_of_zero(mean):
    point = [0.2, 0, 0.8]
    assert_allclose(mean([point]), point, atol=1e-12)
    assert_allclose(mean([point] * 4), point, atol=1e-12)
    assert_allclose(mean([point, [0, 1, 0]], [3, 0]), point, atol=1e-12)
    assert_allclose(mean(ROWS, [2, 1, 1]), mean([ROWS[0], *ROWS]), atol=1e-10)


@pytest.mark.parametrize("mean", MEANS)
@pytest.mark.parametrize("points", [[[1, 0], [0, 1]], [[0.5, 0.5, 0], [0, 0.5, 0.5]]])
def test_zeros_give_a_distribution_or_ask_for_smoothing(mean, points):
    try:
        outcome = mean(points).sum()
    except IrgeoError as error:
        assert "Smooth" in str(error)
    else:
        assert_allclose(outcome, 1)


@pytest.mark.parametrize(
    ("points", "weights", "message"),
    [
        ([], None, "non-empty"),
        ([[1, 0], [1]], None, "equal length"),
        ([[1.5, -0.5]], None, "not negative"),
        (ROWS, [1, 1], "3 points"),
        (ROWS, [0, 0, 0], "above 0"),
        (ROWS, [1, -1, 1], "not negative"),
    ],
)
def test_bad_input_is_named(points, weights, message):
    with pytest.raises(IrgeoError, match=message):
        g.frechet_mean(points, weights)
