import numpy as np
import pytest
from hypothesis import assume, given

from irgeo_core.geometry import fisher_distance, geodesic
from irgeo_core.geometry.surface import Surface
from tests.helpers import samples


@given(samples(3, 3))
def test_the_three_points_lie_on_the_map_at_their_fisher_distances(sample):
    points, _ = sample
    assume(points.shape[1] > 2)
    surface = Surface.through(*points)
    x, y, off = surface.locate(points).T
    assert np.hypot(x, y) == pytest.approx(fisher_distance(points[0], points), abs=1e-7)
    assert (off, y[:2]) == (pytest.approx(0, abs=1e-7), pytest.approx(0, abs=1e-7))
    assert x[1] > 0 and y[2] > 0
    assert surface.points(x, y) == pytest.approx(points, abs=1e-9)
    assert surface.points(0.3 * x[1], 0) == pytest.approx(geodesic(points[0], points[1], 0.3), abs=1e-9)


@given(samples(4, 4))
def test_another_point_is_located_at_its_nearest_place(sample):
    points, _ = sample
    surface = Surface.through(*points[:3])
    assume(points.shape[1] > 3)
    x, y, off = surface.locate(points[3])

    def distance(across, up):
        return 4 * np.arcsin(np.linalg.norm(surface.roots(across, up) - np.sqrt(points[3])) / 2)

    assert distance(x, y) == pytest.approx(off, abs=1e-7)
    assert all(distance(x + dx, y + dy) > off for dx, dy in [(0.01, 0), (-0.01, 0), (0, 0.01), (0, -0.01)])


def test_a_place_beyond_the_simplex_is_still_a_distribution():
    beyond = Surface.through(*np.array([[0.4, 0.3, 0.3], [0.8, 0.1, 0.1], [0.1, 0.8, 0.1]])).points(0, -2)
    assert beyond.sum() == pytest.approx(1) and beyond.min() == 0
