"""Paired, two-sided tests and intervals on per-query differences: (queries,) or (queries, measures)."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.support.arrays import Floats

LEVEL = 0.05
TIE = 1e-9
"""Values of a measure that differ by less are equal."""
_BATCH = 1000


def randomisation_test(differences: ArrayLike, seed: int = 0, trials: int = 20_000) -> Floats:
    """The share of sign flips whose mean is as far from 0 as the observed one.

    It is exact where there are at most `trials` ways to flip the signs. Otherwise it takes a seeded sample of
    them, and counts the observed signs as one more, so that p is never 0. All measures share the same flips.
    """
    values = np.asarray(differences, dtype=np.float64)
    count = len(values)
    observed = np.abs(values.sum(axis=0)) - TIE

    def as_extreme(bits: np.ndarray) -> Floats:
        signs = np.where(bits, 1.0, -1.0)
        return (np.abs(signs @ values) >= observed).sum(axis=0)

    if 2**count <= trials:
        # The binary digits of the numbers below 2 ** count are all the ways to flip the signs.
        every_way = (np.arange(2**count)[:, None] >> np.arange(count)) & 1
        return as_extreme(every_way) / 2**count
    random = np.random.default_rng(seed)
    sizes = [min(_BATCH, trials - start) for start in range(0, trials, _BATCH)]
    extreme = np.sum([as_extreme(random.integers(2, size=(n, count), dtype=np.int8)) for n in sizes], axis=0)
    return (extreme + 1) / (trials + 1)


def t_test(differences: ArrayLike) -> Floats:
    """Student's paired test. p is 1 for a single query, or where nothing differs."""
    from scipy.special import stdtr

    values = np.asarray(differences, dtype=np.float64)
    count = len(values)
    if count < 2:
        return np.ones(values.shape[1:])
    error = np.maximum(values.std(axis=0, ddof=1) / np.sqrt(count), 1e-100)
    p = 2 * stdtr(count - 1, -np.abs(values.mean(axis=0)) / error)
    return np.where(np.abs(values).max(axis=0) < TIE, 1.0, p)


def wilcoxon_test(differences: ArrayLike, seed: int = 0) -> Floats:
    """Wilcoxon's signed-rank test, without the queries that tie.

    It is the randomisation test of the signed ranks, so equal ranks and few queries need no approximation.
    """
    from scipy.stats import rankdata

    values = np.asarray(differences, dtype=np.float64)
    columns = np.round(values.reshape(len(values), -1).T / TIE)  # so that rounding error does not break ties
    changes = (column[column != 0] for column in columns)
    p = [randomisation_test(np.sign(change) * rankdata(np.abs(change)), seed) for change in changes]
    return np.reshape(p, values.shape[1:])


def holm(p_values: ArrayLike) -> Floats:
    """Holm's step-down correction of (tests,) or (tests, measures). Each column is one family."""
    p = np.asarray(p_values, dtype=np.float64)
    order = np.argsort(p, axis=0)
    scaled = (np.take_along_axis(p, order, axis=0).T * np.arange(len(p), 0, -1)).T
    corrected = np.empty_like(p)
    np.put_along_axis(corrected, order, np.maximum.accumulate(scaled, axis=0).clip(max=1), axis=0)
    return corrected


def interval(values: ArrayLike, level: float = LEVEL) -> tuple[Floats, Floats]:
    """(low, high): Student's interval of the mean over queries, at confidence 1 - `level`. NaN for a single query."""
    from scipy.special import stdtrit

    sample = np.asarray(values, dtype=np.float64)
    count, mean = len(sample), sample.mean(axis=0)
    if count < 2:
        return mean * np.nan, mean * np.nan
    reach = stdtrit(count - 1, 1 - level / 2) * sample.std(axis=0, ddof=1) / np.sqrt(count)
    return mean - reach, mean + reach


TESTS: dict[str, Callable[[Floats, int], Floats]] = {
    "randomisation": randomisation_test,
    "t": lambda differences, _seed: t_test(differences),
    "wilcoxon": wilcoxon_test,
}
"""Each takes the differences and a seed."""
CORRECTIONS: dict[str, Callable[[Floats], Floats]] = {"holm": holm, "none": np.asarray}
