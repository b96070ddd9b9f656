"""Tables and headers in the file of a Path series."""

import math
import random
from itertools import accumulate
from pathlib import Path

import pytest
from pytest import approx

PATH = "timeSeries Path 1 -filePath a.txt"
FACTORS = """
model basic -ndm 1 -ndf 1; node 1 0; node 2 1; fix 1 1; element spring 1 1 2 1; pattern Plain 1 1 {load 2 1}
integrator LoadControl 0.5; analysis Static; lmap step {1 2 3 4} {analyze 1; nodeDisp 2 1}
"""


def shaking(seed, count=200, memory=0.8):
    noise = random.Random(seed)
    values = accumulate((noise.gauss(0, 0.05) for _ in range(count)), lambda last, new: memory * last + new)
    return [f"{value:.5f}" for value in values]


def table(*columns, separator=" "):
    return "".join(separator.join(row) + "\n" for row in zip(*columns, strict=True))


def lines_of(width, values):
    return "".join(" ".join(values[n : n + width]) + "\n" for n in range(0, len(values), width))


A, B, C = shaking(1), shaking(2), shaking(3)
TIMES = [f"{n / 50:.2f}" for n in range(200)]
DOUBTFUL = {
    "rounded times": (table([f"{n / 128:.3f}" for n in range(200)], A), "-timeColumn 1 -column 2"),
    "uneven times": (table([f"{n**1.5 / 50:.3f}" for n in range(200)], A), "-timeColumn 1"),
    "times under a count": ("200\n" + table(TIMES, A), "-timeColumn 1"),
    "times second": (table(A, TIMES), "-timeColumn 2 -column 1"),
    "pairs along a line": (lines_of(8, table(TIMES, A).split()), "every second number"),
    "headed components": ("NS,EW,UD\n" + table(A, B, C, separator=","), "3 records side by side"),
    "bare components": (table(A, B), "2 records side by side"),
    "count and step": ("200 0.02\n" + lines_of(8, A), "-skipLines 1"),
    "count over step": ("200\n0.02\n" + table(A), "-skipLines 2"),
    "step over count": ("0.02\n200\n" + table(A), "-skipLines 2"),
    "step alone": ("0.02\n" + table(A), "-skipLines 1"),
    "wrong count": ("4000\n" + table(A), "-skipLines 1"),
    "blank in a column": (table([*A[:7], "", *A[8:]]), "a.txt:8: a value seems to be missing"),
    "blank in a row": (lines_of(5, [*A[:7], "", *A[8:]]), "a.txt:2: a value seems to be missing"),
}


@pytest.mark.parametrize(("text", "warning"), DOUBTFUL.values(), ids=DOUBTFUL)
def test_what_is_no_plain_record_is_warned_of(run, text, warning):
    Path("a.txt").write_text(text)
    run(f"{PATH} -dt 0.02")
    assert warning in run.err


@pytest.mark.parametrize("width", [1, 4, 5, 6, 8, 10])
def test_ordinary_records_are_read_quietly(run, width):
    records = [shaking(seed, count, memory) for seed in range(5) for count in (40, 403) for memory in (0, 0.9)]
    records += [[f"{math.sin(rate * n + 0.4):.5f}" for n in range(240)] for rate in (0.001, 0.2, math.pi / 4, 1.3)]
    for values in records:
        Path("a.txt").write_text("Five words in this title\n" + lines_of(width, values))
        run(f"wipe; {PATH} -dt 0.02")
    assert run.err == ""


@pytest.mark.parametrize(
    ("options", "wanted"),
    [("-timeColumn 1 -column 3", [-1, -2, 1, 4]), ("-column 2 -dt 1", [1.5, 3, 4, 5])],
)
def test_columns_are_picked(run, options, wanted):
    Path("a.txt").write_text("3 0.5\nt,x,y\n0,0,0\n1,3,-2\n2,5,4\n")
    assert run(f"{PATH} -skipLines 1 {options}", FACTORS) == approx(wanted)
    assert "warning" not in run.err


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("0 1\n1\n2 3\n", "-timeColumn 1", "a.txt:2: this line fills 1 of the 2 columns"),
        ("2\n0 1\n1 3\n", "-timeColumn 1", "-skipLines 1"),
        ("0 1\n1 3\n", "-column 3 -dt 1", "has no column 3"),
        ("0 1 2\n1 3 4\n", "-timeColumn 1", "Name it with -column"),
        ("0 4\n1 3\n", "-timeColumn 2", "a.txt:2: the time goes back"),
        ("0 1\n1 3\n", "-timeColumn 1 -dt 1", "Leave out -dt"),
    ],
)
def test_a_column_that_cannot_be_read_is_an_error(run, text, options, cause):
    Path("a.txt").write_text(text)
    assert cause in run.error(f"{PATH} {options}")
