"""The sweep's folder. Each run has a folder in it, which appears whole, with a record of what the run came to."""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from itertools import count
from pathlib import Path
from typing import IO, NamedTuple

from interpreter.file_mirror.inputs import Inputs
from interpreter.file_mirror.mirror import stamp
from interpreter.sweep.runs import OK, Outcome, Run, SweepError, cause_of
from interpreter.version import __version__

FORMAT = 1
_RECORD, _LOCK, _WORK = ".kingpost-run.json", ".kingpost-lock", ".kingpost-work"
_LONGEST_NAME = 80


class Stored(NamedTuple):
    """`files` has the size and time of each file as the sweep left it."""

    folder: Path
    run: Run
    outcome: Outcome
    version: str
    time: float
    files: dict[str, list[int]]


class Store:
    """It deletes only what it has made: `work`, and the folder of a run that is replaced, if nobody changed it."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.work = folder, folder.absolute() / _WORK
        self._stored: defaultdict[str, list[Stored]] = defaultdict(list)
        for stored in sorted(filter(None, map(_read, folder.iterdir())), key=lambda stored: stored.time):
            self._stored[_identity(stored.run)].append(stored)

    def current(self, run: Run, inputs: Inputs) -> Stored | None:
        """The latest result of this run, if it is ok and running it again would give the same."""
        for stored in self._stored[_identity(run)][-1:]:
            earlier, outcome = stored.run, stored.outcome
            is_alike = (stored.version, earlier.directory) == (__version__, run.directory)
            is_enough = outcome.values.keys() >= set(run.collect) and earlier.strict >= run.strict
            if outcome.status == OK and is_alike and is_enough and inputs.are_unchanged(outcome.inputs):
                return stored
        return None

    def add(self, run: Run, outcome: Outcome, made: Path) -> Stored:
        """Take in the folder that a run has made in `work`. A kill at any point leaves no half of a folder."""
        outdated = self.work / "outdated"
        for earlier in self._stored.pop(_identity(run), []):
            with suppress(OSError):  # then it stays, and the new one gets another name
                if _files_in(earlier.folder).items() <= earlier.files.items():
                    earlier.folder.rename(outdated)
                    shutil.rmtree(outdated)
        stored = Stored(self._free_folder(run), run, outcome, __version__, time.time(), _files_in(made))
        record = {**stored._asdict(), "folder": stored.folder.name, "run": asdict(run), "outcome": asdict(outcome)}
        (made / _RECORD).write_text(json.dumps({"format": FORMAT, **record}, indent=1), encoding="utf-8")
        made.rename(stored.folder)
        return stored

    def _free_folder(self, run: Run) -> Path:
        name = ",".join(f"{name}={value}" for name, value in run.settings.items())
        name = re.sub(r"[^\w=,.+-]|^[.-]", "_", name).encode()[:_LONGEST_NAME].decode(errors="ignore").rstrip(".")
        folders = (self.folder / (f"{name}~{number}" if number > 1 else name) for number in count(1))
        return next(folder for folder in folders if not os.path.lexists(folder))


@contextmanager
def opened(folder: Path) -> Iterator[Store]:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = (folder / _LOCK).open("ab")
    except OSError as error:
        raise SweepError(f'cannot make the folder "{folder}": {cause_of(error)}. Name another with --folder') from None
    with lock:
        if not _take(lock):
            raise SweepError(f'another sweep is using "{folder}". Wait for it, or name another folder with --folder')
        store = Store(folder)
        shutil.rmtree(store.work, ignore_errors=True)  # left by a sweep that was killed
        store.work.mkdir()
        try:
            yield store
        finally:
            shutil.rmtree(store.work, ignore_errors=True)


def _take(lock: IO[bytes]) -> bool:
    """The system lets go of such a lock when its process ends, in whatever way."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # any other error is from a file system that has no locks
        return not isinstance(error, BlockingIOError | PermissionError)
    return True


def _read(folder: Path) -> Stored | None:
    """Nothing for a folder of the user's, a run's folder that they have copied or renamed, or a damaged record."""
    with suppress(OSError, ValueError, TypeError, KeyError):
        record = json.loads((folder / _RECORD).read_bytes())
        if record["format"] > FORMAT:
            remedy = "Use that release, or name another folder with --folder"
            raise SweepError(f'"{folder}" was written by a newer Kingpost, in format {record["format"]}. {remedy}')
        if record["folder"] == folder.name and not folder.is_symlink():
            run, outcome = Run(**record["run"]), Outcome(**record["outcome"])
            return Stored(folder, run, outcome, record["version"], float(record["time"]), record["files"])
    return None


def _identity(run: Run) -> str:
    return json.dumps([os.path.normpath(run.script), run.arguments, run.settings], sort_keys=True)


def _files_in(folder: Path) -> dict[str, list[int]]:
    return {
        path.relative_to(folder).as_posix(): [] if path.is_dir() else [*stamp(path)]
        for path in folder.rglob("*")
        if path != folder / _RECORD
    }
