"""The functions that a kernel may call, besides other kernels: those of `math`, and some of Python's own."""

from __future__ import annotations

import ast
import math
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np

from interpreter.compiled import kernels
from interpreter.compiled.translation.arithmetic import (
    FLOATS,
    alike,
    chosen,
    compared,
    extreme,
    negated,
    on_floats,
    operated,
    spread,
    truncated,
    truth,
)
from interpreter.compiled.translation.body import Body
from interpreter.compiled.translation.containers import OF_VECTORS, WORD, View, length_of, loaded, store
from interpreter.compiled.translation.kinds import (
    FLOAT,
    INTEGER,
    NATURAL,
    NONE,
    Range,
    Tuple,
    Unsupported,
    Value,
    Vector,
    real,
    tuple_of,
    whole,
)

_OF_LLVM = "sqrt", "exp", "exp2", "log", "log2", "log10", "sin", "cos", "fabs", "copysign", "pow"
_OF_C = ("tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh")
_MORE_OF_C = "expm1", "log1p", "cbrt", "erf", "erfc", "fmod"
[_VECTOR] = Vector().parts


def _floats(function: str) -> Callable[..., Value]:
    return lambda body, *values: on_floats(body, function, *values)


def _rounded(how: str) -> Callable[..., Value]:
    return lambda body, value: truncated(body, on_floats(body, f"llvm.{how}.f64", value))


def _extreme(beats: type, body: Body, *values: Value) -> Value:
    return extreme(body, beats, *(values if len(values) > 1 else values[0].items))


def _size(body: Body, value: Value) -> Value:
    if value.kind in FLOATS:
        return on_floats(body, "llvm.fabs.f64", value)
    return Value(NATURAL, extreme(body, ast.Gt, value, negated(body, value)).parts)


def _sign(body: Body, value: Value) -> Value:
    above, below = (compared(body, operator, value, whole(0)) for operator in (ast.Gt, ast.Lt))
    return alike(body, INTEGER, operated(body, ast.Sub, above, below), value)[0]


def _range(is_independent: bool, body: Body, *given: Value) -> Value:
    if any(limit.kind is FLOAT for limit in given):
        raise Unsupported("a range takes whole numbers")
    limits = [*([] if given[1:] else [whole(0)]), *(alike(body, NATURAL, limit)[0] for limit in given), whole(1)][:3]
    kinds = Tuple(tuple(limit.kind for limit in limits), ("start", "stop", "step"))
    return Value(Range(kinds, is_independent), tuple_of(limits).parts)


def _scratch(dtype: np.dtype[Any], body: Body, *shape: Value) -> Value:
    size, kind = reduce(partial(operated, body, ast.Mult), shape), _VECTOR if dtype == OF_VECTORS else "double"
    if size.literal is None:
        address = body.emit(f"alloca {kind}, {size.typed[0]}")
    else:
        address = body.on_stack(f"[{size.literal} x {kind}]")
    return loaded(body, View.packed(body, dtype, address, shape)._replace(is_on_stack=True))


def _local_copy(body: Body, record: Value) -> Value:
    dtype = View.of(record).dtype
    copy = View(dtype, body.on_stack(f"[{dtype.itemsize // 8} x double]"), is_on_stack=True)
    store(body, copy, record)
    return loaded(body, copy)


def _vector_address(body: Body, numbers: Value, start: Value) -> str:
    view = View.of(numbers)
    if view.dtype != np.float64 or [stride.literal for stride in view.strides] not in ([WORD], [None]):
        raise Unsupported("a vector lies in a contiguous line of floats")
    return body.emit(f"getelementptr double, ptr {view.address}, {alike(body, NATURAL, start)[0].typed[0]}")


def _vector_at(body: Body, numbers: Value, start: Value) -> Value:
    return Value(Vector(), (body.emit(f"load {_VECTOR}, ptr {_vector_address(body, numbers, start)}, align 8"),))


def _put_vector(body: Body, numbers: Value, start: Value, vector: Value) -> Value:
    body.do(f"store {vector.typed[0]}, ptr {_vector_address(body, numbers, start)}, align 8")
    return NONE


def _prefetch(body: Body, numbers: Value, place: Value) -> Value:
    body.shared.add("declare void @llvm.prefetch.p0(ptr, i32, i32, i32)")
    # For reading, into the nearest cache, as data.
    body.do(f"call void @llvm.prefetch.p0(ptr {_vector_address(body, numbers, place)}, i32 0, i32 3, i32 1)")
    return NONE


def _vector_of(body: Body, *numbers: Value) -> Value:
    vector = "poison"
    for lane, number in zip(range(kernels.LANES), alike(body, FLOAT, *numbers), strict=True):
        vector = body.emit(f"insertelement {_VECTOR} {vector}, {number.typed[0]}, i32 {lane}")
    return Value(Vector(), (vector,))


FUNCTIONS: dict[object, Callable[..., Value]] = {
    **{getattr(math, name): _floats(f"llvm.{name}.f64") for name in _OF_LLVM},
    **{getattr(math, name): _floats(name) for name in (*_OF_C, *_MORE_OF_C)},
    **{getattr(math, name): _rounded(name) for name in ("floor", "ceil", "trunc")},
    math.hypot: lambda body, *values: reduce(partial(on_floats, body, "hypot"), values),
    math.isnan: lambda body, value: compared(body, ast.NotEq, value, value),
    math.isinf: lambda body, value: compared(body, ast.Eq, _size(body, value), real(math.inf)),
    math.isfinite: lambda body, value: compared(body, ast.Lt, _size(body, value), real(math.inf)),
    np.rint: _floats("llvm.rint.f64"),
    np.sign: _sign,
    np.where: chosen,
    # It says that an index is not negative.
    np.uint64: lambda body, value: Value(NATURAL, truncated(body, value).parts),
    abs: _size,
    bool: truth,
    divmod: lambda body, a, b: tuple_of([operated(body, ast.FloorDiv, a, b), operated(body, ast.Mod, a, b)]),
    float: lambda body, value: alike(body, FLOAT, value)[0],
    int: truncated,
    len: lambda body, container: length_of(container),
    max: partial(_extreme, ast.Gt),
    min: partial(_extreme, ast.Lt),
    range: partial(_range, False),
    round: _rounded("rint"),
    sum: lambda body, terms: reduce(partial(operated, body, ast.Add), terms.items),
    kernels.bits_of: lambda body, value: Value(INTEGER, (body.emit(f"bitcast {value.typed[0]} to i64"),)),
    kernels.with_bits: lambda body, bits: Value(FLOAT, (body.emit(f"bitcast {bits.typed[0]} to double"),)),
    kernels.multiply_add: _floats("llvm.fmuladd.f64"),
    kernels.independent: partial(_range, True),
    kernels.vector_at: _vector_at,
    kernels.put_vector: _put_vector,
    kernels.prefetch: _prefetch,
    kernels.spread: spread,
    kernels.vector_of: _vector_of,
    kernels.scratch: partial(_scratch, np.dtype(float)),
    kernels.vector_scratch: partial(_scratch, OF_VECTORS),
    kernels.local_copy: _local_copy,
}
