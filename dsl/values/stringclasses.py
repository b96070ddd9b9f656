"""The classes of `string is`, and where a text stops belonging to one."""

import re

from dsl.errors import TclError
from dsl.values import as_boolean, parse_number
from dsl.values.characters import CLASSES
from dsl.values.listtext import WHITESPACE, list_items

# In the order of Tcl's message.
CLASS_NAMES = (
    *("alnum", "alpha", "ascii", "control", "boolean", "digit", "double", "entier", "false", "graph", "integer"),
    *("list", "lower", "print", "punct", "space", "true", "upper", "wideinteger", "wordchar", "xdigit"),
)
_TRUTHS = {"boolean": (True, False), "true": (True,), "false": (False,)}
_BITS = {"integer": 32, "wideinteger": 64}
_INTEGER = r"0x[0-9a-f]+|0b[01]+|0o[0-7]+|0[0-7]*|[0-9]+"
_REAL = r"(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|[0-9]+e[+-]?[0-9]+|inf(?:inity)?|nan"


def first_misfit(name: str, text: str) -> int | None:
    """The index at which a text leaves a class, -1 for an integer that is too large, or None if it all fits."""
    if name in CLASSES:
        fits = CLASSES[name]
        return next((at for at, character in enumerate(text) if not fits(character)), None)
    if name in _TRUTHS:
        spelt = text in ("0", "1") or parse_number(text) is None
        return None if spelt and as_boolean(text) in _TRUTHS[name] else 0
    return _list_misfit(text) if name == "list" else _number_misfit(name, text)


def _number_misfit(name: str, text: str) -> int | None:
    number = parse_number(text)
    if isinstance(number, int):
        return -1 if name in _BITS and number.bit_length() > _BITS[name] else None
    if number is not None and name == "double":
        return None
    forms = f"{_REAL}|{_INTEGER}" if name == "double" else _INTEGER
    leading = re.match(rf"\s*[+-]?(?:{forms})\s*", text, re.I | re.A)
    return leading.end() if leading else 0


def _list_misfit(text: str) -> int | None:
    last_good = None
    try:
        for start, _ in list_items(text):
            last_good = start
    except TclError:
        end = 0 if last_good is None else _item_end(text, last_good)
        return len(text) - len(text[end:].lstrip(WHITESPACE))
    return None


def _item_end(text: str, start: int) -> int:
    if text[start] == "{":
        return start + len(next(list_items(text[start:]))[1]) + 2
    item = re.compile(r'"(?>[^"\\]|\\.)*+"|(?>[^\s\\]|\\\n[ \t]*|\\.)*+', re.S | re.A).match(text, start)
    assert item
    return item.end()
