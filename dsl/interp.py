"""The Tcl engine: its commands, and the ways to run text in it."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from functools import lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from dsl.builtins import install_builtins
from dsl.builtins.registry import BUILTINS, Ensemble
from dsl.channels.decoding import decode, normalise, read_whole
from dsl.channels.filenames import as_on_windows, files_alike
from dsl.channels.open_channels import Channels
from dsl.errors import Jump, TclError, nearest
from dsl.evaluation.closures import Compiler, Listing, brace_depth
from dsl.evaluation.expressions import compile_expression
from dsl.evaluation.imports import imports_of
from dsl.evaluation.jumps import finish_call, stray
from dsl.evaluation.scopes import Frame, NamedCommand, Namespace, Scopes, TclCommand, split_qualified
from dsl.size_limits import MAX_BRACE_DEPTH, MAX_CALL_DEPTH, braces_too_deep, too_deep
from dsl.source import Site, Source
from dsl.values import Braced, Code, Value, to_text

if TYPE_CHECKING:
    from dsl.objects.model import World
    from dsl.packages.database import Database
    from dsl.tracing.commands import CommandTracer

# One Tcl call takes several Python frames. Python's limit is only ever raised.
_PYTHON_FRAMES = 20 * MAX_CALL_DEPTH
_LONGEST_CACHED = 10_000
# Takes a command of a script with its place and its text, and returns what to run instead.
Supervisor = Callable[[Code, Site, str], Code]


class Interp(Scopes):
    """One Tcl interpreter. It has its own variables, commands, channels and working directory."""

    def __init__(self, stdout: TextIO | None = None, stderr: TextIO | None = None, stdin: TextIO | None = None) -> None:
        super().__init__()
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _PYTHON_FRAMES))
        self.channels = Channels(stdin or sys.stdin, stdout or sys.stdout, stderr or sys.stderr)
        self.directory = Path(os.getcwd())
        self.script_name = ""
        # The command that is running.
        self.site = Site(Source("", ""), 0)
        self.depth = self.long_commands = 0
        self.supervise: Supervisor | None = None
        # The host's way to run a long listing of its own commands.
        self.run_listing: Callable[[Listing], Value] | None = None
        # The host's way to tell the user of something that is no error.
        self.warn: Callable[[str, Site], None] = lambda message, site: None
        # The names of the scripts whose pasted characters have been pointed out.
        self.pasted_in: set[str] = set()
        self.command_tracer: CommandTracer | None = None
        self.object_world: World | None = None
        self.random_seed: int | None = None
        # The version of each package that has been provided.
        self.packages: dict[str, str] = {}
        self.package_database: Database | None = None
        # The installed libraries that have been found, each with a final slash.
        self.library_folders: tuple[str, ...] = ()
        self.precision = self.variable("tcl_precision")
        self._built_script = lru_cache(maxsize=256)(self._build_script)
        self._built_expression = lru_cache(maxsize=1024)(partial(compile_expression, self))
        install_builtins(self)

    def run(self, text: str, name: str = "<script>") -> Value:
        """Run a whole script, which messages will call `name`."""
        source = Source(name, normalise(text))
        return self.run_part(source, 0, len(source.text))

    def run_part(self, source: Source, start: int, end: int) -> Value:
        return self.run_outermost(lambda: self._compile(source, start, end)())

    def run_file(self, name: str) -> Value:
        return self.run_outermost(lambda: self.source(name))

    def run_outermost(self, code: Code) -> Value:
        """Run code that no loop or procedure surrounds."""
        try:
            return self.guarded(code)
        except Jump as jump:
            try:
                return finish_call(jump)
            except Jump as unhandled:
                raise stray(unhandled) from None

    def guarded(self, code: Code) -> Value:
        """Run code, and report Python's own limits as errors of the script."""
        try:
            return code()
        except RecursionError:
            error = too_deep()
        except OverflowError:
            error = TclError("a number is too large to work with", "Check the values here, and their units.")
        except MemoryError:
            error = TclError("not enough memory", "A string, list, number or model is too large.")
        if self.site.source.name:
            error.locate(self.site)
        raise error

    def source(self, name: str, encoding: str | None = None) -> Value:
        """Run a file in the current frame."""
        try:
            data = self.read_bytes(name)
        except (OSError, ValueError) as error:
            cause = (getattr(error, "strerror", None) or str(error)).lower()
            hint = f"File names count from the working directory, {self.directory}."
            raise TclError(f'couldn\'t read file "{name}": {cause}', hint, word=1) from None
        text = normalise(data.decode(encoding, "replace")) if encoding else decode(data)
        return self.run_source(Source(name, text, is_library=name.startswith(self.library_folders)))

    def run_source(self, source: Source) -> Value:
        outer, self.script_name = self.script_name, source.name
        try:
            return self.nested(partial(self.guarded, self._compile(source, 0, len(source.text))))
        except Jump as jump:
            if not jump.level:
                raise
            return finish_call(jump)
        finally:
            self.script_name = outer

    def path(self, name: str) -> Path:
        """The file that a script's name means."""
        return as_on_windows(self.directory, name)

    def path_to_read(self, name: str) -> Path:
        """As `path`. Scripts from Windows are free with letter case and backslashes, so one file that fits will do."""
        path = self.path(name)
        if os.path.lexists(path):
            return path
        alike = files_alike(path)
        return alike[0] if len(alike) == 1 else path

    def read_bytes(self, name: str) -> bytes:
        with self.path_to_read(name).open("rb") as stream:
            return read_whole(stream)

    def eval(self, script: Value) -> Value:
        return self.script(script)()

    def nested(self, code: Code, frame: Frame | None = None) -> Value:
        """Run code one call deeper, in another frame if one is given."""
        if self.depth >= MAX_CALL_DEPTH:
            raise too_deep()
        site, outer = self.site, (self.frame, self.variables, self.resolved)
        self.depth += 1
        if frame:  # as `enter` does, without the time of a call
            self.frame, self.variables, self.resolved = frame, frame.variables, frame.namespace.resolved
        try:
            return code()
        finally:
            self.depth -= 1
            self.site, (self.frame, self.variables, self.resolved) = site, outer

    def script(self, script: Value) -> Code:
        """A script, compiled. Text that was put together at run time takes the running command's place in messages."""
        if type(script) is Braced:
            if script.script is None:
                if script.count("{") > MAX_BRACE_DEPTH and brace_depth(script) > MAX_BRACE_DEPTH:
                    raise braces_too_deep()
                source, start = script.source, script.start
                script.compiler = Compiler(self, source.text[start : script.end], source, start, in_place=True)
                script.script = script.compiler.script()
            return script.script
        text = to_text(script)
        build = self._built_script if len(text) < _LONGEST_CACHED else self._build_script
        return build(text, self.site.source, self.site.offset)

    def expression(self, expression: Value) -> Code:
        if isinstance(expression, Braced):
            if expression.expression is None:
                expression.expression = compile_expression(self, expression, expression.source, expression.start)
            return expression.expression
        return self._built_expression(str(to_text(expression)), self.site.source, self.site.offset)

    def call(self, words: list[Value]) -> Value:
        name = to_text(words[0])
        return (self.resolved.get(name) or self.resolve(name))(self, words[1:])

    def command_home(self, name: str) -> tuple[Namespace | None, str]:
        """The namespace that holds the command of that name, if any does, and its name there."""
        qualifiers, tail = split_qualified(name)
        here = self.base_of(name)
        for base in [here] if name.startswith("::") else [here, *here.search_path, self.root]:
            if (namespace := base.descend(qualifiers)) and tail in namespace.commands:
                return namespace, tail
        return None, tail

    def find_command(self, name: str) -> TclCommand | None:
        home, tail = self.command_home(name)
        if home is None:
            return None
        command = (self.command_tracer and self.command_tracer.wrapped(name, (home, tail))) or home.commands[tail]
        # Calling an object takes room on the machine's stack, which recursion would exhaust. A method takes none.
        if isinstance(command, NamedCommand) and command.name != name:
            call = command.__call__
            self.resolved[name] = lambda interp, words: call(interp, words, name)
        else:
            self.resolved[name] = command.__call__ if isinstance(command, NamedCommand | Ensemble) else command
        return command

    def resolve(self, name: str) -> TclCommand:
        """The command of that name, or what stands in for one that does not exist."""
        if self.find_command(name):
            return self.resolved[name]
        unknown = self.frame.namespace.unknown or self.root.unknown or ["::unknown"]
        if self.find_command(to_text(unknown[0])) not in (None, BUILTINS["unknown"]):
            return lambda interp, words: interp.call([*unknown, name, *words])
        return self.autoloaded(name)

    def may_autoload(self) -> bool:
        return self.exists("::auto_index") or bool(self.read("::auto_path"))

    def autoloaded(self, name: str) -> TclCommand:
        """The command of that name, if a tclIndex tells how to define it."""
        if self.may_autoload() and BUILTINS["auto_load"](self, [name]) and self.find_command(name):
            return self.resolved[name]
        hint = nearest(name, [*self.root.commands, *self.frame.namespace.commands])
        if name in ("else", "elseif"):
            hint = f"Put `{name}` on the same line as the closing brace before it."
        raise TclError(f'invalid command name "{name}"', hint, code=["TCL", "LOOKUP", "COMMAND", name])

    def replace_command(self, home: Namespace, name: str, command: TclCommand) -> None:
        """Add a command for a script. Any of that name ends with its traces, and leaves its imports to the new one."""
        self._deleting(home, name)
        home.commands[name] = command
        self.commands_changed()

    def delete_command(self, home: Namespace, name: str) -> None:
        self._deleting(home, name)
        if home.commands.pop(name, None):
            for namespace, imported, _ in imports_of(self.root, (home, name)):
                self.delete_command(namespace, imported)
            self.commands_changed()

    def _deleting(self, home: Namespace, name: str) -> None:
        if self.command_tracer:
            self.command_tracer.deleting((home, name))
        if isinstance(command := home.commands.get(name), NamedCommand):
            command.deleted(self)

    def define(self, name: str, command: TclCommand) -> None:
        """Add a command, under a name that counts from the global namespace."""
        *qualifiers, tail = name.split("::")
        namespace = self.root.descend(qualifiers, create=True)
        assert namespace
        namespace.commands[tail] = command
        self.commands_changed()

    def commands_changed(self) -> None:
        for namespace in self.root.walk():
            namespace.resolved.clear()

    def _compile(self, source: Source, start: int, end: int) -> Code:
        return Compiler(self, source.text[start:end], source, start, in_place=True).script(may_repeat=False)

    def _build_script(self, text: str, source: Source, offset: int) -> Code:
        return Compiler(self, text, source, offset, in_place=False).script()
