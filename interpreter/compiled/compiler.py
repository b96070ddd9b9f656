"""From a kernel to machine code. Only this module and `numba_internals` load numba.

The code's entry takes a tape of integers. For each argument it holds an address, the lengths of the axes and their
strides. The entry returns the kernel's result as a float, or 0 if it has none.
"""

from __future__ import annotations

from collections.abc import Callable
from types import CellType, FunctionType
from typing import Any

import numba
import numpy as np
from llvmlite import binding as llvm
from llvmlite import ir
from numba.extending import intrinsic

from interpreter.compiled import numba_internals as internals
from interpreter.compiled.kernels import KERNELS, Layout, enclosed, globals_used, is_kernel, scratch
from interpreter.compiled.symbols import needs_only_c

# numba's types and its builders of code are not annotated.
types: Any = numba.types
_numba: Any = numba
_intrinsic: Any = intrinsic
_WORD = ir.IntType(64)
_ENTRY = types.float64(types.CPointer(types.int64))


def _on_stack(typing_context: Any, *shape: Any) -> Any:
    kind = types.Array(types.float64, len(shape), "C")

    def build(context: Any, builder: Any, _: Any, given: Any) -> Any:
        lengths, strides = internals.items_of(builder, given[0]), [_WORD(1)]
        for length in reversed(lengths):
            strides.insert(0, builder.mul(length, strides[0]))
        data = builder.alloca(ir.DoubleType(), strides.pop(0))
        strides = [builder.mul(stride, _WORD(8)) for stride in strides]
        return internals.array_at(context, builder, kind, data, lengths, strides)

    return kind(internals.star_arguments_type([types.intp] * len(shape))), build


_INTRINSICS = {scratch.__name__: _intrinsic(_on_stack)}
# numba's version of each kernel, which keeps what it has compiled for the next kernel that calls it.
_FOR_NUMBA: dict[object, Any] = {}


def _for_numba(function: Callable[..., Any]) -> Any:
    """A copy that calls numba's versions of other kernels."""
    if function not in _FOR_NUMBA:
        namespace, cells = function.__globals__ | _INTRINSICS, tuple(map(CellType, enclosed(function)))
        copy = FunctionType(function.__code__, namespace, function.__name__, function.__defaults__, cells)
        fast = {"reassoc", "contract"} if KERNELS[function].reorders_sums else False
        # This comes first, since a kernel may name itself, if only as an attribute.
        _FOR_NUMBA[function] = internals.inner_function(copy, fast)
        namespace |= {name: _for_numba(each) for name, each in globals_used(function).items() if is_kernel(each)}
        for cell in cells:
            if is_kernel(cell.cell_contents):
                cell.cell_contents = _for_numba(cell.cell_contents)
    return _FOR_NUMBA[function]


def _type_of(layout: Layout) -> Any:
    number = _numba.from_dtype(np.dtype(layout.dtype))
    return types.Array(number, layout.dimensions, "C" if layout.is_contiguous else "A") if layout.dimensions else number


def _word(builder: Any, tape: Any, place: int) -> Any:
    return builder.load(builder.gep(tape, [_WORD(place)]))


def _argument(context: Any, builder: Any, tape: Any, start: int, layout: Layout) -> Any:
    kind, count = _type_of(layout), layout.dimensions
    data = builder.inttoptr(_word(builder, tape, start), ir.IntType(8).as_pointer())
    if not count:
        return internals.number_at(context, builder, kind, data)
    shape, strides = (
        [_word(builder, tape, first + n) for n in range(count)] for first in (start + 1, start + 1 + count)
    )
    for axis, (length, stride) in enumerate(layout.inner_axes or (), 1):
        shape[axis], strides[axis] = _WORD(length), _WORD(stride)
    return internals.array_at(context, builder, kind, data, shape, strides)


def _entry_for(function: Callable[..., Any], layouts: tuple[Layout, ...]) -> Any:
    *starts, _ = np.cumsum([0, *(1 + 2 * layout.dimensions for layout in layouts)]).tolist()
    compiled, together = _for_numba(function), types.Tuple([*map(_type_of, layouts)])

    def read_arguments(context: Any, builder: Any, _: Any, given: Any) -> Any:
        values = [_argument(context, builder, given[0], *each) for each in zip(starts, layouts, strict=True)]
        return internals.tuple_of(context, builder, together, values)

    def as_double(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        kind = signature.args[0]
        return ir.DoubleType()(0.0) if kind == types.none else internals.as_float(context, builder, kind, given[0])

    arguments = _intrinsic(lambda _, tape: (together(tape), read_arguments))
    number = _intrinsic(lambda _, result: (types.float64(result), as_double))

    def entry(tape: Any) -> Any:
        return number(compiled(*arguments(tape)))

    return internals.c_function(entry, _ENTRY)


def compile_kernel(
    function: Callable[..., Any], layouts: tuple[Layout, ...], name: str, machine: Any
) -> tuple[bytes, bool]:
    """An object file whose entry has that name, and whether it can be loaded in a process without numba."""
    entry = _entry_for(function, layouts)
    module = llvm.parse_assembly(entry.inspect_llvm())
    # Once all else is private it is inlined, which brings in the fixed shapes and drops the paths that raise errors.
    for value in (*module.functions, *module.global_variables):
        if value.name == entry.native_name:
            value.name = name
        elif not value.is_declaration and not internals.is_address(value):
            value.linkage = "internal"
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
    code = bytes(machine.emit_object(module))
    # Addresses were not made private, so that one that is still used is still there to be seen.
    return code, needs_only_c(code) and not any(map(internals.is_address, module.global_variables))
