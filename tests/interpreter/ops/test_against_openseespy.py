"""The files in recorded/ hold what OpenSeesPy 3.8.0 printed or returned."""

import re
import runpy
from ast import literal_eval
from pathlib import Path

import pytest
from pytest import approx

from interpreter import ops

RECORDED = Path(__file__).parent / "recorded"
EXAMPLES = Path(__file__).parents[3] / "examples/python"
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[+-]?\d+)?")


@pytest.mark.parametrize("name", ["truss", "frame", "pushover", "modes", "earthquake"])
def test_an_example_prints_what_it_does_under_openseespy(name, capsys):
    runpy.run_path(str(EXAMPLES / f"{name}.py"))
    printed, expected = capsys.readouterr(), (RECORDED / f"{name}.txt").read_text()
    assert NUMBER.sub("#", printed.out) == NUMBER.sub("#", expected)
    # Seven digits are printed.
    assert [*map(float, NUMBER.findall(printed.out))] == approx([*map(float, NUMBER.findall(expected))], rel=1e-6)
    assert "warning" not in printed.err


def is_same(ours, theirs):
    if type(ours) is not type(theirs):
        return False
    if isinstance(theirs, dict):
        return ours.keys() == theirs.keys() and all(is_same(ours[key], theirs[key]) for key in theirs)
    if isinstance(theirs, list):
        return len(ours) == len(theirs) and all(map(is_same, ours, theirs))
    return ours == (approx(theirs, rel=1e-8, abs=1e-10) if isinstance(theirs, float) else theirs)


def test_each_call_returns_openseespys_value_in_openseespys_type():
    scope, wrong = {}, []
    exec("from interpreter.ops import *", scope)
    calls = [line.split(" -> ") for line in (RECORDED / "calls.txt").read_text().splitlines()]
    for call, expected in calls:
        try:
            result = eval(call, scope)
        except ops.OpenSeesError as error:
            wrong += [(call, str(error))] * (expected != "OpenSeesError")
        else:
            wrong += [(call, result)] * (expected == "OpenSeesError" or not is_same(result, literal_eval(expected)))
    assert calls and wrong == []
