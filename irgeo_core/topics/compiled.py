"""The loops over nonzero counts, compiled by numba.

They are serial and release the GIL, so any number of ordinary threads can be inside them at once.
numba's own thread pool would abort the process when a second visitor entered it.
"""

import math
from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from irgeo_core.support.arrays import Floats, Ints
from irgeo_core.support.compiling import compiled
from irgeo_core.topics.simd import WIDTH, add_up, load, multiply_add, prefetch, spread, store

FLOOR = np.float32(1e-12)
"""The least expected count. It keeps every topic alive, and every product clear of slow subnormal numbers."""
_ZERO = np.float32(0)
_AHEAD = 16  # nonzeros. The rows that they name are scattered, and waiting for them would take most of the time.


def _given(kind: Any, dimensions: int = 1) -> Any:
    return numba.types.Array(kind, dimensions, "C", readonly=True)


def _compiled(*arguments: Any) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return compiled(numba.void(*arguments), fastmath=True)


_ROWS = (_given(numba.int64), _given(numba.uint32))
_VECTOR, _MATRIX = _given(numba.float32), _given(numba.float32, 2)


@_compiled(*_ROWS, _VECTOR, _MATRIX, _MATRIX, _VECTOR, numba.float32[:, ::1])
def expected_counts(
    starts: Ints, columns: Ints, counts: Floats, left: Floats, right: Floats, scale: Floats, out: Floats
) -> None:
    """The fused E and M step: out[i, z] = Σⱼ counts[i, j] P(z|i, j), with P(z|i, j) ∝ scale[z] left[i, z] right[j, z].

    The posterior is never stored. Each row is summed in one order, whichever thread takes it.
    All rows of topics, and `scale`, must be `padded`.
    """
    topics = len(scale)
    own, total = np.empty(topics, np.float32), np.empty(topics, np.float32)
    for row in range(len(starts) - 1):
        for z in range(topics):
            own[z], total[z] = left[row, z] * scale[z], 0
        at, end = starts[row], starts[row + 1]
        while at < end:  # four at a time, so that their loads and divisions overlap; past the end, with counts of 0
            for soon in range(at + _AHEAD, min(at + _AHEAD + 4, len(columns))):
                for z in range(0, topics, WIDTH):
                    prefetch(right, columns[soon] * topics + z)
            second, third, fourth = min(at + 1, end - 1), min(at + 2, end - 1), min(at + 3, end - 1)
            a, b = columns[at] * topics, columns[second] * topics
            c, d = columns[third] * topics, columns[fourth] * topics
            # a to d are where the four rows of `right` start, and p to s become their weights.
            p = q = r = s = spread(0)
            for z in range(0, topics, WIDTH):
                p = multiply_add(load(own, z), load(right, a + z), p)
                q = multiply_add(load(own, z), load(right, b + z), q)
                r = multiply_add(load(own, z), load(right, c + z), r)
                s = multiply_add(load(own, z), load(right, d + z), s)
            p = spread(counts[at] / add_up(p))
            q = spread((counts[second] if at + 1 < end else _ZERO) / add_up(q))
            r = spread((counts[third] if at + 2 < end else _ZERO) / add_up(r))
            s = spread((counts[fourth] if at + 3 < end else _ZERO) / add_up(s))
            for z in range(0, topics, WIDTH):
                part = multiply_add(p, load(right, a + z), load(total, z))
                part = multiply_add(q, load(right, b + z), part)
                part = multiply_add(r, load(right, c + z), part)
                store(total, z, multiply_add(s, load(right, d + z), part))
            at += 4
        for z in range(topics):
            out[row, z] = max(own[z] * total[z], FLOOR)


@_compiled(*_ROWS, _MATRIX, _MATRIX, _VECTOR, numba.float32[::1])
def pair_sums(starts: Ints, columns: Ints, left: Floats, right: Floats, scale: Floats, out: Floats) -> None:
    """For each nonzero (i, j), Σ_z scale[z] left[i, z] right[j, z]."""
    own = np.empty(len(scale), np.float32)
    for row in range(len(starts) - 1):
        for z in range(len(scale)):
            own[z] = left[row, z] * scale[z]
        for at in range(starts[row], starts[row + 1]):
            column, total = columns[at], np.float32(0)
            for z in range(len(scale)):
                total += own[z] * right[column, z]
            out[at] = total


_MANTISSA_BITS = 23
_ROOT_HALF_BITS = np.float32(np.sqrt(0.5)).view(np.int32)
_LOG_SERIES = tuple(np.float32(2 / np.log(2) / n) for n in (7, 5, 3, 1))
_EXP_SERIES = tuple(np.float32(np.log(2) ** n / math.factorial(n)) for n in (6, 5, 4, 3, 2, 1, 0))


@_compiled(_VECTOR, numba.float32, numba.float32[::1])
def powers(values: Floats, beta: np.float32, out: Floats) -> None:
    """values^β to five digits, for 0 < β ≤ 1 and values that are 0 or at least FLOOR.

    It is 2^(β log₂ value), by two short series. Unlike the C library's power, they compile to vector instructions.
    """
    one = np.float32(1)
    for at in range(len(values)):
        # A float's bits hold value = mantissa × 2^exponent. Take the mantissa between √½ and √2.
        bits = np.float32(values[at]).view(np.int32)
        exponent = np.int32(bits - _ROOT_HALF_BITS) >> _MANTISSA_BITS
        mantissa = np.int32(bits - (exponent << _MANTISSA_BITS)).view(np.float32)

        # log m = 2 (s + s³/3 + s⁵/5 + …), where s = (m - 1) / (m + 1).
        s, series = (mantissa - one) / (mantissa + one), np.float32(0)
        for coefficient in _LOG_SERIES:
            series = series * (s * s) + coefficient
        logarithm = beta * (np.float32(np.int32(exponent)) + s * series)

        # Taylor's series gives 2^fraction, and the whole part is added to its exponent.
        whole, power = np.rint(logarithm), np.float32(0)
        for coefficient in _EXP_SERIES:
            power = power * (logarithm - whole) + coefficient
        power = np.int32(np.float32(power).view(np.int32) + (np.int32(whole) << _MANTISSA_BITS)).view(np.float32)
        out[at] = power if values[at] > 0 else np.float32(0)
