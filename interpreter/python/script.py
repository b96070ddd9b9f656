"""Running a Python file as the main program, with Kingpost for OpenSeesPy."""

from __future__ import annotations

import ast
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType
from typing import Any

from dsl.errors import ScriptExit, TclError
from interpreter.commands.framework.context import Context
from interpreter.python.faults import fault_of, library_folders
from interpreter.python.replacement import replace_openseespy
from interpreter.python.windowless import open_no_windows


class Script:
    """`variables` are its globals. They can be set before the run, and read after it."""

    def __init__(self, name: str, arguments: Sequence[str] = ()) -> None:
        self.name, self._arguments = name, arguments
        self.path = os.path.abspath(name)
        self._module = ModuleType("__main__")
        self.variables: dict[str, Any] = vars(self._module)

    @contextmanager
    def mirrored(self, mirror: Callable[..., Any], directory: str) -> Iterator[None]:
        """While this lasts, the script works on copies of the user's files, and opens no window."""
        from interpreter.file_mirror.inputs import READ
        from interpreter.file_mirror.python_files import MirroredFiles

        open_no_windows()
        files = MirroredFiles(mirror, directory, self.name, library_folders())
        with files.in_force():
            self.path = os.path.abspath(files.copy_of(os.path.join(directory, self.name), READ))
            yield

    def run(self, context: Context, rewrite: Callable[[ast.Module], ast.Module] | None = None) -> None:
        """Whatever it raises becomes a TclError at its line, and `sys.exit` a ScriptExit."""
        try:
            self._execute(rewrite)
        except BaseException as ending:
            context.was_cut_short = not isinstance(ending, ScriptExit)
            raise
        finally:
            context.progress.finish()

    def _execute(self, rewrite: Callable[[ast.Module], ast.Module] | None) -> None:
        path = self.variables["__file__"] = self.path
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
