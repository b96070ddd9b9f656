"""From a kernel to machine code that needs only the C library. This is the one module that loads numba.

The code's entry takes a tape of integers. For each argument it holds an address, the lengths of the axes and their
strides. The entry returns the kernel's result as a float, or 0 if it has none.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from types import FunctionType
from typing import Any

import numba
import numpy as np
from llvmlite import binding as llvm
from llvmlite import ir
from numba.extending import intrinsic

from interpreter.compiled.kernels import KERNELS, Layout, globals_used, scratch

# numba's types and its builders of code are not annotated.
types: Any = numba.types
_numba: Any = numba
_intrinsic: Any = intrinsic
_WORD = ir.IntType(64)
_ENTRY = types.float64(types.CPointer(types.int64))
_OPTIONS = {"error_model": "numpy", "_nrt": False}
_C_LIBRARY = {
    *("exp", "expm1", "log", "log10", "log1p", "pow", "sqrt", "fmod", "hypot"),
    *("sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh"),
    *("memcpy", "memmove", "memset"),
}


@cache
def start_runtime() -> None:
    from numba.core.registry import cpu_target

    cpu_target.target_context.refresh()


def _on_stack(typing_context: Any, *shape: Any) -> Any:
    kind = types.Array(types.float64, len(shape), "C")

    def build(context: Any, builder: Any, _: Any, given: Any) -> Any:
        lengths, strides = _numba.core.cgutils.unpack_tuple(builder, given[0]), [_WORD(1)]
        for length in reversed(lengths):
            strides.insert(0, builder.mul(length, strides[0]))
        data, array = builder.alloca(ir.DoubleType(), strides.pop(0)), context.make_array(kind)(context, builder)
        strides = [builder.mul(stride, _WORD(8)) for stride in strides]
        context.populate_array(array, data=data, shape=lengths, strides=strides, itemsize=_WORD(8), meminfo=None)
        return array._getvalue()

    return kind(types.StarArgTuple.from_types([types.intp] * len(shape))), build


_INTRINSICS = {scratch.__name__: _intrinsic(_on_stack)}


@cache
def _for_numba(function: Callable[..., Any]) -> Any:
    """A copy that calls numba's versions of other kernels."""
    inner = {
        name: _for_numba(each) for name, each in globals_used(function).items() if callable(each) and each in KERNELS
    }
    copy = FunctionType(function.__code__, function.__globals__ | inner | _INTRINSICS, function.__name__)
    fast = {"reassoc", "contract"} if KERNELS[function].reorders_sums else False
    return _numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, fastmath=fast, **_OPTIONS)(copy)


def _type_of(layout: Layout) -> Any:
    number = _numba.from_dtype(np.dtype(layout.dtype))
    return types.Array(number, layout.dimensions, "C" if layout.is_contiguous else "A") if layout.dimensions else number


def _word(builder: Any, tape: Any, place: int) -> Any:
    return builder.load(builder.gep(tape, [_WORD(place)]))


def _argument(context: Any, builder: Any, tape: Any, start: int, layout: Layout) -> Any:
    kind, count = _type_of(layout), layout.dimensions
    number = kind.dtype if count else kind
    data = builder.inttoptr(_word(builder, tape, start), context.get_data_type(number).as_pointer())
    if not count:
        return context.unpack_value(builder, number, data)
    shape, strides = (
        [_word(builder, tape, first + n) for n in range(count)] for first in (start + 1, start + 1 + count)
    )
    for axis, (length, stride) in enumerate(layout.inner_axes or (), 1):
        shape[axis], strides[axis] = _WORD(length), _WORD(stride)
    array = context.make_array(kind)(context, builder)
    size = _WORD(np.dtype(layout.dtype).itemsize)
    context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None)
    return array._getvalue()


def _entry_for(function: Callable[..., Any], layouts: tuple[Layout, ...]) -> Any:
    *starts, _ = np.cumsum([0, *(1 + 2 * layout.dimensions for layout in layouts)]).tolist()
    compiled, together = _for_numba(function), types.Tuple([*map(_type_of, layouts)])

    def read_arguments(context: Any, builder: Any, _: Any, given: Any) -> Any:
        values = [_argument(context, builder, given[0], *each) for each in zip(starts, layouts, strict=True)]
        return context.make_tuple(builder, together, values)

    def as_double(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        kind = signature.args[0]
        return ir.DoubleType()(0.0) if kind == types.none else context.cast(builder, given[0], kind, types.float64)

    arguments = _intrinsic(lambda _, tape: (together(tape), read_arguments))
    number = _intrinsic(lambda _, result: (types.float64(result), as_double))

    def entry(tape: Any) -> Any:
        return number(compiled(*arguments(tape)))

    return _numba.cfunc(_ENTRY, **_OPTIONS)(entry)


@contextmanager
def _unoptimised() -> Iterator[None]:
    """The whole is optimised afterwards, so numba need not do each part first. That would add a third to the time."""
    start_runtime()  # with the settings of any other user of numba in this process
    level = _numba.config.OPT
    _numba.config.OPT = type(level)(0)
    try:
        yield
    finally:
        _numba.config.OPT = level


def compile_kernel(
    function: Callable[..., Any], layouts: tuple[Layout, ...], name: str, machine: Any
) -> tuple[bytes, bool]:
    """An object file whose entry has that name, and whether it can be loaded in a process without numba."""
    with _unoptimised():
        entry = _entry_for(function, layouts)
    module = llvm.parse_assembly(entry.inspect_llvm())
    # Once all else is private it is inlined, which brings in the fixed shapes and drops the paths that raise errors.
    for value in (*module.functions, *module.global_variables):
        if value.name == entry.native_name:
            value.name = name
        elif not value.is_declaration:
            value.linkage = "internal"
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
    needed = {value.name for value in (*module.functions, *module.global_variables) if value.is_declaration}
    stands_alone = all(symbol in _C_LIBRARY or symbol.startswith("llvm.") for symbol in needed)
    return bytes(machine.emit_object(module)), stands_alone
