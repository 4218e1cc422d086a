"""The two kernels of Seo and Croft (2010), section 5.1.

Squared distances differ a hundredfold between the metrics, so no one `t` serves both. By
default each kernel takes the `t` at which its median pair of distinct points has the value 1/e.
"""

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.metrics import pairwise_distances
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


def heat_kernel(points: ArrayLike, t: float | None = None) -> Floats:
    """exp(-‖p - p'‖² / 4t) between the rows of `points`: (k, k)."""
    return gaussian_kernel(pairwise_distances(points, "euclidean"), t)


def diffusion_kernel(points: ArrayLike, t: float | None = None) -> Floats:
    """exp(-arccos²(Σ √(p p')) / 4t) between the rows of `points`: (k, k)."""
    return gaussian_kernel(pairwise_distances(points, "fisher") / 2, t)
