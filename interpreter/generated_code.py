"""Keeping between runs the code that Python generates at each start: about a seventh of a small model's time.

Python caches a module's bytecode, but not that of dataclasses, named tuples, annotations and regular expressions.
Each module that makes those gets a caching function under the name that it calls. If a later Python calls another,
nothing is cached and nothing breaks. Only the `kingpost` command does this, and only for Tcl.
"""

from __future__ import annotations

import collections
import dataclasses
import marshal
import re
import sys
import typing
from collections.abc import Callable
from types import FrameType, SimpleNamespace
from typing import Any

from dsl.cache import checksum, read_cached, write_cached

_NAME = f"generated_{checksum(sys.version.encode())}.code"
# What old releases of Kingpost have left is dropped by starting again.
_MOST_ENTRIES = 5000


def keep_generated_code() -> Callable[[], None]:
    """It returns the function that saves what is new."""
    kept: dict[Any, bytes] = marshal.loads(read_cached(_NAME) or marshal.dumps({}))
    count = len(kept)

    def compiled(text: Any, name: str, mode: str, *more: Any, **options: Any) -> Any:
        if not isinstance(text, str) or more or options:
            return compile(text, name, mode, *more, **options)
        if (text, mode) not in kept:
            kept[text, mode] = marshal.dumps(compile(text, name, mode, dont_inherit=True))
        return marshal.loads(kept[text, mode])

    def running(mode: str) -> Callable[..., Any]:
        return lambda text, *names: eval(compiled(text, "<string>", mode) if isinstance(text, str) else text, *names)

    def save() -> None:
        if len(kept) > count:
            write_cached(_NAME, marshal.dumps(kept if len(kept) <= _MOST_ENTRIES else {}))

    vars(dataclasses)["exec"], vars(collections)["eval"] = running("exec"), running("eval")
    vars(typing)["compile"] = compiled
    _keep_patterns(kept)
    return save


def _keep_patterns(kept: dict[Any, bytes]) -> None:
    """What is kept is the arguments with which `re` makes a pattern, once it has parsed and compiled the text."""
    compiler = getattr(re, "_compiler", None)
    if compiler is None or not hasattr(compiler, "_sre"):
        return
    engine, from_text = compiler._sre, compiler.compile

    def pattern_of(text: Any, flags: int = 0) -> Any:
        arguments = kept.get((text, int(flags))) if type(text) is str else None
        return engine.compile(*marshal.loads(arguments)) if arguments else noted(text, flags)

    def noted(text: Any, flags: int) -> Any:
        made.clear()
        pattern = from_text(text, flags)
        if type(text) is str and made[:1] == [text] and _is_starting(sys._getframe()):
            _, all_flags, code, *groups = made
            kept[text, int(flags)] = marshal.dumps((text, int(all_flags), [*map(int, code)], *groups))
        return pattern

    def noting(*arguments: Any) -> Any:
        made[:] = arguments
        return engine.compile(*arguments)

    made: list[Any] = []
    compiler._sre, compiler.compile = SimpleNamespace(**vars(engine) | {"compile": noting}), pattern_of


def _is_starting(frame: FrameType | None) -> bool:
    """The pattern is a module's or the grammar's, and so holds nothing of a user's script."""
    while frame and not frame.f_globals.get("__name__", "").startswith(("importlib", "lark")):
        frame = frame.f_back
    return frame is not None
