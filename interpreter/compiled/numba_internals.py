"""Every use of numba that its documentation does not promise. A new numba can break only what is here.

llvmlite is used through its documented interface alone.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import numba
from numba.core import cgutils
from numba.core.registry import cpu_target

# numba's types and its builders of code are not annotated.
_numba: Any = numba
_cgutils: Any = cgutils
# With no runtime, nothing is allocated and no references are counted.
_OPTIONS = {"error_model": "numpy", "_nrt": False}


@cache
def start_runtime() -> None:
    """Among other things, this shows numba's helpers and the C library to LLVM's linker."""
    cpu_target.target_context.refresh()


def inner_function(function: Callable[..., Any], fastmath: set[str] | bool) -> Any:
    """One that only compiled code can call."""
    return _numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, fastmath=fastmath, **_OPTIONS)(function)


def c_function(function: Callable[..., Any], signature: Any) -> Any:
    with _unoptimised():
        return _numba.cfunc(signature, **_OPTIONS)(function)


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


def is_address(value: Any) -> bool:
    """Whether a global of LLVM's holds an address in this process, as that of an array too large or strided to copy."""
    return bool(value.name.startswith("numba.dynamic.globals"))


def number_at(context: Any, builder: Any, kind: Any, address: Any) -> Any:
    return context.unpack_value(builder, kind, builder.bitcast(address, context.get_data_type(kind).as_pointer()))


def array_at(context: Any, builder: Any, kind: Any, address: Any, shape: Sequence[Any], strides: Sequence[Any]) -> Any:
    item, array = context.get_data_type(kind.dtype), context.make_array(kind)(context, builder)
    data, size = builder.bitcast(address, item.as_pointer()), context.get_abi_sizeof(item)
    context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None)
    return array._getvalue()


def as_float(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    return context.cast(builder, value, kind, _numba.float64)


def tuple_of(context: Any, builder: Any, kind: Any, values: Sequence[Any]) -> Any:
    return context.make_tuple(builder, kind, values)


def star_arguments_type(kinds: Sequence[Any]) -> Any:
    return _numba.types.StarArgTuple.from_types(kinds)


def items_of(builder: Any, packed: Any) -> Any:
    return _cgutils.unpack_tuple(builder, packed)
