"""The `string` command."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from dsl.builtins.registry import Ensemble, choose
from dsl.errors import TclError, wrong_arguments
from dsl.size_limits import check_length
from dsl.values import Value, to_index, to_int, to_list, to_text
from dsl.values.characters import CLASSES, SPACES, lower, title, upper
from dsl.values.glob_patterns import glob_match
from dsl.values.stringclasses import CLASS_NAMES, first_misfit

if TYPE_CHECKING:
    from dsl.interp import Interp

string = Ensemble("string")
_COMPARISON = "?-nocase? ?-length int? string1 string2"
_CLASS_TEST = "?-strict? ?-failindex var? str"
_TRIMMED = SPACES + "\0"


@string.sub("length", "string")
def length(interp: Interp, value: Value) -> Value:
    return len(to_text(value))


@string.sub("bytelength", "string")
def bytelength(interp: Interp, value: Value) -> Value:
    text = to_text(value)
    # Tcl stores a null in two bytes.
    return len(text.encode(errors="surrogatepass")) + text.count("\0")


@string.sub("cat", "?string ...?")
def cat(interp: Interp, *values: Value) -> Value:
    texts = [to_text(value) for value in values]
    check_length(sum(map(len, texts)))
    return "".join(texts)


@string.sub("index", "string charIndex")
def index(interp: Interp, value: Value, position: Value) -> Value:
    text = to_text(value)
    at = to_index(position, len(text) - 1)
    return text[at] if 0 <= at < len(text) else ""


def _span(text: str, first: Value, last: Value) -> tuple[int, int]:
    """The bounds of a slice, from the indices of its first and last characters."""
    return max(to_index(first, len(text) - 1), 0), max(to_index(last, len(text) - 1) + 1, 0)


@string.sub("range", "string first last")
def range_(interp: Interp, value: Value, first: Value, last: Value) -> Value:
    text = to_text(value)
    start, end = _span(text, first, last)
    return text[start:end]


@string.sub("replace", "string first last ?string?")
def replace(interp: Interp, value: Value, first: Value, last: Value, new: Value = "") -> Value:
    text = to_text(value)
    start, end = to_index(first, len(text) - 1), to_index(last, len(text) - 1)
    if end < max(start, 0) or start >= len(text):
        return text
    return cat(interp, text[: max(start, 0)], new, text[end + 1 :])


@string.sub("repeat", "string count")
def repeat(interp: Interp, value: Value, count: Value) -> Value:
    text, times = to_text(value), max(to_int(count), 0)
    check_length(len(text) * times)
    return text * times if text else ""


@string.sub("reverse", "string")
def reverse(interp: Interp, value: Value) -> Value:
    return to_text(value)[::-1]


@string.sub("first", "needleString haystackString ?startIndex?")
def first_(interp: Interp, needle: Value, haystack: Value, start: Value = 0) -> Value:
    sought, text = to_text(needle), to_text(haystack)
    at = max(to_index(start, len(text) - 1), 0)
    return text.find(sought, at) if sought else -1


@string.sub("last", "needleString haystackString ?startIndex?")
def last_(interp: Interp, needle: Value, haystack: Value, last: Value = "end") -> Value:
    sought, text = to_text(needle), to_text(haystack)
    _, end = _span(text, 0, last)
    return text.rfind(sought, 0, end) if sought else -1


def _option(word: Value, *options: str) -> str:
    text = to_text(word)
    for option in options:
        if len(text) > 1 and option.startswith(text):
            return option
    raise TclError(f'bad option "{text}": must be {" or ".join(options)}')


def _compared(name: str, words: tuple[Value, ...]) -> tuple[str, str]:
    """The two texts of `compare` or `equal`, cut and folded as the options say."""
    if not 2 <= len(words) <= 5:
        raise wrong_arguments(f"string {name} {_COMPARISON}")
    left, right = to_text(words[-2]), to_text(words[-1])
    options, count = iter(words[:-2]), -1
    for word in options:
        if _option(word, "-nocase", "-length") == "-nocase":
            left, right = lower(left), lower(right)
        elif (given := next(options, None)) is not None:
            count = to_int(given)
        else:
            raise wrong_arguments(f"string {name} {_COMPARISON}")
    return (left, right) if count < 0 else (left[:count], right[:count])


@string.sub("compare", _COMPARISON)
def compare(interp: Interp, *words: Value) -> Value:
    left, right = _compared("compare", words)
    return (left > right) - (left < right)


@string.sub("equal", _COMPARISON)
def equal(interp: Interp, *words: Value) -> Value:
    left, right = _compared("equal", words)
    return int(left == right)


def _after_nocase(first: Value, second: Value, third: Value | None) -> tuple[bool, Value, str]:
    if third is None:
        return False, first, to_text(second)
    _option(first, "-nocase")
    return True, second, to_text(third)


@string.sub("match", "?-nocase? pattern string")
def match(interp: Interp, first: Value, second: Value, third: Value | None = None) -> Value:
    nocase, pattern, text = _after_nocase(first, second, third)
    return int(glob_match(to_text(pattern), text, nocase))


@string.sub("map", "?-nocase? charMap string")
def map_(interp: Interp, first: Value, second: Value, third: Value | None = None) -> Value:
    nocase, mapping, text = _after_nocase(first, second, third)
    items = [to_text(item) for item in to_list(mapping)]
    if len(items) % 2:
        raise TclError("char map list unbalanced", code="TCL OPERATION MAP UNBALANCED")
    replacements: dict[str, str] = {}
    for old, new in zip(items[::2], items[1::2], strict=True):
        if old:
            replacements.setdefault(lower(old) if nocase else old, new)
    if not replacements:
        return text
    pieces, done = [], 0
    for found in re.finditer("|".join(map(re.escape, replacements)), lower(text) if nocase else text):
        pieces += [text[done : found.start()], replacements[found[0]]]
        done = found.end()
    return cat(interp, *pieces, text[done:])


def _declare_case_change(name: str, change: Callable[[str], str]) -> None:
    @string.sub(name, "string ?first? ?last?")
    def change_case(interp: Interp, value: Value, first: Value | None = None, last: Value | None = None) -> Value:
        text = to_text(value)
        if first is None:
            return change(text)
        start, end = _span(text, first, first if last is None else last)
        end = start + 1 if last is None else max(start, end)
        return text[:start] + change(text[start:end]) + text[end:]


_declare_case_change("tolower", lower)
_declare_case_change("toupper", upper)
_declare_case_change("totitle", title)


@string.sub("trim", "string ?chars?")
def trim(interp: Interp, value: Value, characters: Value = _TRIMMED) -> Value:
    return to_text(value).strip(to_text(characters))


@string.sub("trimleft", "string ?chars?")
def trimleft(interp: Interp, value: Value, characters: Value = _TRIMMED) -> Value:
    return to_text(value).lstrip(to_text(characters))


@string.sub("trimright", "string ?chars?")
def trimright(interp: Interp, value: Value, characters: Value = _TRIMMED) -> Value:
    return to_text(value).rstrip(to_text(characters))


@string.sub("wordstart", "string index")
def wordstart(interp: Interp, value: Value, position: Value) -> Value:
    text = to_text(value)
    at = start = max(min(to_index(position, len(text) - 1), len(text) - 1), 0)
    while 0 <= at < len(text) and CLASSES["wordchar"](text[at]):
        at -= 1
    return min(at + 1, start)


@string.sub("wordend", "string index")
def wordend(interp: Interp, value: Value, position: Value) -> Value:
    text = to_text(value)
    at = start = max(to_index(position, len(text) - 1), 0)
    while at < len(text) and CLASSES["wordchar"](text[at]):
        at += 1
    return min(max(at, start + 1), len(text))


@string.sub("is", f"class {_CLASS_TEST}")
def is_(interp: Interp, *words: Value) -> Value:
    if not 2 <= len(words) <= 5:
        raise wrong_arguments(f"string is class {_CLASS_TEST}")
    name, text = choose(words[0], CLASS_NAMES, "class"), to_text(words[-1])
    options, strict, variable = iter(words[1:-1]), False, None
    for word in options:
        if choose(word, ("-strict", "-failindex")) == "-strict":
            strict = True
        elif (variable := next(options, None)) is None:
            raise wrong_arguments(f"string is {name} {_CLASS_TEST}")
    misfit = first_misfit(name, text) if text else 0 if strict and name != "list" else None
    if misfit is not None and variable is not None:
        interp.set(to_text(variable), misfit)
    return int(misfit is None)
