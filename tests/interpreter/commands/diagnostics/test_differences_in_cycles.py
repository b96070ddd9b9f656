"""Notes that are due only in some analyses: those that turn back, and those that iterate."""

import pytest
from pytest import approx

PUSH = "pattern Plain 1 Linear {load 2 1}; integrator DisplacementControl 2 1 1e-4; analysis Static; analyze 2"
LOAD = "pattern Plain 1 Linear {load 2 1}; integrator LoadControl 0.01; analysis Static; analyze 2"
PINCHING = "Pinching4 1 10 1 16 3 18 6 8 12 0.4 0.3 0.05 {} 0 1 1 0.9 {} 0 1 1 0.9 {} 0 1 1 0.9 10 energy"
CYCLIC = [
    "PySimple1 1 1 400 0.01 0.3",
    "QzSimple1 1 1 400 0.01",
    "Concrete07 1 -30e3 -0.002 26e6 3e3 0.0002 2 2.3 3.9",
    "ReinforcingSteel 1 455e3 640e3 200e6 5.2e6 0.009 0.11",
    "SteelMPF 1 420e3 400e3 200e6 0.01 0.02 20 0.925 0.15",
    "HyperbolicGapMaterial 1 20300 20300 0.7 -326 -0.005",
]
RUBBER = "elastomericBearingPlasticity 1 1 2 4700 50 0.1 0 2 -P 1 -Mz 1"
SLIDER = "flatSliderBearing 1 1 2 1 5e4 -P 1 -Mz 1"


def spring(material):
    return f"""
        model basic -ndm 1; node 1 0; node 2 0 -mass 1; fix 1 1; uniaxialMaterial Elastic 2 1e3
        uniaxialMaterial {material}
        element zeroLength 1 1 2 -mat 1 -dir 1; element zeroLength 2 1 2 -mat 2 -dir 1
    """


def is_noted(run):
    return "(material 1): OpenSees" in run.err


@pytest.mark.parametrize("material", CYCLIC)
def test_a_push_gets_a_note_only_once_it_turns_back(run, material):
    run(spring(material), PUSH, "for {set i 0} {$i < 5} {incr i} {analyze 1}")
    assert not is_noted(run)
    run("foreach step {1e-5 -1e-5} {integrator DisplacementControl 2 1 $step; analyze 1}")
    assert is_noted(run)


@pytest.mark.parametrize(
    "unloading",
    [
        "integrator LoadControl -0.01; analyze 1",
        "loadConst -time 0; pattern Plain 2 Linear {load 2 -1}; analyze 1",
        "timeSeries Trig 2 0 9 1; pattern Plain 2 2 {load 2 1}; analyze 1",
        "wipeAnalysis; analysis Transient; analyze 1 0.01",
    ],
)
def test_each_way_of_unloading_brings_the_note(run, unloading):
    run(spring(CYCLIC[0]), LOAD)
    assert not is_noted(run)
    run(unloading)
    assert is_noted(run)


def test_a_push_after_gravity_can_lift_a_tip_but_does_not_turn_a_pile_back(run):
    stages = LOAD, "loadConst -time 0", PUSH.replace("Plain 1", "Plain 2")
    run(spring(CYCLIC[0]), *stages)
    assert not is_noted(run)
    run("wipe", spring(CYCLIC[1]), *stages)
    assert is_noted(run)


@pytest.mark.parametrize(
    ("damage", "algorithm", "is_due"),
    [
        ((0.5, 0, 0), "Newton", True),
        ((0, 0, 0.5), "Newton", True),
        ((0, 0.5, 0), "Newton", False),
        ((0.5, 0.5, 0.5), "Linear", False),
    ],
)
def test_pinching4_is_noted_where_an_iteration_can_leave_damage_in_opensees(run, damage, algorithm, is_due):
    run(spring(PINCHING.format(*damage)), f"algorithm {algorithm}", PUSH)
    assert ("keeps the damage" in run.err) == is_due


@pytest.mark.parametrize(
    "asking", ["eleResponse 1 material 1 defoDCRMax", "recorder Element -file a.out -ele 1 material 1 defoDCRMax"]
)
def test_a_greatest_ratio_is_noted_where_it_is_asked_for(run, asking):
    run(spring("HystereticSM 1 -posEnv 10 1 16 3 -defoLimitStates 2"), PUSH)
    assert run("eleResponse 1 material 1 strain") == approx(2e-4)
    assert "greatest strain" not in run.err
    run(asking)
    assert "greatest strain" in run.err


@pytest.mark.parametrize(("bearing", "in_time"), [(RUBBER, False), (SLIDER, True)])
def test_a_bearing_is_not_noted_under_its_weight(run, bearing, in_time):
    model = f"""
        wipe; model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 0.3 -mass 9 9 0; fix 1 1 1 1
        uniaxialMaterial Elastic 1 2e6; frictionModel Coulomb 1 0.1; element {bearing}
        pattern Plain 1 Linear {{load 2 0 -90 0}}; analysis Static; analyze 1; loadConst -time 0; wipeAnalysis
    """
    run(model)
    assert "keeps the slip" not in run.err
    run("analysis Transient; analyze 1 0.01")
    assert ("keeps the slip" in run.err) == in_time
    run(model, "timeSeries Trig 2 0 9 7; pattern Plain 2 2 {load 2 1 0 0}; analysis Static; analyze 1")
    assert "keeps the slip" in run.err


@pytest.mark.parametrize(("algorithm", "is_due"), [("KrylovNewton", True), ("Newton", False)])
def test_friction_on_impact_is_noted_under_krylov_newton(run, algorithm, is_due):
    run(f"""
        model basic -ndm 3 -ndf 3; node 1 0 0 0; node 2 0 0 0; fix 1 1 1 1; uniaxialMaterial Elastic 1 10
        element zeroLength 1 1 2 -mat 1 1 1 -dir 1 2 3; element zeroLengthImpact3D 2 2 1 2 0.5 0.1 1e5 1e5 1e4 0.1 0
        pattern Plain 1 Linear {{load 2 0 -1 0}}; algorithm {algorithm}; analysis Static; analyze 1
    """)
    assert ("closes the gap" in run.err) == is_due


@pytest.mark.parametrize(("law", "is_due"), [("Steel01 1 500 1e6 0.05", True), ("Elastic 1 1e6", False)])
def test_a_joint_is_noted_if_its_springs_can_yield_in_cycles(run, law, is_due):
    run(f"""
        model basic -ndm 2 -ndf 3; node 1 0 -1; node 2 1 0; node 3 0 1; node 4 -1 0; fix 1 1 1 1
        uniaxialMaterial {law}; element beamColumnJoint 1 1 2 3 4 {"1 " * 13}
        pattern Plain 1 Linear {{load 3 1 0 0}}; analysis Static; analyze 1
    """)
    assert "permanent slip" not in run.err
    run("integrator LoadControl -1; analyze 1")
    assert ("permanent slip" in run.err) == is_due
