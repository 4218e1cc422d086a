"""Compiling loops with numba. Importing it is slow, so only the modules named `compiled` import this one."""

from collections.abc import Callable
from typing import Any

import numba

_njit: Any = numba.njit  # its annotations allow no unpacked signature


def compiled(*signature: Any, **options: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Like `numba.njit`. The loop releases the GIL, and its machine code is kept on disk where that is possible."""

    options |= {"nogil": True, "error_model": "numpy"}

    def build(function: Callable[..., Any]) -> Callable[..., Any]:
        try:
            return _njit(*signature, cache=True, **options)(function)
        except (RuntimeError, OSError):
            return _njit(*signature, **options)(function)

    return build
