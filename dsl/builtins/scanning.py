"""The `scan` command."""

from __future__ import annotations

import re
from collections import Counter
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from dsl.builtins.registry import builtin
from dsl.errors import TclError
from dsl.values import Value, to_float, to_int, to_text
from dsl.values.characters import SPACES

if TYPE_CHECKING:
    from dsl.interp import Interp

_PIECE = (
    r"(?s)%%|[^%]|%(?:(?P<skip>\*)|(?P<position>[0-9]+)\$)?(?P<width>[0-9]+)?(?P<size>ll|[lLh])?"
    r"(?:\[(?P<set>\^?+\]?+[^\]]*)\]|(?P<kind>.?))"
)
_DECIMAL = r"[+-]?[0-9]+"
_READS = {
    "d": _DECIMAL,
    "u": _DECIMAL,
    "o": r"[+-]?[0-7]+",
    "b": r"[+-]?(?:0[bB])?[01]+",
    "i": r"[+-]?(?:0[xX][0-9a-fA-F]+|0[0-7]*|[0-9]+)",
    **dict.fromkeys("xX", r"[+-]?(?:0[xX])?[0-9a-fA-F]+"),
    **dict.fromkeys("feEgG", r"(?ai)[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf(?:inity)?|nan)"),
    "s": f"[^{SPACES}]+",
    "c": r"(?s).",
    "n": "",
}
_BASES = {"o": 8, "b": 2, "x": 16, "X": 16}
_WIDE = 1 << 63
_MOST_FIELDS = 1_000_000
_OUT_OF_RANGE = '"%n$" argument index out of range'
_TOO_FEW_NAMES = "different numbers of variable names and field specifiers"


class _Step(NamedTuple):
    """One piece of a format. Its `kind` is a conversion letter, "[" for a set, " " for space or "=" for a literal."""

    kind: str
    reads: re.Pattern[str]
    slot: int | None = None
    width: int = 0
    unbounded: bool = False


@builtin("scan", "string format ?varName ...?")
def scan(interp: Interp, value: Value, template: Value, *names: Value) -> Value:
    steps, slots = _plan(to_text(template), len(names))
    found, ran_out = _read(to_text(value), steps)
    if not names:
        return "" if ran_out else [found.get(slot, "") for slot in range(slots)]
    interp.set_all([(to_text(names[slot]), item) for slot, item in sorted(found.items())])
    return -1 if ran_out else len(found)


@lru_cache(maxsize=256)
def _plan(template: str, variables: int) -> tuple[list[_Step], int]:
    """The steps of a format, and the number of results that it gives."""
    steps: list[_Step] = []
    uses: Counter[int] = Counter()
    numbered = None
    for piece in re.finditer(_PIECE, template):
        if piece["kind"] is None and piece["set"] is None:
            kind = " " if piece[0] in SPACES else "="
            steps.append(_Step(kind, re.compile("" if kind == " " else re.escape(piece[0][0]))))
            continue
        slot = None
        if not piece["skip"]:
            if numbered not in (None, numbered := bool(piece["position"])):
                raise TclError('cannot mix "%" and "%n$" conversion specifiers')
            slot = _decimal(piece["position"]) - 1 if numbered else len(uses)
            if not 0 <= slot < (variables or _MOST_FIELDS):
                raise TclError(_OUT_OF_RANGE if numbered else _TOO_FEW_NAMES)
            uses[slot] += 1
        steps.append(_conversion(piece, slot))
    slots = variables or max(uses, default=-1) + 1
    for slot in range(slots):
        if uses[slot] > 1:
            raise TclError('variable is assigned by multiple "%n$" conversion specifiers')
        if variables and not uses[slot]:
            raise TclError("variable is not assigned by any conversion specifiers")
    return steps, slots


def _conversion(piece: re.Match[str], slot: int | None) -> _Step:
    kind = "[" if piece["kind"] is None else piece["kind"] or "\0"
    if kind == "c" and piece["width"]:
        raise TclError("field width may not be specified in %c conversion")
    if kind in "cns[" and piece["size"] not in (None, "h"):
        raise TclError(f"field size modifier may not be specified in %{kind} conversion")
    if kind == "u" and piece["size"] == "ll":
        raise TclError("unsigned bignum scans are invalid")
    if piece["kind"] == "[":
        raise TclError("unmatched [ in format string")
    if kind != "[" and kind not in _READS:
        raise TclError(f'bad scan conversion character "{kind}"')
    reads = _set_pattern(piece["set"]) if kind == "[" else _READS[kind]
    return _Step(kind, re.compile(reads), slot, _decimal(piece["width"] or "0"), piece["size"] == "ll")


def _set_pattern(members: str) -> str:
    items = re.findall(r"(?s)(.)(?:-(.))?", members.removeprefix("^"))
    ranges = "".join("-".join(map(re.escape, sorted((low, high or low)))) for low, high in items)
    return f"[{'^' * members.startswith('^')}{ranges}]+"


def _read(text: str, steps: list[_Step]) -> tuple[dict[int, Value], bool]:
    """The values by slot, and whether the text ran out before the first conversion."""
    found: dict[int, Value] = {}
    at, converted = 0, False
    for kind, reads, slot, width, unbounded in steps:
        while kind not in "c[=n" and at < len(text) and text[at] in SPACES:
            at += 1
        end = min(at + width, len(text)) if width else len(text)
        match = reads.match(text, at, end)
        if match is None:
            return found, not converted and (at == len(text) or _is_cut_short(kind, text[at:end], width))
        at = match.end()
        if kind in " =":
            continue
        # As in Tcl 8.6, %n counts bytes.
        value = len(text[:at].encode(errors="replace")) if kind == "n" else _converted(kind, match[0], unbounded)
        if slot is not None:
            if value != value:
                break
            found[slot] = value
        converted = True
    return found, False


def _is_cut_short(kind: str, rest: str, width: int) -> bool:
    """Whether a field holds just the beginning of a number."""
    beginning = r"(?i)[+-]?(?:\.|in?|na?)?" if kind in "feEgG" else r"[+-]"
    return kind not in "[=" and len(rest) >= width and re.fullmatch(beginning, rest) is not None


def _decimal(text: str) -> int:
    return to_int("-" * text.startswith("-") + (text.lstrip("+-0") or "0"))


def _converted(kind: str, text: str, unbounded: bool) -> Value:
    if kind in "s[":
        return text
    if kind == "c":
        return ord(text)
    if kind in "feEgG":
        # Digits alone are read as an integer, which has no negative zero.
        return to_float(_decimal(text)) if text.lstrip("+-").isdigit() else float(text)
    number = int(text, _BASES[kind]) if kind in _BASES else to_int(text) if kind == "i" else _decimal(text)
    if unbounded:
        return number
    if number.bit_length() > 64:
        number = _WIDE - 1 if number > 0 else -_WIDE
    return number % (2 * _WIDE) if kind == "u" else (number + _WIDE) % (2 * _WIDE) - _WIDE
