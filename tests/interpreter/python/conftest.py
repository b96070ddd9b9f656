import os
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

ROOT = Path(__file__).parents[3]
# The tip moves P L³ / 3 E I = P / 100.
CANTILEVER = """\
import openseespy.opensees as ops
P = 10.0
ops.model("basic", "-ndm", 2, "-ndf", 3)
ops.node(1, 0.0, 0.0)
ops.node(2, 3.0, 0.0)
ops.fix(1, 1, 1, 1)
ops.geomTransf("Linear", 1)
ops.element("elasticBeamColumn", 1, 1, 2, 1.0, 900.0, 1.0, 1)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.load(2, 0.0, P, 0.0)
ops.analysis("Static")
"""


class Project:
    """A user's folder, from which programs are started."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, text, after_model=False):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(CANTILEVER * after_model + dedent(text).lstrip("\n"), encoding="utf-8")

    def files(self):
        return {path.relative_to(self.folder).as_posix() for path in self.folder.rglob("*") if path.is_file()}

    def python(self, *words):
        environment = os.environ | {"PYTHONPATH": str(ROOT), "MPLBACKEND": "Agg", "PYTHONUTF8": "1", "COLUMNS": "200"}
        command = [sys.executable, "-P", *words]
        return subprocess.run(
            command, cwd=self.folder, env=environment, input="", capture_output=True, encoding="utf-8", timeout=300
        )

    def kingpost(self, *words):
        return self.python("-m", "kingpost", *words)


@pytest.fixture
def project(tmp_path):
    (tmp_path / "project").mkdir()
    return Project(tmp_path / "project")
