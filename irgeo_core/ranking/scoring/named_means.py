"""The means that a spec's `mean` key can name."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from irgeo_core.geometry import means
from irgeo_core.ranking.plugin import PluginError
from irgeo_core.ranking.scoring.lumping import LumpedModels
from irgeo_core.ranking.spec import Parameter
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.notes import warn


@dataclass(frozen=True)
class Mean:
    label: str
    short: str
    meaning: str
    function: Callable[..., Floats]
    lumpable: bool = True
    """Whether it may be taken of lumped points. A user's mean is not, unless declared so."""


MEANS = {
    "arithmetic": Mean(
        "Arithmetic mean", "AM", "averages each word's probabilities: the centre of the flat simplex",
        means.arithmetic_mean,
    ),
    "geometric": Mean(
        "Geometric mean", "GM", "multiplies them, and so favours words that all the documents share",
        means.geometric_mean,
    ),
    "select": Mean(
        "Geometric selection", "Selected", "takes whichever of those two is nearer the documents on the sphere",
        means.selected_mean,
    ),
    "geodesic": Mean(
        "Geodesic mean", "Geodesic", "is the most central point of the shortest path between those two",
        means.geodesic_mean,
    ),
    "frechet": Mean(
        "Fréchet mean", "Fréchet", "is the exact centre of the documents on the Fisher sphere",
        means.frechet_mean,
    ),
    "jeffreys": Mean(
        "Jeffreys centroid", "Jeffreys", "has the least symmetric Kullback-Leibler divergence from them",
        means.jeffreys_centroid,
    ),
    "power": Mean(
        "Power mean", "Power", "averages the probabilities' β-th powers: arithmetic at 1, geometric at 0",
        means.power_mean,
    ),
}  # fmt: skip
"""The built-in means, then those that users have registered."""

TENTHS = tuple(means.ALPHA_GRID.tolist())
MEAN = Parameter(
    "mean", "Mean", "arithmetic", "The centre that stands for the documents.", tuple(MEANS), takes_own="mean"
)
ALPHA = Parameter(
    "alpha", "Position α", "grid",
    "Where on the geodesic from the arithmetic (0) to the geometric mean (1): the most central point "
    "on a grid of 0.1, the most central of all (exact), or a fixed one.",
    choices=("grid", "exact"), bounds=(0, 1), steps=TENTHS, only_with=("mean", "geodesic"),
)  # fmt: skip
BETA = Parameter(
    "beta", "Exponent β", 0.5, "The power mean's exponent: -1 is harmonic, 0 geometric and 1 arithmetic.",
    bounds=(-100, 100), steps=(-4, -2, -1, -0.5, 0, 0.25, 0.5, 0.75, 1, 2, 4), only_with=("mean", "power"),
)  # fmt: skip


def centre(points: Floats, weights: Floats | None, settings: Mapping[str, Any]) -> Floats:
    """The mean that a spec's `mean`, `alpha` and `beta` describe. For lumped points, use `centre_of`."""
    mean, alpha = settings["mean"], settings.get("alpha", ALPHA.default)
    if mean == "power":
        return means.power_mean(points, weights, beta=settings.get("beta", BETA.default))
    if mean == "geodesic" and alpha == "exact":
        return means.geodesic_mean(points, weights, continuous=True)
    if mean == "geodesic" and alpha != "grid":
        return means.mean_path(points, weights, alpha)
    return MEANS[mean].function(points, weights)


def centre_of(models: LumpedModels, weights: Floats | None, settings: Mapping[str, Any]) -> tuple[LumpedModels, Floats]:
    """The mean of some documents, and the documents in coordinates that hold it exactly.

    Those are `models` themselves, unless a user's mean needs the merged words apart.
    """
    if MEANS[settings["mean"]].lumpable:
        return models, centre(models.points, weights, settings)
    whole = models.whole()
    mean = centre(whole.points[:, :-1], weights, settings)
    lumped = models.lump(mean)
    if np.allclose(models.probabilities(lumped, whole.support), mean, rtol=1e-10, atol=0):
        return models, lumped
    return whole, np.append(mean, 0)


def lumped_centre(models: LumpedModels, weights: Floats | None, settings: Mapping[str, Any]) -> Floats:
    """`centre_of` in the coordinates of `models`, whatever that loses among the merged words."""
    holder, mean = centre_of(models, weights, settings)
    return mean if holder is models else models.lump(mean[:-1])


def all_means(
    points: Floats | LumpedModels,
    weights: Floats | None,
    settings: Mapping[str, Any],
    names: Collection[str] | None = None,
) -> dict[str, Floats]:
    """Several means by name, of distributions or of lumped documents.

    The Jeffreys centroid is left out where zeros make it undefined. So is a user's mean that fails, with a
    warning, unless `names` or `settings` asked for it.
    """
    if strange := [name for name in names or () if name not in MEANS]:
        raise IrgeoError(f"Unknown mean {strange[0]!r}. Choose from: {', '.join(MEANS)}.")
    rows = points.points if isinstance(points, LumpedModels) else points
    is_smooth, found = rows[:, rows.any(axis=0)].all(), {}
    for name in list(MEANS) if names is None else names:
        if name == "jeffreys" and not is_smooth:
            continue
        own = {**settings, "mean": name}
        try:
            if isinstance(points, LumpedModels):
                found[name] = lumped_centre(points, weights, own)
            else:
                found[name] = centre(points, weights, own)
        except PluginError as error:
            if names is not None or name == settings.get("mean"):
                raise
            warn([f"{error} It is left out."])
    return found
