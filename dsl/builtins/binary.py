"""The `binary` command. Bytes are held as the characters 0 to 255."""

from __future__ import annotations

import math
import re
import struct
from collections.abc import Iterator
from typing import TYPE_CHECKING

from dsl.builtins.registry import Ensemble, choose
from dsl.errors import TclError, not_supported, wrong_arguments
from dsl.size_limits import check_length
from dsl.values import Value, as_number, to_float, to_int, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

binary = Ensemble("binary")
# The byte order and the type of each numeric field, as `struct` writes them.
_LAYOUTS = {
    kind: (order, code)
    for code, kinds in {"b": "c", "h": "sSt", "i": "iIn", "q": "wWm", "f": "rRf", "d": "qQd"}.items()
    for kind, order in zip(kinds, "<>=", strict=False)
}
_DIGITS_IN_A_BYTE = {"b": 8, "B": 8, "h": 2, "H": 2}
_MOVES = "xX@"
_ALL = -1
_LARGEST_SINGLE = (2 - 2**-23) * 2**127


def _to_bytes(value: Value) -> bytes:
    return to_text(value).encode("utf-32-le", "surrogatepass")[::4]


def _fields(template: Value, words: tuple[Value, ...]) -> Iterator[tuple[str, bool, int | None, Value]]:
    """Each field's letter, whether it is unsigned, its count, and the word that goes with it."""
    remaining = iter(words)
    for kind, unsigned, written in re.findall(r"([^ ])(u?)(\*|[0-9]*)", to_text(template)):
        if kind not in _LAYOUTS and kind not in "aAbBhH" + _MOVES:
            raise TclError(f'bad field specifier "{kind}"')
        if kind == "@" and not written:
            raise TclError('missing count for "@" field specifier')
        word = "" if kind in _MOVES else next(remaining, None)
        if word is None:
            raise TclError("not enough arguments for all format specifiers")
        count = _ALL if written == "*" else to_int(written.lstrip("0") or 0) if written else None
        yield kind, bool(unsigned), count, word


def _moved(kind: str, count: int | None, at: int, size: int) -> int:
    if count == _ALL:
        return 0 if kind == "X" else size
    step = 1 if count is None else count
    return step if kind == "@" else at + step if kind == "x" else max(at - step, 0)


@binary.sub("format", "formatString ?arg ...?")
def format_(interp: Interp, template: Value, *values: Value) -> Value:
    data, at = bytearray(), 0
    for kind, _, count, value in _fields(template, values):
        if kind in "X@":
            check_length(at := _moved(kind, count, at, len(data)))
            data += bytes(max(at - len(data), 0))
            continue
        check_length(at + (count or 0))
        packed = _packed_numbers(kind, count, value) if kind in _LAYOUTS else _packed_text(kind, count, value)
        data[at : at + len(packed)] = packed
        at += len(packed)
    return data.decode("latin-1")


def _packed_numbers(kind: str, count: int | None, value: Value) -> bytes:
    items = [value] if count is None else to_list(value)
    if count is not None and count != _ALL:
        if len(items) < count:
            raise TclError("number of elements in list does not match count")
        items = items[:count]
    order, code = _LAYOUTS[kind]
    if code in "fd":
        return struct.pack(f"{order}{len(items)}{code}", *[_real(item, single=code == "f") for item in items])
    modulus = 256 ** struct.calcsize(order + code)
    return struct.pack(f"{order}{len(items)}{code.upper()}", *[to_int(item) % modulus for item in items])


def _real(value: Value, single: bool) -> float:
    number = as_number(value)
    if isinstance(number, float) and math.isnan(number):
        return number
    return max(-_LARGEST_SINGLE, min(to_float(value), _LARGEST_SINGLE)) if single else to_float(value)


def _packed_text(kind: str, count: int | None, value: Value) -> bytes:
    if kind == "x" and count == _ALL:
        raise TclError('cannot use "*" in format string with "x"')
    text = to_text(value)
    length = len(text) if count == _ALL else 1 if count is None else count
    if kind not in _DIGITS_IN_A_BYTE:
        return _to_bytes(text[:length]).ljust(length, b" " if kind == "A" else b"\0")
    step = _DIGITS_IN_A_BYTE[kind]
    name, base, allowed = ("binary", 2, "[01]*") if step == 8 else ("hexadecimal", 16, "[0-9a-fA-F]*")
    if not re.fullmatch(allowed, digits := text[:length]):
        raise TclError(f'expected {name} string but got "{text}" instead')
    groups = [digits[at : at + step].ljust(step, "0") for at in range(0, len(digits), step)]
    return bytes(int(group if kind.isupper() else group[::-1], base) for group in groups).ljust(
        -(-length // step), b"\0"
    )


@binary.sub("scan", "value formatString ?varName ...?")
def scan(interp: Interp, value: Value, template: Value, *names: Value) -> Value:
    data, at, found = _to_bytes(value), 0, []
    for kind, unsigned, count, name in _fields(template, names):
        if kind in _MOVES:
            at = min(_moved(kind, count, at, len(data)), len(data))
            continue
        bits = 8 * struct.calcsize("".join(_LAYOUTS[kind])) if kind in _LAYOUTS else 8 // _DIGITS_IN_A_BYTE.get(kind, 1)
        items = (len(data) - at) * 8 // bits if count == _ALL else 1 if count is None else count
        end = at + (items * bits + 7) // 8
        if end > len(data):
            break
        if kind in _LAYOUTS:
            order, code = _LAYOUTS[kind]
            code = code.upper() if unsigned and code not in "fd" else code
            numbers = list(struct.unpack(f"{order}{items}{code}", data[at:end]))
            item: Value = numbers[0] if count is None else numbers
        else:
            item = _unpacked_text(kind, data[at:end])[:items]
        found.append((to_text(name), item))
        at = end
    interp.set_all(found)
    return len(found)


def _unpacked_text(kind: str, data: bytes) -> str:
    if kind in "aA":
        return (data.rstrip(b" \0") if kind == "A" else data).decode("latin-1")
    style, direction = "08b" if kind in "bB" else "02x", 1 if kind.isupper() else -1
    return "".join([format(byte, style)[::direction] for byte in data])


def _encoding(word: Value) -> str:
    name = to_text(word)
    if name == "uuencode":
        raise not_supported("uuencode", "Use base64 or hex.", word=2)
    if name not in ("base64", "hex"):
        raise TclError(f'unknown subcommand "{name}": must be base64, hex, or uuencode', word=2)
    return name


@binary.sub("encode", "subcommand ?arg ...?")
def encode(interp: Interp, encoding: Value, *words: Value) -> Value:
    from binascii import b2a_base64

    if _encoding(encoding) == "hex":
        if len(words) != 1:
            raise wrong_arguments("binary encode hex data")
        return _to_bytes(words[0]).hex()
    if len(words) % 2 == 0:
        raise wrong_arguments("binary encode base64 ?-maxlen len? ?-wrapchar char? data")
    options = {choose(words[at], ("-maxlen", "-wrapchar")): words[at + 1] for at in range(0, len(words) - 1, 2)}
    text, width = b2a_base64(_to_bytes(words[-1]), newline=False).decode(), to_int(options.get("-maxlen", 0))
    if width < 0:
        raise TclError("line length out of range")
    lines = [text[at : at + width] for at in range(0, len(text), width)] if width else [text]
    return to_text(options.get("-wrapchar", "\n")).join(lines)


@binary.sub("decode", "subcommand ?arg ...?")
def decode(interp: Interp, encoding: Value, *words: Value) -> Value:
    from binascii import a2b_base64

    name = _encoding(encoding)
    if not 1 <= len(words) <= 2:
        raise wrong_arguments(f"binary decode {name} ?options? data")
    strict, text = len(words) == 2 and choose(words[0], ("-strict",)), to_text(words[-1])
    if name == "hex":
        if bad := re.search("[^0-9a-fA-F]" if strict else r"(?a)[^0-9a-fA-F\s]", text):
            raise TclError(f'invalid hexadecimal digit "{bad[0]}" at position {bad.start()}')
        digits = "".join(text.split())
        return bytes.fromhex(digits[: len(digits) // 2 * 2]).decode("latin-1")
    if strict and (bad := re.search("[^A-Za-z0-9+/=]|=(?!=?$)", text)):
        raise TclError(f'invalid base64 character "{bad[0]}" at position {bad.start()}')
    digits = re.sub("[^A-Za-z0-9+/]", "", text.partition("=")[0])
    return a2b_base64(digits[: len(digits) - (len(digits) % 4 == 1)] + "==").decode("latin-1")
