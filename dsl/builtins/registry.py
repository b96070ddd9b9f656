"""How a built-in command is declared: a function of the interpreter and its words, and Tcl's usage line."""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection
from inspect import CO_VARARGS
from typing import TYPE_CHECKING, TypeVar

from dsl.errors import TclError, wrong_arguments
from dsl.evaluation.scopes import TclCommand
from dsl.size_limits import MAX_LONG_COMMANDS, too_deep
from dsl.values import Value, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

Function = TypeVar("Function", bound=Callable[..., Value])

# Filled as the modules are imported, and never changed after: each interpreter copies them.
BUILTINS: dict[str, TclCommand] = {}
USAGES: dict[str, str] = {}
INITIALISERS: list[Callable[[Interp], None]] = []


def with_count_check(function: Callable[..., Value], usage: str) -> TclCommand:
    code = function.__code__
    most = sys.maxsize if code.co_flags & CO_VARARGS else code.co_argcount - 1
    least = code.co_argcount - 1 - len(function.__defaults__ or ())

    def command(interp: Interp, words: list[Value]) -> Value:
        count = len(words)
        if not least <= count <= most:
            raise wrong_arguments(usage)
        # If its arguments are written out, Python makes a call in half the time, and without the machine's stack.
        if count == 1:
            return function(interp, words[0])
        if count == 2:
            return function(interp, words[0], words[1])
        if count == 3:
            return function(interp, words[0], words[1], words[2])
        if count == 4:
            return function(interp, words[0], words[1], words[2], words[3])
        if interp.long_commands >= MAX_LONG_COMMANDS:
            raise too_deep()
        interp.long_commands += 1
        try:
            return function(interp, *words)
        finally:
            interp.long_commands -= 1

    return command


def builtin(name: str, arguments: str = "") -> Callable[[Function], Function]:
    """Declare a command. The function's signature sets how many words it takes."""

    def declare(function: Function) -> Function:
        USAGES[name] = f"{name} {arguments}".strip()
        BUILTINS[name] = with_count_check(function, USAGES[name])
        return function

    return declare


class Ensemble:
    """A command such as `string`, whose first word chooses what it does."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.subcommands: dict[str, TclCommand] = {}
        BUILTINS[name] = self
        USAGES[name] = f"{name} subcommand ?arg ...?"

    def sub(self, name: str, arguments: str = "") -> Callable[[Function], Function]:
        def declare(function: Function) -> Function:
            self.subcommands[name] = with_count_check(function, f"{self.name} {name} {arguments}")
            return function

        return declare

    def __call__(self, interp: Interp, words: list[Value]) -> Value:
        if not words:
            raise wrong_arguments(USAGES[self.name])
        name = to_text(words[0])
        if name not in self.subcommands:
            matches = [known for known in self.subcommands if known.startswith(name)]
            if len(matches) != 1:
                choices = alternatives(sorted(self.subcommands))
                raise TclError(f'unknown or ambiguous subcommand "{name}": must be {choices}', word=1)
            name = matches[0]
        return self.subcommands[name](interp, words[1:])


def choose(word: Value, choices: Collection[str], what: str = "option") -> str:
    """The one of `choices` that a word spells or uniquely begins."""
    text = to_text(word)
    if text in choices:
        return text
    matches = [choice for choice in choices if text and choice.startswith(text)]
    if len(matches) != 1:
        raise TclError(f'{"ambiguous" if matches else "bad"} {what} "{text}": must be {alternatives(choices)}')
    return matches[0]


def alternatives(choices: Collection[str]) -> str:
    *leading, last = choices
    return f"{', '.join(leading)}{',' * (len(leading) > 1)} or {last}" if leading else last
