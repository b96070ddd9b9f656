"""Faster closures for `set`, `incr` and `expr`, which make up most of any loop.

Each checks that its name still means the built-in command, and otherwise runs as any other command does.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

from dsl.builtins.registry import BUILTINS
from dsl.errors import TclError
from dsl.evaluation.unbraced import Unbraced
from dsl.parsing import syntax
from dsl.source import Site
from dsl.values import Code, Value

if TYPE_CHECKING:
    from dsl.evaluation.closures import Compiler


def shortcut(compiler: Compiler, name: str, arguments: list[syntax.Word], site: Site) -> Code | None:
    build = _SHORTCUTS.get(name)
    if build is None or not arguments:
        return None
    # Compiled only if needed: compiling every word twice would double the work at each level of brackets.
    general = cache(lambda: compiler.named_command(name, arguments, site))
    return build(compiler, arguments, site, lambda: general()())


def _set(compiler: Compiler, arguments: list[syntax.Word], site: Site, general: Code) -> Code | None:
    name = arguments[0]
    if len(arguments) != 2 or not isinstance(name, str):
        return None
    interp, builtin, code = compiler.interp, BUILTINS["set"], compiler.word(arguments[1])

    def run() -> Value:
        if (interp.resolved.get("set") or interp.find_command("set")) is not builtin:
            return general()
        try:
            value = code()
            variable = interp.variables.get(name)
            if variable is None or variable.elements is not None:
                return interp.set(name, value)
        except TclError as error:
            error.locate(site)
            raise
        variable.value = value
        return value

    return run


def _incr(compiler: Compiler, arguments: list[syntax.Word], site: Site, general: Code) -> Code | None:
    name = arguments[0]
    step = compiler.constant(arguments[1]) if len(arguments) == 2 else 1
    if len(arguments) > 2 or not isinstance(name, str) or not isinstance(step, int):
        return None
    interp, builtin = compiler.interp, BUILTINS["incr"]

    def run() -> Value:
        variable = interp.variables.get(name)
        if variable is None or type(value := variable.value) is not int or interp.resolved.get("incr") is not builtin:
            return general()
        variable.value = value = value + step
        return value

    return run


def _expr(compiler: Compiler, arguments: list[syntax.Word], site: Site, general: Code) -> Code | None:
    interp, builtin = compiler.interp, BUILTINS["expr"]
    code: Code | None = None

    def run() -> Value:
        nonlocal code
        if (interp.resolved.get("expr") or interp.find_command("expr")) is not builtin:
            return general()
        try:
            interp.site = site
            if code is None:
                whole = compiler.constant(arguments[0]) if len(arguments) == 1 else None
                code = Unbraced(compiler, arguments, site).code() if whole is None else interp.expression(whole)
            return code()
        except TclError as error:
            error.locate(site)
            raise

    return run


_SHORTCUTS: dict[str, Callable[[Compiler, list[syntax.Word], Site, Code], Code | None]] = {
    "set": _set,
    "incr": _incr,
    "expr": _expr,
}
