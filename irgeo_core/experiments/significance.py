"""Paired, two-sided tests on per-query differences: (queries,) or (queries, measures)."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.arrays import Floats

LEVEL = 0.05
TIE = 1e-9
"""Values of a measure that differ by less are equal."""
_BATCH = 1000


def randomisation_test(differences: ArrayLike, seed: int = 0, trials: int = 20_000) -> Floats:
    """The share of sign flips whose mean is as far from 0 as the observed one.

    Exact where there are at most `trials` flips. Otherwise a seeded sample of them, which the
    observed signs join, so that p is never 0. One product serves every measure.
    """
    values = np.asarray(differences, dtype=np.float64)
    count = len(values)
    observed = np.abs(values.sum(axis=0)) - TIE

    def as_extreme(bits: np.ndarray) -> Floats:
        return (np.abs((2.0 * bits - 1) @ values) >= observed).sum(axis=0)

    if 2**count <= trials:
        return as_extreme(np.arange(2**count)[:, None] >> np.arange(count) & 1) / 2**count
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


TESTS: dict[str, Callable[[Floats, int], Floats]] = {
    "randomisation": randomisation_test,
    "t": lambda differences, _seed: t_test(differences),
}
"""Each takes the differences and a seed."""
