"""The mathematics that the views repeat in JavaScript, against the core's."""

import networkx as nx
import numpy as np
import pytest
from scipy.stats import spearmanr

import irgeo_core as irgeo
from irgeo_core import geometry
from irgeo_core.dependence import to_coordinates
from irgeo_core.geometry import worked_examples
from irgeo_core.geometry.kernels import diffusion_kernel, heat_kernel
from irgeo_core.geometry.layouts import plane_layout, tangent_layout
from irgeo_core.ranking.scoring.named_means import centre
from irgeo_core.views.scripts import joined
from irgeo_core.views.view import plain


@pytest.fixture(scope="module")
def js(browser):
    """js("m.sum(a)", a=[1, 2]) evaluates an expression, where `m` is the module and `Model` the explorer's."""
    script, (maths, model) = joined("base/maths.js", "explorer/model.js")
    tab = browser.new_page()
    tab.add_script_tag(content=f"{script}window.m = {maths}; window.Model = {model}.Model;")
    lists = "(_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value)"

    def run(expression, **values):
        function = f"({{{', '.join(values)}}}) => JSON.parse(JSON.stringify({expression} ?? null, {lists}))"
        return tab.evaluate(function, plain(values))

    return run


def sample(seed):
    """From one point to seven, and from nearly equal to nearly disjoint. Every third has a weight of 0."""
    random = np.random.default_rng(seed)
    count = 1 + seed % 7
    points = random.dirichlet(np.full(random.integers(3, 12), [0.2, 1, 50][seed % 3]), count) + 1e-6
    weights = random.dirichlet(np.ones(count))
    if count > 2 and seed % 3 == 0:
        weights[0] = 0
    return points / points.sum(axis=1, keepdims=True), weights / weights.sum()


@pytest.mark.parametrize(
    "settings",
    [
        *({"mean": mean} for mean in ("arithmetic", "geometric", "select", "geodesic", "frechet", "jeffreys")),
        *({"mean": "power", "beta": beta} for beta in (-100, -1, 0, 0.5, 4)),
        *({"mean": "geodesic", "alpha": alpha} for alpha in ("exact", 0.3)),
    ],
    ids=str,
)
def test_means(js, settings):
    samples = [sample(seed) for seed in range(21)]
    found = js("all.map(([p, w]) => new m.Sample(p).mean(s.mean, w, s))", all=samples, s=settings)
    for mean, (points, weights) in zip(found, samples, strict=True):
        assert mean == pytest.approx(centre(points, weights, settings), abs=1e-6)


def test_a_mean_that_zeros_leave_undefined_is_missing_and_not_nan(js):
    names = ["geometric", "jeffreys", "frechet"]
    found = js("n.map((name) => new m.Sample([[1, 0], [0, 1]]).mean(name, [0.5, 0.5]))", n=names)
    assert found == [None, None, pytest.approx([0.5, 0.5])]


@pytest.mark.parametrize("seed", [3, 4, 5, 6, 11])
def test_distances_kernels_and_planes(js, seed):
    points, weights = sample(seed)
    (p, q), count = points[:2], len(points)
    assert js("m.fisherDistance(p, q)", p=p, q=q) == pytest.approx(geometry.fisher_distance(p, q))
    assert js("m.geodesic(p, q, 0.3)", p=p, q=q) == pytest.approx(geometry.geodesic(p, q, 0.3))
    phi = js("new m.Sample(all).phi(p, w)", all=points, p=p, w=weights)
    assert phi == pytest.approx(geometry.frechet_function(p, points, weights))
    means = [f(points, weights) for f in (geometry.arithmetic_mean, geometry.geometric_mean, geometry.frechet_mean)]
    rows = np.vstack([points, *means])
    expected = {
        True: (np.sqrt(rows), diffusion_kernel(rows), tangent_layout(rows, means[2], *means[:2], count), count + 2),
        False: (rows, heat_kernel(rows), plane_layout(rows - means[0], means[1] - means[0], count), count),
    }
    for fisher, (vectors, kernel, plane, base) in expected.items():
        found = js("m.kernel(m.distances(m.gram(v), f))", v=vectors, f=fisher)
        assert np.array(found) == pytest.approx(kernel, abs=1e-6)
        found = js("m.planeLayout(m.centred(m.gram(v), b, f), k, k + 1, k)", v=vectors, f=fisher, b=base, k=count)
        assert np.array(found["places"]) == pytest.approx(plane.coordinates, abs=1e-5)
        assert found["kept"] == pytest.approx(plane.kept)


def test_the_force_layout_takes_networkxs_steps(js):
    kernel, start = diffusion_kernel(sample(6)[0]), np.random.default_rng(0).random((7, 2))
    options = {"pos": dict(enumerate(start)), "iterations": 5, "scale": None, "threshold": 0}
    expected = nx.spring_layout(nx.from_numpy_array(kernel), **options)
    found = js("m.forceLayout(k, s, 5, stride)", k=kernel, s=start, stride=0.1 * np.ptp(start, axis=0).max())
    assert np.array(found) == pytest.approx(np.array(list(expected.values())), abs=1e-6)


def test_rank_correlation_with_ties(js):
    a, b = np.random.default_rng(0).integers(0, 6, (2, 30))
    assert js("m.rankCorrelation(a, b)", a=a, b=b) == pytest.approx(spearmanr(a, b).statistic)
    assert js("m.rankCorrelation([1, 1], [1, 2])") is None


def test_rings_and_contours_keep_their_level(js):
    points, weights = np.array([[0.5, 0.3, 0.2], [0.2, 0.5, 0.3]]), np.array([0.7, 0.3])
    mean = geometry.frechet_mean(points, weights)
    ring = np.square(js("m.ring(p, () => 0.2)", p=points[0]))
    assert geometry.fisher_distance(ring, points[0]) == pytest.approx(0.2)
    contour = np.square(js("m.phiContour(new m.Sample(p), w, c, 0.3)", p=points, w=weights, c=mean))
    assert geometry.frechet_function(contour, points, weights) == pytest.approx(0.3, abs=1e-3)


@pytest.mark.parametrize("keys", ["", ",terms=5,weight=0.2,smoothing=jm", ",fb_mu=0", ",terms=900"])
def test_the_browser_makes_the_same_query_as_the_ranker(js, teaching, keys):
    spec, query = f"feedback:mean=geodesic,alpha=0.35,docs=4{keys}", teaching.query("4")
    view = irgeo.views.explorer(teaching, query, spec)
    model = "[new Model(data, {state, answers: []})].map((model) => model.expanded(model.centre))[0]"
    weights = js(model, data=view.payload["data"], state=view.state)
    found = {word: weight for word, weight in zip(view.payload["data"]["words"], weights, strict=False) if weight}
    expected = irgeo.ranker(teaching, spec).query_terms(query)
    assert found == pytest.approx(dict(zip(expected["word"], expected["weight"], strict=True)))


@pytest.mark.parametrize("seed", range(4))
def test_the_seminars_small_examples(js, seed):
    random = np.random.default_rng(seed)
    points, weights = random.dirichlet(np.ones(3), 4), random.dirichlet(np.ones(4))
    counts, (p, q, start) = random.integers(1, 20, (5, 3)), random.dirichlet([2, 2, 2], 3)
    last = worked_examples.em_steps(counts, points[:2], 6)[-1]
    expected = {
        "m.countChances(p[0], 30)": worked_examples.count_chances(p[0], 30),
        "m.mistakeRate(p[0], q[0], 30)": worked_examples.mistake_rate(p[0], q[0], 30),
        "m.frechetSteps(points, weights, start, 5)": worked_examples.frechet_steps(points, weights, start, 5),
        "m.emSteps(counts, points.slice(0, 2), 6)[6].models": last.models,
        "m.emSteps(counts, points.slice(0, 2), 6)[6].logLikelihood": last.log_likelihood,
        "m.multinomialKernel(start, p, q)": worked_examples.multinomial_kernel(start, p, q),
        "m.pairTheta(weights)": to_coordinates(weights, "theta")[-1],
    }
    for name in "kl", "arithmetic", "harmonic", "hellinger", "total-variation", "jensen-shannon", "neyman":
        expected[f"m.compareModels(q, p, '{name}')"] = geometry.compare_models(q, p, name)
    given = {"points": points, "weights": weights, "counts": counts, "p": p, "q": q, "start": start}
    for expression, value in expected.items():
        assert np.array(js(expression, **given)) == pytest.approx(value, abs=1e-9), expression
    distortion = worked_examples.ring_distortion(points, 0.8)
    assert js("m.ringDistortion(points, 0.8)", **given) == pytest.approx(distortion, rel=0.02)
    table = js("m.pairTable(share, theta)", share=p[0], theta=2.0 * seed - 2)
    assert to_coordinates(table, "mixed") == pytest.approx([p[0], p[0], 2 * seed - 2])
