"""The two kernels of Seo and Croft (2010), section 5.1.

Squared distances differ a hundredfold between the metrics, so no one `t` serves both. By
default each kernel takes the `t` at which its median pair of distinct points has the value 1/e.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.metrics import pairwise_distances
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError


def gaussian_kernel(distances: Floats, t: float | None = None) -> Floats:
    """exp(-distance² / 4t) for a (k, k) matrix of distances."""
    squares = distances**2
    if t is None:
        apart = squares[squares > 1e-24]
        t = float(np.median(apart)) / 4 if apart.size else 1.0
    if not t > 0:
        raise IrgeoError(f"t must be above 0; got {t}.")
    return np.exp(-squares / (4 * t))


@checked
def heat_kernel(points: ArrayLike, t: float | None = None) -> Floats:
    """The Euclidean heat kernel, exp(-‖p - p'‖² / 4t).

    Parameters
    ----------
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    t : float, optional
        The diffusion time, above 0. By default, the median pair of distinct points gets the value 1/e.

    Returns
    -------
    ndarray, shape (k, k)
        The kernel's value for each pair of rows.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.heat_kernel([[1, 0], [0, 1]], t=0.5).round(3)
    array([[1.   , 0.368],
           [0.368, 1.   ]])
    """
    return gaussian_kernel(pairwise_distances(points, "euclidean"), t)


@checked
def diffusion_kernel(points: ArrayLike, t: float | None = None) -> Floats:
    """The diffusion kernel of the Fisher sphere, exp(-arccos²(Σ √(p p')) / 4t).

    Parameters
    ----------
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    t : float, optional
        The diffusion time, above 0. By default, the median pair of distinct points gets the value 1/e.

    Returns
    -------
    ndarray, shape (k, k)
        The kernel's value for each pair of rows.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.diffusion_kernel([[1, 0], [0, 1]], t=0.5).round(3)
    array([[1.   , 0.291],
           [0.291, 1.   ]])
    """
    return gaussian_kernel(pairwise_distances(points, "fisher") / 2, t)
