"""The functions of `expr`. Each is also a command in the namespace tcl::mathfunc."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from dsl.errors import TclError
from dsl.evaluation.arithmetic import domain_error, real_power
from dsl.evaluation.scopes import TclCommand
from dsl.values import Number, Value, as_number, expected, to_boolean, to_float, to_int

if TYPE_CHECKING:
    from dsl.interp import Interp

# The "minimal standard" generator of Park and Miller (1988), which Tcl's manual names.
_MODULUS, _MULTIPLIER = 2**31 - 1, 16807
_SEED_IN_PLACE_OF_ZERO = 123459876


def _count_error(name: str, too_many: bool) -> TclError:
    return TclError(f'{"too many" if too_many else "not enough"} arguments for math function "{name}"')


def _checked(name: str, count: int, function: Callable[..., Value], convert: Callable[[Value], object]) -> TclCommand:
    def call(_interp: Interp, arguments: list[Value]) -> Value:
        if len(arguments) != count:
            raise _count_error(name, len(arguments) > count)
        try:
            return function(*map(convert, arguments))
        except ValueError:
            raise domain_error() from None
        except OverflowError:
            if convert is _number:
                raise TclError("integer value too large to represent") from None
            return math.copysign(math.inf, to_float(arguments[0])) if name == "sinh" else math.inf

    return call


def _number(value: Value) -> Number:
    number = as_number(value)
    if number is None:
        raise expected("number", value)
    return number if number == number else to_float(number)


def _real(value: Value) -> Number:
    """A number that a double may be too short for."""
    number = value if type(value) is float else as_number(value)
    return number if number is not None and number == number else to_float(value)


def _sqrt(number: Number) -> float:
    """Of a negative number it is NaN, which is an error only where it is used."""
    if number < 0:
        return math.nan
    return math.sqrt(number) if number <= sys.float_info.max or number == math.inf else to_float(_isqrt(number))


def _wide(number: Number) -> int:
    return (int(number) + 2**63) % 2**64 - 2**63


def _round(number: Number) -> int:
    """Halves go away from zero."""
    whole = int(number)
    return whole + (number - whole >= 0.5) - (number - whole <= -0.5)


def _isqrt(number: Number) -> int:
    if number < 0:
        raise TclError("square root of negative argument")
    return math.isqrt(int(number))


def _to_whole_double(function: Callable[[float], int], direction: float) -> Callable[[Number], float]:
    def rounded(x: Number) -> float:
        if isinstance(x, float):
            return math.copysign(function(x), x) if math.isfinite(x) else x
        nearest = to_float(x)
        return math.nextafter(nearest, direction) if (nearest < x if direction > 0 else nearest > x) else nearest

    return rounded


def _logarithm(function: Callable[[float], float]) -> Callable[[float], float]:
    return lambda x: function(x) if x else -math.inf


def _extreme(name: str, choose: Callable[..., Value]) -> TclCommand:
    def call(_interp: Interp, arguments: list[Value]) -> Value:
        if not arguments:
            raise TclError(f'not enough arguments to math function "{name}"')
        return choose(arguments, key=_real)

    return call


def _rand(interp: Interp, arguments: list[Value]) -> float:
    if arguments:
        raise _count_error("rand", too_many=True)
    seed = (time.time_ns() if interp.random_seed is None else interp.random_seed) & _MODULUS
    if seed in (0, _MODULUS):
        seed ^= _SEED_IN_PLACE_OF_ZERO
    interp.random_seed = seed * _MULTIPLIER % _MODULUS
    return interp.random_seed * (1.0 / _MODULUS)


def _srand(interp: Interp, arguments: list[Value]) -> float:
    if len(arguments) != 1:
        raise _count_error("srand", len(arguments) > 1)
    interp.random_seed = to_int(arguments[0])
    return _rand(interp, [])


_OF_ONE_REAL: dict[str, Callable[[float], float]] = {
    **{name: getattr(math, name) for name in ("acos", "asin", "atan", "cos", "sin", "tan")},
    **{name: getattr(math, name) for name in ("cosh", "sinh", "tanh", "exp")},
    "log": _logarithm(math.log),
    "log10": _logarithm(math.log10),
    "double": float,
}
_OF_TWO_REALS: dict[str, Callable[[float, float], float]] = {
    "atan2": math.atan2,
    "fmod": math.fmod,
    "hypot": lambda x, y: abs(complex(x, y)),  # the C library's, as in Tcl: math.hypot can differ in the last bit
    "pow": real_power,
}
_OF_A_NUMBER: dict[str, Callable[[Number], Number]] = {
    "abs": abs,
    "entier": int,
    "int": _wide,
    "wide": _wide,
    "isqrt": _isqrt,
    "round": _round,
}
FUNCTIONS: dict[str, TclCommand] = {
    **{name: _checked(name, 1, function, to_float) for name, function in _OF_ONE_REAL.items()},
    **{name: _checked(name, 2, function, to_float) for name, function in _OF_TWO_REALS.items()},
    **{name: _checked(name, 1, function, _number) for name, function in _OF_A_NUMBER.items()},
    "sqrt": _checked("sqrt", 1, _sqrt, _real),
    "ceil": _checked("ceil", 1, _to_whole_double(math.ceil, math.inf), _real),
    "floor": _checked("floor", 1, _to_whole_double(math.floor, -math.inf), _real),
    "bool": _checked("bool", 1, int, to_boolean),
    "max": _extreme("max", max),
    "min": _extreme("min", min),
    "rand": _rand,
    "srand": _srand,
}
