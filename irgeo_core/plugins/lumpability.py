"""Check that a mean may be taken with the absent words merged: see `ranking.scoring.lumping`."""

from collections.abc import Callable

import numpy as np

from irgeo_core.geometry.simplex import normalise
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError

_WORDS = 3000
_TRIALS = ((2, 30, 10), (5, 100, 200), (12, 200, 2000))  # documents, their mean length, and Dirichlet's mu


def require_lumpable(name: str, mean: Callable[[Floats, Floats], Floats]) -> None:
    """On random documents from Zipf's law, the mean must give every word the same, merged or not."""
    random, background = np.random.default_rng(0), normalise(1 / np.arange(1.0, _WORDS + 1))
    for count, length, mu in _TRIALS:
        counts = random.multinomial(random.integers(length // 2, 3 * length // 2, count), background)
        points, weights = normalise(counts + mu * background), random.dirichlet(np.ones(count))
        present = counts.any(axis=0)
        lumped = mean(np.column_stack([points[:, present], points[:, ~present].sum(axis=1)]), weights)
        restored = lumped[-1] * background / background[~present].sum()
        restored[present] = lumped[:-1]
        whole = mean(points, weights)
        if not np.allclose(restored, whole, rtol=1e-5, atol=1e-12):
            raise IrgeoError(
                f"The {name} is not lumpable: merging the words that no document contains moves a probability by "
                f"{np.abs(restored - whole).max():.1g}. Register it without lumpable=True."
            )
