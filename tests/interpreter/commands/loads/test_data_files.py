from pathlib import Path

import pytest
from pytest import approx

SPRING = """
model basic -ndm 1 -ndf 1; node 1 0; node 2 1; fix 1 1
uniaxialMaterial Elastic 1 1; element truss 1 1 2 1 1
timeSeries Path 1 -dt 1 -filePath a.txt -prependZero; pattern Plain 1 1 {load 2 1}
integrator LoadControl 1; analysis Static; lmap step {1 2 3 4 5} {analyze 1; nodeDisp 2 1}
"""


def saved(text):
    Path("a.txt").write_text(text, encoding="utf-8")
    return SPRING


@pytest.mark.parametrize(
    "text",
    [
        "0.5,-2\n3,0\n",
        "0.5, -2, 3, 0,\n,,,\n",
        '"0.5";"-2"\n\n\t.3D+01\t0\n',
        "1940 El Centro NS\nstep 0.02 s\n-----\nacc (m/s2)\n0.5 -2 3 0\n",
        "0.5 -2\n3 0\n*** End Data ***\n",
        "0.5 -2\n3 0 END\n",
    ],
)
def test_any_layout_gives_the_same_values_with_no_warning(run, text):
    assert run(saved(text)) == approx([0.5, -2, 3, 0, 0])
    assert "warning" not in run.err


@pytest.mark.parametrize(
    ("text", "warning"),
    [("0.5\n−2 3 0", "a.txt:2: the typeset dash"), ("0.5 -2 3 0\nEnd of the 4 points", 'end at "End"')],
)
def test_what_is_read_as_meant_gets_a_warning(run, text, warning):
    assert run(saved(text)) == approx([0.5, -2, 3, 0, 0])
    assert warning in run.err


def test_a_header_of_numbers_alone_is_pointed_out(run):
    run(saved("Station 12\n9 0.02\n" + "0.5\n" * 9))
    assert "a.txt:2: this line seems to count the values" in run.err


def test_a_column_of_times_is_pointed_out(run):
    run(saved("".join(f"{step / 50} {(-1) ** step}\n" for step in range(9))))
    assert "looks like times" in run.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0\n0,5\n-1,25\n", 'a.txt:2: "0,5" may have a decimal comma'),
        ("0,5;1,5\n", "decimal comma"),
        ("999.5\n1,234.5\n", "thousands"),
        ("1\xa0234.5\n", "thousands"),
        ("0.5,,2.5\n", "a.txt:1: a value is missing"),
        ("1 2\n*** End Data ***\n3 4\n", 'a.txt:2: "***" is not a number'),
        ("0.1 O.2 0.3\n1 2\n", 'a.txt:1: "O.2" is not a number'),
        ("0.1 oops\n1 2\n", 'a.txt:1: "oops" is not a number'),
        ("NaN\n1\n2\n", 'a.txt:1: "NaN" is not a number'),
        ("1\n2\n0.3x\n", 'a.txt:3: "0.3x" is not a number'),
        ("a title alone\n", "holds no numbers"),
    ],
)
def test_what_is_doubtful_is_refused_with_its_cause(run, text, cause):
    assert cause in run.error(saved(text))
