"""Centres of weighted distributions. Seo and Croft (2010), sections 3 and 5.2.

Each takes `points` (k, n), one distribution a row, and optional `weights` (k,), which need
not sum to 1, and returns a distribution (n,).
"""

from collections.abc import Callable
from functools import cache
from itertools import count

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.metrics import frechet_function, root_distance
from irgeo_core.geometry.simplex import as_sample, as_weights, normalise
from irgeo_core.geometry.sphere import geodesic
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import ConvergenceError, IrgeoError

ALPHA_GRID = np.arange(11) / 10
"""The paper's grid along the geodesic from the arithmetic mean (0) to the geometric mean (1)."""

_SMOOTH = "Smooth the points so that no probability is 0 (in a ranker, set fb_mu above 0)."
ROUNDING = 1e-20  # Fréchet values that differ by less belong to one point
_TINY = 1e-30  # keeps θ / sin θ at 1 where θ is 0
WARM = 4000
"""How many Fréchet means take about as long as importing numba. Later ones in a process are compiled."""
_frechet_means = count()


def _log(values: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(values)


def _from_logs(logs: Floats) -> Floats:
    if logs.max() == -np.inf:
        raise IrgeoError(f"No word occurs in all the points, so this mean is 0 everywhere. {_SMOOTH}")
    return normalise(np.exp(logs - logs.max()))


def _geometric(rows: Floats, shares: Floats) -> Floats:
    return _from_logs((shares[:, None] * _log(rows)).sum(axis=0))


def arithmetic_mean(points: ArrayLike, weights: ArrayLike | None = None) -> Floats:
    """AM = Σ wᵢ pᵢ: the Euclidean centre, and the c of least Σ wᵢ KL(pᵢ ‖ c)."""
    rows, shares = as_sample(points, weights)
    return shares @ rows


def geometric_mean(points: ArrayLike, weights: ArrayLike | None = None) -> Floats:
    """GM ∝ exp(Σ wᵢ log pᵢ): the c of least Σ wᵢ KL(c ‖ pᵢ)."""
    return _geometric(*as_sample(points, weights))


def power_mean(points: ArrayLike, weights: ArrayLike | None = None, *, beta: float = 0.5) -> Floats:
    """∝ (Σ wᵢ pᵢ^β)^(1/β): harmonic at β = -1, geometric at 0 and arithmetic at 1."""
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
    return ends[int(is_geometric)], is_geometric


def selects_geometric(points: ArrayLike, weights: ArrayLike | None = None) -> bool:
    """Whether Φ(AM) > Φ(GM) in the Fisher metric."""
    return _selection(points, weights)[1]


def selected_mean(points: ArrayLike, weights: ArrayLike | None = None) -> Floats:
    """Geometric selection: whichever of AM and GM has the smaller Fréchet function."""
    return _selection(points, weights)[0]


def mean_path(points: ArrayLike, weights: ArrayLike | None = None, alpha: ArrayLike = ALPHA_GRID) -> Floats:
    """The points at `alpha` on the geodesic from AM (0) to GM (1)."""
    return geodesic(arithmetic_mean(points, weights), geometric_mean(points, weights), alpha)


def best_alpha(points: ArrayLike, weights: ArrayLike | None = None, *, continuous: bool = False) -> float:
    """Where Φ is least between AM (0) and GM (1): on the paper's grid of 0.1, or anywhere."""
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


def geodesic_mean(points: ArrayLike, weights: ArrayLike | None = None, *, continuous: bool = False) -> Floats:
    """The point of least Φ on the geodesic from AM to GM: the centre that GRM+ uses."""
    return mean_path(points, weights, best_alpha(points, weights, continuous=continuous))


@cache
def _compiled_search() -> Callable[..., bool]:
    from irgeo_core.geometry.compiled import find_frechet_mean

    return find_frechet_mean


def _compiled_frechet_mean(points: ArrayLike, weights: ArrayLike | None, tolerance: float, steps: int) -> Floats | None:
    """None for all but a plain matrix of distributions whose mean settles: NumPy's path says what is wrong."""
    if type(points) is not np.ndarray or points.dtype != np.float64 or points.ndim != 2 or not points.size:
        return None
    shares, mean = None if weights is None else as_weights(weights, len(points)), np.empty(points.shape[1])
    return mean if _compiled_search()(np.ascontiguousarray(points), shares, float(tolerance), steps, mean) else None


def frechet_mean(
    points: ArrayLike, weights: ArrayLike | None = None, *, tolerance: float = 1e-12, max_steps: int = 1000
) -> Floats:
    """The exact minimiser of Φ in the Fisher metric.

    The fixed point of √c ∝ Σ wᵢ (θᵢ / sin θᵢ) √pᵢ, where θᵢ is the angle from c to pᵢ. It stays in
    the span of the points, so a step needs only their Gram matrix. Steps overshoot, so each is drawn
    back along the secant of the last two (Anderson 1965). `tolerance` bounds the last step's length
    on the unit sphere, whatever n is; if none is that short, raises ConvergenceError.
    """
    is_warm = next(_frechet_means) >= WARM
    if is_warm and (mean := _compiled_frechet_mean(points, weights, tolerance, max_steps)) is not None:
        return mean
    rows, shares = as_sample(points, weights)
    roots = np.sqrt(rows)
    gram = roots @ roots.T if len(roots) <= roots.shape[1] else None

    def inner_products(mix: Floats) -> Floats:
        return roots @ (mix @ roots) if gram is None else gram @ mix

    def unit(mix: Floats) -> Floats:
        return mix / np.sqrt(mix @ inner_products(mix))

    mix, last_image, last_step = unit(shares), 0 * shares, 0 * shares
    for _ in range(max_steps):
        angles = np.arccos(np.minimum(inner_products(mix), 1)) + _TINY
        image = unit(shares * angles / np.sin(angles))
        step = image - mix
        products = inner_products(change := step - last_step)
        along, changes = step @ products, change @ products
        back = along / changes if 0 < 2 * along < changes else 0  # 0 for a first step, or one that does not turn
        mix, last_image, last_step = unit(image + back * (last_image - image)), image, step
        if step @ inner_products(step) <= tolerance**2:
            return normalise((mix @ roots) ** 2)
    raise ConvergenceError(
        f"The Fréchet mean did not settle to {tolerance:g} in {max_steps} steps. Raise max_steps or tolerance."
    )


def jeffreys_centroid(points: ArrayLike, weights: ArrayLike | None = None) -> Floats:
    """The c of least Σ wᵢ (KL(pᵢ ‖ c) + KL(c ‖ pᵢ)): the exact minimiser of the paper's equation 7.

    c = AM / W(exp(1 + L) AM / GM), with Lambert's W and the L at which c sums to 1 (Nielsen 2013).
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
