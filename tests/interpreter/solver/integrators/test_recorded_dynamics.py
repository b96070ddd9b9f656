"""Time histories and modes against the numbers that OpenSees 3.8.0 gave for the same scripts."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

ELASTIC = "elasticBeamColumn $tag $i $j 10 3000 200 1"
FIBER = "dispBeamColumn $tag $i $j 3 1 1"
RAYLEIGH = "rayleigh 0.3 0.002 0.001 0"
PUSHED = "pattern Plain 1 1 {load 2 0.1 0.03 0}"
SHAKEN = "pattern UniformExcitation 1 1 -accel 1"
RESULTS = "reactions -dynamic; list [nodeDisp 2] [nodeVel 2] [nodeAccel 2] [nodeReaction 4]"


def portal(*commands, member=ELASTIC, transformation="Linear"):
    return f"""
    model basic -ndm 2 -ndf 3
    node 1 0 0; node 2 0 100; node 3 150 120; node 4 150 0; node 5 0 100
    fix 1 1 1 1; fix 4 1 1 1; fix 5 1 1 1
    mass 2 0.05 0.05 3; mass 3 0.04 0.04 2
    geomTransf {transformation} 1
    uniaxialMaterial Steel01 1 5 3000 0.05
    section Fiber 1 {{patch rect 1 8 1 -7 -0.5 7 0.5}}
    foreach {{tag i j}} {{1 1 2 2 2 3 3 4 3}} {{element {member}}}
    timeSeries Trig 1 0 10 0.7 -factor 60
    constraints Transformation; system FullGeneral; test NormDispIncr 1e-10 200
    {"; ".join(commands)}
    """


def history(*commands, integrator="Newmark 0.5 0.25", kind="Transient", steps="30 0.02", **frame):
    return portal(*commands, f"integrator {integrator}; analysis {kind}; analyze {steps}", RESULTS, **frame)


def recorded(what, *commands, **options):
    script = history(f"recorder {what[0]} -file r.out -precision 12 {what[1]}", *commands, **options)
    return script + "wipe; set file [open r.out]; set text [read $file]; close $file; list $text"


CASES = {
    **{
        f"yielding with {name}": history(RAYLEIGH, PUSHED, member=FIBER, integrator=name)
        for name in ("Newmark 0.6 0.3025", "HHT 0.8", "HHT 0.8 0.6 0.35", "GeneralizedAlpha 1 0.8", "TRBDF2")
    },
    "CentralDifference": history("algorithm Linear", PUSHED, integrator="CentralDifference", steps="100 0.002"),
    "VariableTransient": history(PUSHED, member=FIBER, kind="VariableTransient", steps="30 0.02 0.001 0.04 3"),
    "each part of a divided step is recorded": recorded(
        ("Node", "-time -node 2 -dof 1 disp"),
        f"{PUSHED}; test NormDispIncr 1e-9 3",
        member=FIBER,
        kind="Transient -numSubLevels 3 -numSubSteps 4",
        steps="9 0.08",
    ),
    "committed stiffness": recorded(
        ("EnvelopeNode", "-node 2 -dof 1 2 3 disp"), "rayleigh 0 0 0 0.004", SHAKEN, member=FIBER
    ),
    **{
        f"region {chosen}": history(
            f"region 1 {chosen} -rayleigh 0.5 0.003 0 0", PUSHED, member=f"{ELASTIC} -mass 3e-4"
        )
        for chosen in ("-ele 1 2", "-eleOnly 1", "-node 2 3", "-nodeOnly 2")
    },
    **{
        element: history(f"uniaxialMaterial Elastic 2 5; element {element}", RAYLEIGH, SHAKEN)
        for element in (
            "truss 9 1 3 2 1 -rho 0.001",
            "truss 9 1 3 2 1 -rho 0.001 -cMass 1 -doRayleigh 1",
            "corotTruss 9 1 3 2 1 -rho 0.001 -doRayleigh 1",
            "zeroLength 9 5 2 -mat 2 -dir 1",
            "zeroLength 9 5 2 -mat 2 -dir 1 -doRayleigh 1",
            "zeroLengthSection 9 5 2 1",
            "twoNodeLink 9 1 3 -mat 2 2 -dir 1 2 -mass 0.1 -doRayleigh",
        )
    },
    **{
        member: history(RAYLEIGH, PUSHED, member=member, transformation="PDelta")
        for member in (f"{ELASTIC} -mass 3e-4 -cMass", f"{FIBER} -cMass -mass 3e-4")
    },
    **{
        material: history(f"uniaxialMaterial {material}; element zeroLength 9 5 2 -mat 2 -dir 1", SHAKEN)
        for material in ("Viscous 2 0.3 0.6", "ViscousDamper 2 30 0.3 0.5", "Elastic 2 3 0.2")
    },
    "modal damping": history("eigen 3; modalDamping 0.05 0.02 0.1", RAYLEIGH, SHAKEN),
    "modal damping follows a later eigen": history(
        "eigen 2; modalDamping 0.05", PUSHED, "analysis Transient; analyze 12 0.02; eigen 2", member=FIBER
    ),
    "rotating ground": history("pattern UniformExcitation 1 3 -accel 1 -fact 0.01"),
    "initial velocity of the ground": history(f"{SHAKEN} -vel0 3"),
    "initial conditions": history("setNodeDisp 2 1 0.5 -commit; setNodeVel 3 1 3 -commit", RAYLEIGH),
    "one support moves": history(
        RAYLEIGH, "remove sp 1 1; pattern MultipleSupport 1 {groundMotion 1 Plain -accel 1; imposedMotion 1 1 1}"
    ),
    "absolute acceleration": recorded(("Node", "-timeSeries 1 -node 2 3 -dof 1 accel"), SHAKEN, steps="3 0.05"),
    "eigenvalues": portal("list [eigen -fullGenLapack 6] [nodeEigenvector 2 1]"),
    "eigenvector recorder": recorded(("Node", "-node 2 3 -dof 1 2 eigen1"), "eigen -fullGenLapack 2", steps="1 0.1"),
}


@pytest.mark.parametrize("name", CASES)
def test_script_gives_the_numbers_of_opensees(run, name):
    expected = json.loads((Path(__file__).parent / "recorded" / "dynamics.json").read_text())[name]
    for found, row in zip(run(CASES[name]), expected, strict=True):
        assert found == approx(row, abs=1e-6 * np.abs(row).max())
