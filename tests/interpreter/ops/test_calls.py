import inspect
import os
import pickle
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from interpreter import TclError, ops

ROOT = Path(__file__).parents[3]
# P L³ / 3 E I for the cantilever under a unit load.
TIP = 3**3 / (3 * 900)


def this_line():
    return f"test_calls.py:{inspect.currentframe().f_back.f_lineno}:"


def python(script):
    Path("model.py").write_text(inspect.cleandoc(script))
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.run([sys.executable, "model.py"], env=environment, capture_output=True, text=True)


@given(st.lists(st.floats(-1e200, 1e200), min_size=3, max_size=3), st.sampled_from([list, tuple, np.array, iter]))
def test_a_number_arrives_with_every_digit_however_it_is_packed(point, pack):
    ops.wipe()
    ops.model("basic", "-ndm", 3)
    ops.node(np.int32(1), pack(point))
    ops.node(np.int64(2), *np.array(point))
    assert ops.nodeCoord(1) == ops.nodeCoord(2) == point


def test_flags_fractions_and_paths_are_arguments(cantilever):
    ops.fix(2, np.array([True, False, False]))
    ops.load(2, np.float32(5), Fraction(-1, 2), False)
    ops.recorder(np.str_("Node"), "-file", Path("tip $x [1].out"), "-node", range(2, 3), "-dof", 1, 2, "disp")
    ops.analyze(1)
    assert np.loadtxt("tip $x [1].out") == approx([0, -TIP / 2])


@pytest.mark.parametrize("bad", [None, 1j, object(), float("nan"), 10**400, "1,5", "span", [[None]]], ids=type)
def test_a_bad_argument_is_an_error_and_adds_nothing(cantilever, bad):
    with pytest.raises(ops.OpenSeesError, match=r"test_calls\.py:\d+: ") as caught:
        ops.node(3, bad, 0.0)
    assert "$" not in str(caught.value) and ops.getNodeTags() == [1, 2]


def test_an_error_has_the_line_the_cause_and_the_remedy(cantilever):
    with pytest.raises(TclError) as caught:
        _ = (line := this_line()), ops.element("elasticBeamColumn", 2, 2, 7, 1.0, 1.0, 1.0, 1)
    assert f"{line} element 2 joins node 7, which does not exist\nThe nodes so far are 1 and 2." in str(caught.value)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy)) == (ops.OpenSeesError, str(caught.value))


def test_a_usage_is_in_pythons_notation(cantilever):
    with pytest.raises(ops.OpenSeesError) as caught:
        ops.integrator("LoadControl")
    assert "Usage: ops.integrator('LoadControl', step, [iterations], [least], [most])" in str(caught.value)


def test_a_warning_names_its_line_once_however_often_a_loop_comes_by(cantilever, capsys):
    for _ in range(200):
        _ = (line := this_line()), ops.mass(2, 0.0, 1.0, 0.0, 5.0)
    (warning,) = capsys.readouterr().err.splitlines()
    assert f"{line} warning: mass has 4 values" in warning


def test_a_later_warning_names_the_line_that_caused_it(cantilever, capsys):
    ops.analyze()
    _ = (line := this_line()), ops.pattern("Plain", 2, 1)
    ops.load(2, 0.0, 1.0, 0.0)
    ops.wipe()
    assert f"{line} warning: pattern 2 is never applied" in capsys.readouterr().err


@pytest.mark.parametrize(
    "call",
    [
        ("runFORMAnalysis", "form.out"),
        ("printGID", "model.gid"),
        ("save", 1),
        ("element", "quadUP", 9, 1, 2, 1, 2, 1),
        ("recorder", "mpco", "folder", "disp"),
    ],
)
def test_what_kingpost_lacks_is_refused(cantilever, call):
    with pytest.raises(ops.OpenSeesError, match="not supported"):
        getattr(ops, call[0])(*call[1:])


def test_an_element_needs_the_sections_that_its_rule_names(cantilever):
    ops.beamIntegration("Lobatto", 1, 8, 3)
    with pytest.raises(ops.OpenSeesError, match="section 8 does not exist"):
        ops.element("forceBeamColumn", 2, 1, 2, 1, 1)
    assert ops.getEleTags() == [1]


def test_an_elements_answer_follows_the_steps_and_the_edits(cantilever):
    ops.load(2, 0.0, -1.0, 0.0)
    ops.analysis("Static")
    moments = []
    for span in (3.0, 3.0, 5.0):
        if span != ops.nodeCoord(2, 1):
            ops.setNodeCoord(2, 1, span)
        ops.analyze(1)
        moments.append(ops.eleForce(1, 3))
    assert moments == approx([1 * 3, 2 * 3, 3 * 5])


def test_files_follow_the_working_directory(cantilever, tmp_path, monkeypatch):
    (tmp_path / "other").mkdir()
    monkeypatch.chdir("other")
    ops.printModel("-file", "model.txt")
    assert "Node: 2" in (tmp_path / "other/model.txt").read_text()


@pytest.mark.parametrize("ending", ["", "raise SystemExit(3)", "ops.nodeDisp(9)"])
def test_recorders_files_are_complete_however_the_script_ends(ending):
    done = python(f"""
        import interpreter.ops as ops
        ops.node(1, 0, 0); ops.node(2, 3, 0); ops.fix(1, 1, 1, 1)
        ops.element("frame", 1, 1, 2, "-E", 900, "-A", 1, "-I", 1)
        ops.load(2, 0, 1, 0)
        ops.recorder("EnvelopeNode", "-file", "peak.out", "-node", 2, "-dof", 2, "disp")
        ops.recorder("Node", "-file", "tip.out", "-node", 2, "-dof", 2, "disp")
        ops.analysis("Static"); ops.analyze(2, "-noFlush")
        {ending}
    """)
    assert np.loadtxt("peak.out") == approx([TIP, 2 * TIP, 2 * TIP])
    assert np.loadtxt("tip.out") == approx([TIP, 2 * TIP])
    assert ("OpenSeesError: model.py:8: nodeDisp names node 9" in done.stderr) if "ops" in ending else not done.stderr


def test_a_star_import_hides_no_builtin_and_no_plotting_function():
    scope = {}
    exec("from interpreter.ops import *", scope)
    assert {"node", "printModel", "OpenSeesError"} <= scope.keys()
    assert not {"print", "help", "filter", "quit", "plot", "show", "session"} & scope.keys()


def test_cases_combinations_and_envelopes_take_blocks_and_functions(cantilever, capsys):
    with ops.loadCase("dead"):
        ops.load(2, 0, -2, 0)
    ops.loadCase("wind", lambda: ops.load(2, 0, 5, 0))
    ops.combination("down", {"dead": 1.4})
    ops.combination("up", ["dead", 0.9, "wind", 1.0])
    assert ops.envelope(lambda: ops.nodeDisp(2, 2)) == approx([-2.8 * TIP, 3.2 * TIP])
    ops.analyze("-case", "down")
    assert ops.memberForce(1, 0.0) == approx([0, 2.8, -2.8 * 3])
    assert ops.condense((2, 2)) == [[approx(1 / TIP)]]
    assert ops.session.displacements(2)[1] == approx(-2.8 * TIP)
    ops.show("reactions")
    assert "Reactions, combination down" in capsys.readouterr().out


def test_a_case_whose_block_fails_or_is_missing_is_not_defined(cantilever, capsys):
    with pytest.raises(ZeroDivisionError), ops.loadCase("dead"):
        ops.load(2, 0, 1 / 0, 0)
    ops.loadCase("dead")
    assert "Write `with ops.loadCase('dead'):`" in capsys.readouterr().err
    with pytest.raises(ops.OpenSeesError, match="dead"):
        ops.analyze("-case", "dead")
