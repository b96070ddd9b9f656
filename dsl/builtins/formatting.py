"""The `format` command."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

from dsl.builtins.registry import builtin
from dsl.errors import TclError
from dsl.size_limits import check_length
from dsl.values import Value, to_float, to_int, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_FIELD = re.compile(
    r"%%|%(?:(?P<position>[0-9]+)\$)?(?P<flags>[-#0 +]*)(?P<width>[0-9]+|\*)?"
    r"(?P<point>\.)?(?P<precision>[0-9]+|\*)?(?P<size>ll|l|h)?(?P<kind>.?)",
    re.S,
)
# The fields that Python's % operator fills just as Tcl does.
_PYTHON_FIELD = re.compile(
    r"%%|%[-+ #]*(?:[1-9][0-9]{0,2})?(?:\.[0-9]{1,2})?[feEgGs]|%(?:[-+ ]*|[0+ ]*)(?:[1-9][0-9]{0,2})?[di]"
)
_BASES = {"d": "d", "i": "d", "u": "d", "o": "o", "x": "x", "X": "X", "b": "b"}
_WIDE = 1 << 63


@builtin("format", "formatString ?arg ...?")
def format_(interp: Interp, template: Value, *values: Value) -> Value:
    text = to_text(template)
    converters = _python_converters(text)
    if converters is not None and len(values) >= len(converters):
        return text % tuple([convert(value) for convert, value in zip(converters, values, strict=False)])
    pieces, length = [], 0
    for piece in _pieces(text, values):
        pieces.append(piece)
        check_length(length := length + len(piece))
    return "".join(pieces)


@lru_cache(maxsize=512)
def _python_converters(template: str) -> list[Callable[[Value], object]] | None:
    """What makes each value ready for Python's % operator, or None if that cannot fill this template."""
    fields = [field[0] for field in _FIELD.finditer(template) if field[0] != "%%"]
    if not all(map(_PYTHON_FIELD.fullmatch, fields)):
        return None
    return [to_text if field[-1] == "s" else _to_wide if field[-1] in "di" else to_float for field in fields]


def _to_wide(value: Value) -> int:
    number = to_int(value)
    return number if -_WIDE <= number < _WIDE else (number + _WIDE) % (2 * _WIDE) - _WIDE


def _to_count(value: Value) -> int:
    number = to_int(value)
    if number.bit_length() > 32:
        raise TclError("integer value too large to represent", code="ARITH IOVERFLOW")
    return number


def _pieces(template: str, values: tuple[Value, ...]) -> Iterator[str]:
    done = at = 0
    numbered = None
    for field in _FIELD.finditer(template):
        yield template[done : field.start()]
        done = field.end()
        if field[0] == "%%":
            yield "%"
            continue
        if numbered not in (None, numbered := bool(field["position"])):
            raise TclError('cannot mix "%" and "%n$" conversion specifiers', code="TCL FORMAT MIXEDSPECTYPES")
        if numbered:
            at = to_int(field["position"].lstrip("0") or 0) - 1
        end = at + 1 + (field["width"] == "*") + (field["precision"] == "*")
        if at < 0 or end > len(values):
            if numbered:
                raise TclError('"%n$" argument index out of range', code="TCL FORMAT INDEXRANGE")
            raise TclError("not enough arguments for all format specifiers", "Write a percent sign as %%.")
        yield _filled(field, iter(values[at:end]))
        at = end
    yield template[done:]


def _size(written: str | None, values: Iterator[Value]) -> int:
    return _to_count(next(values)) if written == "*" else to_int((written or "").lstrip("0") or 0)


def _filled(field: re.Match[str], values: Iterator[Value]) -> str:
    width, digits = _size(field["width"], values), max(_size(field["precision"], values), 0)
    flags, width = field["flags"] + "-" * (width < 0), abs(width)
    kind, value, precision = field["kind"], next(values), digits if field["point"] else None
    check_length(width if kind in ("s", "c") else max(width, digits))
    fill = "0" if "0" in flags else " "
    if kind == "s":
        text = to_text(value)[:precision]
    elif kind == "c":
        point = _to_count(value)
        text = chr(point) if 0 <= point <= 0x10FFFF and not 0xD800 <= point <= 0xDFFF else "\ufffd"
    elif kind in _BASES:
        text, fill = _integer(to_int(value), kind, field["size"], flags, width, precision), " "
    elif kind in ("f", "e", "E", "g", "G"):
        number = to_float(value)
        flags = flags if math.isfinite(number) else flags.replace("0", "")
        return f"%{flags}*.*{kind}" % (width, 6 if precision is None else precision, number)
    elif kind:
        raise TclError(f'bad field specifier "{kind}"', "Write a percent sign as %%.", code="TCL FORMAT BADTYPE")
    else:
        raise TclError("format string ended in middle of field specifier", code="TCL FORMAT INCOMPLETE")
    return text.ljust(width, fill) if "-" in flags else text.rjust(width, fill)


def _integer(number: int, kind: str, size: str | None, flags: str, width: int, precision: int | None) -> str:
    signed = kind in "di" or size == "ll"
    if size != "ll":
        modulus = 1 << (16 if size == "h" else 64)
        number %= modulus
        if signed and 2 * number >= modulus:
            number -= modulus
    elif kind == "u":
        raise TclError("unsigned bignum format is invalid", code="TCL FORMAT BADUNSIGNED")
    digits = to_text(abs(number)) if _BASES[kind] == "d" else format(abs(number), _BASES[kind])
    prefix = "-" if number < 0 else "" if not signed else "+" if "+" in flags else " " * (" " in flags)
    if "#" in flags and kind in "xXb":
        prefix += f"0{kind}"
    elif "#" in flags and kind == "o" and number:
        digits = f"0{digits}"
    if precision is None:
        precision = width - len(prefix) if "0" in flags else 0
    return prefix + digits.rjust(precision, "0")
