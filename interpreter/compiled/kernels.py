"""Marking a function as a kernel, and finding what it uses."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from types import CodeType, FunctionType
from typing import Any, NamedTuple, SupportsIndex, TypeAlias, TypeVar

import numpy as np

from interpreter.arrays import Floats

Function = TypeVar("Function", bound=Callable[..., Any])
Vector: TypeAlias = Floats
FloatOrVector = TypeVar("FloatOrVector", float, Vector)
LANES = 4


class Traits(NamedTuple):
    fixed_shapes: bool = False
    reorders_sums: bool = False
    fuses_products: bool = False
    with_numpy: Callable[..., object] | None = None


class Layout(NamedTuple):
    """What the machine code takes for granted about one argument. No dimensions means a number, given by address."""

    dtype: str | np.dtype[Any]
    dimensions: int
    is_contiguous: bool
    # The length and the stride of each axis but the first, if they are built in.
    inner_axes: tuple[tuple[int, int], ...] | None = None
    is_by_columns: bool = False


class ByColumns(NamedTuple):
    """Records whose numbers lie field by field, (numbers, records), for vector instructions. A kernel sees records."""

    numbers: Floats
    dtype: np.dtype[Any]


# The type of a record's field that takes no room. The code that depends on it is left out.
ALWAYS_FALSE = np.dtype("V0")
# Filled as the modules are imported, and never changed after.
KERNELS: dict[object, Traits] = {}


def kernel(function: Function) -> Function:
    """Loops over arrays and numbers, which become machine code. Division by zero gives inf or nan, as in numpy.

    A kernel may call others, and `math`. It cannot raise, and only `scratch` makes arrays.
    """
    KERNELS[function] = Traits()
    return function


def variant_kernel(
    *,
    fixed_shapes: bool = False,
    reorders_sums: bool = False,
    fuses_products: bool = False,
    with_numpy: Callable[..., object] | None = None,
) -> Callable[[Function], Function]:
    """A kernel with some options.

    fixed_shapes: it is compiled for each size of its small matrices, so that their loops unroll.
    reorders_sums: it may add in any order, so that its sums use vector instructions.
    fuses_products: a product and a sum may be one instruction, which rounds once.
    with_numpy: the same product in numpy, for a model with too little work to be worth compiling.
    """

    def declare(function: Function) -> Function:
        KERNELS[function] = Traits(fixed_shapes, reorders_sums, fuses_products, with_numpy)
        return function

    return declare


def plain_kernel(function: Function) -> Function:
    """A kernel with so little to do that it also serves as Python, in a model that is not worth compiling."""
    return variant_kernel(with_numpy=function)(function)


def scratch(*shape: int) -> Floats:
    """In a kernel: room for a few numbers, on the stack. Ask for it before any loop."""
    return np.empty(shape)


def local_copy(record: Any) -> Any:
    """In a kernel: a copy of a record, which the processor can keep in its registers."""
    return record.copy()


def independent(start: SupportsIndex, stop: SupportsIndex) -> range:
    """In a kernel: a range in which no pass reads or writes what another writes, so several can run as one vector."""
    return range(start, stop)


def bits_of(number: float) -> int:
    return int(np.float64(number).view(np.int64))


def with_bits(bits: int) -> float:
    return float(np.uint64(bits % 2**64).view(np.float64))


def multiply_add(a: FloatOrVector, b: FloatOrVector | float, c: FloatOrVector) -> FloatOrVector:
    """In a kernel it is one instruction, where the processor has such."""
    return a * b + c


def vector_at(numbers: Floats, start: int) -> Vector:
    """Four neighbours in a contiguous array, which a kernel holds in one register.

    A kernel can add, multiply, divide and compare vectors, index their lanes, and choose with `np.where`.
    """
    return numbers[start : start + LANES].copy()


def put_vector(numbers: Floats, start: int, vector: Vector) -> None:
    numbers[start : start + LANES] = vector


def prefetch(numbers: Floats, place: int) -> None:
    """In a kernel: start to bring that number's neighbourhood into the cache. The place may be beyond the array."""


def spread(number: float) -> Vector:
    return np.full(LANES, number)


def vector_of(*numbers: float) -> Vector:
    return np.array(numbers, dtype=float)


def vector_scratch(*shape: int) -> Floats:
    """The same as `scratch`, with a vector in each place."""
    return np.empty(shape, dtype=object)


def laid_out(argument: Any, fixed_shapes: bool) -> tuple[np.ndarray[Any, Any], Layout]:
    if isinstance(argument, ByColumns):
        assert argument.numbers.flags.c_contiguous
        return argument.numbers, Layout(argument.dtype, 2, False, None, True)
    array = np.asarray(argument)
    if fixed_shapes and array.ndim > 1:
        return array, _layout(array.dtype, array.ndim, False, array.shape[1:], array.strides[1:])
    return array, _layout(array.dtype, array.ndim, array.flags.c_contiguous)


@cache
def _layout(dtype: np.dtype[Any], dimensions: int, is_contiguous: bool, *inner: tuple[int, ...]) -> Layout:
    """`inner` is the lengths and the strides of the axes that are built in."""
    return Layout(dtype if dtype.names else dtype.str, dimensions, is_contiguous, (*zip(*inner, strict=True),) or None)


def is_kernel(value: object) -> bool:
    return isinstance(value, FunctionType) and value in KERNELS


def names_in(code: CodeType) -> Iterator[str]:
    """Those of globals and of attributes, also in the functions that it defines."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from names_in(constant)


def globals_used(function: Callable[..., Any]) -> dict[str, Any]:
    """There may be more: an attribute brings in a global of the same name."""
    return {name: function.__globals__[name] for name in names_in(function.__code__) if name in function.__globals__}


def enclosed(function: Callable[..., Any]) -> tuple[Any, ...]:
    """The values that a closure takes from the function that made it."""
    return tuple(each.cell_contents for each in function.__closure__ or ())


def kernels_used(function: Callable[..., Any]) -> list[Callable[..., Any]]:
    """A kernel, and all that it calls at any depth."""
    found = [function]
    for each in found:
        values = *globals_used(each).values(), *enclosed(each)
        found += [other for other in dict.fromkeys(filter(is_kernel, values)) if other not in found]
    return found


@cache
def names_used(function: Callable[..., Any]) -> set[str]:
    """The globals and attributes that a kernel names, and those of the kernels that it calls."""
    return {name for each in kernels_used(function) for name in names_in(each.__code__)}
