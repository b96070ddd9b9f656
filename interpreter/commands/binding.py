"""A declared command as a command of Tcl."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import repeat
from operator import call

from dsl import Interp
from dsl.scopes import Command as TclCommand
from dsl.values import Value
from interpreter.commands.context import Context
from interpreter.commands.declarations import Command, Quick
from interpreter.commands.kinds import BadWord, NoSuchTag
from interpreter.commands.tag_lines import name_the_line
from interpreter.errors import TagError, not_finite

_MOST_ROUTES = 200


def bound(context: Context, find: Callable[[str], Command]) -> TclCommand:
    """`find` gives the command, loaded far enough for the type that it is asked for."""
    # By the type, the number of words and the model's dimensions: the command, and how to call it without options.
    routes: dict[tuple[Value, int, int], tuple[Command, Quick | None]] = {}
    contexts, has_types = repeat(context), True

    def find_route(kind: str, count: int) -> tuple[Command, Quick | None]:
        nonlocal has_types
        command, ndm = find(kind), context.domain.ndm
        has_types = bool(command.types)
        forms = command.forms if not has_types else None if command.type_option else command.find_type(kind)
        route = command, forms.quick(ndm, count - has_types) if forms else None
        if len(routes) < _MOST_ROUTES:
            routes[kind * has_types, count, ndm] = route
        return route

    def run(_: Interp, words: list[Value]) -> Value:
        kind = words[0] if has_types and words and type(words[0]) is str else ""
        command, quick = routes.get((kind, len(words), context.domain.ndm)) or find_route(kind, len(words))
        try:
            arguments = None
            if quick:
                try:  # noqa: SIM105  (`suppress` is slower)
                    arguments = [context, *map(call, quick[1], contexts, words[1:] if has_types else words)]
                except (BadWord, NoSuchTag):
                    pass  # it is an option, or else a mistake, which the long way explains
            result: Value | None = quick[0](*arguments) if quick and arguments else command(context, words)
        except TagError as error:
            if error.site is None:
                name_the_line(context.tcl, error)
            raise
        if result is None:
            return ""
        if type(result) is not int and not _is_finite(result):
            raise not_finite(f"the answer of {command.name}")
        return result

    return run


def _is_finite(result: Value) -> bool:
    """Dictionaries are left alone: in modalProperties a rigid body's period is infinite."""
    if isinstance(result, float):
        return math.isfinite(result)
    return not isinstance(result, list) or all(map(_is_finite, result))
