"""The kinds of argument: how a word becomes a number or a name."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias, TypeVar

from dsl.errors import nearest
from dsl.evaluation.integer_division import FromTruncated, Truncated
from dsl.values import Value, as_number, parse_number, to_int, to_text
from interpreter.declaration.builder import Builder

_LARGEST_TAG = 2**62
_MOST_REMEMBERED, _LONGEST_REMEMBERED = 4096, 40
# A number and its unit, such as -2kip/ft.
QUANTITY = re.compile(r"([+-]?(?:\d+\.?\d*+|\.\d++)(?>[eE][+-]?\d++)?+) ?(/?(?:[^\W\d_]|[%°])\S{0,60})")
DIRECTION_NAMES = ("ux", "uy", "uz", "rx", "ry", "rz")


class BadWord(Exception):
    """A word is not what its argument must be."""

    def __init__(self, expected: str, hint: str = "") -> None:
        self.expected, self.hint = expected, hint


@dataclass(eq=False, repr=False)
class Kind:
    """A list of a `numeric` kind ends at the first word that is no number, and may be given in braces.

    `shortcut` is a Python expression that gives what `read` would, sooner for the usual word. See `quick_calls`.
    `names` are the words that stand for numbers of this kind.
    """

    read: Callable[[Any, Value], Any]
    numeric: bool = True
    choices: tuple[str, ...] = ()
    shortcut: str = "{read}"
    names: tuple[str, ...] = ()

    def is_number(self, word: Value, with_units: bool = False) -> bool:
        return as_number(word) is not None or word in self.names or (with_units and has_unit(word))


class NamedDirection(int):
    """A direction that was given by name, from 1 for ux to 6 for rz. `dof_index` finds its place at a node."""

    def __str__(self) -> str:
        return DIRECTION_NAMES[self - 1]


# What short words spell. A long file names the same nodes, materials and sizes over and over.
_TAGS: dict[str, int] = {}
_REALS: dict[str, float] = {}


def _remember_tag(word: str) -> int | None:
    if not (word.isdigit() and word.isascii() and word >= "1" and len(word) < 19):
        return None
    if len(_TAGS) > _MOST_REMEMBERED:
        _TAGS.clear()
    tag = _TAGS[word] = int(word)
    return tag


def _remember_real(word: str) -> float | None:
    number = _parse_number(word) if len(word) <= _LONGEST_REMEMBERED else None
    if number is None or not -1e300 < number < 1e300:
        return None
    if len(_REALS) > _MOST_REMEMBERED:
        _REALS.clear()
    real = _REALS[word] = float(number)
    return real


_parse_number = parse_number.__wrapped__
# The names that a shortcut may use.
SHORTCUT_NAMES = {"tags": _TAGS, "reals": _REALS, "remember_tag": _remember_tag, "remember_real": _remember_real}
# A new tag comes once, so it is not worth remembering.
_IS_DIGITS = "type({word}) is str and {word}.isdigit() and {word}.isascii() and '1' <= {word} and len({word}) < 19"
_WHOLE = "int({word}) if " + _IS_DIGITS + " else {word} if type({word}) is int and 0 <= {word} < 10**9"
KNOWN_TAG = (
    "tags.get({word}) or remember_tag({word}) if type({word}) is str else {word} if type({word}) is int else None"
)
_REAL = (
    "{word} if type({word}) is float and -1e300 < {word} < 1e300"
    " else x if type({word}) is str"
    " and ((x := reals.get({word})) is not None or (x := remember_real({word})) is not None)"
    " else float({word}) if type({word}) is int and -10**9 < {word} < 10**9"
)


def is_option(word: Value) -> bool:
    return isinstance(word, str) and word[:1] == "-" and word[1:2].isalpha() and as_number(word) is None


def has_unit(word: Value) -> bool:
    return isinstance(word, str) and len(word) < 100 and as_number(word) is None and bool(QUANTITY.fullmatch(word))


def _not_a_number(word: Value, expected: str) -> BadWord:
    text = to_text(word)
    if re.fullmatch(r"[+-]?\d*,\d+([eE][+-]?\d+)?", text):
        return BadWord(expected, f"Write decimals with a point, not a comma: {text.replace(',', '.')}")
    if re.fullmatch(r"[+-]?\d+([^\S ]\d{3})+(\.\d*)?", text):
        return BadWord(expected, "Take out the no-break space between thousands, or type a plain one between numbers.")
    if re.fullmatch(r"0\d+", text):
        return BadWord(expected, "In Tcl a leading zero makes a number octal. Drop the zero.")
    if has_unit(text) and not re.search(r"\d[dD][+-]?\d|[-+*/][\d.(]", text[1:].lower().replace("e-", "e")):
        if expected != "a number":
            return BadWord(expected)
        return BadWord(expected, "If that is a unit, name the model's units first, and again after `wipe`: units kN m")
    if re.fullmatch(r"[kMG]?Pa|[kM]N|[kp]s[if]|kips?|lbf?|[cm]m|deg", text):
        return BadWord(expected, f"Put no space before a unit: 200{text}. For a variable, write ${text}.")
    if re.fullmatch(r"[\w.()+-]+[-+*/][\w.()*/+-]+", text):
        return BadWord(expected, f"Arithmetic needs expr: [expr {text}]")
    return BadWord(
        expected, f"For a variable, write ${text}." if text.isidentifier() and as_number(text) is None else ""
    )


def read_real(builder: Builder, word: Value) -> float:
    if type(word) is float and -1e300 < word < 1e300:
        return word
    number = parse_number(word) if type(word) is str else as_number(word)
    if number is None:
        raise _not_a_number(word, "a number")
    if not -1e300 < number < 1e300:
        raise BadWord("a finite number")
    if type(word) is Truncated or type(word) is FromTruncated:
        word.origin.report()
    return float(number)


def read_integer(builder: Builder, word: Value) -> int:
    number = word if type(word) is int else parse_number(word) if type(word) is str else as_number(word)
    if type(number) is int and -_LARGEST_TAG < number < _LARGEST_TAG:
        return number
    if number is None:
        raise _not_a_number(word, "a whole number")
    if not -_LARGEST_TAG < number < _LARGEST_TAG or number % 1:
        raise BadWord("a whole number")
    return int(number)


def bounded(read: Callable[[Builder, Value], Any], holds: Callable[[Any], bool], expected: str, test: str = "") -> Kind:
    """`test` is `holds` as the end of a Python comparison, for the shortcut of a real number."""

    def read_bounded(builder: Builder, word: Value) -> Any:
        number = read(builder, word)
        if not holds(number):
            raise BadWord(expected)
        return number

    return Kind(read_bounded, shortcut=f"x if (x := {_REAL} else -1) {test} else {{read}}" if test else "{read}")


def to_dof(word: Value) -> int:
    """A degree of freedom inside a list, by its number or its name."""
    return NamedDirection(DIRECTION_NAMES.index(word) + 1) if word in DIRECTION_NAMES else to_int(word)


def or_direction(kind: Kind, is_axis: bool = False) -> Kind:
    """The same whole numbers, or the name of a direction. An axis is the same number at any node."""

    def read(builder: Builder, word: Value) -> Any:
        if word in DIRECTION_NAMES:
            return kind.read(builder, int(to_dof(word))) if is_axis else to_dof(word)
        if isinstance(word, str) and word.lower() in DIRECTION_NAMES:
            raise BadWord("a number or a direction", f"Write {word.lower()}.")
        return kind.read(builder, word)

    return Kind(read, shortcut=kind.shortcut, names=DIRECTION_NAMES)


def _read_stiffness(builder: Builder, word: Value) -> float:
    number = math.inf if as_number(word) == math.inf else read_real(builder, word)
    if number < 0:
        raise BadWord("0, a positive number or inf")
    return number


def _read_fraction(builder: Builder, word: Value) -> float:
    number = read_real(builder, word)
    if not -1e-9 <= number <= 1 + 1e-9:
        raise BadWord("a fraction of the length, from 0 to 1", "Divide the distance by the member's length.")
    return min(max(number, 0.0), 1.0)


def _read_text(builder: Builder, word: Value) -> str:
    if is_option(word):
        raise BadWord("a name")
    return to_text(word)


def choice(*choices: str) -> Kind:
    by_folded = {name.lower(): name for name in choices}

    def read(builder: Builder, word: Value) -> str:
        name = by_folded.get((word if type(word) is str else to_text(word)).lower())
        if name is None:
            expected = f"{', '.join(choices[:-1])} or {choices[-1]}" if len(choices) > 1 else choices[0]
            raise BadWord(expected, nearest(to_text(word), choices))
        return name

    exact = f"{{word}} if type({{word}}) is str and {{word}} in {choices!r} else {{read}}"
    return Kind(read, numeric=False, choices=choices, shortcut=exact)


def _read_script(builder: Builder, word: Value) -> Value:
    if is_option(word):
        raise BadWord("a script in braces")
    return word


def _read_body(builder: Builder, word: Value) -> Value:
    if as_number(word) is not None:
        raise BadWord("a script in braces")
    return _read_script(builder, word)


Tag: TypeAlias = int
Positive = Annotated[float, bounded(read_real, lambda x: x > 0, "greater than 0", "> 0")]
NotNegative = Annotated[float, bounded(read_real, lambda x: x >= 0, "0 or more", ">= 0")]
INTEGER = Kind(read_integer, shortcut=_WHOLE + " else {read}")
COUNT = bounded(read_integer, lambda n: n > 0, "1 or more")
Count = Annotated[int, COUNT]
# A degree of freedom, by its number or its name.
Dof = Annotated[int, or_direction(INTEGER)]
PositiveDof = Annotated[int, or_direction(COUNT)]
Fraction = Annotated[float, Kind(_read_fraction)]
Stiffness = Annotated[float, Kind(_read_stiffness)]
# An option that may be followed by 0 or 1.
Switch = Annotated[bool, "switch"]
# Any word at all, even one that looks like an option. The function gets the Tcl value itself.
ANY_WORD = Kind(lambda builder, word: word, numeric=False)
Word = Annotated[Any, ANY_WORD]
Script = Annotated[Any, Kind(_read_script, numeric=False)]
# The script that ends a pattern. OpenSees takes the last one, whatever words come before it.
BODY = Kind(_read_body, numeric=False)
Body = Annotated[Any, BODY]
# A field of a record that takes all the remaining words, as `*rest` does in a function.
_Item = TypeVar("_Item")
REST = "rest"
Rest = Annotated[tuple[_Item, ...], REST]

PLAIN_KINDS: dict[Any, Kind] = {
    float: Kind(read_real, shortcut=_REAL + " else {read}"),
    int: INTEGER,
    str: Kind(_read_text, numeric=False),
}


def without_spare(builder: Builder, tag: int, option: str, values: tuple[_Item, ...], count: int) -> tuple[_Item, ...]:
    if len(values) > count:
        builder.warn(f"element {tag}: {option} takes {count} here, and has {len(values)} values: the rest are ignored")
    return values[:count]
