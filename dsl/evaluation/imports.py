"""Commands that `namespace import` makes. They follow their origin when it is redefined, renamed or deleted."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

from dsl.evaluation.scopes import NamedCommand, Namespace
from dsl.values import Value
from dsl.values.glob_patterns import glob_match

if TYPE_CHECKING:
    from dsl.interp import Interp

Place: TypeAlias = tuple[Namespace, str]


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
    return [name for name in namespace.commands if any(glob_match(pattern, name) for pattern in namespace.exports)]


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
