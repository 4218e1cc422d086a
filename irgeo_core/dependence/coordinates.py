"""Four coordinate systems for the joint distribution of n binary words. Hou et al. (2011), section 3.

A table has 2ⁿ cells. A cell's position, written in binary, is x₁ x₂ … xₙ, so `p[0b011]` is p₀₁₁.
Each system has one coordinate for each set of words, in the order of the cells 1 … 2ⁿ - 1:

    p      the probability that these words occur and the others do not
    eta    the probability that these words occur, whatever the others do
    theta  their coefficient in log p(x) = Σ θᵢ xᵢ + Σ θᵢⱼ xᵢ xⱼ + … - ψ
    mixed  eta, but theta for the last set, which is that of all n words
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.simplex import as_distributions, normalise
from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

SYSTEMS = ("p", "eta", "theta", "mixed")
MOST_WORDS = 10


def word_count(cells: int) -> int:
    """n, for a table of 2ⁿ cells."""
    if cells not in [2**n for n in range(1, MOST_WORDS + 1)]:
        raise IrgeoError(
            f"A table of n words has 2ⁿ cells and 2ⁿ - 1 coordinates, for n from 1 to {MOST_WORDS}; "
            f"this one would have {cells} cells."
        )
    return cells.bit_length() - 1


def _lattice_sums(values: ArrayLike, *, supersets: bool, sign: int = 1) -> Floats:
    """Each set's sum over its subsets or supersets, in n 2ⁿ steps. `sign` = -1 undoes it (Möbius inversion)."""
    sums = np.array(values, dtype=np.float64, order="C")
    for word in range(word_count(sums.shape[-1])):
        halves = sums.reshape(-1, 2, 2**word)
        without, holding = halves[:, 0], halves[:, 1]
        if supersets:
            without += sign * holding
        else:
            holding += sign * without
    return sums


def cells_of(together: ArrayLike) -> Floats:
    """The cells (..., 2ⁿ), from how often each set of words occurs together, the empty set first."""
    return _lattice_sums(together, supersets=True, sign=-1)


def signs(cells: int) -> Floats:
    """(-1)^(absent words) for each cell: the top θ is Σ sign log p (equation 4)."""
    return (-1.0) ** (word_count(cells) - np.bitwise_count(np.arange(cells)))


def top_information(p: Floats) -> Floats:
    """g = 1 / Σ 1/p: the Fisher information of the top θ in mixed coordinates (proposition 1)."""
    return 1 / (1 / p).sum(axis=-1)


def _check(system: str) -> None:
    if system not in SYSTEMS:
        raise IrgeoError(f"Unknown coordinate system {system!r}. Choose from: {', '.join(SYSTEMS)}.")


def _as_table(p: ArrayLike) -> Floats:
    table = as_distributions(p, "p")
    if table.ndim != 1:
        raise IrgeoError(f"p must be one flat table of 2ⁿ cells; got shape {table.shape}.")
    word_count(len(table))
    if not table.all():
        raise IrgeoError("Coordinates need a probability above 0 in every cell. Add 0.5 to each count.")
    return table


@checked
def to_coordinates(p: ArrayLike, system: str) -> Floats:
    """Give a table's coordinates in one of the four systems.

    Parameters
    ----------
    p : array, shape (2ⁿ,)
        A table of n words, with every cell above 0.
    system : str
        `p`, `eta`, `theta` or `mixed`.

    Returns
    -------
    array, shape (2ⁿ - 1,)
        A coordinate for each set of words.

    Examples
    --------
    >>> from irgeo_core.dependence import to_coordinates
    >>> to_coordinates([0.4, 0.1, 0.2, 0.3], "eta").round(2).tolist()
    [0.4, 0.5, 0.3]
    """
    _check(system)
    table = _as_table(p)
    eta = _lattice_sums(table, supersets=True)[1:]
    theta = _lattice_sums(np.log(table), supersets=False, sign=-1)[1:]
    return {"p": table[1:], "eta": eta, "theta": theta, "mixed": np.append(eta[:-1], theta[-1])}[system]


def with_top_theta(cells: Floats, theta: float) -> Floats:
    """The table that has the lower η of `cells` and this top θ. `cells` itself may have negative entries.

    Such tables lie on the segment cells + t × signs. A position on it is given by its logit, so that
    cells near 0 keep their digits, and θ grows at least as fast as that logit, which brackets the root.
    """
    from scipy.optimize import brentq

    sign = signs(len(cells))
    rising, falling = cells[sign > 0].min(), cells[sign < 0].min()
    if rising + falling <= 0:
        raise IrgeoError("No distribution has these η: a cell would be 0 or less, whatever the top θ is.")
    with np.errstate(divide="ignore"):
        log_floor = np.log(cells - np.where(sign > 0, rising, falling))

    def log_table(logit: float) -> Floats:
        return np.logaddexp(log_floor, np.log(rising + falling) - np.logaddexp(0, -sign * logit))

    def excess(logit: float) -> float:
        return float(sign @ log_table(logit)) - theta

    reach = abs(excess(0)) + 1
    return np.exp(log_table(brentq(excess, -reach, reach, xtol=1e-14, maxiter=2000)))


@checked
def from_coordinates(coordinates: ArrayLike, system: str) -> Floats:
    """Find the table that has some coordinates: the inverse of `to_coordinates`.

    Parameters
    ----------
    coordinates : array, shape (2ⁿ - 1,)
        One for each set of words.
    system : str
        `p`, `eta`, `theta` or `mixed`.

    Returns
    -------
    array, shape (2ⁿ,)
        The cells' probabilities.
    """
    _check(system)
    try:
        values = np.asarray(coordinates, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise IrgeoError("coordinates must be a flat list of numbers.") from error
    if values.ndim != 1 or not (np.abs(values) < 1e100).all():
        raise IrgeoError("coordinates must be a flat list of finite numbers.")
    word_count(len(values) + 1)
    if system == "p":
        table = np.append(1 - values.sum(), values)
    elif system == "eta":
        table = cells_of([1, *values])
    elif system == "theta":
        logs = _lattice_sums([0, *values], supersets=False)
        table = normalise(np.exp(logs - logs.max()))
    else:
        table = with_top_theta(cells_of([1, *values[:-1], 0]), values[-1])
    if table.min() <= 0:
        raise IrgeoError(f"No distribution has these {system} coordinates: a cell would be {table.min():.3g}.")
    return table


@checked
def fisher_matrix(p: ArrayLike, system: str) -> Floats:
    """Compute the Fisher information gᵢⱼ = E[∂ᵢ log p ∂ⱼ log p] at a table.

    Every entry comes from the derivatives ∂p/∂ξ, so the zeros of the mixed system are found, not set.

    Parameters
    ----------
    p : array, shape (2ⁿ,)
        A table of n words, with every cell above 0.
    system : str
        `p`, `eta`, `theta` or `mixed`.

    Returns
    -------
    array, shape (2ⁿ - 1, 2ⁿ - 1)
        In the coordinates of `system`.
    """
    _check(system)
    table = _as_table(p)
    unit = np.eye(len(table))[1:]
    if system == "p":
        slopes = unit - np.eye(len(table))[0]
    elif system == "theta":
        occurs = _lattice_sums(unit, supersets=False)
        slopes = table * (occurs - (occurs @ table)[:, None])
    else:
        slopes = cells_of(unit)
    if system == "mixed":  # the chain rule, with the top η as a function of the lower η and the top θ
        theta_by_eta = slopes @ (signs(len(table)) / table)
        along_theta = slopes[-1] / theta_by_eta[-1]
        slopes = np.vstack([slopes[:-1] - np.outer(theta_by_eta[:-1], along_theta), along_theta])
    return (slopes / table) @ slopes.T
