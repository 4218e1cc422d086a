import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import sparse, stats
from scipy.spatial import distance

from irgeo_core import IrgeoError, geometry
from irgeo_core.geometry import compare_models
from irgeo_core.geometry.divergences import FORMULAS, REVERSES, Measure, Pairs
from irgeo_core.geometry.groups import SparseModels
from irgeo_core.geometry.means import ALPHA_GRID
from tests.helpers import samples
from tests.literal_measures import literal


@pytest.mark.parametrize("reverse", REVERSES)
@pytest.mark.parametrize("name", FORMULAS)
def test_each_measure_equals_its_literal_formula(name, reverse):
    random = np.random.default_rng(0)
    for _ in range(20):
        b = random.dirichlet(np.ones(30))
        q, d = random.multinomial(6, b) / 6, random.multinomial(15, b, size=4) / 15
        p = 0.6 * d + 0.4 * b
        parameters = {"beta": random.uniform(-10, 10), "gamma": random.uniform(-10, 10), "eta": random.uniform()}
        expected = [literal(name, q, *pair, b, reverse=reverse, **parameters) for pair in zip(p, d, strict=True)]
        assert_allclose(Measure(name, reverse=reverse, **parameters).values(Pairs.of(q, p, d, b)), expected, rtol=1e-9)


@given(samples(2, 2))
def test_measures_equal_scipys(sample):
    q, p = sample[0]
    expected = {
        "kl": stats.entropy(q, p),
        "j": stats.entropy(q, p) + stats.entropy(p, q),
        "harmonic": stats.hmean(p, weights=q),
        "power": stats.pmean(p, -0.05, weights=q),
        "total-variation": distance.cityblock(q, p),
        "jensen-shannon": 2 * distance.jensenshannon(q, p) ** 2,
        "cosine": 1 - distance.cosine(q, p),
    }
    for name, value in expected.items():
        assert_allclose(compare_models(q, p, name), value, atol=1e-12, err_msg=name)


@given(samples(2))
def test_the_five_means_keep_their_order(sample):
    q, documents = sample[0][0], sample[0][1:]
    names = ("arithmetic", "geo-ari", "power", "geo-har", "harmonic")
    values = np.array([compare_models(q, documents, name, beta=0) for name in names])
    assert (values[1:] <= values[:-1] * (1 + 1e-12)).all()


@given(samples(2), st.sampled_from([0, 1e-300, 1e-12, -1e-9]))
def test_the_limits_of_power_and_lehmer(sample, nearly_zero):
    q, p = sample[0][0], sample[0][1:]
    assert_allclose(compare_models(q, p, "power", beta=nearly_zero), stats.gmean(p, axis=1, weights=q))
    for name, key, harmonic in (("power", "beta", -1), ("lehmer", "gamma", 0)):
        least, low, high, most = (compare_models(q, p, name, **{key: at}) for at in (-1e7, harmonic, 1, 1e7))
        assert_allclose([low, high], [1 / (q / p).sum(axis=1), p @ q])
        assert_allclose([least, most], [p.min(axis=1), p.max(axis=1)], rtol=1e-4)
        rising = np.array([compare_models(q, p, name, **{key: at}) for at in (-10, -1, -0.011, -0.009, 0.5, 3, 10)])
        assert (rising[:-1] <= rising[1:] * (1 + 1e-12)).all()


@pytest.mark.parametrize("name", [name for name, formula in FORMULAS.items() if formula.kind != "similarity"])
def test_a_divergence_of_equals_is_zero(name):
    assert compare_models([0.5, 0.5, 0], [0.5, 0.5, 0], name) == pytest.approx(0)


@pytest.mark.parametrize(
    ("arguments", "more", "message"),
    [
        (([0.5, 0.5], [1, 0]), {}, "Smooth"),
        (([0.5, 0.5], [0.5, 0.5], "renyi"), {}, "Choose from: kl"),
        (([0.5, 0.5], [0.5, 0.5], "skew"), {"eta": 1}, "below 1"),
        (([0.5, 0.5], [0.5, 0.5], "power"), {"beta": np.inf}, "finite"),
        (([[0.5, 0.5]] * 2, [0.5, 0.5]), {}, "one distribution"),
    ],
)
def test_bad_input_names_its_cure(arguments, more, message):
    with pytest.raises(IrgeoError, match=message):
        compare_models(*arguments, **more)


@given(st.integers(0, 2**32 - 1))
def test_the_sparse_means_of_many_groups_equal_each_groups_own(seed):
    random, members, words = np.random.default_rng(seed), np.array([[0, 1, 2], [3, 1, 0], [1, 2, 3]]), np.arange(9)
    b, lifts = random.dirichlet(np.ones(9)), random.exponential(30, (4, 9)) * (random.random((4, 9)) < 0.3)
    models = SparseModels(1 / (1 + lifts @ b), sparse.csr_array(lifts), b)
    points = models.ratios(words) * b
    assert_allclose(models.cosines(models), np.sqrt(points) @ np.sqrt(points).T)
    for together, alone in (
        (models.arithmetic_means(members).ratios(words), geometry.arithmetic_mean),
        (models.geometric_means(members).ratios(words), geometry.geometric_mean),
        (models.geodesic_ratios(members, np.array([0.0, 1.0]), words), geometry.selected_mean),
        (models.geodesic_ratios(members, ALPHA_GRID, words), geometry.geodesic_mean),
    ):
        assert_allclose(together * b, [alone(points[rows]) for rows in members], atol=1e-7)
