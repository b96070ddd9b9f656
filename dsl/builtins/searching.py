"""`lsearch`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from dsl.builtins.registry import builtin, choose
from dsl.builtins.sorting import index_path, option_value, select, sort_key
from dsl.errors import TclError
from dsl.values import Value, to_index, to_list, to_text
from dsl.values.glob_patterns import glob_match

if TYPE_CHECKING:
    from dsl.interp import Interp

_OPTIONS = (
    *("-all", "-ascii", "-bisect", "-decreasing", "-dictionary", "-exact", "-glob", "-increasing", "-index"),
    *("-inline", "-integer", "-nocase", "-not", "-real", "-regexp", "-sorted", "-start", "-subindices"),
)


@dataclass(slots=True, eq=False, repr=False)
class Search:
    mode: str = "-glob"
    kind: str = "-ascii"
    descending: bool = False
    start: Value | None = None
    path: list[Value] = field(default_factory=list)
    flags: set[str] = field(default_factory=set)


def _read_options(options: list[Value]) -> Search:
    search = Search()
    words = iter(options)
    for word in words:
        match option := choose(word, _OPTIONS):
            case "-exact" | "-glob" | "-regexp" | "-sorted":
                search.mode = option
            case "-bisect":
                search.mode = "-sorted"
                search.flags.add(option)
            case "-ascii" | "-dictionary" | "-integer" | "-real":
                search.kind = option
            case "-increasing" | "-decreasing":
                search.descending = option == "-decreasing"
            case "-index":
                search.path = index_path(option_value(words, option))
            case "-start":
                if (start := next(words, None)) is None:
                    raise TclError("missing starting index")
                search.start = start
            case _:
                search.flags.add(option)
    if "-subindices" in search.flags and not search.path:
        raise TclError("-subindices cannot be used without -index option")
    if "-bisect" in search.flags and search.flags & {"-all", "-not"}:
        raise TclError("-bisect is not compatible with -all or -not")
    return search


def matcher(mode: str, pattern: Value, nocase: bool = False, kind: str = "-ascii") -> Callable[[Value], bool]:
    """A test of values against a pattern, for a mode such as -glob."""
    text = to_text(pattern)
    if mode == "-regexp":
        from dsl.regex import compile_regex

        expression = compile_regex(text, "i" * nocase)
        return lambda value: expression.search(to_text(value), with_groups=False) is not None
    if mode == "-glob":
        if nocase or any(special in text for special in "*?[\\"):
            return lambda value: glob_match(text, to_text(value), nocase)
        kind = "-ascii"
    key = sort_key(kind, nocase)
    wanted = key(pattern)
    return lambda value: key(value) == wanted


def _scan(search: Search, items: list[Value], start: int, pattern: Value) -> list[int]:
    matches = matcher(search.mode, pattern, "-nocase" in search.flags, search.kind)
    path, negated, every = search.path, "-not" in search.flags, "-all" in search.flags
    found = []
    for at in range(start, len(items)):
        if matches(select(items[at], path) if path else items[at]) != negated:
            found.append(at)
            if not every:
                break
    return found


def _bisect(search: Search, items: list[Value], start: int, pattern: Value) -> list[int]:
    """The first item that equals the pattern or, with -bisect, the last that does not come after it."""
    key, nearest = sort_key(search.kind, "-nocase" in search.flags), "-bisect" in search.flags
    wanted = key(pattern)
    found: list[int] = []
    before, after = start - 1, len(items)
    while after - before > 1:
        middle = (before + after) // 2
        item = key(select(items[middle], search.path))
        if item == wanted:
            found = [middle]
        if nearest if item == wanted else (item < wanted) != search.descending:
            before = middle
        else:
            after = middle
    return found or ([before] if nearest and before >= 0 else [])


def _full_path(items: list[Value], at: int, path: list[Value]) -> list[Value]:
    positions: list[Value] = [at]
    for index in path:
        items = to_list(items[at]) if 0 <= at < len(items) else []
        positions.append(at := to_index(index, len(items) - 1))
    return positions


@builtin("lsearch", "?-option value ...? list pattern")
def lsearch(interp: Interp, first: Value, second: Value, *rest: Value) -> Value:
    *options, value, pattern = first, second, *rest
    search = _read_options(options)
    flags, items = search.flags, to_list(value)
    if search.mode == "-regexp":
        matcher(search.mode, pattern)  # a faulty pattern is an error even with nothing to search
    start = 0 if search.start is None else max(to_index(search.start, len(items) - 1), 0)
    if start >= len(items) and search.start is not None:
        return "" if flags & {"-all", "-inline"} else -1
    is_sorted = search.mode == "-sorted" and not flags & {"-all", "-not"}
    found = (_bisect if is_sorted else _scan)(search, items, start, pattern)
    if "-inline" in flags:
        path = search.path if flags >= {"-subindices", "-all"} else []
        results = [select(items[at], path) for at in found]
        return results if "-all" in flags else results[0] if results else ""
    if "-all" not in flags:
        found = found or [-1]
    results = [_full_path(items, at, search.path) if "-subindices" in flags else at for at in found]
    return results if "-all" in flags else results[0]
