"""The operators of `expr`, on numbers. Python's own serve where they agree with Tcl's."""

import math
import operator
from collections.abc import Callable

from dsl.errors import TclError
from dsl.size_limits import MAX_INTEGER_BITS, integer_too_large
from dsl.values import Number, Value, as_number, to_float, to_list, to_text


def domain_error() -> TclError:
    message = "domain error: argument not in valid range"
    return TclError(message, "The result is not a real number.", code=["ARITH", "DOMAIN", message])


def operand(value: Value, symbol: str) -> Number:
    number = as_number(value)
    if number is not None and number == number:
        return number
    text = to_text(value)
    kind = "non-numeric string" if text else "empty string"
    if number is not None:
        kind = "non-numeric floating-point value"
    elif text.strip().lstrip("+-").isdigit():
        kind = "invalid octal number"
    hint = f'The operand is "{text[:60]}".' if text else ""
    if number is not None:
        hint = "The operand is not a number. Is it the square root of a negative value?"
    raise TclError(f'can\'t use {kind} as operand of "{symbol}"', hint, code=["ARITH", "DOMAIN", kind])


def whole(number: Number, symbol: str) -> int:
    if isinstance(number, float):
        hint = {"^": "Write a power as ** or pow(x, y).", "%": "Use fmod(x, y) for real numbers."}.get(symbol, "")
        raise TclError(f'can\'t use floating-point value as operand of "{symbol}"', hint)
    return number


def _division_by_zero() -> TclError:
    return TclError("divide by zero", code=["ARITH", "DIVZERO", "divide by zero"])


def divide(a: Number, b: Number) -> Number:
    try:
        return a // b if isinstance(a, int) and isinstance(b, int) else a / b
    except ZeroDivisionError:
        if isinstance(a, int) and isinstance(b, int):
            raise _division_by_zero() from None
        if operand(a, "/") == 0:
            raise domain_error() from None
        return math.copysign(math.inf, a) * math.copysign(1.0, b)


def remainder(a: Number, b: Number) -> int:
    if type(a) is int and type(b) is int and b:
        return a % b
    a, b = whole(a, "%"), whole(b, "%")
    if b == 0:
        raise _division_by_zero()
    return a % b


def real_power(a: float, b: float) -> float:
    try:
        return math.pow(a, b)
    except (OverflowError, ValueError) as error:
        if isinstance(error, ValueError) and a != 0:
            raise domain_error() from None
        return math.copysign(math.inf, a) if b % 2 == 1 else math.inf


def power(a: Number, b: Number) -> Number:
    if a != a or b != b:
        return math.nan
    if a == 0 and b < 0:
        raise TclError("exponentiation of zero by negative power")
    if isinstance(a, float) or isinstance(b, float):
        return real_power(to_float(a), to_float(b))
    if abs(a) == 1:
        return a if b % 2 else 1
    if b < 0:
        return 0
    if a and (a.bit_length() - 1) * b > MAX_INTEGER_BITS:
        raise integer_too_large("exponent too large")
    return int(a**b)


def _shift(symbol: str) -> Callable[[Number, Number], int]:
    def shift(a: Number, b: Number) -> int:
        a, b = whole(a, symbol), whole(b, symbol)
        if b < 0:
            raise TclError("negative shift argument")
        if symbol == ">>" or a == 0:
            return a >> min(b, a.bit_length())
        if a.bit_length() - 1 + b > MAX_INTEGER_BITS:
            raise integer_too_large()
        return a << b

    return shift


def _bitwise(symbol: str, function: Callable[[int, int], int]) -> Callable[[Number, Number], int]:
    return lambda a, b: function(whole(a, symbol), whole(b, symbol))


def checked(symbol: str, a: Number, b: Number) -> Number:
    """An operator's result, with the care that infinities and NaN need."""
    a, b = operand(a, symbol), operand(b, symbol)
    try:
        result = ON_NUMBERS[symbol](a, b)
    except OverflowError:  # an integer beyond the range of doubles counts as infinite
        result = ON_NUMBERS[symbol](to_float(a), to_float(b))
    if result != result:
        raise domain_error()
    if isinstance(result, int) and result.bit_length() > MAX_INTEGER_BITS:
        raise integer_too_large()
    return result


def _comparison(test: Callable[..., bool]) -> Callable[[Value, Value], int]:
    def compare(a: Value, b: Value) -> int:
        x = a if type(a) is int or type(a) is float else as_number(a)
        y = b if type(b) is int or type(b) is float else as_number(b)
        return 1 if (test(to_text(a), to_text(b)) if x is None or y is None else test(x, y)) else 0

    return compare


ON_INTEGERS = ("%", "<<", ">>", "&", "|", "^")
ON_NUMBERS: dict[str, Callable[[Number, Number], Number]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": divide,
    "%": remainder,
    "**": power,
    "<<": _shift("<<"),
    ">>": _shift(">>"),
    "&": _bitwise("&", operator.and_),
    "|": _bitwise("|", operator.or_),
    "^": _bitwise("^", operator.xor),
}
ON_VALUES: dict[str, Callable[[Value, Value], int]] = {
    "<": _comparison(operator.lt),
    ">": _comparison(operator.gt),
    "<=": _comparison(operator.le),
    ">=": _comparison(operator.ge),
    "==": _comparison(operator.eq),
    "!=": _comparison(operator.ne),
    "eq": lambda a, b: int(to_text(a) == to_text(b)),
    "ne": lambda a, b: int(to_text(a) != to_text(b)),
    "in": lambda a, b: int(to_text(a) in map(to_text, to_list(b))),
    "ni": lambda a, b: int(to_text(a) not in map(to_text, to_list(b))),
}
