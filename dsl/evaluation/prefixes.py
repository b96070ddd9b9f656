"""`tcl::prefix`, with which libraries let their options be shortened."""

from __future__ import annotations

from os.path import commonprefix
from typing import TYPE_CHECKING

from dsl.builtins.registry import alternatives, choose
from dsl.errors import TclError, wrong_arguments
from dsl.values import Value, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp


def prefix(interp: Interp, action: Value, *words: Value) -> Value:
    action = choose(action, ("all", "longest", "match"), "subcommand")
    if len(words) < 2 or (len(words) > 2 and action != "match"):
        raise wrong_arguments(f"tcl::prefix {action} {'?options? ' * (action == 'match')}table string")
    table, start = [*map(to_text, to_list(words[-2]))], to_text(words[-1])
    if action == "match":
        return _match(interp, table, start, words[:-2])
    matches = [entry for entry in table if entry.startswith(start)]
    return [*matches] if action == "all" else commonprefix(matches)  # noqa: RUF071 (they are no paths)


def _match(interp: Interp, table: list[str], start: str, words: tuple[Value, ...]) -> Value:
    options: dict[str, Value] = {}
    remaining = iter(words)
    for word in remaining:
        option = choose(word, ("-error", "-exact", "-message"))
        if (value := "" if option == "-exact" else next(remaining, None)) is None:
            raise TclError(f"missing value for {option}")
        options[option] = value
    what = to_text(options.get("-message", "option"))
    if start in table:
        return start
    if not table:
        message = f'bad {what} "{start}": no valid options'
    elif "-exact" in options:
        message = f'bad {what} "{start}": must be {alternatives(table)}'
    else:
        try:
            return choose(start, table, what)
        except TclError as error:
            message = error.message
    if "-error" not in options:
        raise TclError(message)
    how = to_list(options["-error"])
    return interp.call(["::return", "-code", "error", *how, message]) if how else ""
