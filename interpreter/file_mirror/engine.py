"""A Tcl engine whose scripts see the user's names for files, and work on the copies in a mirror."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from dsl import Interp
from dsl.builtins.files import file
from dsl.channels import filenames
from dsl.channels.oserrors import reported_as
from dsl.evaluation.scopes import TclCommand
from dsl.values import Value, to_text
from interpreter.file_mirror.inputs import LOOK, PLACE, READ, TREE

_NEED_CONTENT = ("size", "stat", "lstat", "atime", "mtime", "attributes")


class MirroredInterp(Interp):
    """`path` does not say what a file is wanted for, so the commands that may need its content are wrapped to."""

    def work_in(self, directory: str, mirror: Callable[..., Any]) -> None:
        """`mirror` calls the Mirror's method of a name, in the process that holds it."""
        self.directory, self._mirror = Path(directory), mirror
        self._path_intent, self._read_intent = PLACE, READ
        commands = self.root.commands
        for name, wrapper in {"open": self._open, "file": self._file, "glob": self._glob, "cd": self._cd}.items():
            commands[name] = partial(wrapper, commands[name])
        self.commands_changed()

    def path(self, name: str) -> Path:
        return self._find(self._path_intent, name)

    def path_to_read(self, name: str) -> Path:
        return self._find(self._read_intent, name)

    def _find(self, intent: str, name: str) -> Path:
        if "\0" in name:  # every use of such a name fails
            return Path(name)
        path: Path = self._mirror("find", intent, self.directory.as_posix(), name)
        return path

    @contextmanager
    def _intending(self, for_path: str, for_reading: str) -> Iterator[None]:
        self._path_intent, self._read_intent = for_path, for_reading
        try:
            yield
        finally:
            self._path_intent, self._read_intent = PLACE, READ

    def _open(self, command: TclCommand, _: Interp, words: list[Value]) -> Value:
        mode = to_text(words[1]) if len(words) > 1 else "r"
        with self._intending(PLACE if mode.startswith("w") or "TRUNC" in mode else READ, READ):
            return command(self, words)

    def _glob(self, command: TclCommand, _: Interp, words: list[Value]) -> Value:
        self._mirror("match", self.directory.as_posix(), [*map(to_text, words)])
        return command(self, words)

    def _cd(self, command: TclCommand, _: Interp, words: list[Value]) -> Value:
        with self._intending(PLACE, LOOK):
            command(self, words)
        self.directory = Path(self._mirror("real_names", self.directory.as_posix()))
        return ""

    def _file(self, command: TclCommand, _: Interp, words: list[Value]) -> Value:
        word, *names = [*map(to_text, words)] or [""]
        matches = [known for known in file.subcommands if known.startswith(word)]
        action = matches[0] if len(matches) == 1 else word
        if action == "link" and len(names) > 1:
            return self._link(command, names)
        if action == "tempfile" and len(names) in (1, 2) and not os.path.dirname(template := "".join(names[1:])):
            words = [action, names[0], f"./{template}"]  # or its name would lead out of the mirror
        if action in ("copy", "rename"):
            for source in names[:-1]:
                with reported_as(f'could not read "{source}"'):
                    self._find(TREE, source)
        try:
            with self._intending(READ if action in _NEED_CONTENT else PLACE, LOOK):
                result = command(self, words)
        finally:
            if action in ("delete", "rename"):
                self._mirror("note_removals", self.directory.as_posix(), names)
        return str(self._mirror("real_names", result)) if action == "normalize" else result

    def _link(self, command: TclCommand, words: list[str]) -> Value:
        """The link leads to the copy of its target, and so never out of the mirror."""
        *kind, name, target = words
        is_hard = any(word.startswith("-h") for word in kind)
        source = target if is_hard else filenames.join([filenames.dirname(name), target])
        with reported_as(f'could not read "{target}"'):
            copy = self._find(READ, source).as_posix()
        self._mirror("match", self.directory.as_posix(), ["-directory", copy, "*"])
        command(self, ["link", *kind, name, target and copy])
        return target
