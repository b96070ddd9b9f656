"""Each case has a process of its own, since the choice is made once, and only before scipy.linalg is loaded."""

import subprocess
import sys
from pathlib import Path

import pytest

PROGRAM = """
import importlib.machinery, importlib.util, sys, types, scipy

def refuse(spec):
    raise ImportError("DLL load failed")

{change}
from interpreter.solver.linalg.dense_routines import blas, lapack
factor, _ = lapack.dpotrf([[4.0, 2.0], [2.0, 10.0]], lower=1)
print(factor.tolist(), blas.dgemm(1.0, factor, factor.T).tolist(), "scipy.linalg" in sys.modules)
"""
OTHER_SCIPYS = {
    "moved": "scipy.__file__ = sys.executable",
    "fails to load": "importlib.util.module_from_spec = refuse",
    "lacks the routines": """importlib.util.module_from_spec = lambda spec: (
        setattr(spec.loader, "exec_module", id) or types.ModuleType(spec.name))""",
}
ANSWERS = "[[2.0, 0.0], [1.0, 3.0]] [[4.0, 2.0], [2.0, 10.0]]"


def output(change):
    command = [sys.executable, "-c", PROGRAM.format(change=change)]
    done = subprocess.run(command, cwd=Path(__file__).parents[4], capture_output=True, text=True)
    return done.stdout + done.stderr


def test_the_routines_load_without_the_rest_of_scipy_linalg():
    assert output("") == f"{ANSWERS} False\n"


@pytest.mark.parametrize("private_module", OTHER_SCIPYS)
def test_the_public_routines_serve_where_the_private_ones_cannot(private_module):
    assert output(OTHER_SCIPYS[private_module]) == f"{ANSWERS} True\n"
