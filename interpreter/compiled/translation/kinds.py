"""The kinds of value that a kernel has. Each is held in a few of LLVM's registers, its `parts`."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from interpreter.compiled.kernels import LANES


class Unsupported(Exception):
    """A kernel uses some Python that cannot be translated."""


class Number(IntEnum):
    """Each can stand for those before it. A NATURAL is not negative, so as an index it never counts from the end."""

    BOOL, NATURAL, INTEGER, FLOAT = range(4)

    @property
    def parts(self) -> tuple[str, ...]:
        return (("i1", "i64", "i64", "double")[self],)


BOOL, NATURAL, INTEGER, FLOAT = Number


@dataclass(frozen=True)
class Array:
    """Its address, the spacing of a record's words, its shape, and its strides. Distances are in bytes."""

    dtype: np.dtype[Any]
    dimensions: int
    is_on_stack: bool = False

    @property
    def parts(self) -> tuple[str, ...]:
        return "ptr", *["i64"] * (1 + 2 * self.dimensions)


@dataclass(frozen=True)
class Tuple:
    items: tuple[Kind, ...]
    names: tuple[str, ...] = ()

    @property
    def parts(self) -> tuple[str, ...]:
        return tuple(part for item in self.items for part in item.parts)


@dataclass(frozen=True)
class Range:
    limits: Tuple
    is_independent: bool = False
    parts = ("i64",) * 3


@dataclass(frozen=True)
class Vector:
    """A float in each lane, or the truths that come of comparing them."""

    of: Number = FLOAT

    @property
    def parts(self) -> tuple[str, ...]:
        return (f"<{LANES} x {self.of.parts[0]}>",)


@dataclass(frozen=True)
class Static:
    """What is known without running, such as None, a module or a function."""

    value: Any
    parts = ()


# A record is an array of no dimensions.
Kind: TypeAlias = Number | Array | Tuple | Range | Vector | Static
# That of a variable which has, on different paths, kinds that no one kind can stand for.
AMBIGUOUS = Static(Unsupported)


def common(first: Kind, second: Kind) -> Kind:
    if isinstance(first, Number) and isinstance(second, Number):
        return max(first, second)
    if isinstance(first, Tuple) and isinstance(second, Tuple) and len(first.items) == len(second.items):
        items = tuple(map(common, first.items, second.items))
        return AMBIGUOUS if AMBIGUOUS in items else Tuple(items, first.names or second.names)
    if isinstance(first, Array) and isinstance(second, Array) and first.is_on_stack != second.is_on_stack:
        first, second = replace(first, is_on_stack=True), replace(second, is_on_stack=True)
    return first if first == second else AMBIGUOUS


class Value(NamedTuple):
    """Each part is the name of a register, or a literal."""

    kind: Kind
    parts: tuple[str, ...] = ()

    @property
    def literal(self) -> int | None:
        """Its value, if it is a whole number or a truth that is known without running."""
        return int(self.parts[0]) if self.kind in (BOOL, NATURAL, INTEGER) and self.parts[0][0] != "%" else None

    @property
    def typed(self) -> list[str]:
        return [f"{kind} {part}" for kind, part in zip(self.kind.parts, self.parts, strict=True)]

    @property
    def items(self) -> list[Value]:
        if not isinstance(self.kind, Tuple):
            raise Unsupported("a tuple is needed here")
        parts = iter(self.parts)
        return [Value(kind, tuple(next(parts) for _ in kind.parts)) for kind in self.kind.items]


NONE = Value(Static(None))


def tuple_of(items: list[Value], names: tuple[str, ...] = ()) -> Value:
    return Value(Tuple(tuple(item.kind for item in items), names), tuple(p for item in items for p in item.parts))


def whole(number: int) -> Value:
    return Value(INTEGER if number < 0 else NATURAL, (str(number),))


def real(number: float) -> Value:
    return Value(FLOAT, (f"0x{int(np.float64(number).view(np.uint64)):016X}",))
