"""Running a Python file as the main program, with Kingpost for OpenSeesPy."""

from __future__ import annotations

import ast
import os
import sys
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any

from dsl.errors import ScriptExit, TclError
from interpreter.python.faults import fault_of
from interpreter.python.replacement import replace_openseespy


class Script:
    """`variables` are its globals. They can be set before the run, and read after it."""

    def __init__(self, name: str, arguments: Sequence[str] = ()) -> None:
        self.name, self._arguments = name, arguments
        self._module = ModuleType("__main__")
        self.variables: dict[str, Any] = vars(self._module)

    def run(self, rewrite: Callable[[ast.Module], ast.Module] | None = None) -> None:
        """Whatever it raises becomes a TclError at its line, and `sys.exit` a ScriptExit."""
        path = self.variables["__file__"] = self._located()
        sys.argv, sys.modules["__main__"] = [self.name, *self._arguments], self._module
        # As under `python`, its own folder comes first. But a built OpenSeesPy that lies there must not.
        sys.path.insert(0, os.path.dirname(os.path.realpath(path)))
        replace_openseespy()
        with open(path, "rb") as file:
            text = file.read()
        try:
            tree = ast.fix_missing_locations(rewrite(ast.parse(text, path))) if rewrite else text
            exec(compile(tree, path, "exec", dont_inherit=True), self.variables)
        except (KeyboardInterrupt, BrokenPipeError):
            raise
        except SystemExit as leaving:
            if not isinstance(leaving.code, int | None):
                raise TclError(str(leaving.code)) from None
            raise ScriptExit(leaving.code or 0) from None
        except Exception as error:
            raise fault_of(error) from error

    def _located(self) -> str:
        return os.path.abspath(self.name)
