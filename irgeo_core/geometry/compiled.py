"""The compiled twin of `frechet_mean`, for long runs."""

import math

import numpy as np

from irgeo_core.arrays import Floats
from irgeo_core.compiling import compiled
from irgeo_core.geometry.simplex import SUM_TOLERANCE

_vectorised = compiled(fastmath={"reassoc", "contract"})  # sums in any order, but a NaN stays a NaN


@_vectorised
def _scale_to_unit(vector: Floats) -> None:
    factor = 1 / math.sqrt(vector @ vector)
    for at in range(len(vector)):
        vector[at] *= factor


@_vectorised
def _take_roots(row: Floats, roots: Floats) -> float:
    """The roots' squared length: the row's sum, or NaN if it has a negative number."""
    total = 0.0
    for at in range(len(row)):
        roots[at] = root = np.sqrt(row[at])
        total += root * root
    return total


@_vectorised
def find_frechet_mean(rows: Floats, shares: Floats, tolerance: float, max_steps: int, mean: Floats) -> bool:
    """Whether `mean` now holds it. Not if a row is no distribution, or the steps do not settle."""
    roots, scales = np.empty(rows.shape), np.empty(len(rows))
    for row in range(len(rows)):
        total = _take_roots(rows[row], roots[row])
        if not abs(total - 1) <= SUM_TOLERANCE:
            return False
        scales[row] = 1 / math.sqrt(total)
    centre = (shares * scales) @ roots
    _scale_to_unit(centre)
    for _ in range(max_steps):
        mix = roots @ centre
        for row in range(len(rows)):
            angle = math.acos(min(mix[row] * scales[row], 1.0))
            mix[row] = shares[row] * scales[row] * (angle / math.sin(angle) if angle else 1.0)
        previous, centre, squared_step = centre, mix @ roots, 0.0
        _scale_to_unit(centre)
        for at in range(len(mean)):
            squared_step += (centre[at] - previous[at]) ** 2
            mean[at] = centre[at] ** 2
        if squared_step <= tolerance**2:
            return True
    return False
