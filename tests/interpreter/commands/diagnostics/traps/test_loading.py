import math

import pytest

POST = """model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 3; fix 1 1 1 1; mass 2 5 5 0
element frame 1 1 2 -E 2e8 -A 0.01 -I 8e-5
"""
WEIGHT = "pattern Plain 1 Linear {load 2 0 -100 0}"
GRAVITY = f"{WEIGHT}; integrator LoadControl 0.5; analysis Static; analyze 2"
PUSH = "pattern Plain 2 Linear {load 2 1 0 0}"
CONTROL = "integrator DisplacementControl 2 1 0.005; analysis Static; analyze 1; analyze 1"
QUAKE = "timeSeries Path 2 -dt 0.1 -values {0 1 -1 0}; pattern UniformExcitation 2 1 -accel 2"
IN_TIME = "wipeAnalysis; analysis Transient; analyze 1 0.1; analyze 1 0.1"
JAGGED = "0 1 -1 1 0 1 -1 1 0 1 -1 1 0"
SMOOTH = " ".join(f"{math.sin(n / 50):.4f}" for n in range(315))


@pytest.mark.parametrize(
    ("script", "line"),
    [
        (f"{GRAVITY}\n{PUSH}\n{CONTROL}", 4),
        (f"{GRAVITY}\n{PUSH}\nanalyze 2", 4),
        (f"{GRAVITY}; setTime 0\n{PUSH}\n{CONTROL}", 4),
        (f"load 2 0 -100 0; analyze\nload 2 1 0 0\n{CONTROL}", 5),
        (f"{GRAVITY}\n{QUAKE}\n{IN_TIME}", 3),
        (f"{GRAVITY}\n{IN_TIME}", 3),
        (f"{WEIGHT}\n{QUAKE}\n{IN_TIME}", 3),
    ],
)
def test_gravity_that_is_not_held_gets_one_warning(warned, script, line):
    (warning,) = warned(POST + script)
    assert warning.startswith(f"model.tcl:{line}:")
    assert "is not held" in warning
    assert "loadConst -time 0" in warning


@pytest.mark.parametrize(
    "script",
    [
        f"{GRAVITY}; loadConst -time 0; {PUSH}; {CONTROL}",
        f"{GRAVITY}; loadConst -time 0; {QUAKE}; {IN_TIME}",
        f"{GRAVITY}; remove loadPattern 1; {PUSH}; {CONTROL}",
        f"{GRAVITY}; reset; {PUSH}; analyze 2",
        f"{GRAVITY.replace('Linear', 'Constant')}; {PUSH}; {CONTROL}",
        f"{PUSH}; integrator LoadControl 0.5; analysis Static; analyze 2; {CONTROL}",
        f"{WEIGHT}; analyze; {PUSH}; analyze",
        f"{PUSH}; {IN_TIME}",
    ],
)
def test_loads_that_are_held_or_meant_to_grow_get_none(warned, script):
    assert warned(POST + script) == []


@pytest.mark.parametrize(
    ("series", "says"),
    [
        (f"Path 1 -dt 0.005 -values {{{JAGGED}}}", "step of 0.005"),
        ("Path 1 -time {0 0.002 0.004 5} -values {0 1 0 0}", "step of 0.002"),
        ("Trig 1 0 10 0.04", "period of 0.04"),
        ("Rectangular 1 0.001 0.006", "lasts only 0.005"),
    ],
)
@pytest.mark.parametrize("pattern", ["UniformExcitation 1 1 -accel 1", "Plain 1 1 {load 2 1 0 0}"])
def test_a_step_that_skips_the_load_gets_one_warning(warned, series, says, pattern):
    (warning,) = warned(f"{POST}timeSeries {series}; pattern {pattern}; analysis Transient\nanalyze 5 0.02")
    assert warning.startswith("model.tcl:4: warning: the time step 0.02 is too long for pattern 1")
    assert says in warning


@pytest.mark.parametrize(
    "series",
    [
        f"Path 1 -dt 0.02 -values {{{JAGGED}}}",
        f"Path 1 -dt 0.005 -values {{{SMOOTH}}}",
        "Path 1 -time {0 1e-6 10} -values {0 1 1}",
        "Trig 1 0 10 0.4",
    ],
)
def test_a_step_that_follows_the_load_gets_none(warned, series):
    assert warned(f"{POST}timeSeries {series}; pattern UniformExcitation 1 1 -accel 1; analyze 5 0.02") == []
