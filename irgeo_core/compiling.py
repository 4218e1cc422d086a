"""Compiling loops with numba. Importing it is slow, so only the modules named `compiled` import this one."""

from collections.abc import Callable
from typing import Any

import numba


def compiled(*signature: Any, **options: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Like `numba.njit`. The loop releases the GIL, and its machine code is kept on disk where that is possible."""

    def build(function: Callable[..., Any]) -> Callable[..., Any]:
        try:
            return numba.njit(*signature, cache=True, nogil=True, error_model="numpy", **options)(function)
        except (RuntimeError, OSError):
            return numba.njit(*signature, nogil=True, error_model="numpy", **options)(function)

    return build
