"""The lessons' small cases, each against the large method or another formula."""

import numpy as np
import pytest
from hypothesis import given
from scipy.stats import binom

from irgeo_core.geometry import fisher_distance, frechet_function, frechet_mean, geodesic, worked_examples
from irgeo_core.geometry.simplex import normalise
from irgeo_core.geometry.sphere import straight_line
from irgeo_core.geometry.triangle import lattice
from tests.helpers import samples


@given(samples())
def test_the_walk_goes_downhill_to_the_frechet_mean(sample):
    points, weights = sample
    walk = worked_examples.frechet_steps(points, weights, points[0], 60)
    assert (np.diff(frechet_function(walk, points, weights)) < 1e-12).all()
    assert fisher_distance(walk[-1], frechet_mean(points, weights)) < 1e-4


@given(samples(fewest=2))
def test_em_never_loses_likelihood(sample):
    topics, _ = sample
    counts = np.random.default_rng(0).integers(1, 20, (5, topics.shape[1]))
    assert (np.diff([step.log_likelihood for step in worked_examples.em_steps(counts, topics, 10)]) > -1e-12).all()


def test_em_fits_documents_on_a_line_exactly():
    counts = np.array([[8, 1, 1], [5, 1, 4], [2, 1, 7]])
    last = worked_examples.em_steps(counts, np.array([[0.4, 0.3, 0.3], [0.3, 0.3, 0.4]]), 300)[-1]
    assert last.models == pytest.approx(normalise(counts), abs=1e-6)


def test_the_guessing_game_follows_the_binomial():
    assert worked_examples.count_chances(0.2, 30) == pytest.approx(binom.pmf(range(31), 30, 0.2))
    assert worked_examples.mistake_rate(0.4, 0.6, 31) == pytest.approx(binom.sf(15, 31, 0.4))


def test_the_geodesic_is_shorter_than_the_straight_line():
    a, b, steps = np.array([0.7, 0.1, 0.2]), np.array([0.1, 0.7, 0.2]), np.linspace(0, 1, 50)
    assert worked_examples.path_length(geodesic(a, b, steps)) == pytest.approx(fisher_distance(a, b))
    assert worked_examples.path_length(straight_line(a, b, steps)) > fisher_distance(a, b) + 1e-3


def test_only_the_square_root_makes_the_rings_equal():
    assert worked_examples.ring_distortion(lattice(8), 0.5) == pytest.approx(1, abs=1e-4)
    assert min(worked_examples.ring_distortion(lattice(8), exponent) for exponent in (0.4, 0.6, 1)) > 1.1


@given(samples(fewest=3))
def test_the_kernel_of_one_multinomial_has_a_closed_form(sample):
    model, first, second = sample[0][:3]
    expected = (first * second / model).sum() - 1
    assert worked_examples.multinomial_kernel(model, first, second) == pytest.approx(expected, rel=1e-4, abs=1e-4)
