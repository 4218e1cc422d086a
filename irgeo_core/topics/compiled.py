"""The loops over nonzero counts, compiled by numba.

They are serial and release the GIL, so any number of ordinary threads can be inside them at once.
numba's own thread pool would abort the process when a second visitor entered it.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from irgeo_core.arrays import Floats, Ints

FLOOR = np.float32(1e-12)
"""The least expected count. It keeps every topic alive, and every product clear of slow subnormal numbers."""


def _given(kind: Any, dimensions: int = 1) -> Any:
    return numba.types.Array(kind, dimensions, "C", readonly=True)


def _compiled(*arguments: Any) -> Callable[[Callable[..., None]], Callable[..., None]]:
    def build(function: Callable[..., None]) -> Callable[..., None]:
        options: dict[str, Any] = {"nogil": True, "fastmath": True, "error_model": "numpy"}
        try:
            return numba.njit(numba.void(*arguments), cache=True, **options)(function)
        except (RuntimeError, OSError):  # there is nowhere to keep the machine code
            return numba.njit(numba.void(*arguments), **options)(function)

    return build


_ROWS = (_given(numba.int64), _given(numba.uint32))
_VECTOR, _MATRIX = _given(numba.float32), _given(numba.float32, 2)


@_compiled(*_ROWS, _VECTOR, _MATRIX, _MATRIX, _VECTOR, numba.float32[:, ::1])
def expected_counts(
    starts: Ints, columns: Ints, counts: Floats, left: Floats, right: Floats, scale: Floats, out: Floats
) -> None:
    """The fused E and M step: out[i, z] = Σⱼ counts[i, j] P(z|i, j), with P(z|i, j) ∝ scale[z] left[i, z] right[j, z].

    The posterior is never stored. Each row is summed in one order, whichever thread takes it.
    """
    topics = len(scale)
    own, total = np.empty(topics, np.float32), np.empty(topics, np.float32)
    for row in range(len(starts) - 1):
        for z in range(topics):
            own[z], total[z] = left[row, z] * scale[z], 0
        at, end = starts[row], starts[row + 1]
        while at + 4 <= end:  # four at a time, so that their loads and divisions overlap
            a, b, c, d = columns[at], columns[at + 1], columns[at + 2], columns[at + 3]
            p = q = r = s = np.float32(0)
            for z in range(topics):
                p += own[z] * right[a, z]
                q += own[z] * right[b, z]
                r += own[z] * right[c, z]
                s += own[z] * right[d, z]
            p, q, r, s = counts[at] / p, counts[at + 1] / q, counts[at + 2] / r, counts[at + 3] / s
            for z in range(topics):
                total[z] += p * right[a, z] + q * right[b, z] + r * right[c, z] + s * right[d, z]
            at += 4
        for rest in range(at, end):
            a, p = columns[rest], np.float32(0)
            for z in range(topics):
                p += own[z] * right[a, z]
            p = counts[rest] / p
            for z in range(topics):
                total[z] += p * right[a, z]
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
