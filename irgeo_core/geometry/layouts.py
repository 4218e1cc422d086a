"""Ways to draw many-dimensional points in two dimensions."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.simplex import as_numbers, as_rows
from irgeo_core.geometry.sphere import log_map
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

_NO_LENGTH = 1e-12
_NEAREST = 0.01  # in a force layout that starts in the unit square


@dataclass(frozen=True)
class Projection:
    """A plane's view of some points."""

    coordinates: Floats
    """(k, 2), in the metric's own units."""
    kept: float
    """The share of the points' squared distance from the origin that the plane shows."""


def main_direction(vectors: Floats) -> Floats:
    """The unit vector that keeps most of `vectors` (k, n), on the first one's side; 0 if they are all 0."""
    direction = np.linalg.eigh(vectors @ vectors.T)[1][:, -1] @ vectors
    length = np.linalg.norm(direction)
    if length < _NO_LENGTH:
        return np.zeros_like(direction)
    return direction / length * (1 if vectors[0] @ direction >= 0 else -1)


def plane_layout(offsets: Floats, axis: Floats, fit: int | None = None) -> Projection:
    """Project `offsets` (k, n) on the plane that has `axis` (n,) as its first direction.

    The second direction is the one that keeps most of the first `fit` rows, which are also
    the rows that `kept` speaks of. An `axis` of no length gives way to the best direction.
    """
    fitted = offsets[:fit]
    length = np.linalg.norm(axis)
    first = axis / length if length > _NO_LENGTH else main_direction(fitted)
    second = main_direction(fitted - np.outer(fitted @ first, first))
    coordinates = offsets @ np.column_stack([first, second])
    total = np.sum(fitted**2)
    return Projection(coordinates, float(np.sum(coordinates[:fit] ** 2) / total) if total > 1e-24 else 1.0)


@checked
def tangent_layout(
    points: ArrayLike, base_point: ArrayLike, start: ArrayLike, end: ArrayLike, fit: int | None = None
) -> Projection:
    """Draw distributions on a plane in the Fisher sphere's tangent space.

    The first axis runs from `start` towards `end`. The second is the one that keeps most of the points' spread.

    Parameters
    ----------
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    base_point : array_like, shape (n,)
        The distribution at the origin, where the plane touches the sphere.
    start, end : array_like, shape (n,)
        Two distributions that give the first axis. If they coincide, the best axis is taken.
    fit : int, optional
        Fit the plane to this many of the first points. By default, to all.

    Returns
    -------
    Projection
        `coordinates` (k, 2), in units of Fisher distance, and the share of the fitted points' spread that is
        `kept`.
    """
    axis = log_map(base_point, end) - log_map(base_point, start)
    return plane_layout(2 * log_map(base_point, as_rows(points)), axis, fit)


def _settle(kernel: Floats, seed: int, steps: int) -> Floats:
    """Fruchterman and Reingold's (1991) steps as networkx takes them, in a tenth of its time."""
    count = len(kernel)
    start, pulls = np.random.RandomState(seed).rand(count, 2), (kernel * count**0.5).astype(np.float32)
    places = start.astype(np.float32).view(np.complex64).ravel()  # x + iy
    for stride in 0.1 * np.ptp(start, axis=0).max() * (1 - np.arange(steps) / (steps + 1)):
        offsets = places[:, None] - places
        distances = np.maximum(np.abs(offsets), _NEAREST)
        forces = np.vecdot(1 / count / distances**2 - pulls * distances, offsets)
        places += forces * (stride / np.maximum(np.abs(forces), _NEAREST))
    return np.column_stack([places.real, places.imag]).astype(np.float64)


@checked
def force_layout(kernel: ArrayLike, seed: int = 0) -> Floats:
    """Draw a kernel as a graph whose edges pull like springs (Fruchterman and Reingold 1991).

    Parameters
    ----------
    kernel : array_like, shape (k, k)
        How strongly each pair attracts, as from `diffusion_kernel`.
    seed : int, default 0
        Decides the starting positions.

    Returns
    -------
    ndarray, shape (k, 2)
        Positions within ±1. Only nearness has a meaning.
    """
    kernel = as_numbers(kernel, "kernel")
    if kernel.ndim != 2 or len(kernel) != kernel.shape[1] or not np.isfinite(kernel).all():
        raise IrgeoError(f"The kernel must be a square matrix of finite numbers; got shape {kernel.shape}.")
    if len(kernel) < 2:
        return np.zeros((len(kernel), 2))
    if not 0 <= seed < 2**32:
        raise IrgeoError(f"seed must be from 0 to 2³² - 1; got {seed}.")
    places = _settle(kernel, seed, steps=150)
    places -= places.mean(axis=0)
    return places / np.abs(places).max()
