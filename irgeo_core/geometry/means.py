"""Centres of weighted distributions. Seo and Croft (2010), sections 3 and 5.2."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.frechet import MAX_STEPS, TOLERANCE, frechet_mix
from irgeo_core.geometry.metrics import frechet_function, root_distance
from irgeo_core.geometry.simplex import as_rows, as_sample, as_weights, normalise
from irgeo_core.geometry.sphere import geodesic
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

ALPHA_GRID = np.arange(11) / 10
"""The paper's grid along the geodesic from the arithmetic mean (0) to the geometric mean (1)."""

_SMOOTH = "Smooth the points so that no probability is 0 (in a ranker, set fb_mu above 0)."
ROUNDING = 1e-20  # Fréchet values that differ by less belong to one point


def _log(values: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(values)


def _from_logs(logs: Floats) -> Floats:
    if logs.max() == -np.inf:
        raise IrgeoError(f"No word occurs in all the points, so this mean is 0 everywhere. {_SMOOTH}")
    return normalise(np.exp(logs - logs.max()))


def _geometric(rows: Floats, shares: Floats) -> Floats:
    return _from_logs((shares[:, None] * _log(rows)).sum(axis=0))


@checked
def arithmetic_mean(points: ArrayLike, weights: ArrayLike | None = None) -> Floats:
    """The arithmetic mean, Σ wᵢ pᵢ.

    It is the Euclidean centre, and the c of least Σ wᵢ KL(pᵢ ‖ c). RM3 uses it.

    Parameters
    ----------
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    weights : array_like, shape (k,), optional
        The points' weights, which need not sum to 1. By default they are equal.

    Returns
    -------
    ndarray, shape (n,)
        The mean, a distribution.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.arithmetic_mean([[0.9, 0.1], [0.5, 0.5]])
    array([0.7, 0.3])
    """
    rows, shares = as_sample(points, weights)
    return shares @ rows


@checked
def geometric_mean(points: ArrayLike, weights: ArrayLike | None = None) -> Floats:
    """The normalised geometric mean, ∝ exp(Σ wᵢ log pᵢ).

    It is the c of least Σ wᵢ KL(c ‖ pᵢ). A word that any point lacks gets 0.

    Parameters
    ----------
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    weights : array_like, shape (k,), optional
        The points' weights, which need not sum to 1. By default they are equal.

    Returns
    -------
    ndarray, shape (n,)
        The mean, a distribution.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.geometric_mean([[0.9, 0.1], [0.5, 0.5]])
    array([0.75, 0.25])
    """
    return _geometric(*as_sample(points, weights))


@checked
def power_mean(points: ArrayLike, weights: ArrayLike | None = None, *, beta: float = 0.5) -> Floats:
    """The normalised power mean, ∝ (Σ wᵢ pᵢ^β)^(1/β).

    Parameters
    ----------
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    weights : array_like, shape (k,), optional
        The points' weights, which need not sum to 1. By default they are equal.
    beta : float, default 0.5
        The exponent β: -1 gives the harmonic mean, 0 the geometric and 1 the arithmetic.

    Returns
    -------
    ndarray, shape (n,)
        The mean, a distribution.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.power_mean([[0.9, 0.1], [0.5, 0.5]], beta=-1).round(3)
    array([0.794, 0.206])
    """
    if not np.isfinite(beta):
        raise IrgeoError(f"beta must be finite; got {beta}.")
    if abs(beta) < 1e-100:
        return geometric_mean(points, weights)
    rows, shares = as_sample(points, weights)
    pivot = rows.max(axis=0) if beta > 0 else rows.min(axis=0)
    alive = pivot > 0
    powers = beta * (_log(rows[:, alive]) - np.log(pivot[alive]))  # at most 0, so nothing overflows
    # Near β = 0 the sum is near 1, and only expm1 and log1p keep its digits.
    excess = shares @ np.expm1(powers)
    log_sum = np.where(excess > -0.5, np.log1p(excess.clip(min=-0.5)), np.log(shares @ np.exp(powers)))
    logs = _log(pivot)
    logs[alive] += log_sum / beta
    return _from_logs(logs)


def _selection(points: ArrayLike, weights: ArrayLike | None) -> tuple[Floats, bool]:
    rows, shares = as_sample(points, weights)
    ends = np.array([shares @ rows, _geometric(rows, shares)])
    at_arithmetic, at_geometric = root_distance(np.sqrt(ends)[:, None], np.sqrt(rows)) ** 2 @ shares
    is_geometric = bool(at_arithmetic > at_geometric + ROUNDING)
    return (ends[1] if is_geometric else ends[0]), is_geometric


def selects_geometric(points: ArrayLike, weights: ArrayLike | None = None) -> bool:
    """Whether Φ(AM) > Φ(GM) in the Fisher metric."""
    return _selection(points, weights)[1]


@checked
def selected_mean(points: ArrayLike, weights: ArrayLike | None = None) -> Floats:
    """Geometric selection: the arithmetic or the geometric mean, whichever is more central.

    That is the one with the smaller `frechet_function`, and the arithmetic in a tie. GRM uses it.

    Parameters
    ----------
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    weights : array_like, shape (k,), optional
        The points' weights, which need not sum to 1. By default they are equal.

    Returns
    -------
    ndarray, shape (n,)
        The mean, a distribution.
    """
    return _selection(points, weights)[0]


def mean_path(points: ArrayLike, weights: ArrayLike | None = None, alpha: ArrayLike = ALPHA_GRID) -> Floats:
    """The points at `alpha` on the geodesic from AM (0) to GM (1)."""
    return geodesic(arithmetic_mean(points, weights), geometric_mean(points, weights), alpha)


@checked
def best_alpha(points: ArrayLike, weights: ArrayLike | None = None, *, continuous: bool = False) -> float:
    """The most central position on the geodesic from the arithmetic to the geometric mean.

    Parameters
    ----------
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    weights : array_like, shape (k,), optional
        The points' weights, which need not sum to 1. By default they are equal.
    continuous : bool, default False
        Search the whole geodesic, and not only the paper's grid of 0.1.

    Returns
    -------
    float
        The α of least `frechet_function`: 0 is the arithmetic mean, and 1 the geometric.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.best_alpha([[0.9, 0.1], [0.5, 0.5]])
    0.5
    """
    ends = arithmetic_mean(points, weights), geometric_mean(points, weights)

    def spread(alpha: ArrayLike) -> Floats:
        return frechet_function(geodesic(*ends, alpha), points, weights)

    candidates = ALPHA_GRID
    if continuous:
        from scipy.optimize import minimize_scalar

        # Φ is convex along a geodesic of the octant. The search never tries the ends; the grid does.
        inside = minimize_scalar(spread, bounds=(0, 1), method="bounded", options={"xatol": 1e-8})
        candidates = np.append(ALPHA_GRID, inside.x)
    values = spread(candidates)
    return float(candidates[np.argmax(values <= values.min() + ROUNDING)])


@checked
def geodesic_mean(points: ArrayLike, weights: ArrayLike | None = None, *, continuous: bool = False) -> Floats:
    """The most central point on the geodesic from the arithmetic to the geometric mean.

    It lies at `best_alpha`. GRM+ uses it.

    Parameters
    ----------
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    weights : array_like, shape (k,), optional
        The points' weights, which need not sum to 1. By default they are equal.
    continuous : bool, default False
        Search the whole geodesic, and not only the paper's grid of 0.1.

    Returns
    -------
    ndarray, shape (n,)
        The mean, a distribution.
    """
    return mean_path(points, weights, best_alpha(points, weights, continuous=continuous))


@checked
def frechet_mean(
    points: ArrayLike, weights: ArrayLike | None = None, *, tolerance: float = TOLERANCE, max_steps: int = MAX_STEPS
) -> Floats:
    """The exact centre on the Fisher sphere: the point of least `frechet_function`.

    Parameters
    ----------
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    weights : array_like, shape (k,) or (..., k), optional
        The points' weights, which need not sum to 1. By default they are equal. Many rows of weights give many
        means, far sooner than a loop would.
    tolerance : float, default 1e-12
        Stop after a step this short, on the unit sphere.
    max_steps : int, default 1000
        Raise ConvergenceError if no step among this many is short enough.

    Returns
    -------
    ndarray, shape (n,) or (..., n)
        A distribution for each row of weights.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.frechet_mean([[1, 0], [0, 1]], [[1, 1], [2, 1]])
    array([[0.5 , 0.5 ],
           [0.75, 0.25]])
    """
    rows = as_rows(points)
    shares = as_weights(weights, len(rows), batched=True)
    roots = np.sqrt(rows)
    if len(roots) <= roots.shape[1]:
        gram = roots @ roots.T
        mixes = frechet_mix(lambda mix: mix @ gram, shares, tolerance, max_steps)
    else:  # with more points than words, their Gram matrix would be larger than they are
        mixes = frechet_mix(lambda mix: mix @ roots @ roots.T, shares, tolerance, max_steps)
    return normalise((mixes @ roots) ** 2)


@checked
def jeffreys_centroid(points: ArrayLike, weights: ArrayLike | None = None) -> Floats:
    """The c of least Σ wᵢ (KL(pᵢ ‖ c) + KL(c ‖ pᵢ)): the exact minimiser of Seo and Croft's equation 7.

    c = AM / W(exp(1 + L) AM / GM), with Lambert's W and the L at which c sums to 1 (Nielsen 2013). Each word must
    occur in all the points or in none.

    Parameters
    ----------
    points : array_like, shape (k, n)
        One distribution over n words in each row.
    weights : array_like, shape (k,), optional
        The points' weights, which need not sum to 1. By default they are equal.

    Returns
    -------
    ndarray, shape (n,)
        The mean, a distribution.

    Examples
    --------
    >>> from irgeo_core import geometry
    >>> geometry.jeffreys_centroid([[0.9, 0.1], [0.5, 0.5]]).round(3)
    array([0.725, 0.275])
    """
    from scipy.optimize import brentq
    from scipy.special import wrightomega  # W(exp(x)), without the overflow

    rows, shares = as_sample(points, weights)
    alive = rows.any(axis=0)
    if not rows[:, alive].all():
        raise IrgeoError(f"A word that only some points have makes the Jeffreys cost infinite. {_SMOOTH}")
    arithmetic = shares @ rows[:, alive]
    log_ratio = np.log(arithmetic) - np.log(geometric_mean(rows[:, alive], shares))

    def candidate(level: float) -> Floats:
        return arithmetic / wrightomega(1 + level + log_ratio)

    # L = -KL(c ‖ GM), which lies between -KL(AM ‖ GM) and 0.
    level = brentq(lambda level: candidate(level).sum() - 1, -(arithmetic @ log_ratio) - 0.1, 0.1)
    centroid = np.zeros(rows.shape[1])
    centroid[alive] = candidate(level)
    return normalise(centroid)
