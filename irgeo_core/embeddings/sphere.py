"""Means of unit vectors. They have negative coordinates, so there is no simplex and no geometric mean."""

import numpy as np

from irgeo_core.geometry.sphere import sin_ratio
from irgeo_core.support.arrays import Floats

_TOLERANCE = 1e-10
_MOST_STEPS = 500


def _unit(vector: Floats) -> Floats:
    return vector / (np.linalg.norm(vector) or 1)


def arithmetic_centre(vectors: Floats, weights: Floats) -> Floats:
    """Rocchio's: the weighted sum, put back on the sphere. Zeros where the vectors cancel."""
    return _unit(weights @ vectors.astype(np.float64))


def frechet_centre(vectors: Floats, weights: Floats) -> Floats:
    """The point of least Σ wᵢ θᵢ², where θᵢ is its angle to vector i, by descent along geodesics."""
    points, shares = vectors.astype(np.float64), weights / weights.sum()
    centre = arithmetic_centre(points, shares)
    for _ in range(_MOST_STEPS if centre.any() else 0):
        cosines = (points @ centre).clip(-1, 1)
        tangents = points - cosines[:, None] * centre
        # A vector opposite the centre pulls in no direction.
        step = shares / np.maximum(sin_ratio(np.arccos(cosines)), 1e-6) @ tangents
        if (angle := np.linalg.norm(step)) < _TOLERANCE:
            break
        centre = _unit(np.cos(angle) * centre + np.sin(angle) / angle * step)
    return centre


CENTRES = {"arithmetic": arithmetic_centre, "frechet": frechet_centre}
