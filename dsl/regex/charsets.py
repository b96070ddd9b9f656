"""Named characters and classes of characters in a bracket expression."""

import re
from collections.abc import Callable
from functools import cache

from dsl.values.characters import CLASSES

POSIX_CLASSES: dict[str, Callable[[str], bool]] = {
    **{name: test for name, test in CLASSES.items() if name not in ("control", "wordchar")},
    "blank": lambda c: c in " \t",
    "cntrl": CLASSES["control"],
}

_NAMES_FROM = {
    "\0": "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC "
    "FS GS RS US space exclamation-mark quotation-mark number-sign dollar-sign percent-sign ampersand apostrophe "
    "left-parenthesis right-parenthesis asterisk plus-sign comma hyphen period slash zero one two three four five six "
    "seven eight nine colon semicolon less-than-sign equals-sign greater-than-sign question-mark commercial-at",
    "\a": "alert backspace tab newline vertical-tab form-feed carriage-return",
    "\x1c": "IS4 IS3 IS2 IS1",
    "-": "hyphen-minus full-stop solidus",
    "[": "left-square-bracket backslash right-square-bracket circumflex underscore grave-accent",
    "\\": "reverse-solidus",
    "^": "circumflex-accent low-line",
    "{": "left-brace vertical-line right-brace tilde DEL",
    "z": "z left-curly-bracket | right-curly-bracket",
}
CHARACTER_NAMES = {
    name: chr(point) for first, names in _NAMES_FROM.items() for point, name in enumerate(names.split(), ord(first))
}


@cache
def class_members(name: str, ascii_only: bool) -> str:
    """What stands for a class between Python's brackets. All of Unicode is slow to list, and seldom needed."""
    test = POSIX_CLASSES.get(name) or CLASSES[name]
    marks = bytes(map(test, map(chr, range(0x80 if ascii_only else 0x10000))))
    runs = (run.span() for run in re.finditer(b"\1+", marks))
    return "".join(f"{re.escape(chr(start))}-{re.escape(chr(end - 1))}" for start, end in runs)
