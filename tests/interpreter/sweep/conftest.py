import csv
import os
import re
import shlex
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import psutil
import pytest

from interpreter.sweep import main
from tests.platforms import OWN_TERMINAL

ROOT = Path(__file__).parents[3]


class Swept(NamedTuple):
    status: int
    out: str
    err: str
    rows: list

    def __getitem__(self, column):
        return [row[column] for row in self.rows]


class Project:
    """The user's working directory, one level down so that it has a parent."""

    def __init__(self, folder, capsys):
        self.folder, self._capsys, self._started = folder, capsys, []

    def write(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(text)

    def read(self, name):
        return (self.folder / name).read_text()

    def files(self):
        """The user's own files, and their contents."""
        paths = filter(Path.is_file, self.folder.parent.rglob("*"))
        return {path: path.read_bytes() for path in paths if not re.search(r"\.sweep|table\.csv", str(path))}

    def sweep(self, options, script=None):
        """`kingpost sweep model.tcl`, with the rows of its CSV file. One job, since each process costs its imports."""
        if script is not None:
            self.write({"model.tcl": script})
        return self.command(f"model.tcl --csv table.csv {'' if 'scheduler' in options else '-j 1'} {options}")

    def command(self, words):
        table = self.folder / "table.csv"
        table.unlink(missing_ok=True)
        try:
            status = main(shlex.split(words))
        except SystemExit as leaving:
            status = leaving.code
        return Swept(status, *self._capsys.readouterr(), self.rows() if table.exists() else [])

    def rows(self):
        return list(csv.DictReader(self.read("table.csv").splitlines()))

    def launch(self, options, **environment):
        """The same as a program, in a process group of its own as at a terminal."""
        process = subprocess.Popen(
            [sys.executable, "-m", "interpreter", "sweep", "model.tcl", "--csv", "table.csv", *shlex.split(options)],
            env={**os.environ, "PYTHONPATH": str(ROOT), **environment},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            **OWN_TERMINAL,
        )
        self._started.append(process)
        return process

    def close(self):
        for process in self._started:
            with process:
                process.kill()

    @staticmethod
    def wait_for(condition):
        for _ in range(3000):
            if result := condition():
                return result
            time.sleep(0.04)
        raise AssertionError("it never happened")

    def held_process(self, folder):
        """Waits for a run under that folder to print `held` and its process's number."""

        def find():
            try:
                return re.search(r"held (\d+)", "".join(log.read_text() for log in folder.rglob("kingpost.log")))
            except FileNotFoundError:  # a run has just ended
                return None

        return psutil.Process(int(self.wait_for(find)[1]))

    def wait_for_end(self, process):
        def has_ended():
            try:
                return process.status() == psutil.STATUS_ZOMBIE
            except psutil.NoSuchProcess:
                return True

        self.wait_for(has_ended)


@pytest.fixture
def project(tmp_path, monkeypatch, capsys):
    folder = tmp_path / "home" / "project"
    folder.mkdir(parents=True)
    monkeypatch.chdir(folder)
    monkeypatch.setenv("COLUMNS", "120")
    project = Project(folder, capsys)
    yield project
    project.close()
