"""The simplex of three words, where everything can be drawn exactly."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from irgeo_core.geometry.simplex import normalise
from irgeo_core.support.arrays import Floats

CORNERS = np.array([[0.0, 0.0], [1.0, 0.0], [0.5, np.sqrt(3) / 2]])


def to_triangle(points: ArrayLike) -> Floats:
    """(..., 3) to (..., 2): the first word is bottom left, the second bottom right, the third on top."""
    return np.asarray(points, dtype=np.float64) @ CORNERS


def lattice(divisions: int) -> Floats:
    """The inner points of the triangle whose coordinates are multiples of 1 / divisions: (m, 3)."""
    inner = [(a, b, divisions - a - b) for a in range(1, divisions) for b in range(1, divisions - a)]
    return np.array(inner) / divisions


def contours(function: Callable[[Floats], Floats], levels: Iterable[float], size: int = 64) -> list[Floats]:
    """The level curves, each (m, 3), of a function that maps points (..., 3) to values (...)."""
    from contourpy import contour_generator

    def point(latitude: Floats, longitude: Floats) -> Floats:
        # A grid in the sphere's angles is finest near the edges, where Fisher distances change fastest.
        roots = [np.sin(latitude) * np.cos(longitude), np.sin(latitude) * np.sin(longitude), np.cos(latitude)]
        return normalise(np.stack(roots, axis=-1) ** 2)

    angles = np.linspace(1e-3, np.pi / 2 - 1e-3, size)
    grid = np.meshgrid(angles, angles)
    tracer = contour_generator(grid[0], grid[1], function(point(*grid)), line_type="Separate")
    return [point(*np.asarray(line).T) for level in levels for line in tracer.lines(level)]
