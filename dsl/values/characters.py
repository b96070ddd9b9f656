"""Tcl's classes of characters, and its changes of case."""

from collections.abc import Callable
from unicodedata import category

SPACES = (
    " \t\n\v\f\r\x85\xa0\u1680\u180e\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u200b"
    "\u2028\u2029\u202f\u205f\u2060\u3000\ufeff"
)

CLASSES: dict[str, Callable[[str], bool]] = {
    "alnum": lambda c: c.isalpha() or c.isdecimal(),
    "alpha": str.isalpha,
    "ascii": str.isascii,
    "control": lambda c: category(c) in ("Cc", "Cf"),
    "digit": str.isdecimal,
    "graph": lambda c: category(c)[0] in "LMNPS",
    "lower": lambda c: category(c) == "Ll",
    "print": lambda c: category(c)[0] != "C",
    "punct": lambda c: category(c)[0] == "P",
    "space": lambda c: c in SPACES,
    "upper": lambda c: category(c) == "Lu",
    "wordchar": lambda c: c.isalpha() or c.isdecimal() or category(c) == "Pc",
    "xdigit": lambda c: c in "0123456789abcdefABCDEF",
}


def lower(text: str) -> str:
    return text.lower() if text.isascii() else "".join([c.lower()[0] for c in text])


def upper(text: str) -> str:
    return text.upper() if text.isascii() else _one_for_one(str.upper, text)


def title(text: str) -> str:
    return _one_for_one(str.title, text[:1]) + lower(text[1:])


def _one_for_one(change: Callable[[str], str], text: str) -> str:
    """Tcl never changes a length with a case: ß does not become SS."""
    return "".join([changed if len(changed := change(c)) == 1 else c for c in text])
