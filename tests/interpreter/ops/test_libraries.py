"""opsvis, vfo and opstool themselves, each in a process of its own.

The files in recorded/ hold what the same scripts found on OpenSeesPy 3.7.1.2, with opsvis 1.3.7, vfo 0.0.19 and
opstool 1.0.26. To record one again, run its script with plain Python and keep its found.json.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from tests.platforms import stalls_under_wine

HERE = Path(__file__).parent
RUN = "import kingpost, runpy, sys; kingpost.replace_openseespy(); runpy.run_path(sys.argv[1])"


@pytest.mark.parametrize("library", ["opsvis", "vfo", pytest.param("opstool", marks=stalls_under_wine)])
def test_a_library_finds_what_it_does_on_openseespy(library):
    path = os.pathsep.join(map(str, (HERE.parents[2], HERE / "libraries")))
    environment = {**os.environ, "PYTHONPATH": path, "MPLBACKEND": "Agg", "PYTHONUTF8": "1"}
    command = [sys.executable, "-c", RUN, str(HERE / f"libraries/with_{library}.py")]
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", timeout=600)
    assert done.returncode == 0, done.stderr
    assert ": warning: " not in done.stderr
    found, expected = (json.loads(file.read_text()) for file in (Path("found.json"), HERE / f"recorded/{library}.json"))
    assert found.keys() == expected.keys()
    for name, (shape, greatest, total) in expected.items():
        assert found[name][0] == shape, name
        # vfo's files have six digits, and opstool's have single precision.
        assert found[name][1:] == approx([greatest, total], abs=1e-5 * greatest + 1e-9), name


def test_the_manuals_script_runs():
    page = (HERE.parents[2] / "docs/libraries.md").read_text(encoding="utf-8")
    script = page.split("```python")[1].split("```")[0]
    environment = {**os.environ, "PYTHONPATH": str(HERE.parents[2]), "MPLBACKEND": "Agg"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
