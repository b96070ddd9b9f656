"""Words to typed calls, one module a family. Each command is declared once, with `declarations.command`."""

from interpreter.commands.framework.catalog import all_commands

__all__ = ["all_commands"]
