import os
import subprocess
import sys
from pathlib import Path

import pytest

from interpreter.version import __version__
from tests.platforms import OWN_TERMINAL, press_ctrl_c

ROOT = Path(__file__).parents[2]


@pytest.fixture
def launch(tmp_path):
    def launch(*arguments, script=None):
        if script is not None:
            (tmp_path / "model.tcl").write_text(script)
        return subprocess.Popen(
            [sys.executable, "-m", "interpreter", *arguments],
            cwd=tmp_path,
            env={**os.environ, "PYTHONPATH": str(ROOT)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            **OWN_TERMINAL,
        )

    return launch


@pytest.fixture
def kingpost(launch):
    """The exit status, standard output and standard error."""

    def kingpost(*arguments, script=None, piped=""):
        process = launch(*arguments, script=script)
        out, err = process.communicate(piped)
        return process.returncode, out, err

    return kingpost


def test_version(kingpost):
    assert kingpost("--version") == (0, f"kingpost {__version__}\n", "")


@pytest.mark.parametrize("lead", [(), ("run",)])
def test_words_after_the_script_are_its_arguments(kingpost, lead):
    result = kingpost(*lead, "model.tcl", "a b", "-i", "--version", script='puts "$argv0 $argc $argv"')
    assert result == (0, "model.tcl 3 {a b} -i --version\n", "")


@pytest.mark.parametrize(
    ("arguments", "cause"), [(["none.tcl"], "none.tcl"), (["."], "no script"), (["run"], "needs"), (["--x"], "--x")]
)
def test_wrong_usage_is_status_2(kingpost, arguments, cause):
    status, out, err = kingpost(*arguments)
    assert (status, out) == (2, "")
    assert cause in err.splitlines()[-1]


def test_a_script_runs_up_to_its_fault_which_is_status_1(kingpost):
    status, out, err = kingpost("model.tcl", script="puts before\nmass 7 1 1 1\nputs after\n")
    assert (status, out) == (1, "before\n")
    assert err.startswith("model.tcl:2:6: ") and "Traceback" not in err


def test_exit_sets_the_status_and_files_are_complete(kingpost, tmp_path):
    assert kingpost("model.tcl", script="puts [open a.txt w] kept; catch {exit 7}; puts after") == (7, "", "")
    assert (tmp_path / "a.txt").read_text() == "kept\n"


@pytest.mark.parametrize("arguments", [(), ("-",)])
def test_piped_input_runs_as_a_script(kingpost, arguments):
    status, out, err = kingpost(*arguments, piped="set a 6\nputs [expr $a*7]\noops\nputs after\n")
    assert (status, out) == (1, "42\n")
    assert err.startswith("<stdin>:3:1: ")


def test_with_i_piped_input_follows_the_script(kingpost):
    assert kingpost("-i", "model.tcl", script="set a 6", piped="puts $a") == (0, "6\n", "")


def test_a_script_can_read_piped_input(kingpost):
    assert kingpost("model.tcl", script="puts [expr [gets stdin]+1]", piped="41\n") == (0, "42\n", "")


def test_a_closed_pipe_stops_the_script_in_silence(launch):
    with launch("model.tcl", script="while 1 {puts row}") as process:
        assert process.stdout.readline() == "row\n"
        process.stdout.close()
        assert process.stderr.read() == ""
    assert process.returncode == 141


def test_ctrl_c_is_status_130_and_files_are_complete(launch, tmp_path):
    script = "puts [open a.txt w] kept; puts busy; flush stdout; while 1 {catch {incr n}}"
    process = launch("model.tcl", script=script)
    assert process.stdout.readline() == "busy\n"
    press_ctrl_c(process)
    assert process.communicate() == ("", "interrupted\n")
    assert process.returncode == 130
    assert (tmp_path / "a.txt").read_text() == "kept\n"


def test_profile_accounts_for_the_whole_run_and_leaves_the_output_alone(kingpost):
    status, out, err = kingpost("--profile", "model.tcl", script="after 300; puts done")
    seconds = {line.split()[0]: float(line.split()[1]) for line in err.splitlines()[1:]}
    assert (status, out) == (0, "done\n")
    assert {"script", "elements", "solver", "recorders"} < seconds.keys()
    assert seconds["script"] >= 0.29 and seconds["solver"] == seconds["recorders"] == 0
    assert seconds.pop("total") == pytest.approx(sum(seconds.values()), abs=0.04)


def test_profile_sees_every_part_of_a_time_history_that_then_fails(kingpost):
    script = """model basic -ndm 1; node 0 0; fix 0 1; uniaxialMaterial Steel02 1 1 100 0.1 18 0.9 0.15
    for {set n 1} {$n < 900} {incr n} { node $n $n -mass 1; element truss $n [expr {$n - 1}] $n 1 1 }
    pattern UniformExcitation 1 1 -accel Constant; recorder Node -file u.out -dof 1 disp
    analysis Transient; analyze 1500 0.01; error stop"""
    status, _, err = kingpost("--profile", "model.tcl", script=script)
    seconds = {line.split()[0]: float(line.split()[1]) for line in err.partition("time went\n")[2].splitlines()}
    assert status == 1 and "stop" in err
    assert min(seconds[part] for part in ("elements", "solver", "recorders")) > 0
