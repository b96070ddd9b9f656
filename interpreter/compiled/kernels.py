"""Marking a function as a kernel, and naming each version of its machine code."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from types import CodeType
from typing import Any, NamedTuple, TypeVar

import numpy as np

from interpreter.arrays import Floats

Function = TypeVar("Function", bound=Callable[..., Any])


class Traits(NamedTuple):
    fixed_shapes: bool = False
    reorders_sums: bool = False
    with_numpy: Callable[..., object] | None = None


class Layout(NamedTuple):
    """What the machine code takes for granted about one argument. No dimensions means a number, given by address."""

    dtype: str | np.dtype[Any]
    dimensions: int
    is_contiguous: bool
    # The length and the stride of each axis but the first, if they are built in.
    inner_axes: tuple[tuple[int, int], ...] | None = None


# Filled as the modules are imported, and never changed after.
KERNELS: dict[object, Traits] = {}


def kernel(function: Function) -> Function:
    """Loops over arrays and numbers, for numba. Division by zero gives inf or nan, as in numpy.

    A kernel may call others. It runs without numba's runtime, so it cannot raise, and only `scratch` makes arrays.
    """
    KERNELS[function] = Traits()
    return function


def variant_kernel(
    *, fixed_shapes: bool = False, reorders_sums: bool = False, with_numpy: Callable[..., object] | None = None
) -> Callable[[Function], Function]:
    """A kernel with some options.

    fixed_shapes: it is compiled for each size of its small matrices, so that their loops unroll.
    reorders_sums: it may add in any order, so that its sums use vector instructions.
    with_numpy: the same product in numpy, for a model with too little work to be worth compiling.
    """

    def declare(function: Function) -> Function:
        KERNELS[function] = Traits(fixed_shapes, reorders_sums, with_numpy)
        return function

    return declare


def scratch(*shape: int) -> Floats:
    """In a kernel: room for a few numbers, on the stack. Ask for it before any loop."""
    return np.empty(shape)


def layout_of(array: np.ndarray[Any, Any], fixed_shapes: bool) -> Layout:
    inner = tuple(zip(array.shape[1:], array.strides[1:], strict=True)) if fixed_shapes else None
    dtype = array.dtype if array.dtype.names else array.dtype.str
    return Layout(dtype, array.ndim, array.flags.c_contiguous and not inner, inner)


def globals_used(function: Callable[..., Any]) -> dict[str, Any]:
    return {name: function.__globals__[name] for name in function.__code__.co_names if name in function.__globals__}


def names_used(function: Callable[..., Any]) -> set[str]:
    """The globals and attributes that a kernel names, and those of the kernels that it calls."""
    called = [each for each in globals_used(function).values() if callable(each) and each in KERNELS]
    return set(function.__code__.co_names).union(*map(names_used, called))


def _ingredients(function: Callable[..., Any]) -> Iterator[object]:
    code: CodeType = function.__code__
    yield code.co_code, code.co_consts, code.co_names, KERNELS[function][:2]
    for value in globals_used(function).values():
        if callable(value) and value in KERNELS:
            yield from _ingredients(value)
        elif isinstance(value, int | float | tuple):
            yield value


@cache
def description(function: Callable[..., Any]) -> str:
    """It changes with the kernel's code, with that of the kernels it calls, and with any constant that they use."""
    return repr([*_ingredients(function)])
