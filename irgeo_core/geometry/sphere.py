"""The Fisher sphere: log and exponential maps, and geodesics. Seo and Croft (2010), section 5.2.

The maps take distributions and act on their unit vectors √p. A tangent's length is an angle,
which is half the Fisher distance.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.simplex import as_distributions, as_numbers, as_pair, normalise
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError


@checked
def to_sphere(points: ArrayLike) -> Floats:
    """z = 2√p: the isometry from the simplex under the Fisher metric to the sphere of radius 2.

    Parameters
    ----------
    points : array_like, shape (..., n)
        Distributions over n words, along the last axis.

    Returns
    -------
    ndarray, shape (..., n)
        Vectors of length 2.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.to_sphere([0.36, 0.64])
    array([1.2, 1.6])
    """
    return 2 * np.sqrt(as_distributions(points))


def sin_ratio(angle: Floats) -> Floats:
    """sin(angle) / angle, which is 1 at 0."""
    return np.sinc(angle / np.pi)


@checked
def log_map(base_point: ArrayLike, point: ArrayLike) -> Floats:
    """The tangent at x = √base_point that leads to y = √point: (y - x cos θ) θ / sin θ.

    Parameters
    ----------
    base_point : array_like, shape (..., n)
        The distribution at which the tangent starts.
    point : array_like, shape (..., n)
        The distribution that it leads to. The leading axes broadcast.

    Returns
    -------
    ndarray, shape (..., n)
        Tangents of the unit sphere. Their length θ is half the Fisher distance.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.log_map([1, 0], [0, 1]).round(4)
    array([0.    , 1.5708])
    """
    x, y = map(np.sqrt, as_pair(base_point, point))
    chord = np.linalg.norm(y - x, axis=-1, keepdims=True)
    return (y - x + x * chord**2 / 2) / sin_ratio(2 * np.arcsin(chord / 2))


@checked
def exp_map(base_point: ArrayLike, tangent: ArrayLike) -> Floats:
    """The distribution that a tangent V leads to: the inverse of `log_map`.

    Its root is cos(‖V‖) x + sin(‖V‖) V / ‖V‖, for x = √base_point; Seo and Croft's formula drops the x. A tangent
    that leaves the octant is reflected back into it.

    Parameters
    ----------
    base_point : array_like, shape (..., n)
        The distribution at which the tangent starts.
    tangent : array_like, shape (..., n)
        A tangent of the unit sphere there.

    Returns
    -------
    ndarray, shape (..., n)
        The distributions reached.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.exp_map([0.5, 0.5], geometry.log_map([0.5, 0.5], [0.9, 0.1]))
    array([0.9, 0.1])
    """
    x = np.sqrt(as_distributions(base_point, "base_point"))
    step = as_numbers(tangent, "tangent")
    if step.shape[-1:] != x.shape[-1:] or not np.isfinite(step).all():
        raise IrgeoError(f"tangent must be finite, with {x.shape[-1]} coordinates; got shape {step.shape}.")
    angle = np.linalg.norm(step, axis=-1, keepdims=True)
    return normalise((np.cos(angle) * x + sin_ratio(angle) * step) ** 2)


@checked
def geodesic(start: ArrayLike, end: ArrayLike, alpha: ArrayLike) -> Floats:
    """Points on the shortest path between two distributions, in the Fisher metric.

    Parameters
    ----------
    start, end : array_like, shape (n,)
        The path's ends.
    alpha : float or array_like
        The share of the way: 0 is `start`, and 1 is `end`.

    Returns
    -------
    ndarray, shape (..., n)
        A distribution for each alpha.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.geodesic([1, 0], [0, 1], [1 / 3, 1 / 2])
    array([[0.75, 0.25],
           [0.5 , 0.5 ]])
    """
    x, y = map(np.sqrt, as_pair(start, end))
    share = as_numbers(alpha, "alpha")[..., None]
    if not np.isfinite(share).all():
        raise IrgeoError("alpha must be finite.")
    # The sine form of exp(alpha log): it keeps the ends' zeros and tiny coordinates exact.
    angle = 2 * np.arcsin(np.linalg.norm(y - x, axis=-1, keepdims=True) / 2)
    from_start, from_end = (part * sin_ratio(part * angle) for part in (1 - share, share))
    return normalise((from_start * x + from_end * y) ** 2)


def straight_line(start: ArrayLike, end: ArrayLike, alpha: ArrayLike) -> Floats:
    """The Euclidean counterpart of `geodesic`."""
    first, second = as_pair(start, end)
    return first + as_numbers(alpha, "alpha")[..., None] * (second - first)
