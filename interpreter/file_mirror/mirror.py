"""A run's private copy of the file system, filled in as its script names things. The script touches nothing else."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from dsl.channels.filenames import WINDOWS, as_on_windows, files_alike
from dsl.channels.oserrors import system_error
from interpreter.file_mirror.inputs import FILE, FOLDER, GLOB, LOOK, PLACE, READ, Answer, Entry, Question

# In a run's folder, this stands for `..`.
_PARENT = "_parent"
# A stand-in's time is long past, so that any write to it shows.
_LONG_AGO = 1e9


class Mirror:
    """A file whose content has not been asked for is an empty stand-in. `inputs` is what the run has depended on."""

    def __init__(self, root: Path, ask: Callable[[Question], Answer]) -> None:
        self.inputs: dict[str, str] = {}
        self._root = root.resolve()
        self._ask = cache(ask)
        # The folder that stands for /, or for each drive.
        self._anchors: dict[str, Path] = {}
        self._places: dict[tuple[str, str], Path] = {}
        self._brought: dict[Path, tuple[int, int]] = {}
        self._stand_ins: set[Path] = set()
        self._removed: set[Path] = set()

    def find(self, intent: str, directory: str, name: str) -> Path:
        """The copy of the file that a script's name means."""
        name = self.real_names(name)
        way, _, _ = name.rpartition("/../")
        if intent != PLACE and way and not WINDOWS and not (folder := self.find(LOOK, directory, way)).is_dir():
            return folder / _PARENT  # `..` leads nowhere from a folder that is not there, except on Windows
        path = self._places.get((directory, name))
        if path is None or not (intent == PLACE or self._is_written(path)):
            path = self._copy_of(self._bring(Question(intent, directory, (name,)))[0])
            if intent == PLACE:
                self._places[directory, name] = path
        if (linked := Path(os.path.realpath(path))) != path:  # by a link that the script has made
            self._bring(Question(intent, directory, (self.real_names(linked.as_posix()),)))
        return path if path.parent == self._root or os.path.lexists(path) else self._respelt(path, intent)

    def match(self, directory: str, words: Sequence[str]) -> None:
        """Bring what `glob` would find with these arguments."""
        for entry in self._bring(Question(GLOB, directory, tuple(map(self.real_names, words)))):
            self._places[directory, entry.name] = self._copy_of(entry)

    def note_removals(self, directory: str, names: Sequence[str]) -> None:
        """What the script has deleted or moved away must not be brought again."""
        paths = (self._places.get((directory, self.real_names(name))) for name in names)
        self._removed.update(path for path in paths if path and not os.path.lexists(path))

    def fill_stand_ins(self, directory: str) -> None:
        for path in [*filter(self._stands_in, self._stand_ins)]:
            self.find(READ, directory, path.as_posix())

    def root(self) -> Path:
        return self._root

    def real_names(self, text: str) -> str:
        """Text with the user's paths in place of the mirror's."""
        for anchor, folder in self._anchors.items():
            for spelling in (f"{folder.as_posix()}/", f"{folder}{os.sep}", folder.as_posix()):
                text = text.replace(spelling, anchor.replace("\\", "/"))
        return text

    def move_written(self, start: Path, target: Path) -> None:
        """Move out the files that the script wrote, under their names as seen from its first working directory."""
        for path in [Path(folder, name) for folder, _, names in os.walk(self._root) for name in names]:
            if self._is_written(path):
                parts = Path(os.path.relpath(path, start)).parts
                moved = target.joinpath(*(_PARENT if part == ".." else part for part in parts))
                moved.parent.mkdir(parents=True, exist_ok=True)
                shutil.move(path, moved)

    def _bring(self, question: Question) -> Sequence[Entry]:
        answer = self._ask(question)
        if question.intent != PLACE:
            self.inputs[json.dumps(question)] = answer.digest
        if answer.error:
            raise system_error(answer.error)
        for entry in answer.entries:
            path = self._copy_of(entry)
            if self._removed and not self._removed.isdisjoint((path, *path.parents)):
                continue
            if entry.kind == FOLDER:
                path.mkdir(parents=True, exist_ok=True)
            elif entry.kind == FILE and (not path.exists() or (entry.content is not None and self._stands_in(path))):
                self._write(path, entry)
        return answer.entries

    def _write(self, path: Path, entry: Entry) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(entry.content or b"")
        os.utime(path, (entry.modified or _LONG_AGO,) * 2)
        self._brought[path] = stamp(path)
        (self._stand_ins.add if entry.content is None else self._stand_ins.discard)(path)

    def _respelt(self, path: Path, intent: str) -> Path:
        """Backslashes and letter case are as free in the names of the run's own files as in those of the user's."""
        other = Path(os.path.normpath(as_on_windows(self._root, str(path))))
        if intent != PLACE and len(alike := files_alike(other)) == 1:
            other = alike[0]
        is_inside = any(map(other.is_relative_to, self._anchors.values()))
        return other if is_inside and not self._stands_in(other) else path

    def _copy_of(self, entry: Entry) -> Path:
        anchor, *rest = entry.parts
        return self._anchors.setdefault(anchor, self._root / f"root{len(self._anchors)}").joinpath(*rest)

    def _is_written(self, path: Path) -> bool:
        return os.path.isfile(path) and self._brought.get(path) != stamp(path)

    def _stands_in(self, path: Path) -> bool:
        return path in self._stand_ins and not self._is_written(path)


def stamp(path: Path) -> tuple[int, int]:
    """What changes when a file is written."""
    status = path.lstat()
    return status.st_size, status.st_mtime_ns
