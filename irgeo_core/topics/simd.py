"""Arithmetic on sixteen float32s at once, for compiled loops. LLVM maps it to whatever vectors the processor has.

Left to itself, the compiler vectorises a loop over topics in strides of 64, and runs shorter rows several times slower.
This uses only what numba's guide to extensions and llvmlite's manual document.
numba does not notice changes to this file: after one, touch compiled.py.
"""

from typing import Any

import numpy as np
from llvmlite import ir  # type: ignore[import-untyped]
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, register_model

from irgeo_core.support.arrays import Floats

intrinsic: Any = extending.intrinsic  # its annotations miss that callers leave out the first argument
WIDTH = 16
_VECTOR, _INTEGER = ir.VectorType(ir.FloatType(), WIDTH), ir.IntType(32)
_POINTER = ir.IntType(8).as_pointer()
_FAST = ("fast",)


class _Lanes(types.Type):
    pass


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


_LANES = _Lanes("Lanes")


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """Of the vector that the first two arguments name: a contiguous array, and a place in it as if it were flat."""
    data = cgutils.create_struct_proxy(signature.args[0])(context, builder, value=values[0]).data
    return builder.bitcast(builder.gep(data, [values[1]]), _VECTOR.as_pointer())


@intrinsic
def load(_: Any, array: Any, at: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return _LANES(array, types.intp), build


@intrinsic
def store(_: Any, array: Any, at: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=4)

    return types.void(array, types.intp, _LANES), build


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """The number in every lane."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), values[0], _INTEGER(0))
        return builder.shuffle_vector(first, first, ir.VectorType(_INTEGER, WIDTH)(None))

    return _LANES(types.float32), build


@intrinsic
def multiply_add(_: Any, left: Any, right: Any, total: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.fadd(builder.fmul(*values[:2], flags=_FAST), values[2], flags=_FAST)

    return _LANES(_LANES, _LANES, _LANES), build


@intrinsic
def add_up(_: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = ir.FunctionType(ir.FloatType(), [ir.FloatType(), _VECTOR])
        function = builder.module.declare_intrinsic(f"llvm.vector.reduce.fadd.v{WIDTH}f32", fnty=kind)
        return builder.call(function, [ir.FloatType()(0), values[0]], fastmath=_FAST)

    return types.float32(_LANES), build


@intrinsic
def prefetch(_: Any, array: Any, at: Any) -> Any:
    """Start to bring a vector into the cache, without waiting for it."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = builder.bitcast(_address(context, builder, signature, values), _POINTER)
        kind = ir.FunctionType(ir.VoidType(), [_POINTER, _INTEGER, _INTEGER, _INTEGER])
        function = builder.module.declare_intrinsic("llvm.prefetch", [_POINTER], kind)
        builder.call(function, [address, _INTEGER(0), _INTEGER(3), _INTEGER(1)])  # to read, for all caches, data

    return types.void(array, types.intp), build


def padded(values: Floats) -> Floats:
    """A float32 copy whose rows are filled with zeros to whole vectors, each on a cache line of its own."""
    shape = (*values.shape[:-1], values.shape[-1] + -values.shape[-1] % WIDTH)
    room = np.zeros(np.prod(shape) + WIDTH, np.float32)
    copy = room[-room.ctypes.data // 4 % WIDTH :][: np.prod(shape)].reshape(shape)
    copy[..., : values.shape[-1]] = values
    return copy
