import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist, squareform

from irgeo_core import IrgeoError
from irgeo_core import geometry as g
from irgeo_core.geometry.information import fisher_ellipse
from irgeo_core.geometry.layouts import _settle
from irgeo_core.geometry.metrics import pairwise_distances
from irgeo_core.geometry.triangle import contours, to_triangle
from tests.helpers import samples


@given(samples(3))
def test_distance_is_the_arccos_formula_and_a_metric(sample):
    p, q, r = sample[0][:3]
    assert_allclose(g.fisher_distance(p, q), 2 * np.arccos(np.sqrt(p * q).sum()), atol=1e-7)
    assert g.fisher_distance(p, r) <= g.fisher_distance(p, q) + g.fisher_distance(q, r) + 1e-12
    assert_allclose(pairwise_distances([p, q])[0, 1], g.fisher_distance(q, p))
    assert_allclose(pairwise_distances([p, q], "euclidean")[0, 1], np.sqrt(((p - q) ** 2).sum()))
    assert_allclose(np.linalg.norm(g.to_sphere(p)), 2)


def test_distance_keeps_its_digits_near_zero_and_reaches_pi():
    assert_allclose(g.fisher_distance([0.5, 0.5], [0.5 + 1e-10, 0.5 - 1e-10]), 2e-10, rtol=1e-5)
    assert_allclose(g.fisher_distance([1, 0], [0, 1]), np.pi)


@given(samples(2))
def test_exp_undoes_log(sample):
    p, q = sample[0][:2]
    tangent = g.log_map(p, q)
    assert_allclose(tangent @ np.sqrt(p), 0, atol=1e-12)
    assert_allclose(2 * np.linalg.norm(tangent), g.fisher_distance(p, q))
    assert_allclose(g.exp_map(p, tangent), q, atol=1e-12)
    assert_allclose(g.exp_map(p, g.log_map(p, p)), p)


@given(samples(2))
def test_a_geodesic_is_exp_of_log_and_has_constant_speed(sample):
    p, q = sample[0][:2]
    alphas = np.linspace(0, 1, 7)
    path = g.geodesic(p, q, alphas)
    assert_allclose(path, g.exp_map(p, alphas[:, None] * g.log_map(p, q)), atol=1e-12)
    assert_allclose(g.fisher_distance(p, path), alphas * g.fisher_distance(p, q), atol=1e-10)


@given(samples(2))
def test_fisher_information_is_the_covariance_of_the_score(sample):
    p = (sample[0][0] + 0.05) / (sample[0][0] + 0.05).sum()

    def log_p(free):
        return np.log(np.append(free, 1 - free.sum()))

    steps = 1e-6 * np.eye(len(p) - 1)
    scores = np.array([(log_p(p[:-1] + step) - log_p(p[:-1] - step)) / 2e-6 for step in steps])
    assert_allclose(g.fisher_information(p, trials=3), 3 * (scores * p) @ scores.T, rtol=1e-6)


def test_a_small_ellipse_is_a_fisher_circle():
    point = np.array([0.7, 0.25, 0.05])
    assert_allclose(g.fisher_distance(point, fisher_ellipse(point, 1e-4)), 1e-4, rtol=1e-3)


def test_contours_lie_on_their_level():
    points = [[0.7, 0.2, 0.1], [0.1, 0.3, 0.6]]
    lines = contours(lambda centres: g.frechet_function(centres, points), [0.8])
    assert_allclose(g.frechet_function(np.vstack(lines), points), 0.8, rtol=0.005)


def test_the_drawn_triangle_is_the_simplex_to_scale():
    p, q = np.array([0.7, 0.2, 0.1]), np.array([0.1, 0.3, 0.6])
    assert_allclose(np.linalg.norm(to_triangle(p) - to_triangle(q)) * np.sqrt(2), g.euclidean_distance(p, q))


@given(samples(2))
def test_kernels_are_the_papers_formulas(sample):
    points = sample[0]
    squares = ((points[:, None] - points) ** 2).sum(axis=-1)
    angles = np.arccos((np.sqrt(points) @ np.sqrt(points).T).clip(max=1))
    assert_allclose(g.heat_kernel(points, 0.3), np.exp(-squares / 1.2))
    assert_allclose(g.diffusion_kernel(points, 0.3), np.exp(-(angles**2) / 1.2))
    for kernel in (g.heat_kernel, g.diffusion_kernel):
        with np.errstate(divide="ignore"):
            assert_allclose(np.median(np.log(kernel(points)[np.triu_indices(len(points), 1)])), -1)


@given(samples(3))
def test_the_tangent_plane_keeps_its_axis_and_says_what_else(sample):
    points, _ = sample
    view = g.tangent_layout(points, points[0], points[0], points[1])
    distances = g.fisher_distance(points[0], points)
    assert_allclose(view.coordinates[1], [distances[1], 0], atol=1e-6)
    assert_allclose(view.kept, (view.coordinates**2).sum() / (distances**2).sum())
    assert view.kept <= 1 + 1e-9
    if points.shape[1] <= 3:
        assert_allclose(view.kept, 1)


def test_the_force_layout_is_seeded_and_draws_near_points_near():
    points = [[0.9, 0.05, 0.05], [0.88, 0.06, 0.06], [0.05, 0.9, 0.05], [0.06, 0.88, 0.06]]
    kernel = g.diffusion_kernel(points)
    places = g.force_layout(kernel, seed=1)
    assert_allclose(places, g.force_layout(kernel, seed=1))
    assert not np.allclose(places, g.force_layout(kernel, seed=2))
    apart = np.linalg.norm(places - places[0], axis=1)
    assert apart[1] < apart[2:].min()


@pytest.mark.parametrize("count", [2, 3, 20, 100])
def test_the_force_layout_takes_the_steps_of_networkx(count):
    kernel = np.random.default_rng(count).random((count, count)) ** 8
    kernel += kernel.T
    graph = nx.from_numpy_array(kernel - np.diag(np.diag(kernel)))

    def peer(steps, **options):
        return np.array(list(nx.spring_layout(graph, seed=3, iterations=steps, **options).values()))

    assert_allclose(_settle(kernel, 3, steps=5), peer(5, scale=None), atol=1e-3)
    # Later steps magnify rounding, in networkx too, so whole layouts agree in how near they draw the linked points.
    linked = squareform(kernel, checks=False)
    own, theirs = (pdist(places) for places in (g.force_layout(kernel, seed=3), peer(150)))
    assert own @ linked / own.sum() == pytest.approx(theirs @ linked / theirs.sum(), rel=0.03)


def test_the_force_layout_puts_one_point_in_the_middle():
    assert g.force_layout(np.ones((1, 1))).tolist() == [[0, 0]]


def test_lump_sums_groups_and_the_rest():
    assert_allclose(g.lump([0.1, 0.2, 0.3, 0.4], [[0, 2], [1]]), [0.4, 0.2, 0.4])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: g.fisher_distance([0.5, 0.5], [0.2, 0.3, 0.5]), "do not match"),
        (lambda: g.fisher_distance([2, 3], [0.5, 0.5]), "sum to 1"),
        (lambda: g.fisher_distance([np.nan, 1], [0.5, 0.5]), "finite"),
        (lambda: g.fisher_information([0, 0.5, 0.5]), "Smooth"),
        (lambda: g.frechet_function([1, 0], [[1, 0]], metric="taxi"), "fisher or euclidean"),
        (lambda: g.heat_kernel([[1, 0]], t=0), "above 0"),
        (lambda: g.force_layout(np.ones((3, 1))), "square matrix"),
        (lambda: g.force_layout(np.full((2, 2), np.nan)), "finite numbers"),
        (lambda: g.lump([0.5, 0.5], [[0], [0]]), "overlap"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(IrgeoError, match=message):
        call()
