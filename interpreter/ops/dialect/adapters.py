"""An adapter stands between a function of `ops` and its command."""

from collections.abc import Callable
from typing import Any, TypeAlias

from dsl.values import Value, to_text
from interpreter.commands.framework.context import Context

Run: TypeAlias = Callable[[list[Value]], Any]
# It takes the command as Tcl has it. Its docstring, if it has one, is added to the command's help.
Adapter: TypeAlias = Callable[[Context, Run, list[Value]], Any]
DIALECT: dict[str, Adapter] = {}


def adapts(*names: str) -> Callable[[Adapter], Adapter]:
    def register(adapter: Adapter) -> Adapter:
        DIALECT.update(dict.fromkeys(names, adapter))
        return adapter

    return register


def ignore(context: Context, words: list[Value], remedy: str) -> None:
    context.warn(f'"{to_text(words)[:60]}" is ignored, as in OpenSeesPy. {remedy}', topic=remedy)
