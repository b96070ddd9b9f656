"""Operators on numbers. They act as Python's do, but none raises an error: floats go to inf or nan, as in numpy."""

from __future__ import annotations

import ast
from functools import reduce

from interpreter.compiled.kernels import LANES
from interpreter.compiled.translation.body import INSTRUCTIONS, Body
from interpreter.compiled.translation.kinds import (
    AMBIGUOUS,
    BOOL,
    FLOAT,
    INTEGER,
    NATURAL,
    Number,
    Unsupported,
    Value,
    Vector,
    common,
    real,
    whole,
)

_SUMS: dict[type, str] = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul"}
_BITS: dict[type, str] = {ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor", ast.LShift: "shl", ast.RShift: "ashr"}
# For whole numbers and for floats. Only != is true of nan.
_COMPARISONS: dict[type, tuple[str, str]] = {
    ast.Lt: ("slt", "olt"),
    ast.LtE: ("sle", "ole"),
    ast.Gt: ("sgt", "ogt"),
    ast.GtE: ("sge", "oge"),
    ast.Eq: ("eq", "oeq"),
    ast.NotEq: ("ne", "une"),
}
_MOST_FACTORS = 16
FLOATS = FLOAT, Vector()


def spread(body: Body, number: Value) -> Value:
    """A vector with the number in each lane."""
    if number.kind == Vector():
        return number
    [kind], mask = Vector().parts, f"<{LANES} x i32> zeroinitializer"
    first = body.emit(f"insertelement {kind} poison, {alike(body, FLOAT, number)[0].typed[0]}, i32 0")
    return Value(Vector(), (body.emit(f"shufflevector {kind} {first}, {kind} poison, {mask}"),))


def alike(body: Body, least: Number, *values: Value) -> list[Value]:
    """The numbers as one kind. Beside a vector, they are vectors."""
    if any(value.kind == Vector() for value in values):
        return [spread(body, value) for value in values]
    kinds = [value.kind for value in values if isinstance(value.kind, Number)]
    if len(kinds) < len(values):
        raise Unsupported("this takes numbers, and arrays need a loop")
    return [body.widened(value, max(least, *kinds)) for value in values]


def on_floats(body: Body, function: str, *values: Value) -> Value:
    floats = alike(body, FLOAT, *values)
    if (kind := floats[0].kind) is not FLOAT:
        if not function.startswith(INSTRUCTIONS):
            raise Unsupported("this function takes no vectors")
        function = function.replace(".f64", f".v{LANES}f64")
    return Value(kind, (body.call(kind.parts[0], function, *(each.typed[0] for each in floats)),))


def compared(body: Body, operator: type, first: Value, second: Value) -> Value:
    a, b = alike(body, NATURAL, first, second)
    of_wholes, of_floats = _COMPARISONS[operator]
    how = f"fcmp {of_floats}" if a.kind in FLOATS else f"icmp {of_wholes}"
    return Value(Vector(BOOL) if a.kind == Vector() else BOOL, (body.emit(f"{how} {a.typed[0]}, {b.parts[0]}"),))


def truth(body: Body, value: Value) -> Value:
    if value.literal is not None:
        return Value(BOOL, (str(int(bool(value.literal))),))
    return value if value.kind is BOOL else compared(body, ast.NotEq, value, whole(0))


def chosen(body: Body, condition: Value, first: Value, second: Value) -> Value:
    if isinstance(condition.kind, Vector):
        first, second = spread(body, first), spread(body, second)
    if (kind := common(first.kind, second.kind)) == AMBIGUOUS:
        raise Unsupported("the values to choose from are of different kinds")
    pairs = zip(body.widened(first, kind).typed, body.widened(second, kind).typed, strict=True)
    return Value(kind, tuple(body.emit(f"select {condition.typed[0]}, {a}, {b}") for a, b in pairs))


def extreme(body: Body, beats: type, *values: Value) -> Value:
    """The greatest, or with ast.Lt the least. Of equals it is the first."""
    return reduce(lambda best, other: chosen(body, compared(body, beats, other, best), other, best), values)


def negated(body: Body, value: Value) -> Value:
    if value.literal is not None:
        return whole(-value.literal)
    if value.kind in FLOATS:
        return Value(value.kind, (body.emit(f"fneg {value.typed[0]}"),))
    return operated(body, ast.Sub, whole(0), value)


def truncated(body: Body, value: Value) -> Value:
    if value.kind is FLOAT:
        return Value(INTEGER, (body.call("i64", "llvm.fptosi.sat.i64.f64", *value.typed),))
    return alike(body, NATURAL, value)[0]


def operated(body: Body, operator: type, first: Value, second: Value) -> Value:
    if operator is ast.Pow:
        return _power(body, first, second)
    keeps_truths = operator in (ast.BitAnd, ast.BitOr, ast.BitXor)
    a, b = alike(body, BOOL if keeps_truths else FLOAT if operator is ast.Div else NATURAL, first, second)
    operands = f"{a.typed[0]}, {b.parts[0]}"
    if a.kind in FLOATS and operator in (ast.Div, *_SUMS):
        how = "fdiv " if operator is ast.Div else f"f{_SUMS[operator]} {body.float_flags}"
        return Value(a.kind, (body.emit(how + operands),))
    if isinstance(a.kind, Vector):
        raise Unsupported("there is no such operator for vectors")
    if operator in (ast.FloorDiv, ast.Mod):
        return _divided(body, a, b)[operator is ast.Mod]
    if operator in _SUMS:
        if a.literal is not None and b.literal is not None:
            x, y = a.literal, b.literal
            return whole(x + y if operator is ast.Add else x - y if operator is ast.Sub else x * y)
        return Value(INTEGER if operator is ast.Sub else a.kind, (body.emit(f"{_SUMS[operator]} nsw {operands}"),))
    if a.kind is FLOAT or operator not in _BITS:
        raise Unsupported("there is no such operator for these numbers")
    return Value(a.kind, (body.emit(f"{_BITS[operator]} {operands}"),))


def _divided(body: Body, a: Value, b: Value) -> tuple[Value, Value]:
    """The quotient, rounded down, and the remainder. Of whole numbers, both are 0 if the divisor is."""
    zero = whole(0)
    if a.kind is FLOAT:
        rest = on_floats(body, "fmod", a, b)
        quotient = on_floats(body, "llvm.rint.f64", operated(body, ast.Div, operated(body, ast.Sub, a, rest), b))
    else:
        is_zero = compared(body, ast.Eq, b, zero)
        operands = f"{chosen(body, is_zero, zero, a).typed[0]}, {chosen(body, is_zero, whole(1), b).parts[0]}"
        quotient, rest = (Value(a.kind, (body.emit(f"{how} {operands}"),)) for how in ("sdiv", "srem"))
    if a.kind is NATURAL:
        return quotient, rest
    signs_differ = operated(body, ast.BitXor, *(compared(body, ast.Lt, each, zero) for each in (rest, b)))
    is_off = operated(body, ast.BitAnd, signs_differ, truth(body, rest))
    return operated(body, ast.Sub, quotient, is_off), chosen(body, is_off, operated(body, ast.Add, rest, b), rest)


def _power(body: Body, base: Value, exponent: Value) -> Value:
    """It is a float, unless the base is whole and the exponent is written as a small natural number."""
    count = exponent.literal
    if count is None or abs(count) > _MOST_FACTORS:
        return on_floats(body, "llvm.pow.f64", base, exponent)
    product = reduce(lambda a, b: operated(body, ast.Mult, a, b), [base] * abs(count), whole(1))
    return operated(body, ast.Div, real(1), product) if count < 0 else product
