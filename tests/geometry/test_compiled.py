"""The compiled Fréchet mean gives what NumPy's gives, errors included."""

import math
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

from irgeo_core import IrgeoError
from irgeo_core.geometry import frechet_mean, means
from irgeo_core.geometry.compiled import root_by_products
from tests.helpers import samples

ROWS = np.random.default_rng(0).dirichlet(np.full(1001, 0.1), 20)


def plain(*arguments, **options):
    with patch.object(means, "WARM", math.inf):
        return frechet_mean(*arguments, **options)


def warm(*arguments, **options):
    with patch.object(means, "WARM", 0):
        return frechet_mean(*arguments, **options)


def compiled(*arguments, **options):
    with patch.object(means, "as_sample", side_effect=AssertionError("NumPy's path was taken")):
        return warm(*arguments, **options)


def test_roots_by_products_are_right_to_the_last_digit():
    numbers = np.append(10 ** np.random.default_rng(0).uniform(-307, 1, 20_000), [0.0, -0.0, 1.0])
    np.testing.assert_array_max_ulp(np.array([*map(root_by_products, numbers)]), np.sqrt(numbers), 1)
    assert 0 < root_by_products(5e-324) <= math.sqrt(5e-324)
    assert all(math.isnan(root_by_products(number)) for number in (-5e-324, -1.0, math.nan, -math.inf))


@given(samples())
def test_small_samples_agree(sample):
    assert_allclose(compiled(*sample), plain(*sample), atol=1e-12)


@pytest.mark.parametrize("tolerance", [1e-2, 1e-7, 1e-12])
@pytest.mark.parametrize(
    ("points", "weights"),
    [
        (ROWS, None),
        (ROWS, range(20)),
        (ROWS[::2, ::-1], None),
        (ROWS * np.linspace(1 - 9e-5, 1 + 9e-5, 20)[:, None], None),
        (ROWS[[0, 0]], None),
        (ROWS[:7], None),
        (ROWS[:1], None),
        (np.eye(3), [1, 2, 0]),
    ],
)
def test_both_stop_at_the_same_step(points, weights, tolerance):
    assert_allclose(*(mean(points, weights, tolerance=tolerance) for mean in (compiled, plain)), rtol=1e-10)


@pytest.mark.parametrize("points", [ROWS.tolist(), ROWS[0], ROWS.astype(np.float32), np.eye(2, dtype=int)])
def test_other_forms_of_points_still_work(points):
    assert_allclose(warm(points), plain(points), rtol=1e-10)


def spoiled(value, balance=0, row=-1):
    rows = ROWS.copy()
    rows[row, 500] += value
    rows[row, 0] += balance
    return rows


@pytest.mark.parametrize(
    ("points", "options"),
    [
        *((spoiled(value, row=row), {}) for value in (np.nan, np.inf, -np.inf, 1e308, 2e-4) for row in (0, 1)),
        *((spoiled(-0.5, 0.5, row), {}) for row in (0, 1)),
        (spoiled(np.nan), {"weights": [1] * 19 + [0]}),
        (np.empty((0, 3)), {}),
        (ROWS[None], {}),
        (ROWS, {"weights": [1, 1]}),
        (ROWS, {"max_steps": 1}),
    ],
)
def test_errors_are_the_same(points, options):
    with pytest.raises(IrgeoError) as expected:
        plain(points, **options)
    with pytest.raises(expected.type) as raised:
        warm(points, **options)
    assert str(raised.value) == str(expected.value)
