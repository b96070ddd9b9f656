"""`glob`: the files whose names match patterns, sorted within each folder."""

from __future__ import annotations

import os
import re
import stat
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from dsl.builtins.registry import builtin, choose
from dsl.channels import filenames
from dsl.errors import TclError
from dsl.values import Value, to_list, to_text
from dsl.values.glob_patterns import glob_match

if TYPE_CHECKING:
    from dsl.interp import Interp

_OPTIONS = ("-directory", "-join", "-nocomplain", "-path", "-tails", "-types", "--")
_KINDS = {
    "b": stat.S_ISBLK,
    "c": stat.S_ISCHR,
    "d": stat.S_ISDIR,
    "f": stat.S_ISREG,
    "l": stat.S_ISLNK,
    "p": stat.S_ISFIFO,
    "s": stat.S_ISSOCK,
}
_ACCESSES = {"r": os.R_OK, "w": os.W_OK, "x": os.X_OK}
_SPECIAL = r"[][*?{}\\]"


@builtin("glob", "?switches? name ?name ...?")
def glob(interp: Interp, *words: Value) -> Value:
    options, patterns = _options_and_patterns([to_text(word) for word in words])
    types = _types(options.get("-types", ""))
    if "-join" in options:
        patterns = ["/".join(patterns)]
    folder, prefix = filenames.forward(options.get("-directory", "")), ""
    if "-path" in options:
        folder, slash, prefix = filenames.forward(options["-path"]).rpartition("/")
        folder, prefix = folder + slash, re.sub(_SPECIAL, r"\\\g<0>", prefix)
    found: list[Value] = []
    for pattern in patterns:
        for alternative in _expand_braces(prefix + pattern):
            for name in _matches(interp, folder, alternative, "hidden" in types):
                if _has_types(interp.path(name), types):
                    found.append(name[len(folder) :].lstrip("/") or "." if "-tails" in options else name)
    if not found and "-nocomplain" not in options:
        message = f'no files matched glob pattern{"s" * (len(patterns) != 1)} "{" ".join(patterns)}"'
        raise TclError(message, "With -nocomplain, glob gives an empty list.", code="TCL OPERATION GLOB NOMATCH")
    return found


def _options_and_patterns(words: list[str]) -> tuple[dict[str, str], list[str]]:
    options: dict[str, str] = {}
    while words and words[0].startswith("-") and (option := choose(words.pop(0), _OPTIONS)) != "--":
        takes_value = option in ("-directory", "-path", "-types")
        if takes_value and not words:
            raise TclError(f'missing argument to "{option}"')
        if option in ("-directory", "-path") and (earlier := options.keys() & {"-directory", "-path"}):
            fault = "may only be used once" if option in earlier else f'cannot be used with "{earlier.pop()}"'
            raise TclError(f'"{option}" {fault}')
        options[option] = words.pop(0) if takes_value else ""
    if "-tails" in options and not options.keys() & {"-directory", "-path"}:
        raise TclError('"-tails" must be used with either "-directory" or "-path"')
    return options, words


def _types(text: str) -> list[str]:
    types = [to_text(item) for item in to_list(text)]
    for name in types:
        if name not in (*_KINDS, *_ACCESSES, "readonly", "hidden"):
            raise TclError(f'bad argument to "-types": {name}')
    return types


def _expand_braces(pattern: str) -> list[str]:
    depth, cuts = 0, []
    for mark in re.finditer(r"\\.|[{,}]", pattern):
        depth += mark[0] == "{"
        if depth == 1 and len(mark[0]) == 1:
            cuts.append(mark.start())
        if mark[0] == "}":
            depth -= 1
            if depth < 0:
                raise TclError("unmatched close-brace in file name")
            if depth == 0:
                head, rest = pattern[: cuts[0]], pattern[mark.end() :]
                choices = [pattern[start + 1 : end] for start, end in pairwise(cuts)]
                return [expanded for choice in choices for expanded in _expand_braces(head + choice + rest)]
    if depth:
        raise TclError("unmatched open-brace in file name")
    return [pattern]


def _matches(interp: Interp, folder: str, pattern: str, hidden: bool) -> list[str]:
    if filenames.WINDOWS:
        pattern = re.sub(rf"(\\{_SPECIAL})|\\", lambda match: match[1] or "/", pattern)
    if not folder:
        root = filenames.root_of(pattern)
        folder, pattern = filenames.expand_home(root), pattern[len(root) :]
    names, parts = [folder], [part for part in pattern.split("/") if part]
    for index, part in enumerate(parts, start=1):
        wants_hidden = part.startswith((".", "\\.")) or (hidden and index == len(parts))
        names = [
            filenames.child(name, entry) if name else filenames.protected(entry)
            for name in names
            for entry in _entries(interp.path(name), part, wants_hidden)
        ]
    if pattern.endswith("/"):
        return [filenames.child(name, "") for name in names if os.path.isdir(interp.path(name))]
    return [name or "." for name in names if os.path.lexists(interp.path(name))]


def _entries(folder: Path, pattern: str, hidden: bool) -> Iterator[str]:
    if not re.search(_SPECIAL, pattern):
        if os.path.isdir(folder):
            yield pattern
        return
    try:
        entries = [".", "..", *sorted(os.listdir(folder))]
    except (OSError, ValueError):
        return
    for entry in entries:
        if entry.startswith(".") == hidden and glob_match(pattern, entry, nocase=filenames.WINDOWS):
            yield entry


def _has_types(path: Path, types: list[str]) -> bool:
    """Whether the file is of any kind that is named, and has every property that is."""
    if not types:
        return True
    own_mode = path.lstat().st_mode
    mode = path.stat().st_mode if os.path.exists(path) else own_mode
    kinds = [_KINDS[name](own_mode if name == "l" else mode) for name in types if name in _KINDS]
    allowed = all(os.access(path, _ACCESSES[name]) for name in types if name in _ACCESSES)
    return (any(kinds) or not kinds) and allowed and not ("readonly" in types and mode & 0o222)
