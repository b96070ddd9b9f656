"""A sweep's table, its statuses and its command line."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from interpreter.sweep.options import read_options
from tests.platforms import WINDOWS, needs_posix_terminal

ROOT = Path(__file__).parents[3]
PAGE = (ROOT / "docs" / "sweep.md").read_text(encoding="utf-8")
CANTILEVER = """
    set L 1; set P 1
    node 1 0 0; node 2 $L 0; fix 1 1 1 1
    element frame 1 1 2 -E 900 -A 1 -I 1
    load 2 0 $P 0; analyze
    set tip [nodeDisp 2 2]; set process [pid]
"""


def test_each_combination_has_its_closed_form_and_processes_are_reused(project):
    swept = project.sweep("--set L=2,3,4 --set P=-10,5 --collect tip process -j 2", CANTILEVER)
    combinations = [(L, P) for L in (2, 3, 4) for P in (-10, 5)]
    assert [(int(row["L"]), int(row["P"])) for row in swept.rows] == combinations
    assert [*map(float, swept["tip"])] == pytest.approx([P * L**3 / (3 * 900) for L, P in combinations])
    assert len(set(swept["process"])) <= 2
    assert (swept.status, swept.err.splitlines()[-1]) == (0, "6 of 6 runs")


def test_the_manuals_sweep_prints_its_table_and_has_the_drifts_of_opensees(project):
    for name in ("ida.tcl", "ground_motion.tcl"):
        shutil.copy(ROOT / "examples" / name, project.folder)
    command, table = re.search(r"```sh\nkingpost sweep (.*?)\n```\n\n```\n(.*?)```", PAGE, re.S).groups()
    assert project.command(f"{command} -j 1").out.split() == table.split()
    drifts = [float(line.split(",")[2]) for line in project.read("ida.csv").splitlines()[1:]]
    assert drifts == pytest.approx([0.007983115, 0.01411845, 0.05183782, 0.01599621, 0.02498736, 0.08302205])
    assert len(project.read("ida.sweep/period=1,pga=0.4/sway.out").splitlines()) == 600


def test_a_run_that_fails_is_a_row_with_its_reason_and_the_rest_go_on(project):
    script = """set how none; set partial 1
        switch $how {
            error {node 1 0 0; mass 7 1 1 1}
            exit {exit 3}
            unset {return}
            leaves {set answer 41; exit}
        }
        set answer 42
    """
    swept = project.sweep("--set how=error,exit,unset,leaves,none --collect answer,partial", script)
    assert (swept.status, swept["status"]) == (1, ["failed"] * 3 + ["ok"] * 2)
    assert (swept["answer"], swept["partial"][:2]) == (["", "", "", "41", "42"], ["", ""])
    for reason, start in zip(
        swept["reason"], ["model.tcl:3: ", "the script left", "cannot collect answer"], strict=False
    ):
        assert reason.startswith(start)
    assert "node 7" in swept.out and "exit 3" in swept.out and "2 of 5 runs ok" in swept.out
    assert "^" in project.read("model.sweep/how=error/kingpost.log")


def test_a_run_out_of_time_keeps_what_it_wrote(project):
    script = "set f [open rows.txt w]; puts $f row; while {$stuck} {catch {incr n}}; set answer 42"
    swept = project.sweep("--set stuck=1,0 --collect answer --timeout 1.5", script)
    assert (swept["status"], swept["answer"]) == (["timed out", "ok"], ["", "42"])
    assert swept["reason"][0] == "still running after 1.5 s"
    assert project.read("model.sweep/stuck=1/rows.txt") == "row\n"


def test_a_run_whose_process_is_killed_is_a_row(project):
    project.write({"model.tcl": 'if {$x == 1} {puts "held [pid]"; after 600000}; set y $x'})
    sweep = project.launch("--set x=1,2 --collect y -j 1")
    project.held_process(project.folder).kill()
    out, _ = sweep.communicate()
    assert [(row["status"], row["y"]) for row in project.rows()] == [("crashed", ""), ("ok", "2")]
    assert sweep.returncode == 1 and ("ended with status" if WINDOWS else "signal 9") in out


def test_steps_that_fail_unheeded_show_in_the_row_and_warn_once(project):
    script = """
        node 1 0 0; node 2 3 0; fix 1 1 1 1
        element frame 1 1 2 -E 900 -A 1 -I 1
        pattern Plain 1 Linear {load 2 0 $P 0}
        test NormDispIncr 1e-12 1; analysis Static; analyze 1
    """
    swept = project.sweep("--set P=1,2,3", script)
    assert swept["reason"] == ["1 step did not converge"] * 3
    assert swept.err.count("model.tcl:5: warning: analyze") == 1 and "in the run P=1, and 2 others" in swept.err
    strict = project.sweep("--set P=1 --strict --resume --quiet")
    assert (strict["status"], strict.err) == (["failed"], "")


def test_a_users_text_stays_text_and_no_column_is_lost(project):
    script = 'set status "\\x1b\\[2J$name"; set first [lindex $argv 0]; append name !'
    swept = project.sweep("--set 'name==1+1,007,-2,[b]../x,{a,b}' v=1.1,1.10 --collect name status first -- -a", script)
    assert swept["name"][::2] == ["'=1+1", "007", "-2", "[b]../x", "a,b"]
    assert swept["final name"][::2] == ["'=1+1!", "007!", "'-2!", "[b]../x!", "a,b!"]
    assert (swept["v"][:2], swept["first"][0], swept["run status"][0]) == (["1.1", "1.10"], "'-a", "ok")
    assert "\x1b" not in swept.out and "\\x1b[2J[b]../x" in swept.out
    assert len({Path(folder).resolve() for folder in swept["folder"]} & {*project.folder.glob("model.sweep/*")}) == 10


@needs_posix_terminal
def test_a_terminal_gets_a_bar(project):
    import pexpect

    project.write({"model.tcl": "set y $x"})
    words = ["-m", "interpreter", "sweep", "model.tcl", "--set", "x=1,2", "-j", "1"]
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "TERM": "xterm", "PYTHONUTF8": "1"}
    with pexpect.spawn(sys.executable, words, env=environment, encoding="utf-8", timeout=120) as terminal:
        shown = terminal.read()
    assert "━" in shown and "0 of 2 runs" in shown and "2 of 2 runs ok" in shown


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("other.tcl --set x=1", "there is no script file 'other.tcl'"),
        ("model.tcl --collect y", "--set"),
        ("model.tcl --set x", "expected name=a,b,c"),
        ("model.tcl --set x=1, 2", "no space after a comma"),
        ("model.tcl --set x=1,1", "has the value '1' twice"),
        ("model.tcl --set x=1 --set x=2", "names x twice"),
        ("model.tcl --set x={1,2", "do not match"),
        ("model.tcl --set x=1 --jobs 0", "above 0"),
        ("model.tcl --set x=1 --timeout nan", "above 0"),
        ("model.tcl --set x=1 --csv model.tcl", "it is the script"),
        ("model.tcl --set x=1 --csv nowhere/t.csv", "its folder does not exist"),
        ("model.tcl --set " + " ".join(f"x{n}=1,2" for n in range(20)), "1,048,576 runs"),
    ],
)
def test_wrong_usage_is_refused_before_anything_runs(project, words, message):
    project.write({"model.tcl": "set x 1"})
    swept = project.command(words)
    assert swept.status == 2 and message in swept.err
    assert os.listdir() == ["model.tcl"]


@given(st.lists(st.text("ab ,=-$", max_size=4), min_size=1, unique=True))
def test_braces_keep_any_value_whole(values):
    word = "x=" + ",".join(f"{{{value}}}" for value in values)
    assert read_options([str(ROOT / "examples/ida.tcl"), "--set", word]).set == {"x": values}
