"""The two metrics on the simplex, and the Fréchet function. Seo and Croft (2010), section 3."""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.simplex import as_distributions, as_pair, as_rows, as_sample
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

Metric = Literal["fisher", "euclidean"]


@checked
def euclidean_distance(p: ArrayLike, q: ArrayLike) -> Floats:
    """The straight distance ‖p - q‖ between distributions.

    Parameters
    ----------
    p, q : array_like, shape (..., n)
        Distributions along the last axis. The other axes broadcast.

    Returns
    -------
    ndarray, shape (...)
        The distances, from 0 to √2.
    """
    first, second = as_pair(p, q)
    return np.linalg.norm(first - second, axis=-1)


@checked
def fisher_distance(p: ArrayLike, q: ArrayLike) -> Floats:
    """The geodesic distance in the Fisher metric, 2 arccos(Σ √(p q)).

    It is computed as 4 arcsin(‖√p - √q‖ / 2), because arccos loses half the digits near 0.

    Parameters
    ----------
    p, q : array_like, shape (..., n)
        Distributions along the last axis. The other axes broadcast.

    Returns
    -------
    ndarray, shape (...)
        The distances, from 0 to π.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.fisher_distance([1, 0], [[1, 0], [0.5, 0.5], [0, 1]]).round(4)
    array([0.    , 1.5708, 3.1416])
    """
    return root_distance(*map(np.sqrt, as_pair(p, q)))


def root_distance(x: Floats, y: Floats) -> Floats:
    """The Fisher distance between the distributions whose square roots are `x` and `y`. Nothing is checked."""
    chord = x - y
    return 4 * np.arcsin(np.sqrt(np.vecdot(chord, chord)) / 2)


def is_fisher(metric: Metric) -> bool:
    if metric not in ("fisher", "euclidean"):
        raise IrgeoError(f"Unknown metric {metric!r}. Choose fisher or euclidean.")
    return metric == "fisher"


def pairwise_distances(points: ArrayLike, metric: Metric = "fisher") -> Floats:
    """The (k, k) distances between the rows of `points` (k, n)."""
    from scipy.spatial.distance import cdist

    rows = as_rows(points)
    if not is_fisher(metric):
        return cdist(rows, rows)
    roots = np.sqrt(rows)
    return 4 * np.arcsin(cdist(roots, roots) / 2)


@checked
def frechet_function(
    centre: ArrayLike, points: ArrayLike, weights: ArrayLike | None = None, metric: Metric = "fisher"
) -> Floats:
    """How far a centre is from some points: Φ(c) = Σ wᵢ dist(c, pᵢ)², Seo and Croft's equation 1.

    Parameters
    ----------
    centre : array_like, shape (..., n)
        One candidate centre, or many.
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    weights : array_like, shape (k,), optional
        The points' weights, which need not sum to 1. By default they are equal.
    metric : {"fisher", "euclidean"}, default "fisher"
        The distance.

    Returns
    -------
    ndarray, shape (...)
        Φ at each centre. Lower is more central.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.frechet_function([[0.5, 0.5], [1, 0]], [[1, 0], [0, 1]], metric="euclidean")
    array([0.5, 1. ])
    """
    rows, shares = as_sample(points, weights)
    centres = as_distributions(centre, "centre")[..., None, :]
    distance = fisher_distance if is_fisher(metric) else euclidean_distance
    return distance(centres, rows) ** 2 @ shares
