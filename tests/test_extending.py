"""New types, each one file in a copy of the package."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGE = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
# A bar from a node that turns to one that is only pinned to it, so its two nodes have different directions.
STRUT = '''# interpreter/elements/link/strut.py
import numpy as np

from interpreter.compiled.operations import product
from interpreter.declaration.arguments import Positive
from interpreter.elements.base import Element
from interpreter.elements.batch import Batch
from interpreter.elements.declaring import declared_element
from interpreter.elements.topology import LINE


@declared_element("element strut", nodes="i j", dimensions=(2,), extension=True, example="element strut 9 1 3 5e4")
class Strut(Element):
    """A rigid arm from node i, and a spring across its tip to node j."""

    k: Positive
    topology = LINE

    @classmethod
    def directions_for(cls, nodes):
        return nodes[0].directions

    @property
    def node_directions(self):
        return self.directions, self.directions[:2]

    def batch_type(self):
        return StrutBatch


class StrutBatch(Batch):
    def initial_stiffness(self):
        x, y, _ = (self.coordinates[:, 1] - self.coordinates[:, 0]).T
        length = np.hypot(x, y)
        across = np.column_stack([y, -x, -(length**2), -y, x]) / length[:, None]
        return np.einsum("n,ni,nj->nij", [each.k for each in self.elements], across, across)

    def update_operations(self, dt):
        return [product(self.forces, self.initial_stiffness(), self.displacements)]
'''


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.S | re.M)


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """Runs Python in the copy."""
    folder = tmp_path_factory.mktemp("extended")
    for name in ("dsl", "interpreter"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    (folder / "tests").mkdir()
    for name in ("pyproject.toml", "tests/conftest.py", "tests/platforms.py", "tests/test_conformance.py"):
        shutil.copy(ROOT / name, folder / name)
    for text in [*blocks("python"), STRUT]:
        with open(folder / text.partition("\n")[0].removeprefix("# "), "x", encoding="utf-8") as file:
            file.write(text)

    def python(*words, script=""):
        (folder / "model.tcl").write_text(script)
        environment = {**os.environ, "PYTHONPATH": str(folder)}
        done = subprocess.run([sys.executable, *words], cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return python


def test_the_pages_additions_give_the_answer_that_it_quotes(extended):
    (script,) = blocks("tcl")
    assert extended("-m", "interpreter", "model.tcl", script=script) == script.rpartition(";# ")[2] == "3.0 24.000\n"


def test_new_types_are_tested_by_being_declared(extended):
    report = extended("-m", "pytest", "-v", "-p", "no:cacheprovider", "-k", "Slider or footing or strut")
    for name in ("uniaxialMaterial-Slider", "element-footing", "element-strut"):
        assert f"test_its_export_gives_the_same_answer[{name}-2D] PASSED" in report


def test_an_export_says_that_opensees_lacks_the_new_types(extended):
    script = blocks("tcl")[0] + "export flat.tcl; puts [read [open flat.tcl]]"
    text = extended("-m", "interpreter", "model.tcl", script=script)
    assert "uniaxialMaterial Slider 1 100" in text and "OpenSees has no uniaxialMaterial Slider" in text
    assert "element footing 2 2 25" in text and "OpenSees has no element footing" in text


def test_an_element_may_join_nodes_of_different_directions(extended):
    script = """model basic -ndm 2 -ndf 3; node 1 0 0; fix 1 1 1 1; model basic -ndm 2 -ndf 2; node 2 4 0; fix 2 1 0
        element strut 1 1 2 50; load 2 0 10; analyze; reactions; puts [list [nodeDisp 2 2] [nodeReaction 1 3]]"""
    assert [*map(float, extended("-m", "interpreter", "model.tcl", script=script).split())] == pytest.approx([0.2, -40])
