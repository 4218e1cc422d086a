"""The two metrics on the simplex, and the Fréchet function. Seo and Croft (2010), section 3."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.simplex import as_distributions, as_pair, as_rows, as_sample
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

Metric = Literal["fisher", "euclidean"]


def euclidean_distance(p: ArrayLike, q: ArrayLike) -> Floats:
    """‖p - q‖ along the last axis; the other axes broadcast."""
    first, second = as_pair(p, q)
    return np.linalg.norm(first - second, axis=-1)


def fisher_distance(p: ArrayLike, q: ArrayLike) -> Floats:
    """2 arccos(Σ √(p q)) along the last axis; the other axes broadcast.

    Computed as 4 arcsin(‖√p - √q‖ / 2), because arccos loses half the digits near 0.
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


def frechet_function(
    centre: ArrayLike, points: ArrayLike, weights: ArrayLike | None = None, metric: Metric = "fisher"
) -> Floats:
    """Φ(c) = Σ wᵢ dist(c, pᵢ)², for centres (..., n) and points (k, n). The paper's equation 1."""
    rows, shares = as_sample(points, weights)
    centres = as_distributions(centre, "centre")[..., None, :]
    distance = fisher_distance if is_fisher(metric) else euclidean_distance
    return distance(centres, rows) ** 2 @ shares
