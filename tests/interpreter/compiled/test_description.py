"""A kernel's key changes with all that its machine code depends on, and with nothing else."""

import ast
import enum
import re
import subprocess
import sys
import types
from collections import namedtuple
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest

from interpreter.compiled import KernelCall, kernel
from interpreter.compiled.description import description

ROOT = Path(__file__).parents[3]
Rule = namedtuple("Rule", "points weights")


def module_with(value):
    module = types.ModuleType("rules")
    module.POINTS, module.rules = np.array([value]), module
    return module


def defined(source, value, constant=None):
    namespace = {"kernel": kernel, "VALUE": value, "TABLE": constant and constant(value)}
    exec(source.replace("LITERAL", repr(value)), namespace)
    return kernel(namespace["f"])


# Each gives a kernel whose result is `value`. numpy's repr shows neither the last digits nor the middle of an array.
SOURCES = {
    "float": ("def f(): return VALUE",),
    "literal": ("def f(): return LITERAL",),
    "array": ("def f(): return TABLE[1000]", lambda x: np.r_[np.zeros(1000), x, np.zeros(1000)]),
    "array in tuples": ("def f(): return TABLE[0][1][0]", lambda x: ((1, np.array([x])),)),
    "named tuple": ("def f(): return TABLE.points[0]", lambda x: Rule(np.array([x]), np.ones(1))),
    "array of records": ("def f(): return TABLE[0].x", lambda x: np.array([(x,)], [("x", float)])),
    "numpy number": ("def f(): return TABLE", np.float64),
    "enum": ("def f(): return TABLE.X.value", lambda x: enum.Enum("Table", {"X": x})),
    "module's array": ("def f(): return TABLE.rules.POINTS[0]", module_with),
    "called kernel": ("@kernel\ndef g(): return TABLE[0]\ndef f(): return g()", lambda x: np.array([x])),
    "default": ("@kernel\ndef g(x=VALUE): return x\ndef f(): return g()",),
    "inner function": ("def f():\n def g(): return VALUE\n return g()",),
    "closure": ("def make(x): return lambda: x[0]\nf = make(TABLE)", lambda x: np.array([x])),
    "enclosed kernel": ("def make(g): return lambda: g()\nf = make(kernel(lambda: VALUE))",),
    "its own name as an attribute": ("def f(): return TABLE.f", namedtuple("Named", "f")),
}


@pytest.mark.parametrize("case", SOURCES)
def test_a_changed_constant_never_runs_stale_code(case, tmp_path, monkeypatch):
    monkeypatch.setenv("KINGPOST_CACHE_DIR", str(tmp_path))
    source, *constant = SOURCES[case]
    values = 0.1, 0.1 + 2e-17, 0.1
    first, changed, same = kernels = [defined(source, value, *constant) for value in values]
    assert description(first) == description(same) != description(changed)
    assert " at 0x" not in description(first)
    assert tuple(KernelCall(each)() for each in kernels) == values


def test_the_shape_and_type_of_an_array_count():
    arrays = np.zeros(4), np.zeros((2, 2)), np.zeros(4, np.int64)
    assert len({description(defined("def f(): return VALUE.sum()", array)) for array in arrays}) == 3


def test_the_version_is_read_without_starting_numba():
    program = "from interpreter.compiled.description import numba_version as v; import sys; print(v(), *sys.modules)"
    words = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True)
    assert f'"{version("numba")}"' in words
    assert not {"numba", "importlib.metadata"} & {*words.split()}


def test_only_one_module_reaches_into_numba():
    private = re.compile(r"numba\.(core|config|np|cpython)|llvmlite\.binding\.ffi|\._getvalue|'_nrt'")
    users = [path for path in (ROOT / "interpreter").rglob("*.py") if re.search(b"numba|llvmlite", path.read_bytes())]
    reaching = [path.name for path in users if private.search(ast.unparse(ast.parse(path.read_bytes())))]
    assert reaching == ["numba_internals.py"]
