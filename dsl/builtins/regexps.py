"""The `regexp` and `regsub` commands."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from dsl.builtins.registry import USAGES, builtin, choose
from dsl.errors import TclError, wrong_arguments
from dsl.size_limits import check_length
from dsl.values import Value, to_index, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp
    from dsl.regex import Regex

_LINE_OPTIONS = ("-expanded", "-line", "-linestop", "-lineanchor")
_REGEXP_OPTIONS = ("-all", "-about", "-indices", "-inline", *_LINE_OPTIONS, "-nocase", "-start", "--")
_REGSUB_OPTIONS = ("-all", "-nocase", *_LINE_OPTIONS, "-start", "--")
_FLAGS = {"-nocase": "i", "-expanded": "x", "-line": "sa", "-linestop": "s", "-lineanchor": "a"}
_UNMATCHED = (-1, -1)


def _read_options(words: tuple[Value, ...], known: tuple[str, ...]) -> tuple[set[str], Value, tuple[Value, ...]]:
    """The options given, the index to start from, and the words that follow."""
    given, at = set(), 0
    start: Value = 0
    while at < len(words) and "--" not in given and to_text(words[at]).startswith("-"):
        given.add(option := choose(words[at], known))
        at += 1
        if option == "-start" and at < len(words):
            to_index(start := words[at], 0)
            at += 1
    return given, start, words[at:]


def _compiled(pattern: Value, options: set[str]) -> Regex:
    from dsl.regex import compile_regex

    return compile_regex(to_text(pattern), "".join([flag for name, flag in _FLAGS.items() if name in options]))


@builtin("regexp", "?-option ...? exp string ?matchVar? ?subMatchVar ...?")
def regexp(interp: Interp, *words: Value) -> Value:
    options, start, words = _read_options(words, _REGEXP_OPTIONS)
    if len(words) < (1 if "-about" in options else 2):
        raise wrong_arguments(USAGES["regexp"])
    if "-inline" in options and len(words) > 2:
        raise TclError("regexp match variables not allowed when using -inline")
    regex = _compiled(words[0], options)
    if "-about" in options:
        return [regex.groups, [*regex.properties()]]
    text, names = to_text(words[1]), words[2:]
    at, count = max(to_index(start, len(text)), 0), 0
    wanted = regex.groups + 1 if "-inline" in options else len(names)
    found: list[tuple[int, int]] = []
    # A start past the end searches an empty text there, and its indices still count from that start.
    beyond, at = max(at - len(text), 0), min(at, len(text))
    while spans := regex.search(text, at, with_groups=wanted > 1):
        count += 1
        if "-inline" in options:
            found += spans
        else:
            found = (spans + [_UNMATCHED] * wanted)[:wanted]
        at = max(spans[0][1], spans[0][0] + 1)
        if "-all" not in options or at >= len(text):
            break
    values: list[Value]
    if "-indices" in options:
        values = [[first + beyond, end + beyond - 1] if first >= 0 else [-1, -1] for first, end in found]
    else:
        values = [text[first:end] for first, end in found]
    if "-inline" in options:
        return values
    interp.set_all([*zip(map(to_text, names), values, strict=False)])
    return count


@builtin("regsub", "?-option ...? exp string subSpec ?varName?")
def regsub(interp: Interp, *words: Value) -> Value:
    options, start, words = _read_options(words, _REGSUB_OPTIONS)
    if not 3 <= len(words) <= 4:
        raise wrong_arguments(USAGES["regsub"])
    regex, text, replacement = _compiled(words[0], options), to_text(words[1]), to_text(words[2])
    parts = _replacement_parts(replacement, regex.groups)
    with_groups = any(isinstance(part, int) and part > 0 for part in parts)
    at = max(to_index(start, len(text)), 0)
    # With -all and plain text, an empty pattern matches before each character, but not at the end.
    plain = "-all" in options and words[0] == "" and at == 0 and not re.search(r"[&\\]", replacement)
    pieces, done, length = [], 0, len(text)
    while at <= len(text) - plain and (spans := regex.search(text, at, with_groups)):
        first, end = spans[0]
        new = "".join([part if isinstance(part, str) else text[slice(*spans[part])] for part in parts])
        check_length(length := length + len(new) - (end - first))
        pieces.append(text[done:first] + new)
        done, at = end, max(end, first + 1)
        if "-all" not in options:
            break
    result = "".join(pieces) + text[done:]
    if len(words) == 3:
        return result
    interp.set(to_text(words[3]), result)
    return len(pieces)


def _replacement_parts(replacement: str, groups: int) -> list[str | int]:
    """Literal texts, and the numbers of the groups to put between them."""
    parts: list[str | int] = []
    for index, piece in enumerate(re.split(r"(&|\\[0-9&\\])", replacement)):
        if index % 2 == 0:
            parts.append(piece)
        elif piece == "&":
            parts.append(0)
        elif not piece[1].isdigit():
            parts.append(piece[1])
        elif int(piece[1]) <= groups:
            parts.append(int(piece[1]))
    return parts
