"""The likelihood-ratio test of a table's top θ. Hou et al. (2011), section 3.3."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral, Real
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.dependence.coordinates import signs, top_information, with_top_theta, word_count
from irgeo_core.geometry.simplex import normalise
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Bools, Floats
from irgeo_core.support.errors import IrgeoError

THETA0, LEVEL = 1, 0.05
BOUNDS: dict[str, tuple[float, float]] = {
    "window": (2, 200),
    "vocabulary": (2, 500),
    "order": (2, 6),
    "support": (1, 100_000),
    "theta0": (0, 20),
    "level": (1e-12, 0.5),
}


def check_setting(name: str, value: object, *, whole: bool = False) -> None:
    low, high = BOUNDS[name]
    if not (isinstance(value, Real) and low <= float(value) <= high and (isinstance(value, Integral) or not whole)):
        raise IrgeoError(
            f"{name} must be a {'whole number' if whole else 'number'} from {low:g} to {high:g}; got {value!r}."
        )


@dataclass(frozen=True, eq=False)
class Verdict:
    """Make one with `likelihood_ratio_test`. Each array has one entry for each table."""

    p: Floats
    """(..., 2ⁿ): the counts, each with 0.5 added, as a distribution."""
    samples: Floats
    """N."""
    theta: Floats
    information: Floats
    """g."""
    theta0: float
    level: float

    @property
    def statistic(self) -> Floats:
        """N g (|θ| - θ₀)², or 0 where |θ| ≤ θ₀."""
        return self.samples * self.information * np.maximum(np.abs(self.theta) - self.theta0, 0) ** 2

    @property
    def critical(self) -> float:
        """The value that χ² with one degree of freedom exceeds with probability `level`."""
        return NormalDist().inv_cdf(self.level / 2) ** 2

    @property
    def significant(self) -> Bools:
        return self.statistic > self.critical

    @property
    def p_value(self) -> Floats:
        from scipy.special import chdtrc

        return chdtrc(1, self.statistic)

    @property
    def exact_statistic(self) -> Floats:
        """What `statistic` approximates: 2N KL from p to the nearest table with the same lower η and |θ| ≤ θ₀."""
        pairs = zip(self.p.reshape(-1, self.p.shape[-1]), np.ravel(self.theta), strict=True)
        divergences = [
            p @ np.log(p / with_top_theta(p, np.copysign(self.theta0, theta))) if abs(theta) > self.theta0 else 0
            for p, theta in pairs
        ]
        return 2 * self.samples * np.array(divergences, dtype=np.float64).reshape(np.shape(self.theta))


@checked
def likelihood_ratio_test(counts: ArrayLike, theta0: float = THETA0, level: float = LEVEL) -> Verdict:
    """Test whether the top θ of each table is significantly further from 0 than `theta0`.

    Parameters
    ----------
    counts : array, shape (..., 2ⁿ)
        How many chunks fall in each cell.
    theta0 : float
        How far from 0 the top θ must be shown to lie.
    level : float
        The test's significance level.

    Returns
    -------
    Verdict
        `theta`, `p_value` and `significant`, each with an entry for each table.

    Examples
    --------
    >>> from irgeo_core.dependence import likelihood_ratio_test
    >>> bool(likelihood_ratio_test([80, 2, 3, 40]).significant)
    True
    """
    check_setting("theta0", theta0)
    check_setting("level", level)
    try:
        cells = np.atleast_1d(np.asarray(counts, dtype=np.float64))
    except (TypeError, ValueError) as error:
        raise IrgeoError("counts must be numbers, in rows of equal length.") from error
    word_count(cells.shape[-1])
    if not ((cells >= 0) & (cells < np.inf)).all():
        raise IrgeoError("counts must be finite and not negative.")
    p = normalise(cells + 0.5)
    return Verdict(p, cells.sum(axis=-1), np.log(p) @ signs(p.shape[-1]), top_information(p), theta0, level)
