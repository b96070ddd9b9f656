"""An engine whose scripts read the real files, and change only copies of them in a scratch folder."""

from __future__ import annotations

import os
import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TextIO

from dsl import Interp
from dsl.channels.filenames import files_alike


class ScratchInterp(Interp):
    """The scratch folder mirrors the whole file system, and is filled in as the script names its parts."""

    def __init__(self, stdout: TextIO | None = None, stderr: TextIO | None = None, stdin: TextIO | None = None) -> None:
        super().__init__(stdout, stderr, stdin)
        self.scratch = TemporaryDirectory(prefix="kingpost-check-", ignore_cleanup_errors=True)
        self.mirror = Path(self.scratch.name).resolve()
        # Real paths that the mirror answers for, even if the script has since deleted them there.
        self._mirrored: set[Path] = set()
        self._listed: set[Path] = set()
        # Files that so far stand empty in the mirror, to be seen by `glob`.
        self._unfilled: set[Path] = set()

    def path(self, name: str) -> Path:
        if "\0" in name:  # every use of such a name fails
            return super().path(name)
        real = self._real(super().path(name))
        # A link that the script has made in the mirror may lead out of it.
        copy = self._copy_of(self._real(self._copy_of(real)))
        with suppress(OSError):
            self._bring(self._real(copy))
        return copy

    def path_to_read(self, name: str) -> Path:
        path = self.path(name)
        if os.path.lexists(path) or "\0" in name:
            return path
        real = self._real(super().path(name.replace("\\", "/")))
        alike = files_alike(real) or files_alike(self._copy_of(real))
        return self.path(str(alike[0])) if len(alike) == 1 else path

    def _real(self, path: Path) -> Path:
        path = Path(os.path.realpath(path))
        return Path(path.anchor) / path.relative_to(self.mirror) if path.is_relative_to(self.mirror) else path

    def _copy_of(self, real: Path) -> Path:
        return self.mirror / real.relative_to(real.anchor)

    def _bring(self, real: Path) -> None:
        for folder in reversed(real.parents):
            self._stand_in(folder)
        self._stand_in(real)
        copy = self._copy_of(real)
        if real in self._unfilled and copy.is_file():
            self._unfilled.remove(real)
            shutil.copyfile(real, copy)
        elif real not in self._listed and real.is_dir() and copy.is_dir():
            self._listed.add(real)
            for entry in real.iterdir():
                self._stand_in(entry)

    def _stand_in(self, real: Path) -> None:
        if real in self._mirrored:
            return
        self._mirrored.add(real)
        with suppress(OSError):
            if real.is_dir():
                self._copy_of(real).mkdir(exist_ok=True)
            elif real.exists():
                self._copy_of(real).touch()
                if real.is_file():
                    self._unfilled.add(real)
