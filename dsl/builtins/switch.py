"""The `switch` command."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from dsl.builtins.registry import INITIALISERS, USAGES, choose
from dsl.errors import TclError, wrong_arguments
from dsl.source import Source
from dsl.values import Braced, Value, join_continued_lines, to_list, to_text
from dsl.values.characters import lower
from dsl.values.glob_patterns import glob_match
from dsl.values.listtext import list_items

if TYPE_CHECKING:
    from dsl.interp import Interp

_OPTIONS = ("-exact", "-glob", "-indexvar", "-matchvar", "-nocase", "-regexp", "--")
_Arms = list[tuple[str, Value]]


@dataclass(slots=True, eq=False, repr=False)
class _Options:
    mode: str = ""
    nocase: bool = False
    index_variable: str | None = None
    match_variable: str | None = None


class _Switch:
    """Each interpreter has its own, since the bodies that it keeps hold code compiled for that interpreter."""

    def __init__(self) -> None:
        self._arms_at = lru_cache(maxsize=1024)(_arms_at)

    def __call__(self, interp: Interp, words: list[Value]) -> Value:
        options, at = _read_options(words)
        text, first = to_text(words[at]), words[at + 1]
        if len(words) > at + 2:
            arms = _paired(words[at + 1 :], listed=False)
        elif isinstance(first, Braced):
            arms = self._arms_at(first.source, first.start, first.end)
        else:
            arms = _paired(to_list(first), listed=True)
        for number, (pattern, body) in enumerate(arms, 1):
            if number == len(arms) and pattern == "default":
                _report_groups(interp, options, text, [])
            elif not _matches(interp, options, pattern, text):
                continue
            return interp.script(body)()
        return ""


def _read_options(words: list[Value]) -> tuple[_Options, int]:
    """The options, and the index of the first word after them."""
    options, at = _Options(), 0
    while at < len(words) - 2 and to_text(words[at]).startswith("-"):
        word, option = to_text(words[at]), choose(words[at], _OPTIONS)
        at += 1
        if option == "--":
            break
        if option == "-nocase":
            options.nocase = True
        elif option.endswith("var"):
            if at >= len(words) - 2:
                raise TclError(f"missing variable name argument to {option} option")
            if option == "-indexvar":
                options.index_variable = to_text(words[at])
            else:
                options.match_variable = to_text(words[at])
            at += 1
        elif options.mode:
            raise TclError(f'bad option "{word}": {options.mode} option already found')
        else:
            options.mode = option
    if len(words) - at < 2:
        raise wrong_arguments(USAGES["switch"])
    if options.mode != "-regexp" and (options.index_variable, options.match_variable) != (None, None):
        option = "-matchvar" if options.index_variable is None else "-indexvar"
        raise TclError(f"{option} option requires -regexp option")
    return options, at


def _arms_at(source: Source, start: int, end: int) -> _Arms:
    """The arms of a braced list, whose braced items keep their places in the source."""
    written = source.text[start:end]
    items: list[Value] = list(to_list(join_continued_lines(written)))
    # Blanking the line continuations, where joining would shorten them, leaves every offset as it is.
    blanked = re.sub(r"\\(?:(\n)|.)", lambda match: "  " if match[1] else match[0], written)
    for index, (offset, item) in enumerate(list_items(blanked)):
        if written[offset] == "{":
            items[index] = Braced.at(source, start + offset + 1, start + offset + 1 + len(item))
    return _paired(items, listed=True)


def _paired(items: Sequence[Value], listed: bool) -> _Arms:
    """Each pattern with its body, or with the next one where it has a dash."""
    if not items:
        raise wrong_arguments("switch ?-option ...? string {?pattern body ...? ?default body?}")
    patterns, bodies = [to_text(item) for item in items[::2]], list(items[1::2])
    if len(items) % 2:
        message = "extra switch pattern with no body"
        if listed and any(pattern.startswith("#") for pattern in patterns):
            message += ", this may be due to a comment incorrectly placed outside of a switch body"
            message += ' - see the "switch" documentation'
        raise TclError(message, code="TCL OPERATION SWITCH BADARM")
    if bodies[-1] == "-":
        raise TclError(f'no body specified for pattern "{patterns[-1]}"', code="TCL OPERATION SWITCH BADARM")
    for index in reversed(range(len(bodies) - 1)):
        if bodies[index] == "-":
            bodies[index] = bodies[index + 1]
    return list(zip(patterns, bodies, strict=True))


def _matches(interp: Interp, options: _Options, pattern: str, text: str) -> bool:
    if options.mode == "-glob":
        return glob_match(pattern, text, options.nocase)
    if options.mode != "-regexp":
        return lower(pattern) == lower(text) if options.nocase else pattern == text
    from dsl.regex import compile_regex

    spans = compile_regex(pattern, "i" * options.nocase).search(text)
    if spans:
        _report_groups(interp, options, text, spans)
    return spans is not None


def _report_groups(interp: Interp, options: _Options, text: str, spans: Sequence[tuple[int, int]]) -> None:
    if options.index_variable is not None:
        interp.set(options.index_variable, [[start, end - 1] if end > 0 else [-1, -1] for start, end in spans])
    if options.match_variable is not None:
        interp.set(options.match_variable, [text[start:end] for start, end in spans])


USAGES["switch"] = "switch ?-option ...? string ?pattern body ...? ?default body?"
INITIALISERS.append(lambda interp: interp.define("switch", _Switch().__call__))
