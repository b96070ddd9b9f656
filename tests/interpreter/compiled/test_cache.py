"""Machine code is compiled once, wherever the package lies and however many runs start together."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from interpreter.compiled import direct_linker

ROOT = Path(__file__).parents[3]
# An elastic-plastic specimen that has yielded at a stress of 2.
SPECIMEN = "uniaxialMaterial ElasticPP 1 100 0.02; testUniaxialMaterial 1; setStrain 0.5; puts [getStress]"
COMPILING = "Compiling this model's materials and elements. Later runs skip this.\n"


def start(package, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.endswith("_CACHE_DIR")}
    environment |= {"PYTHONPATH": str(package), **{name: str(value) for name, value in variables.items()}}
    program = f"import sys, interpreter; interpreter.Session().run({SPECIMEN!r})\n"
    program += "print('interpreter.compiled.workshop' in sys.modules)"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-c", program], cwd=package, env=environment, text=True, **pipes)


FIRST, LATER = ("2.0\nTrue\n", COMPILING), ("2.0\nFalse\n", "")


@pytest.fixture
def read_only(tmp_path):
    """A copy of the package in which nothing can be cached. Files block the folders, since root ignores permissions."""
    for name in ("dsl", "interpreter"):
        shutil.copytree(ROOT / name, tmp_path / "site" / name, ignore=shutil.ignore_patterns("__pycache__"))
    for folder in {path.parent for path in (tmp_path / "site").rglob("*.py")}:
        (folder / "__pycache__").touch()
    return tmp_path / "site"


def test_runs_that_start_at_once_leave_a_cache_that_needs_no_compiler(tmp_path):
    runs = [start(ROOT, KINGPOST_CACHE_DIR=tmp_path) for _ in range(2)]
    outcomes = [run.communicate() for run in runs]
    assert FIRST in outcomes and {*outcomes} <= {FIRST, LATER}
    assert start(ROOT, KINGPOST_CACHE_DIR=tmp_path).communicate() == LATER


def test_a_damaged_file_is_compiled_again(tmp_path):
    start(ROOT, KINGPOST_CACHE_DIR=tmp_path).communicate()
    for file in (tmp_path / "kingpost").iterdir():
        file.write_bytes(file.read_bytes()[:-40])
    assert start(ROOT, KINGPOST_CACHE_DIR=tmp_path).communicate() == FIRST


def test_a_read_only_install_uses_the_users_cache_and_notices_a_new_kernel(read_only, tmp_path):
    home = tmp_path / "cache"
    assert [start(read_only, XDG_CACHE_HOME=home).communicate() for _ in range(2)] == [FIRST, LATER]
    kernel = read_only / "interpreter" / "materials" / "uniaxial" / "steel" / "elastic_pp.py"
    kernel.write_text(kernel.read_text().replace("dt: float) -> None:\n", "dt: float) -> None:\n        dt = 1.0\n", 1))
    assert start(read_only, XDG_CACHE_HOME=home).communicate() == FIRST


def test_with_nowhere_to_cache_it_still_runs(read_only):
    assert start(read_only, XDG_CACHE_HOME=read_only / "dsl" / "__pycache__").communicate() == FIRST


def test_another_compiler_compiles_again(read_only, tmp_path):
    assert start(read_only, KINGPOST_CACHE_DIR=tmp_path).communicate() == FIRST
    part = read_only / "interpreter" / "compiled" / "translation" / "arithmetic.py"
    part.write_text(part.read_text() + "# changed\n")
    assert start(read_only, KINGPOST_CACHE_DIR=tmp_path).communicate() == FIRST


@pytest.mark.skipif(not direct_linker.setting(), reason="only Linux on x86-64 does without LLVM's linker")
def test_cached_code_runs_without_llvm(tmp_path):
    script = "uniaxialMaterial Steel02 1 2 100 0 1 0 0; testUniaxialMaterial 1; setStrain 0.02; getStress"
    program = f"import sys, interpreter; print(interpreter.Session().run({script!r}), 'llvmlite' in sys.modules)"
    command, environment = [sys.executable, "-c", program], os.environ | {"KINGPOST_CACHE_DIR": str(tmp_path)}
    first, later = (subprocess.check_output(command, cwd=ROOT, env=environment, text=True).split() for _ in range(2))
    # Menegotto and Pinto's curve with R = 1 is half way to yield at the yield strain.
    assert (float(later[0]), first[1], later[1]) == (pytest.approx(1.0), "True", "False")
