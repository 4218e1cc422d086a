"""The 2-sphere that three distributions span inside the Fisher sphere, as a map."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.simplex import normalise
from irgeo_core.geometry.sphere import sin_ratio
from irgeo_core.support.arrays import Floats


@dataclass(frozen=True, eq=False)
class Surface:
    """An azimuthal equidistant map: distances and directions from the origin are those of the Fisher metric."""

    basis: Floats
    """(3, n): the origin's square root, and the unit tangents along x and y. A tangent that does not exist is 0."""

    @classmethod
    def through(cls, origin: Floats, on_axis: Floats, above: Floats) -> "Surface":
        """The surface with `on_axis` on the positive x axis, and `above` at a positive y."""
        basis = np.sqrt([origin, on_axis, above])
        for row in (1, 2):
            for _ in range(2):  # the second pass removes what rounding left of the earlier directions
                basis[row] -= basis[:row] @ basis[row] @ basis[:row]
            length = np.linalg.norm(basis[row])
            basis[row] = basis[row] / length if length > 1e-9 else 0
        return cls(basis)

    def roots(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Unit vectors (..., n). The sphere leaves the simplex where a coordinate is negative."""
        across, up = np.broadcast_arrays(np.asarray(x, np.float64) / 2, np.asarray(y, np.float64) / 2)
        angle = np.hypot(across, up)
        return np.stack([np.cos(angle), sin_ratio(angle) * across, sin_ratio(angle) * up], axis=-1) @ self.basis

    def points(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Distributions (..., n). A word whose coordinate is negative gets 0."""
        roots = self.roots(x, y)
        return normalise(np.square(np.maximum(roots, 0, out=roots), out=roots))

    def locate(self, points: Floats) -> Floats:
        """(..., 3): the x and y of each point's nearest place on the surface, and its Fisher distance from there."""
        roots = np.sqrt(points)
        parts = roots @ self.basis.T
        sideways = np.linalg.norm(parts[..., 1:], axis=-1, keepdims=True)
        place = 2 * np.arctan2(sideways, parts[..., :1]) * parts[..., 1:] / np.maximum(sideways, 1e-300)
        off = np.linalg.norm(roots - parts @ self.basis, axis=-1, keepdims=True)
        return np.concatenate([place, 2 * np.arcsin(off.clip(max=1))], axis=-1)
