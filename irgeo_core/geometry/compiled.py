"""The compiled twin of `frechet_mean`, for long runs.

Rows go in pairs, which fit in the processor's nearest cache. An odd last row is its own mate, with no weight.
"""

import math

import numpy as np

from irgeo_core.geometry.simplex import SUM_TOLERANCE
from irgeo_core.support.arrays import Floats
from irgeo_core.support.compiling import compiled

_vectorised = compiled(fastmath={"reassoc", "contract"})  # sums in any order, but a NaN stays a NaN
_GUESS = 0x5FE6EB50C7B537A9  # less half of a number's bits, it gives those of 1 / √number to within 4%


@compiled(fastmath={"contract"})
def root_by_products(number: float) -> float:
    """√number to the last digit, by Goldschmidt's iteration. Below 1e-307 it is too small."""
    inverse = np.int64(_GUESS - (np.float64(number).view(np.int64) >> 1)).view(np.float64)
    root, half_inverse = number * inverse, inverse / 2
    for _ in range(3):
        error = 0.5 - root * half_inverse
        root, half_inverse = root + root * error, half_inverse + half_inverse * error
    return root + (number - root * root) * half_inverse if number >= 0 else np.nan


@_vectorised
def _take_roots(first: Floats, second: Floats, first_roots: Floats, second_roots: Floats) -> tuple[float, float]:
    """Each row's sum, or NaN if it has a negative number. The processor's divider and multipliers take a row each."""
    a = b = 0.0
    for at in range(len(first)):
        one, other = root_by_products(first[at]), np.sqrt(second[at])
        first_roots[at], second_roots[at], a, b = one, other, a + one * one, b + other * other
    return a, b


@_vectorised
def _add(a: float, first: Floats, b: float, second: Floats, total: Floats) -> None:
    for at in range(len(total)):
        total[at] += a * first[at] + b * second[at]


@_vectorised
def _scale_to_unit(vector: Floats) -> None:
    squares = 0.0
    for at in range(len(vector)):
        squares += vector[at] ** 2
    factor = 1 / math.sqrt(squares)
    for at in range(len(vector)):
        vector[at] *= factor


@_vectorised
def _pull(cosine: float) -> float:
    """θ / sin θ."""
    return math.acos(cosine) / math.sqrt((1 - cosine) * (1 + cosine)) if cosine < 1 else 1.0


@_vectorised
def _image(centre: Floats, roots: Floats, scales: Floats, shares: Floats) -> Floats:
    """Where a step from `centre` leads."""
    image = np.zeros(len(centre))
    for row in range(0, len(roots), 2):
        first, second, a, b = roots[row], roots[row + 1], 0.0, 0.0
        for at in range(len(centre)):
            a, b = a + first[at] * centre[at], b + second[at] * centre[at]
        _add(shares[row] * _pull(a * scales[row]), first, shares[row + 1] * _pull(b * scales[row + 1]), second, image)
    _scale_to_unit(image)
    return image


@_vectorised
def _advance(centre: Floats, image: Floats, last_image: Floats, last_step: Floats) -> float:
    """Move `centre` to its `image`, less the overshoot. Keep the step, and return its squared length."""
    squares = along = changes = 0.0
    for at in range(len(centre)):
        step = image[at] - centre[at]
        change, last_step[at] = step - last_step[at], step
        squares, along, changes = squares + step * step, along + step * change, changes + change * change
    back = along / changes if 0 < 2 * along < changes else 0.0
    for at in range(len(centre)):
        centre[at] = image[at] + back * (last_image[at] - image[at])
    _scale_to_unit(centre)
    return squares


@_vectorised
def find_frechet_mean(rows: Floats, weights: Floats | None, tolerance: float, max_steps: int, mean: Floats) -> bool:
    """Whether `mean` now holds it. Not if a row is no distribution, or the steps do not settle."""
    even, size = len(rows) + len(rows) % 2, len(mean)
    roots, scales, shares, centre = np.empty((even, size)), np.empty(even), np.zeros(even), np.zeros(size)
    for row in range(0, even, 2):
        sums = _take_roots(rows[row], rows[min(row + 1, len(rows) - 1)], roots[row], roots[row + 1])
        for each, total in enumerate(sums, row):
            if not abs(total - 1) <= SUM_TOLERANCE:
                return False
            scales[each] = 1 / math.sqrt(total)
            if each < len(rows):
                shares[each] = scales[each] * (1.0 if weights is None else weights[each])
        _add(shares[row], roots[row], shares[row + 1], roots[row + 1], centre)
    _scale_to_unit(centre)
    last_image, last_step = np.zeros(size), np.zeros(size)
    for _ in range(max_steps):
        image = _image(centre, roots, scales, shares)
        if _advance(centre, image, last_image, last_step) <= tolerance**2:
            for at in range(size):
                mean[at] = centre[at] ** 2
            return True
        last_image = image
    return False
