"""The Fisher information of the multinomial distribution."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.simplex import as_distributions
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError


@checked
def fisher_information(point: ArrayLike, trials: float = 1) -> Floats:
    """The multinomial's Fisher information, gᵢⱼ = trials (δᵢⱼ / pᵢ + 1 / pₙ).

    Parameters
    ----------
    point : array_like, shape (n,)
        A distribution with no zeros.
    trials : int, default 1
        How many words are drawn.

    Returns
    -------
    ndarray, shape (n - 1, n - 1)
        The matrix, in the free coordinates p₁ … pₙ₋₁.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.fisher_information([0.5, 0.25, 0.25])
    array([[6., 4.],
           [4., 8.]])
    """
    p = as_distributions(point, "point")
    if p.ndim != 1:
        raise IrgeoError(f"point must be one distribution; got shape {p.shape}.")
    if not p.all():
        raise IrgeoError("The Fisher information is infinite where a probability is 0. Smooth the point.")
    return trials * (np.diag(1 / p[:-1]) + 1 / p[-1])


def fisher_ellipse(point: ArrayLike, radius: float, samples: int = 49) -> Floats:
    """The closed curve p + v with vᵀ g v = radius², around a point of three words: (samples, 3).

    To first order, these are the points at Fisher distance `radius`.
    """
    p = as_distributions(point, "point")
    if p.shape != (3,):
        raise IrgeoError(f"An ellipse needs a point of three words; got shape {p.shape}.")
    turn = np.linspace(0, 2 * np.pi, samples)
    factor = np.linalg.cholesky(fisher_information(p))
    steps = np.linalg.solve(factor.T, radius * np.array([np.cos(turn), np.sin(turn)])).T
    return p + np.column_stack([steps, -steps.sum(axis=1)])
