"""The equally weighted means of many groups of the same points, all at once.

Each takes `points` (n, m) and `members` (groups, k), the rows of each group, and returns (groups, m).
"""

import numpy as np

from irgeo_core.arrays import Floats, Ints
from irgeo_core.geometry.simplex import normalise
from irgeo_core.geometry.sphere import geodesic, sin_ratio

_TINY = 1e-300  # in place of 0, which has no logarithm


def arithmetic_means(points: Floats, members: Ints) -> Floats:
    shares = np.zeros((len(members), len(points)))
    np.put_along_axis(shares, members, 1 / members.shape[1], axis=1)
    return shares @ points


def unnormalised_means(points: Floats, members: Ints) -> Floats:
    """Π pᵢ^(1/k), which sums to less than 1, and to the less the more the members differ."""
    return np.exp(arithmetic_means(np.log(points.clip(min=_TINY)), members))


def geometric_means(points: Floats, members: Ints) -> Floats:
    return normalise(unnormalised_means(points, members))


def geodesic_means(points: Floats, members: Ints, alphas: Floats) -> Floats:
    """Of the points at `alphas` on the geodesic from AM (0) to GM (1), the one of least Fréchet function.

    Each is a mix of the two ends' roots, so its angles to the members follow from theirs.
    """
    ends = np.stack([arithmetic_means(points, members), geometric_means(points, members)])
    roots = np.sqrt(ends)
    cosines = np.take_along_axis(roots @ np.sqrt(points).T, members[None], axis=-1)  # (2, groups, k)
    angle = 2 * np.arcsin(np.linalg.norm(roots[0] - roots[1], axis=-1) / 2)
    parts = np.stack([1 - alphas, alphas])[..., None]
    mixes = parts * sin_ratio(parts * angle) / sin_ratio(angle)  # (2, alphas, groups)
    angles = np.arccos(np.einsum("eag,egk->agk", mixes, cosines).clip(max=1))
    best = alphas[(angles**2).sum(axis=-1).argmin(axis=0)]
    return geodesic(ends[0], ends[1], best)
