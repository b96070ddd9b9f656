"""The REPL."""

from interpreter.repl.terminal import interact

__all__ = ["interact"]
