"""Words to typed calls, one module a family. Each command is declared once, with `declarations.command`."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from interpreter.commands.declarations import COMMANDS, Command


@cache
def all_commands() -> dict[str, Command]:
    for module in iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    return COMMANDS
