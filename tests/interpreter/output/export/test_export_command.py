import io
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from interpreter import Session, TclError, ops
from interpreter.check.dry_run import check

ROOT = Path(__file__).parents[4]
CANTILEVER = "node 1 0 0; node 2 3 0; fix 1 1 1 1; element frame 1 1 2 -E 200 -A 1 -I 4.5\n"
TIP = -(3**3) / (3 * 900)
CASES = "loadCase dead {load 2 0 -1 0}; loadCase live {load 2 0 -10 0}; combination all {dead 1.2 live 1.6}"
HEATED_PLATE = """model basic -ndm 2 -ndf 2; node 1 0 0; node 2 2 0; node 3 0 1; fix 1 1 1; fix 2 0 1
element cst 1 1 2 3 -E 100 -nu 0.2 -t 1 -alpha 1e-3; eleLoad -ele 1 -type -beamTemp 10"""


def run_python(name):
    exec(Path(name).read_text().replace("import openseespy.opensees as ops", "from interpreter import ops"), {})


def test_the_manuals_example_writes_the_manuals_file(run):
    page = (ROOT / "docs/export.md").read_text(encoding="utf-8")
    page += (ROOT / "docs/paraview.md").read_text(encoding="utf-8")
    script, written, for_paraview = re.findall(r"^```\w*\n(.*?)^```", page, re.S | re.M)
    run(script, "wipe", for_paraview)
    assert (Path("flat.tcl").read_text(), run.err) == (written, "")
    assert len([*Path().glob("**/*.vtu")]) == 5


def test_the_file_is_not_analysed_unless_asked(run, export):
    export(CANTILEVER, "load 2 0 -1 0; analyze")
    assert run("nodeDisp 2 2") == 0
    export(options="-analyze")
    assert run("nodeDisp 2 2") == pytest.approx(TIP)


def test_python_goes_both_ways(run):
    run(CANTILEVER, "load 2 0 -1 0; export flat.py -analyze")
    run_python("flat.py")
    assert ops.nodeDisp(2, 2) == pytest.approx(TIP)
    ops.export(str(Path("back.tcl").resolve()))
    ops.wipe()
    assert run("source back.tcl; analyze; nodeDisp 2 2") == pytest.approx(TIP)


def test_floats_keep_every_digit(run, export):
    export("node 1 [expr 0.1 + 0.2] [expr 1e-300 / 3]")
    assert run("nodeCoord 1") == [0.1 + 0.2, 1e-300 / 3]


@pytest.mark.parametrize(
    ("before", "options", "load"),
    [("", "", 1), ("", "-case all", 17.2), ("analyze -case live", "", 10), ("load 2 0 -3 0", "", 3)],
)
def test_which_loads_are_written(run, export, before, options, load):
    export(CANTILEVER, CASES, before, options=options)
    assert run("analyze; nodeDisp 2 2") == pytest.approx(load * TIP)
    assert "export -case" in run.err


@pytest.mark.parametrize("name", ["a\nerror boom", "a\rraise X", "{", "a\\", "[error boom] $x", "\x1a\0", "vent é"])
def test_a_cases_name_stays_text(run, export, name):
    run.session.tcl.set("name", name)
    export(CANTILEVER, "loadCase $name {load 2 0 -1 0}; export flat.py -analyze")
    assert run("analyze; nodeDisp 2 2") == pytest.approx(TIP)
    run_python("flat.py")
    assert ops.nodeDisp(2, 2) == pytest.approx(TIP)


def test_a_gap_is_named_and_stops_the_file_anywhere_but_in_kingpost(run, export):
    text = export(HEATED_PLATE, "export flat.py", has_gap=True)
    assert "warning: export: element 1: OpenSees cannot apply this -beamTemp load" in run.err
    assert run("analyze; nodeDisp 2 1") == pytest.approx(2 * 1e-3 * 10)
    assert "no equivalent in OpenSees" in run.error("rename loadCase {}", text)
    with pytest.raises(RuntimeError, match="no equivalent"):
        exec(Path("flat.py").read_text().replace("import openseespy.opensees as ops", "ops = object()"), {})


def test_what_cannot_be_written_stops_the_file_in_kingpost_too(run):
    run(CANTILEVER, "element frame 2 1 2 -E 1 -A 1 -I 1 -springs 5 5 -mass 1 -cMass; export flat.tcl")
    assert "-cMass" in run.err and "no equivalent" in run.error("source flat.tcl")


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("element frame 2 1 2 -E 1 -A 1 -I 1 -Mp 5", "element 2: -Mp is left out"),
        ("setNodeVel 2 2 1 -commit", "starts from rest"),
        ("load 2 0 1 0; analyze; loadConst; element frame 2 1 2 -E 1 -A 1 -I 1", "stages are not replayed"),
    ],
)
def test_what_is_left_out_is_named(run, script, said):
    run(CANTILEVER, script, "export flat.tcl")
    assert said in run.err and said[1:] in Path("flat.tcl").read_text()


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("export flat.txt", "End the name with .tcl or .py"),
        ("export nowhere/flat.tcl", "cannot write"),
        ("export old.tcl -case wind", 'no load case or combination "wind"'),
        ("wipe; export old.tcl", "no model to export"),
    ],
)
def test_a_failed_export_leaves_the_files_alone(run, script, cause):
    Path("old.tcl").write_text("old")
    assert cause in run.error(CANTILEVER, script)
    assert (os.listdir(), Path("old.tcl").read_text()) == (["old.tcl"], "old")


def test_under_strict_a_warning_leaves_no_file(run):
    with pytest.raises(TclError, match="beamTemp"):
        Session(io.StringIO(), io.StringIO(), strict=True).run(f"{HEATED_PLATE}; export flat.tcl")
    assert os.listdir() == []


@pytest.mark.parametrize("name", ["main.tcl", "./frame.tcl", "write.tcl"])
def test_the_models_own_scripts_are_not_overwritten(run, name):
    files = {"main.tcl": "source frame.tcl; source write.tcl", "frame.tcl": CANTILEVER, "write.tcl": f"export {name}"}
    for file, text in files.items():
        Path(file).write_text(text)
    with pytest.raises(TclError, match="would overwrite"):
        run.session.run_file("main.tcl")
    assert {file: Path(file).read_text() for file in files} == files


def test_check_writes_nothing(run):
    check("model.tcl", text=f"{CANTILEVER}export {{{Path('flat.tcl').resolve()}}}; export flat.py")
    assert os.listdir() == []


def test_a_scripts_own_proc_wins(run):
    assert run("proc export {x} {return $x}; namespace eval a {namespace export f}; export 7") == 7


def test_a_linear_model_is_exported_without_the_compiler(tmp_path):
    code = "import sys, interpreter; interpreter.Session().run(sys.argv[1])\n"
    code += "sys.exit('interpreter.compiled.loader' in sys.modules)"
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, "-c", code, f"{CANTILEVER}export a.py"], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "a.py").exists()


def test_only_motion_that_the_script_set_is_said_to_be_left_out(run):
    run("model basic -ndm 1; node 1 0; node 2 1 -mass 1; fix 1 1; element truss 1 1 2 -E 1 -A 1; eigen 1; export a.tcl")
    assert "left out" not in run.err
    run("setNodeVel 2 1 3 -commit; export b.tcl")
    assert "velocities are left out" in run.err
