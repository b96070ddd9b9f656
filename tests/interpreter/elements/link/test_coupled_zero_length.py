"""CoupledZeroLength, against closed forms and the answers of OpenSees 3.8.0 in recorded/."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

NODES = "model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 0; fix 1 1 1 1\n"


def walked(material, points):
    """The forces, the stress and the strain at each point of a path."""
    xs, ys = (" ".join(map(str, values)) for values in zip((0, 0), *points, points[-1], strict=True))
    return f"""{NODES}uniaxialMaterial {material}; element CoupledZeroLength 1 1 2 1 2 1
        uniaxialMaterial Elastic 2 1; element zeroLength 2 1 2 -mat 2 -dir 3
        timeSeries Path 1 -dt 1 -values {{{xs}}}; timeSeries Path 2 -dt 1 -values {{{ys}}}
        pattern Plain 1 1 {{sp 2 1 1}}; pattern Plain 2 2 {{sp 2 2 1}}
        constraints Transformation; integrator LoadControl 0.125; analysis Static
        for {{set leg 0}} {{$leg < {len(points)}}} {{incr leg}} {{
            analyze 8; lappend rows [concat [lrange [eleForce 1] 3 4] [eleResponse 1 material stressStrain]]
        }}
        set rows"""


CASES = {"turning": walked("Steel02 1 10 10 0.05 18 0.925 0.15", [(2, 1), (1, 3), (-1, -3), (-4, -1), (2, 0.5)])}


@pytest.mark.parametrize("name", CASES)
def test_it_gives_the_numbers_of_opensees(run, name):
    recorded = np.array(json.loads((Path(__file__).parent / "recorded" / "coupled_zero_length.json").read_text())[name])
    peaks = np.abs(recorded).max(axis=0)
    assert (np.abs(run(CASES[name]) - recorded) <= 1e-6 * peaks + 1e-10).all()


def test_its_force_keeps_its_size_round_a_circle_where_that_of_opensees_jumps(run):
    """It yields to a strain of 5 and a stress of 14, and unloads by 0.5."""
    circle = 4.5 * np.exp(1j * np.linspace(0, 2 * np.pi, 201))
    rows = np.array(run(walked("Steel01 1 10 10 0.1", [(5, 0), *zip(circle.real, circle.imag, strict=True)])))
    assert rows[1:, 0] + 1j * rows[1:, 1] == approx(9 * circle / 4.5)
    assert "OpenSees reverses the material's strain suddenly" in run.err


def test_a_load_finds_the_displacement_along_itself_well_past_yield(run):
    run(NODES, "fix 2 0 0 1; uniaxialMaterial Steel01 1 10 10 0.01; element CoupledZeroLength 1 1 2 1 2 1")
    run("pattern Plain 1 Linear {load 2 11 0 0}; integrator LoadControl 0.25; analysis Static; analyze 4")
    run("loadConst -time 0; pattern Plain 2 Linear {load 2 0 3 0}; analyze 4")
    force = np.hypot(11, 3)
    assert run("nodeDisp 2")[:2] == approx((1 + (force - 10) / 0.1) * np.array([11, 3]) / force)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_dashpot_damps_it_on_either_side(run, sign):
    run(NODES, "fix 2 0 0 1; mass 2 1 1 0; uniaxialMaterial Elastic 1 1 2; element CoupledZeroLength 1 1 2 1 2 1")
    run(f"pattern Plain 1 Constant {{load 2 {3 * sign} {4 * sign} 0}}; analysis Transient; analyze 1000 0.002")
    # It is critically damped.
    assert run("nodeDisp 2")[:2] == approx(sign * np.array([3, 4]) * (1 - 3 * np.exp(-2)), rel=1e-3)


def test_the_two_directions_must_differ_and_exist(run):
    run(NODES, "uniaxialMaterial Elastic 1 1")
    assert "dirn1 and dirn2" in run.error("element CoupledZeroLength 1 1 2 2 2 1")
    assert "no degree of freedom 4" in run.error("element CoupledZeroLength 1 1 2 1 4 1")
