"""The Fisher sphere: log and exponential maps, and geodesics. Seo and Croft (2010), section 5.2.

The maps take distributions and act on their unit vectors √p. A tangent's length is an angle,
which is half the Fisher distance.
"""

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.simplex import as_distributions, as_pair, normalise
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError


def to_sphere(points: ArrayLike) -> Floats:
    """z = 2√p: the isometry from the simplex under the Fisher metric to the sphere of radius 2."""
    return 2 * np.sqrt(as_distributions(points))


def sin_ratio(angle: Floats) -> Floats:
    """sin(angle) / angle, which is 1 at 0."""
    return np.sinc(angle / np.pi)


def log_map(base_point: ArrayLike, point: ArrayLike) -> Floats:
    """The tangent at x = √base_point that leads to y = √point: (y - x cos θ) θ / sin θ."""
    x, y = map(np.sqrt, as_pair(base_point, point))
    chord = np.linalg.norm(y - x, axis=-1, keepdims=True)
    return (y - x + x * chord**2 / 2) / sin_ratio(2 * np.arcsin(chord / 2))


def exp_map(base_point: ArrayLike, tangent: ArrayLike) -> Floats:
    """The distribution whose root is cos(‖V‖) x + sin(‖V‖) V / ‖V‖, for x = √base_point.

    The paper's formula drops the x. A tangent that leaves the octant is reflected back into it.
    """
    x = np.sqrt(as_distributions(base_point, "base_point"))
    step = np.asarray(tangent, dtype=np.float64)
    if step.shape[-1:] != x.shape[-1:] or not np.isfinite(step).all():
        raise IrgeoError(f"tangent must be finite, with {x.shape[-1]} coordinates; got shape {step.shape}.")
    angle = np.linalg.norm(step, axis=-1, keepdims=True)
    return normalise((np.cos(angle) * x + sin_ratio(angle) * step) ** 2)


def geodesic(start: ArrayLike, end: ArrayLike, alpha: ArrayLike) -> Floats:
    """The points a share `alpha` along the great circle from `start` to `end`: (*alpha.shape, n)."""
    x, y = map(np.sqrt, as_pair(start, end))
    share = np.asarray(alpha, dtype=np.float64)[..., None]
    if not np.isfinite(share).all():
        raise IrgeoError("alpha must be finite.")
    # The sine form of exp(alpha log): it keeps the ends' zeros and tiny coordinates exact.
    angle = 2 * np.arcsin(np.linalg.norm(y - x, axis=-1, keepdims=True) / 2)
    from_start, from_end = (part * sin_ratio(part * angle) for part in (1 - share, share))
    return normalise((from_start * x + from_end * y) ** 2)


def straight_line(start: ArrayLike, end: ArrayLike, alpha: ArrayLike) -> Floats:
    """The Euclidean counterpart of `geodesic`."""
    first, second = as_pair(start, end)
    return first + np.asarray(alpha, dtype=np.float64)[..., None] * (second - first)
