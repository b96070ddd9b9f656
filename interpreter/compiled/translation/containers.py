"""Reading and writing arrays, records and tuples. An index is not checked against the length."""

from __future__ import annotations

import ast
import math
from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from interpreter.compiled.kernels import ALWAYS_FALSE, LANES
from interpreter.compiled.translation.arithmetic import (
    alike,
    chosen,
    compared,
    extreme,
    operated,
    spread,
    truncated,
    truth,
)
from interpreter.compiled.translation.body import Body
from interpreter.compiled.translation.kinds import (
    BOOL,
    FLOAT,
    INTEGER,
    NATURAL,
    Array,
    Range,
    Tuple,
    Unsupported,
    Value,
    Vector,
    tuple_of,
    whole,
)

WORD = 8
# The type of an array whose items are vectors.
OF_VECTORS = np.dtype(f"V{LANES * WORD}")


class Slice(NamedTuple):
    start: Value | None
    stop: Value | None
    step: int = 1


Index: TypeAlias = Value | Slice


class View(NamedTuple):
    """An array, one record or the place of one number. `spacing` is the distance between the words of a record."""

    dtype: np.dtype[Any]
    address: str
    shape: Sequence[Value] = ()
    strides: Sequence[Value] = ()
    spacing: Value = whole(WORD)
    is_on_stack: bool = False

    @classmethod
    def of(cls, value: Value) -> View:
        if not isinstance(value.kind, Array):
            raise Unsupported("an array or a record is needed here")
        (address, *numbers), count = value.parts, value.kind.dimensions
        spacing, *shape = (Value(NATURAL, (part,)) for part in numbers[: count + 1])
        return cls(
            value.kind.dtype,
            address,
            shape,
            [Value(INTEGER, (p,)) for p in numbers[count + 1 :]],
            spacing,
            value.kind.is_on_stack,
        )

    @classmethod
    def packed(cls, body: Body, dtype: np.dtype[Any], address: str, shape: Sequence[Value]) -> View:
        strides = [whole(dtype.itemsize)]
        for length in reversed(shape):
            strides.insert(0, operated(body, ast.Mult, length, strides[0]))
        return cls(dtype, address, shape, strides[1:])


def loaded(body: Body, view: View) -> Value:
    """The number at a place. An array or a record stays where it is."""
    dtype = view.dtype
    if dtype == ALWAYS_FALSE and dtype.names is None and not view.shape:
        return Value(BOOL, ("0",))
    if view.shape or dtype.names is not None:
        numbers = (each.parts[0] for each in (view.spacing, *view.shape, *view.strides))
        return Value(Array(dtype, len(view.shape), view.is_on_stack), (view.address, *numbers))
    kind = _stored_as(dtype)
    value = body.emit(f"load {kind}, {_access(body, view)}")
    if dtype == OF_VECTORS:
        return Value(Vector(), (value,))
    if dtype.kind == "b":
        return Value(BOOL, (body.emit(f"icmp ne i8 {value}, 0"),))
    if dtype.itemsize < WORD:
        value = body.emit(f"{'sext' if dtype.kind == 'i' else 'zext'} {kind} {value} to i64")
    return Value({"f": FLOAT, "i": INTEGER, "u": NATURAL}[dtype.kind], (value,))


def _access(body: Body, view: View) -> str:
    """The passes of a loop share its stack. Unless that ends up in registers, they are not independent."""
    return f"ptr {view.address}{'' if view.is_on_stack else body.access_note}"


def _stored_as(dtype: np.dtype[Any]) -> str:
    if dtype == OF_VECTORS:
        return Vector().parts[0]
    if dtype.kind not in "biu" and dtype != np.float64:
        raise Unsupported(f"kernels take no {dtype}")
    return "double" if dtype.kind == "f" else f"i{8 * dtype.itemsize}"


def store(body: Body, view: View, value: Value) -> None:
    """A number fills an array. Arrays must not overlap."""
    if view.shape:
        is_spread = isinstance(value.kind, Tuple) or getattr(value.kind, "dimensions", 0) == len(view.shape)
        body.count_to(
            view.shape[0],
            lambda n: store(body, part(body, view, [n]), item(body, value, [n]) if is_spread else value),
        )
    elif view.dtype.names is not None:
        _copy_record(body, view, View.of(value))
    elif view.dtype == OF_VECTORS:
        body.do(f"store {spread(body, value).typed[0]}, {_access(body, view)}")
    elif isinstance(value.kind, Vector):
        raise Unsupported("a vector does not fit in the place of one number")
    else:
        kind = _stored_as(view.dtype)
        value = truth(body, value) if view.dtype.kind == "b" else value
        typed = (alike(body, FLOAT, value)[0] if kind == "double" else truncated(body, value)).typed[0]
        if view.dtype.itemsize < WORD:
            typed = f"{kind} {body.emit(f'trunc {typed} to {kind}')}"
        body.do(f"store {typed}, {_access(body, view)}")


def _copy_record(body: Body, target: View, source: View) -> None:
    if source.dtype != target.dtype or source.shape:
        raise Unsupported("a record can only be set to another of its type")
    for name in target.dtype.names or ():
        if target.dtype[name].itemsize:
            store(body, field(body, target, name), loaded(body, field(body, source, name)))


def _moved(body: Body, address: str, count: Value, stride: Value) -> str:
    return body.emit(f"getelementptr i8, ptr {address}, {operated(body, ast.Mult, count, stride).typed[0]}")


def field(body: Body, record: View, name: str) -> View:
    if not (fields := record.dtype.fields) or name not in fields:
        raise Unsupported(f"there is no {name} here")
    dtype, offset = fields[name][:2]
    if dtype.base.itemsize % WORD:
        raise Unsupported("the numbers of a record must have 8 bytes each")
    words = [math.prod(dtype.shape[axis + 1 :]) * dtype.base.itemsize // WORD for axis in range(dtype.ndim)]
    strides = [operated(body, ast.Mult, whole(count), record.spacing) for count in words]
    address = _moved(body, record.address, whole(offset // WORD), record.spacing)
    shape = [*record.shape, *map(whole, dtype.shape)]
    return record._replace(dtype=dtype.base, address=address, shape=shape, strides=[*record.strides, *strides])


def _from_start(body: Body, index: Value, length: Value) -> Value:
    if index.kind not in (BOOL, NATURAL, INTEGER):
        raise Unsupported("an index must be a whole number")
    if index.kind is not INTEGER:
        return body.widened(index, NATURAL)
    from_end = operated(body, ast.Add, index, length)
    return from_end if index.literal else chosen(body, compared(body, ast.Lt, index, whole(0)), from_end, index)


def _bound(body: Body, index: Value, length: Value) -> Value:
    place = extreme(body, ast.Lt, _from_start(body, index, length), length)
    return place if index.kind is NATURAL else extreme(body, ast.Gt, place, whole(0))


def count_of(body: Body, start: Value, stop: Value, step: Value) -> Value:
    """How many numbers a range has."""
    count = operated(body, ast.Sub, start, stop) if step.literal == -1 else operated(body, ast.Sub, stop, start)
    if step.literal not in (1, -1):
        count = operated(
            body, ast.Sub, whole(0), operated(body, ast.FloorDiv, operated(body, ast.Sub, start, stop), step)
        )
    return Value(NATURAL, extreme(body, ast.Gt, count, whole(0)).parts)


def part(body: Body, view: View, indices: Sequence[Index]) -> View:
    if len(indices) > len(view.shape):
        raise Unsupported("there are more indices than axes")
    address, shape, strides = view.address, [], []
    for index, length, stride in zip(indices, view.shape, view.strides, strict=False):
        if isinstance(index, Slice):
            if index.step < 1:
                raise Unsupported("a slice of an array must run forwards")
            start = whole(0) if index.start is None else _bound(body, index.start, length)
            stop = length if index.stop is None else _bound(body, index.stop, length)
            shape.append(count_of(body, start, stop, whole(index.step)))
            strides.append(operated(body, ast.Mult, stride, whole(index.step)))
        else:
            start = _from_start(body, index, length)
        address = _moved(body, address, start, stride)
    rest = slice(len(indices), None)
    return view._replace(address=address, shape=[*shape, *view.shape[rest]], strides=[*strides, *view.strides[rest]])


def item(body: Body, container: Value, indices: Sequence[Index]) -> Value:
    if isinstance(container.kind, Vector) and isinstance(lane := indices[0], Value):
        place = _from_start(body, lane, whole(LANES))
        return Value(container.kind.of, (body.emit(f"extractelement {container.typed[0]}, {place.typed[0]}"),))
    if not isinstance(container.kind, Tuple):
        return loaded(body, part(body, View.of(container), indices))
    items, index = container.items, indices[0]
    if isinstance(index, Slice):
        if any(end and end.literal is None for end in index[:2]):
            raise Unsupported("a slice of a tuple needs fixed ends")
        start, stop = (end.literal if end else None for end in index[:2])
        return tuple_of(items[start : stop : index.step])
    if index.literal is not None:
        return items[index.literal]
    place = _from_start(body, index, whole(len(items)))
    return reduce(
        lambda found, n: chosen(body, compared(body, ast.Eq, place, whole(n)), items[n], found),
        range(1, len(items)),
        items[0],
    )


def length_of(container: Value) -> Value:
    if isinstance(container.kind, Tuple):
        return whole(len(container.kind.items))
    if not (shape := View.of(container).shape):
        raise Unsupported("a record has no length")
    return shape[0]


def attribute(body: Body, container: Value, name: str) -> Value:
    if isinstance(container.kind, Tuple) and name in container.kind.names:
        return container.items[container.kind.names.index(name)]
    if isinstance(container.kind, Range):
        return attribute(body, Value(container.kind.limits, container.parts), name)
    view = View.of(container)
    if view.shape and name == "shape":
        return tuple_of([*view.shape])
    if view.shape and name == "size":
        return reduce(lambda a, b: operated(body, ast.Mult, a, b), view.shape)
    if view.shape and name == "T":
        return loaded(body, view._replace(shape=view.shape[::-1], strides=view.strides[::-1]))
    return loaded(body, field(body, view, name))
