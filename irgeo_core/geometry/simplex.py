"""Points of the probability simplex: checking them, and merging their coordinates."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

SUM_TOLERANCE = 1e-4  # admits single precision and rounded decimals


def normalise(values: Floats) -> Floats:
    return values / values.sum(axis=-1, keepdims=True)


def as_numbers(values: ArrayLike, name: str) -> Floats:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise IrgeoError(f"{name} must be numbers, in rows of equal length.") from error


def _non_negative(values: ArrayLike, name: str) -> Floats:
    array = as_numbers(values, name)
    if array.ndim == 0 or array.size == 0:
        raise IrgeoError(f"{name} must be a non-empty array; got shape {array.shape}.")
    if not 0 <= array.min() <= array.max() < np.inf:
        bad = array[~np.isfinite(array) | (array < 0)][0]
        raise IrgeoError(f"{name} must be finite and not negative; got {bad}.")
    return array


def as_distributions(values: ArrayLike, name: str = "points") -> Floats:
    """Check that the last axis holds distributions, and remove their rounding error."""
    array = _non_negative(values, name)
    sums = array.sum(axis=-1, keepdims=True)
    if (off := np.abs(sums - 1) > SUM_TOLERANCE).any():
        raise IrgeoError(
            f"Each distribution in {name} must sum to 1; one sums to {sums[off][0]:g}. Divide each row by its sum."
        )
    return array / sums


def as_pair(p: ArrayLike, q: ArrayLike) -> tuple[Floats, Floats]:
    """Two arrays of distributions over the same words, whose leading axes broadcast."""
    first, second = as_distributions(p, "p"), as_distributions(q, "q")
    axes = zip(first.shape[-2::-1], second.shape[-2::-1], strict=False)
    if first.shape[-1] != second.shape[-1] or any(a != b and 1 not in (a, b) for a, b in axes):
        raise IrgeoError(f"The shapes {first.shape} and {second.shape} of the distributions do not match.")
    return first, second


def as_rows(points: ArrayLike) -> Floats:
    """Distributions as a (k, n) array; a single one becomes one row."""
    rows = np.atleast_2d(as_distributions(points))
    if rows.ndim != 2:
        raise IrgeoError(f"points must have one distribution a row; got shape {rows.shape}.")
    return rows


def as_weights(weights: ArrayLike | None, count: int, batched: bool = False) -> Floats:
    """`count` weights that sum to 1: equal ones for None. If `batched`, they may be many rows of such weights."""
    if weights is None:
        return np.full(count, 1 / count)
    array = _non_negative(weights, "weights")
    if array.shape[-1] != count or (array.ndim > 1 and not batched):
        raise IrgeoError(f"There are {count} points, but weights has shape {array.shape}.")
    heaviest = array.max(axis=-1, keepdims=True)
    if not heaviest.all():
        raise IrgeoError("At least one weight must be above 0.")
    return normalise(array / heaviest)


def as_sample(points: ArrayLike, weights: ArrayLike | None) -> tuple[Floats, Floats]:
    """Checked points (k, n) and weights (k,), without the points of weight 0."""
    rows = as_rows(points)
    shares = as_weights(weights, len(rows))
    return (rows, shares) if shares.all() else (rows[shares > 0], shares[shares > 0])


@checked
def lump(points: ArrayLike, groups: Sequence[Sequence[int]]) -> Floats:
    """Merge words: sum each group of coordinates, and all the rest.

    Parameters
    ----------
    points : array_like, shape (..., n)
        Distributions over n words, along the last axis.
    groups : sequence of sequences of int
        The coordinates of each group. Groups must not overlap.

    Returns
    -------
    ndarray, shape (..., len(groups) + 1)
        Distributions over the groups, with all other words last.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.lump([0.1, 0.2, 0.3, 0.4], [[0, 1], [3]])
    array([0.3, 0.4, 0.3])
    """
    array = as_distributions(points)
    membership = np.zeros((array.shape[-1], len(groups) + 1))
    for column, group in enumerate(groups):
        try:
            membership[list(group), column] = 1
        except IndexError as error:
            raise IrgeoError(f"A group must list coordinates from 0 to {len(membership) - 1}; got {group}.") from error
    taken = membership.sum(axis=1)
    if taken.max() > 1:
        raise IrgeoError(f"Coordinate {taken.argmax()} is in two groups; the groups must not overlap.")
    membership[:, -1] = 1 - taken
    return array @ membership
