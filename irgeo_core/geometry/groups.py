"""The equally weighted means of many groups of smoothed documents, all at once.

Off a document's own words its model is a multiple of the collection's, b. So is a mean's off its
members' words, which keeps all of them sparse. `members` (groups, k) holds the rows of each group.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from irgeo_core.geometry.frechet import frechet_mix
from irgeo_core.geometry.sphere import sin_ratio
from irgeo_core.support.arrays import Floats, Ints

_BATCH_NUMBERS = 2**20  # in the Gram matrices that are held at once


def with_values(matrix: sparse.csr_array, values: Floats | Ints) -> sparse.csr_array:
    """`matrix` with other values in the places of its nonzeros."""
    return sparse.csr_array((values, matrix.indices, matrix.indptr), matrix.shape)


def _group_sums(rows: sparse.csr_array, members: Ints, weights: Floats) -> sparse.csr_array:
    starts = np.arange(len(members) + 1) * members.shape[1]
    return sparse.csr_array((weights.ravel(), members.ravel(), starts), (len(members), rows.shape[0])) @ rows


@dataclass(frozen=True, eq=False)
class SparseModels:
    """pᵢ = scaleᵢ b (1 + liftᵢ), for n models on m words."""

    scales: Floats
    """(n,)."""
    lifts: sparse.csr_array
    """(n, m)."""
    background: Floats
    """b: (m,), with the sum 1."""

    def ratios(self, words: Ints) -> Floats:
        """p / b at some of the words: (n, words)."""
        return self.scales[:, None] * (1 + self.lifts[:, words].toarray())

    def arithmetic_means(self, members: Ints) -> "SparseModels":
        scales = self.scales[members]
        lifts = _group_sums(self.lifts, members, scales / scales.sum(axis=1, keepdims=True))
        return SparseModels(scales.mean(axis=1), lifts, self.background)

    def geometric_means(self, members: Ints) -> "SparseModels":
        logs = with_values(self.lifts, np.log1p(self.lifts.data))
        means = _group_sums(logs, members, np.full(members.shape, 1 / members.shape[1]))
        lifts = with_values(means, np.expm1(means.data))
        return replace(self, scales=1 / (1 + lifts @ self.background), lifts=lifts)

    @cached_property
    def _roots(self) -> tuple[Floats, sparse.csr_array]:
        """√p as a √b + u, with u sparse: a, and u."""
        scales, lifts = np.sqrt(self.scales), self.lifts
        excess = np.sqrt(self.background[lifts.indices]) * lifts.data / (1 + np.sqrt(1 + lifts.data))
        return scales, with_values(lifts, excess * np.repeat(scales, np.diff(lifts.indptr)))

    def cosines(self, other: "SparseModels") -> Floats:
        """Σ √(p p'), the cosine on the sphere, between each of these and each of `other`: (n, n')."""
        (a, u), (c, v), root = self._roots, other._roots, np.sqrt(self.background)
        return np.asarray(np.outer(a, c + v @ root) + np.outer(u @ root, c) + (u @ v.T).toarray())

    def geodesic_ratios(self, members: Ints, alphas: Floats, words: Ints) -> Floats:
        """`ratios` for each group's most central point among `alphas`, on the geodesic from AM (0) to GM (1).

        Each such point's root is a mix of the two ends' roots, so its angles to the members follow from theirs.
        """
        ends = self.arithmetic_means(members), self.geometric_means(members)
        (a, u), (c, v), root = ends[0]._roots, ends[1]._roots, np.sqrt(self.background)
        angle = np.arccos((a * (c + v @ root) + c * (u @ root) + u.multiply(v).sum(axis=1)).clip(max=1))
        parts = np.stack([1 - alphas, alphas])[..., None]
        mixes = parts * sin_ratio(parts * angle) / sin_ratio(angle)  # (2, alphas, groups)
        cosines = np.stack([np.take_along_axis(end.cosines(self), members, axis=1) for end in ends])
        angles = np.arccos(np.einsum("eag,egk->agk", mixes, cosines).clip(max=1))
        best = mixes[:, (angles**2).sum(axis=-1).argmin(axis=0), np.arange(len(members))]
        return np.einsum("eg,egw->gw", best, np.sqrt([end.ratios(words) for end in ends])) ** 2

    def frechet_ratios(self, members: Ints, words: Ints) -> Floats:
        """`ratios` for each group's Fréchet mean."""
        cosines, roots = self.cosines(self), np.sqrt(self.ratios(words))

        def ratios_of(batch: Ints) -> Floats:
            grams = cosines[batch[:, :, None], batch[:, None, :]]
            mixes = frechet_mix(lambda mix: np.vecdot(grams, mix[:, None]), np.full(batch.shape, 1 / batch.shape[1]))
            return np.einsum("gk,gkw->gw", mixes, roots[batch]) ** 2

        size = max(_BATCH_NUMBERS // members.shape[1] ** 2, 1)
        return np.concatenate([ratios_of(members[start : start + size]) for start in range(0, len(members), size)])
