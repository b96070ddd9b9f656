"""Ground motions given as velocity or displacement, and settlements that vary in time, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

STIFFNESS, FORCING = 40.0, 9.0
OMEGA = math.sqrt(STIFFNESS)
OSCILLATOR = f"""
model basic -ndm 1 -ndf 1
node 1 0; node 2 0 -mass 1; fix 1 1
uniaxialMaterial Elastic 1 {STIFFNESS}
element zeroLength 1 1 2 -mat 1 -dir 1
"""
SINE = f"Trig 1 0 10 {2 * math.pi / FORCING}"
# A motion that starts from rest with no acceleration.
SMOOTH = {
    "-disp": lambda t: (1 - np.cos(FORCING * t)) ** 2,
    "-vel": lambda t: 2 * FORCING * (1 - np.cos(FORCING * t)) * np.sin(FORCING * t),
}


def record(history, step, duration=2.0):
    values = history(step * np.arange(round(duration / step) + 1))
    return f"Path 1 -dt {step} -values {{{' '.join(map(str, values))}}}"


def shaken(run, series, option, dt, duration):
    run(OSCILLATOR, f"timeSeries {series}; pattern UniformExcitation 1 1 {option} 1; analysis Transient")
    return run(f"analyze {round(duration / dt)} {dt}; nodeDisp 2 1")


def under_cosine(forcing, time):
    return (math.cos(forcing * time) - math.cos(OMEGA * time)) / (STIFFNESS - forcing**2)


def following_sine(time):
    """The absolute displacement on a support that moves by sin(FORCING t)."""
    return (math.sin(FORCING * time) - FORCING / OMEGA * math.sin(OMEGA * time)) / (1 - FORCING**2 / STIFFNESS)


@pytest.mark.parametrize("option", SMOOTH)
@pytest.mark.parametrize(("step", "dt"), [(0.02, 0.02), (0.02, 0.005), (0.005, 0.005), (0.005, 0.02)])
def test_record_of_any_step_shakes_as_its_acceleration_would(run, option, step, dt):
    exact = 2 * FORCING**2 * (under_cosine(2 * FORCING, 0.66) - under_cosine(FORCING, 0.66))
    assert shaken(run, record(SMOOTH[option], step), option, dt, 0.66) == approx(exact, rel=0.01)


@pytest.mark.parametrize(
    ("option", "dt", "expected"),
    [("-vel", 0.02, 4.993063), ("-vel", 0.01, 5.007573), ("-disp", 0.02, 5.000609), ("-disp", 0.01, 5.015096)],
)
def test_smooth_record_gives_the_numbers_of_opensees(run, option, dt, expected):
    assert shaken(run, record(SMOOTH[option], 0.02), option, dt, 0.66) == approx(expected, rel=1e-6)


@pytest.mark.parametrize("series", [SINE, record(lambda t: np.sin(FORCING * t), 0.002)], ids=["Trig", "Path"])
@pytest.mark.parametrize("integrator", ["Newmark 0.5 0.25", "HHT 0.8", "CentralDifference"])
def test_ground_that_starts_with_a_jump_in_velocity_leaves_the_mass_behind(run, series, integrator):
    run(f"model basic -ndm 1; integrator {integrator}")
    exact = following_sine(0.5) - math.sin(FORCING * 0.5)
    assert shaken(run, series, "-disp", 0.001, 0.5) == approx(exact, rel=0.01)


def test_sine_velocity_is_a_cosine_acceleration(run):
    assert shaken(run, SINE, "-vel", 0.004, 0.4) == approx(-FORCING * under_cosine(FORCING, 0.4), rel=0.003)


def test_ground_stays_where_its_record_ends(run):
    # A rise of 1 over one natural period leaves an oscillator at rest.
    period = 2 * math.pi / OMEGA
    moved = shaken(run, f"Path 1 -time {{0 0.1 {0.1 + period}}} -values {{0 0 1}}", "-disp", 0.001, 1.4)
    assert [moved, run("nodeVel 2 1")] == approx([0, 0], abs=1e-3)


def test_support_whose_record_is_coarser_than_its_differences_is_told_the_remedy(run):
    pattern = "pattern MultipleSupport {} {{groundMotion 1 Plain -disp 1 {}; imposedMotion 1 1 1}}"
    run(OSCILLATOR, f"remove sp 1 1; timeSeries {record(SMOOTH['-disp'], 0.02)}", pattern.format(1, "-dtInt 0.02"))
    assert run("constraints Auto; analysis Transient; analyze 11 0.02; nodeVel 1 1") == approx(
        SMOOTH["-vel"](0.22), rel=0.01
    )
    assert run.err == ""
    run(pattern.format(2, ""))
    assert "Add: -dtInt 0.02" in run.err


DAMPER = "model basic -ndm 1; node 1 0; node 2 0; fix 1 1; uniaxialMaterial Elastic 1 0 3"
DAMPER += "; element zeroLength 1 1 2 -mat 1 -dir 1"
FORCE = "analysis Transient; analyze 10 0.01; eleResponse 1 basicForce"


@pytest.mark.parametrize(
    ("loads", "speed"),
    [
        ("pattern Plain 1 Linear -fact 2 {sp 2 1 0.25}", 0.5),
        ("pattern Plain 1 {Path -time {0 0.05 1} -values {0 1 -0.9}} {sp 2 1 1}", -2),
        ("pattern Plain 1 Constant {sp 2 1 1}", 0),
        ("pattern Plain 1 Linear {sp 2 1 1 -const}", 0),
        ("pattern Plain 1 Linear {sp 2 1 1}; analyze; loadConst -time 0", 0),
        ("pattern Plain 1 Linear {sp 2 1 1}; pattern Plain 2 Linear {sp 2 1 4}", 4),
        ("pattern Plain 1 Linear {sp 2 1 1}; pattern Plain 2 Constant {sp 2 1 4}", 0),
    ],
)
def test_damper_feels_the_speed_of_a_settlement(run, loads, speed):
    assert run(DAMPER, loads, FORCE) == approx(3 * speed)


def test_mass_on_a_rigid_arm_feels_the_turning_of_its_retained_node(run):
    # The arm of 2 lifts the mass by sin(FORCING t) above node 2, so the spring acts as if its support had moved.
    run(f"""
        model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 0; node 3 2 0 -mass 0 1 0
        fix 1 1 1 1; fix 2 1 0 0; rigidLink beam 2 3
        uniaxialMaterial Elastic 1 {STIFFNESS}; element zeroLength 1 1 2 -mat 1 -dir 2
        timeSeries {SINE}; pattern Plain 1 1 {{sp 2 3 0.5}}
        constraints Transformation; analysis Transient; analyze 300 0.001
    """)
    assert run("nodeDisp 3 2") == approx(following_sine(0.3), rel=0.01)


@pytest.mark.parametrize(
    "pattern",
    ["Plain 1 1 {sp 2 1 1}", "MultipleSupport 1 {groundMotion 1 Plain -disp 1 -vel 2; imposedMotion 2 1 1}"],
)
def test_support_that_has_stopped_has_no_velocity(run, pattern):
    run("model basic -ndm 1; node 1 0; node 2 1 -mass 1; fix 1 1; element spring 1 1 2 5")
    run(f"timeSeries Ramp 1 0 0.125; timeSeries Rectangular 2 0 0.125 -factor 10; pattern {pattern}")
    assert run("analysis Transient; analyze 5 0.0625; list [nodeVel 2 1] [nodeAccel 2 1]") == approx([0, 0], abs=1e-9)
