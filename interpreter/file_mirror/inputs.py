"""The user's files, as runs ask about them. This is the only way from a script to those files, and it only reads."""

from __future__ import annotations

import errno
import hashlib
import json
import os
import threading
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from dsl import Interp
from dsl.channels.filenames import as_on_windows
from dsl.errors import TclError
from dsl.values import to_list, to_text

# What a script wants: a place to write, to know if a file is there, its content, a whole folder, or `glob`'s matches.
PLACE, LOOK, READ, TREE, GLOB = "place", "look", "read", "tree", "glob"
FILE, FOLDER, MISSING = "file", "folder", "missing"


class Question(NamedTuple):
    """`words` is one file's name, or the arguments of `glob`."""

    intent: str
    directory: str
    words: tuple[str, ...]


class Entry(NamedTuple):
    """`name` is the script's name for it, if it has one. `parts` are those of its absolute path."""

    name: str
    parts: tuple[str, ...]
    kind: str
    content: bytes | None = None
    modified: float = 0.0


class Answer(NamedTuple):
    """The entry that was asked for comes first. `error` is the errno of a file that could not be read."""

    entries: tuple[Entry, ...]
    digest: str
    error: int = 0


class _Finder(Interp):
    """A name may pass through a folder that only the run has, as in `file mkdir out; cd out; glob ../*.AT2`."""

    # While it is set, this stands for whatever is missing.
    empty_folder: Path | None = None

    def path(self, name: str) -> Path:
        path = as_on_windows(self.directory, str(_without_dots(super().path(name))))
        return self.empty_folder if self.empty_folder and not os.path.lexists(path) else path

    def matches(self, words: Sequence[str]) -> list[str]:
        """The names that `glob` finds, whole even with -tails."""
        whole_names = [word for word in words if not (word.startswith("-ta") and "-tails".startswith(word))]
        with TemporaryDirectory() as empty:
            self.empty_folder = Path(empty)
            try:
                return [*map(to_text, to_list(self.call(["glob", *whole_names])))]
            except TclError:  # the run's own `glob` will report it
                return []
            finally:
                self.empty_folder = None


class Inputs:
    """A file is read once, so every run of a sweep gets the same content, even if it is edited meanwhile."""

    def __init__(self) -> None:
        self._tcl = _Finder()
        self._lock = threading.Lock()
        self._answers: dict[Question, Answer] = {}
        self._contents: dict[Path, bytes] = {}

    def answer(self, question: Question) -> Answer:
        with self._lock:
            if question not in self._answers:
                self._tcl.directory = Path(question.directory)
                self._answers[question] = self._find(question)
            return self._answers[question]

    def are_unchanged(self, digests: Mapping[str, str]) -> bool:
        return all(self.answer(_from_json(question)).digest == digest for question, digest in digests.items())

    def has_read(self, path: Path) -> bool:
        return os.path.realpath(path) in map(os.path.realpath, self._contents)

    def _find(self, question: Question) -> Answer:
        try:
            entries = tuple(self._matches(question.words) if question.intent == GLOB else self._named(question))
        except (OSError, ValueError, MemoryError) as error:
            number = getattr(error, "errno", None) or (errno.ENOMEM if type(error) is MemoryError else errno.EINVAL)
            return Answer((), f"error {number}", number)
        digest = hashlib.sha256()
        for entry in entries:
            digest.update(json.dumps([entry.parts, entry.kind, len(entry.content or b"")]).encode())
            digest.update(entry.content or b"")
        return Answer(entries, digest.hexdigest())

    def _named(self, question: Question) -> Iterator[Entry]:
        intent, name = question.intent, question.words[0]
        path = self._tcl.path(name) if intent == PLACE else self._tcl.path_to_read(name)
        entry = self._entry(name, path, with_content=intent in (READ, TREE))
        yield entry
        if entry.kind == MISSING:
            yield Entry("", next(filter(os.path.isdir, path.parents), path.parent).parts, FOLDER)
        elif entry.kind == FOLDER and intent == TREE:
            levels = os.walk(path, followlinks=True)
            inside = [Path(parent, child) for parent, folders, files in levels for child in folders + files]
            yield from (self._entry("", one, with_content=True) for one in sorted(inside))

    def _matches(self, words: tuple[str, ...]) -> Iterator[Entry]:
        return (self._entry(name, self._tcl.path(name), with_content=False) for name in self._tcl.matches(words))

    def _entry(self, name: str, path: Path, with_content: bool) -> Entry:
        is_file = os.path.isfile(path) or str(path) == os.devnull  # another device or a pipe might never end
        kind = FOLDER if os.path.isdir(path) else FILE if is_file else MISSING
        if kind != FILE or not with_content:
            return Entry(name, path.parts, kind)
        if path not in self._contents:
            self._contents[path] = path.read_bytes()
        return Entry(name, path.parts, kind, self._contents[path], path.stat().st_mtime)


def _without_dots(path: Path) -> Path:
    """Links keep their names, except before `..`, which leads to the parent of a link's target."""
    if ".." not in path.parts:
        return path
    end = len(path.parts) - path.parts[::-1].index("..")
    return Path(os.path.realpath(Path(*path.parts[:end])), *path.parts[end:])


def _from_json(text: str) -> Question:
    intent, directory, words = json.loads(text)
    return Question(intent, directory, tuple(words))
