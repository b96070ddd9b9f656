import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def unpacked(hook, folder):
    """The wheel that a hook of the build backend makes, as pip would lay it out."""
    build = f"import sys, hatchling.build as backend; backend.{hook}(sys.argv[1])"
    subprocess.run([sys.executable, "-c", build, folder], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return unpacked("build_wheel", tmp_path_factory.mktemp("wheel"))


@pytest.fixture
def kingpost(site, tmp_path):
    program = (
        "import os, sys, dsl, interpreter.cli as cli\n"
        "assert all(module.__file__.startswith(os.environ['PYTHONPATH']) for module in (dsl, cli))\n"
        "sys.exit(cli.main())"
    )

    def run(*words, script=""):
        command, environment = [sys.executable, "-c", program, *words], os.environ | {"PYTHONPATH": str(site)}
        return subprocess.run(command, cwd=tmp_path, env=environment, input=script, capture_output=True, text=True)

    return run


def test_the_wheel_runs_a_model_outside_the_checkout(kingpost):
    script = """
        node 1 0 0; node 2 3 0; fix 1 1 1 1
        element frame 1 1 2 -E 900 -A 1 -I 1
        load 2 0 [expr -2*5] 0; analyze; puts [format %.6f [nodeDisp 2 2]]
    """
    done = kingpost(script=script)
    assert (done.stdout, done.stderr) == ("-0.100000\n", "")  # P L³ / 3 E I


def test_the_wheel_has_its_three_names_and_nothing_beside_them(site):
    names = {path.name for path in site.iterdir() if path.suffix != ".dist-info"}
    assert names == {"dsl", "interpreter", "kingpost.py", "kingpost-stubs"}


def test_the_wheel_copies_every_example(kingpost, tmp_path):
    assert kingpost("examples", "--all").returncode == 0
    copies = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    scripts = [*ROOT.glob("examples/*.tcl"), *ROOT.glob("examples/python/*.py"), *ROOT.glob("examples/*.ipynb")]
    assert copies == {path.name: path.read_bytes() for path in scripts} and "truss.py" in copies


def test_the_wheel_reports_on_an_example(kingpost, tmp_path):
    kingpost("examples", "space_truss")
    assert kingpost("report", "space_truss.tcl").stderr.endswith("The report is in space_truss.html\n")
    page = (tmp_path / "space_truss.html").read_text(encoding="utf-8")
    assert all(part in page for part in ("Bar forces", "data:image/svg", "@media print", "pointermove"))


def test_an_editable_install_points_to_the_checkout_and_copies_nothing(tmp_path):
    [pointer] = [path for path in unpacked("build_editable", tmp_path).iterdir() if path.suffix != ".dist-info"]
    assert Path(pointer.read_text().strip()) == ROOT.resolve()


def plain_groups_repeated_possessively(line):
    opened = []
    for part in re.finditer(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\((?:\?>)?|\)(?:[*+?]\+)?", line):
        if part[0].startswith("("):
            opened.append(part[0])
        elif part[0].startswith(")") and opened and opened.pop() == "(" and part[0] != ")":
            yield line


def test_no_pattern_needs_more_than_python_3_11_0():
    """Before 3.11.5, as on Debian 12, (?:...)*+ keeps the part of a last pass that failed. (?>...)*+ does not."""
    assert [*plain_groups_repeated_possessively(r"(?:a[)](?>b)++)*+")]
    files = [path for name in ("dsl/**/*.lark", "dsl/**/*.py", "interpreter/**/*.py") for path in ROOT.glob(name)]
    lines = [line for path in files for line in path.read_text(encoding="utf-8").splitlines() if "+" in line]
    assert [found for line in lines for found in plain_groups_repeated_possessively(line)] == []
