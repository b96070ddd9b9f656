"""beamColumnJoint, against closed forms and the answers of OpenSees 3.8.0 in recorded/."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

MIDDLES = {1: -0.3j, 2: 0.25, 3: 0.3j, 4: -0.25}
JOINT = "element beamColumnJoint 5 1 2 3 4  1 1 4  2 3 4  1 1 4  2 3 4  5"
YIELDING = """foreach {tag Fy k} {1 900 2.4e6  2 310 9e5  3 380 1.1e6  4 2000 5e6  5 290 1.2e5} {
    uniaxialMaterial Steel02 $tag $Fy $k 0.05 18 0.925 0.15}
"""
ELASTIC = "foreach {tag k} {1 200 2 300 3 300 4 500 5 40} {uniaxialMaterial Elastic $tag $k}\n"
PINCHING = (
    YIELDING.replace("  5 290 1.2e5", "")
    + """uniaxialMaterial Pinching4 5 120 0.001 240 0.005 270 0.012 150 0.04 0.3 0.25 0.05
    0 0 0 0 0  0 0 0 0 0  0 0 0 0 0  10 energy""".replace("\n", " ")
)


def plane(turn=1):
    places = {tag: complex(place * turn) for tag, place in MIDDLES.items()}
    return "model basic -ndm 2 -ndf 3\n" + "".join(f"node {tag} {p.real} {p.imag}\n" for tag, p in places.items())


def cycled(model, materials, factors, *responses):
    asked = " ".join(f"[eleResponse 5 {each}]" for each in ("internalDisplacement", *responses))
    return f"""{model}
        {materials}
        {JOINT} {factors}
        timeSeries Path 2 -dt 1 -values {{0 0.004 -0.008 0.014 0}}; pattern Plain 2 2 {{sp 3 $along 1}}
        constraints Transformation; system BandGeneral; test NormDispIncr 1e-9 50; algorithm Newton
        integrator LoadControl 0.025; analysis Static
        foreach leg {{1 2 3}} {{analyze 40; lappend rows [concat {asked} [eleForce 5]]}}
        set rows"""


HELD = f"{plane()}fix 1 1 1 0; fix 2 0 1 1; fix 4 0 1 1; set along 1"
IN_SPACE = """model basic -ndm 3 -ndf 6; node 1 0 0 -0.3; node 2 0 0.25 0; node 3 0 0 0.3; node 4 0 -0.25 0
    fix 1 1 1 1 0 1 1; fix 2 1 0 1 1 1 1; fix 3 1 0 0 0 1 1; fix 4 1 0 1 1 1 1; set along 2"""
CASES = {
    "yielding": cycled(HELD, YIELDING, "", "deformation", "externalDisplacement"),
    "short levers": cycled(HELD, YIELDING, "0.85 0.7", "deformation", "node2BarSlipT stressStrain"),
    "softening panel": cycled(HELD, PINCHING, "", "shearPanel stressStrain"),
    "in space": cycled(IN_SPACE, YIELDING, "0.85 0.7", "node4BarSlipB stressStrain"),
}


@pytest.mark.parametrize("name", CASES)
def test_it_gives_the_numbers_of_opensees(run, name):
    recorded = np.array(json.loads((Path(__file__).parent / "recorded" / "beam_column_joint.json").read_text())[name])
    peaks = np.abs(recorded).max(axis=0)
    # A force that should be 0 is whatever the last iteration left.
    noise = 1e-8 * peaks.max()
    assert (np.abs(run(CASES[name]) - recorded) <= np.where(peaks < noise, noise, 1e-6 * peaks)).all()


@pytest.mark.parametrize("turn", [1, 1j, -1, 0.6 + 0.8j])
def test_a_cantilever_of_one_joint_bends_and_shears_however_it_is_turned(run, turn):
    """The shear passes two interfaces and the panel, and its moment the bars at the foot."""
    run(plane(turn), ELASTIC, f"{JOINT} 1 0.8; fix 1 1 1 1; load 3 {turn.real} {turn.imag} 0; analyze")
    # The free sides' bars carry nothing, so the panel takes the whole moment.
    sway = 2 / 500 + 0.6**2 / 40 + 0.6**2 / (200 * (0.8 * 0.5) ** 2 / 2)
    assert complex(*run("nodeDisp 3")[:2]) == approx(sway * turn)
    assert ("OpenSees assumes that they are" in run.err) == (turn != 1)


def test_a_panel_that_yields_limits_the_shear(run):
    plastic = ELASTIC.replace(" 5 40", "") + "uniaxialMaterial ElasticPP 5 40 0.01"
    run(plane(), plastic, JOINT, "fix 1 1 1 1; pattern Plain 1 Linear {sp 3 1 0.2}; constraints Transformation")
    run("integrator LoadControl 0.25; analysis Static; analyze 4; reactions")
    assert run("nodeReaction 1 1") == approx(-0.4 / 0.6)


def test_a_joint_that_is_no_rectangle_is_warned_of_and_one_with_no_area_refused(run):
    run(plane(), ELASTIC, "setNodeCoord 2 2 0.1", JOINT)
    assert "not the middles of a rectangle's sides" in run.err
    assert "enclose no panel" in run.error(JOINT.replace("5 1 2 3 4", "6 1 2 1 4"))
    assert "widthFactor must be greater than 0" in run.error(f"{JOINT} 1 0")
