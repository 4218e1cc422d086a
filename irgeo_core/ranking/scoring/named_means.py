"""The means that a spec's `mean` key can name."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

from irgeo_core.geometry import means
from irgeo_core.ranking.spec import Parameter
from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import IrgeoError


@dataclass(frozen=True)
class Mean:
    label: str
    short: str
    meaning: str
    function: Callable[..., Floats]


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

TENTHS = tuple(means.ALPHA_GRID.tolist())
MEAN = Parameter("mean", "Mean", "arithmetic", "The centre that stands for the documents.", tuple(MEANS))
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
    """The mean that a spec's `mean`, `alpha` and `beta` describe."""
    mean, alpha = settings["mean"], settings.get("alpha", ALPHA.default)
    if mean == "power":
        return means.power_mean(points, weights, beta=settings.get("beta", BETA.default))
    if mean == "geodesic" and alpha == "exact":
        return means.geodesic_mean(points, weights, continuous=True)
    if mean == "geodesic" and alpha != "grid":
        return means.mean_path(points, weights, alpha)
    return MEANS[mean].function(points, weights)


def all_means(
    points: Floats, weights: Floats | None, settings: Mapping[str, Any], names: Collection[str] = MEANS
) -> dict[str, Floats]:
    """Several means by name. The Jeffreys centroid is left out where zeros make it undefined."""
    if strange := [name for name in names if name not in MEANS]:
        raise IrgeoError(f"Unknown mean {strange[0]!r}. Choose from: {', '.join(MEANS)}.")
    smooth = points[:, points.any(axis=0)].all()
    return {name: centre(points, weights, {**settings, "mean": name}) for name in names if smooth or name != "jeffreys"}
