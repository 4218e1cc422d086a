"""Compiling loops with numba. Importing it is slow, so only the modules named `compiled` import this one."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from typing import Any

import numba

Loop = Callable[..., Any]
_njit: Any = numba.njit  # its annotations allow no unpacked options


def _machine_code(function: Loop, signature: Any, options: dict[str, Any]) -> Loop:
    """From numba's cache on disk if possible. Trouble with that cache costs only time."""
    # A damaged file can raise anything as it is unpickled. A fault in the loop itself is raised by the last attempt.
    with suppress(Exception):
        return _njit(signature, cache=True, **options)(function)
    with suppress(Exception):
        _njit(cache=True, **options)(function).recompile()  # with no signature yet, this only empties the cache
        return _njit(signature, cache=True, **options)(function)
    return _njit(signature, **options)(function)


def compiled(*signature: Any, **options: Any) -> Callable[[Loop], Loop]:
    """Like `numba.njit`. The loop releases the GIL, and its machine code is kept on disk where that is possible.

    With no signature, it is compiled for the types of each call, and only Python can call it.
    """
    options |= {"nogil": True, "error_model": "numpy"}

    def build(function: Loop) -> Loop:
        if signature:
            return _machine_code(function, signature[0], options)
        for_types = cache(lambda types: _machine_code(function, types, options))

        @wraps(function)
        def call(*arguments: Any) -> Any:
            return for_types(tuple(map(numba.typeof, arguments)))(*arguments)

        return call

    return build
