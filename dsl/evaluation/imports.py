"""Commands that `namespace import` makes. They follow their origin when it is redefined, renamed or deleted."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

from dsl.evaluation.scopes import NamedCommand, Namespace
from dsl.values import Value
from dsl.values.glob_patterns import glob_match

if TYPE_CHECKING:
    from dsl.interp import Interp

Place: TypeAlias = tuple[Namespace, str]
_WILDCARDS = frozenset("*?[\\")


class Imported(NamedCommand):
    def __init__(self, source: Place) -> None:
        self.source = source
        self.name = source[1]

    def __call__(self, interp: Interp, words: list[Value], name: str = "") -> Value:
        namespace, tail = self.source
        command = namespace.commands[tail]
        if isinstance(command, NamedCommand):
            return command.__call__(interp, words, name or self.name)  # see `Interp.find_command`
        return command(interp, words)


def exported(namespace: Namespace) -> list[str]:
    # A library lists its commands by the hundred, each by its plain name.
    names = {pattern for pattern in namespace.exports if _WILDCARDS.isdisjoint(pattern)}
    patterns = [pattern for pattern in namespace.exports if pattern not in names]
    return [name for name in namespace.commands if name in names or any(glob_match(one, name) for one in patterns)]


def origin(namespace: Namespace, name: str) -> Place:
    """Where a command is defined, through any chain of imports."""
    while isinstance(command := namespace.commands[name], Imported):
        namespace, name = command.source
    return namespace, name


def imports_of(root: Namespace, place: Place) -> list[tuple[Namespace, str, Imported]]:
    return [
        (namespace, name, command)
        for namespace in root.walk()
        for name, command in namespace.commands.items()
        if isinstance(command, Imported) and command.source == place
    ]
