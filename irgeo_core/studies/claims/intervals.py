"""The 95% interval that goes with each test: the mean differences that the test would not reject."""

from collections.abc import Callable

import numpy as np

from irgeo_core.evaluation import significance
from irgeo_core.evaluation.significance import LEVEL
from irgeo_core.support.arrays import Floats

Interval = tuple[float, float]
_TRIALS, _BATCH = 20_000, 1000


def student(differences: Floats) -> Interval:
    low, high = significance.interval(differences)
    return float(low), float(high)


def randomisation(differences: Floats) -> Interval:
    """Flipping the signs of a subset of d - δ raises their sum just where the subset's mean is below δ.

    So the ends are quantiles of the subsets' means: of all subsets if they are few, else of a seeded sample.
    """
    count, random = len(differences), np.random.default_rng(0)
    if 2**count <= _TRIALS:
        batches = iter([np.arange(1, 2**count)[:, None] >> np.arange(count) & 1])
    else:
        batches = (random.integers(2, size=(_BATCH, count)) for _ in range(_TRIALS // _BATCH))
    subsets = (batch[batch.any(axis=1)] for batch in batches)
    means = np.sort(np.concatenate([chosen @ differences / chosen.sum(axis=1) for chosen in subsets]))
    rank = int(LEVEL / 2 * (len(means) + 1))
    return (float(means[rank - 1]), float(means[-rank])) if rank else (-np.inf, np.inf)


def sign(differences: Floats) -> Interval:
    """For differences of ±1: Clopper and Pearson's interval of the share s of wins, as 2s - 1."""
    from scipy.special import betaincinv

    wins, losses = int((differences > 0).sum()), int((differences < 0).sum())
    low = betaincinv(wins, losses + 1, LEVEL / 2) if wins else 0
    high = betaincinv(wins + 1, losses, 1 - LEVEL / 2) if losses else 1
    return float(2 * low - 1), float(2 * high - 1)


INTERVALS: dict[str, Callable[[Floats], Interval]] = {"t": student, "randomisation": randomisation, "sign": sign}
