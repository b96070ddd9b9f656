"""ElastomericX and LeadRubberX, against closed forms and OpenSees 3.8.0."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from interpreter.solver.equations.structure import Structure

SIZES = "1e5 0.1 8e5 2e9 0.1 0.6 0.003 0.01 20"
AREA = math.pi / 4 * (0.6**2 - 0.1**2)
SOLVER = "constraints Transformation; system FullGeneral; test NormDispIncr 1e-12 200; algorithm Newton"
RESPONSES = "force", "basicForce", "basicDeformation", "z", "Parameters"


def bearing(kind, tags="", cd=0, heat="11200 130 50 1.41e-5", more=""):
    """Upright along Z, with node 1 fixed."""
    heat = heat if kind == "LeadRubberX" else ""
    options = f"0 0 1 1 0 0 15 0.7 0.4 0.3 0 {cd} 0.02 {heat} {tags}" if tags else more
    return f"""model basic -ndm 3 -ndf 6; node 1 0 0 0; node 2 0 0 0.3; fix 1 1 1 1 1 1 1
        element {kind} 1 1 2 {SIZES} {options}"""


def moved(paths):
    """Node 2 goes through each list of displacements, one in each unit of time. OpenSees needs a free node."""
    lines = ["node 3 0 0 0; uniaxialMaterial Elastic 1 1; element zeroLength 2 1 3 -mat 1 1 1 1 1 1 -dir 1 2 3 4 5 6"]
    for dof in range(1, 7):
        path = " ".join(map(str, paths.get(dof, [0])))
        lines += [f"timeSeries Path {dof} -dt 1 -values {{0 {path}}} -useLast"]
        lines += [f"pattern Plain {dof} {dof} {{sp 2 {dof} 1}}"]
    return "\n".join([*lines, f"{SOLVER}; integrator LoadControl 0.125; analysis Static"])


def rows(count, steps):
    reads = " ".join(f"[eleResponse 1 {response}]" for response in RESPONSES)
    body = f"analyze {steps}; lappend rows [concat {reads}]"
    return f"set rows {{}}; for {{set n 0}} {{$n < {count}}} {{incr n}} {{{body}}}; set rows"


def cycles(kind, tags):
    paths = {1: [0.05, -0.2, 0.4, 0.1, 0], 2: [0.02, 0.07, -0.3, 0.2, 0], 3: [0.004, -0.003, -0.012, 0.006, 0]}
    paths |= {4: [0.002, 0, -0.001], 5: [0, 0.002, 0.001], 6: [0.003, -0.002, 0.001]}
    return "\n".join([bearing(kind, tags), moved(paths), rows(8, 4)])


def shaken(kind, tags, heat="11200 130 50 1.41e-5", clock="-time 0"):
    return f"""{bearing(kind, tags, 2e4, heat)}
        fix 2 0 0 0 1 1 1; mass 2 1e5 1e5 1e5 0 0 0; rayleigh 0.1 0 0.001 0
        pattern Plain 9 Linear {{load 2 0 0 -981e3 0 0 0}}
        {SOLVER}; integrator LoadControl 0.5; analysis Static; analyze 2; loadConst {clock}; wipeAnalysis
        foreach {{dof period}} {{1 1.3 3 0.4}} {{
            timeSeries Trig $dof 0 9 $period -factor 3; pattern UniformExcitation $dof $dof -accel $dof
        }}
        {SOLVER}; integrator Newmark 0.5 0.25; analysis Transient
        {rows(4, "50 0.01")}"""


CASES = {
    **{f"{kind} with its defaults": cycles(kind, "") for kind in ("ElastomericX", "LeadRubberX")},
    **{f"ElastomericX {tags}": cycles("ElastomericX", tags) for tags in ("1 0 0 0", "0 1 1 0", "1 1 1 1")},
    "LeadRubberX 1 1 1 1 1": cycles("LeadRubberX", "1 1 1 1 1"),
    "ElastomericX, shaken": shaken("ElastomericX", "1 1 1 1"),
    "LeadRubberX, shaken": shaken("LeadRubberX", "1 1 1 1 1"),
    "LeadRubberX, shaken without weakening": shaken("LeadRubberX", "0 0 0 0 0"),
    "LeadRubberX, cooling fast on a late clock": shaken("LeadRubberX", "0 0 0 0 1", "11200 130 5000 8e-4", ""),
}


@pytest.mark.parametrize("name", CASES)
def test_it_gives_the_numbers_of_opensees(run, name):
    recorded = json.loads((Path(__file__).parent / "recorded" / "laminated.json").read_text())[name]
    assert np.array(run(CASES[name])) == approx(np.array(recorded), rel=1e-6, abs=1e-7)
    assert "failed" not in run.err


def test_after_yield_it_carries_its_strength_and_the_shear_of_its_rubber(run):
    run(bearing("ElastomericX"), moved({1: [0.4]}), "analyze 8")
    assert run("eleForce 1 7") == approx(1e5 + 8e5 * AREA * 0.4 / 0.2, rel=1e-5)


def test_it_cavitates_at_three_times_the_shear_modulus(run):
    run(bearing("ElastomericX", more="0 0 1 1 0 0 1e6 0.5 1 0.5 0 0 0 1"), moved({3: [0.05]}), "analyze 8")
    assert run("eleForce 1 9") == approx(3 * 8e5 * AREA, rel=1e-5)


def test_its_buckling_load_falls_to_a_fifth_when_it_sways_past_its_edge(run):
    run(bearing("ElastomericX", "0 1"), moved({1: [0.7]}))
    upright = run("lindex [eleResponse 1 Parameters] 1")
    assert run("analyze 8; lindex [eleResponse 1 Parameters] 1") == approx(0.2 * upright)


def test_an_edit_leaves_its_forces_and_its_damage_as_they_were(run):
    run(bearing("LeadRubberX", "1 1 1 1 1"), moved({1: [0.3], 3: [0.004]}), "analyze 8")
    state = "concat [eleResponse 1 basicForce] [eleResponse 1 Parameters]"
    before = run(state)
    run("node 4 1 0 0; fix 4 1 1 1 1 1 1; element zeroLength 3 1 4 -mat 1 -dir 1")
    assert run(state) == approx(before)


@pytest.mark.parametrize("stretch", [-0.03, -0.002, 0.004])
def test_its_basic_stiffness_is_the_change_of_its_basic_forces(run, stretch):
    run(bearing("ElastomericX", "1 1 1 1"))
    structure = Structure(run.session.context.domain, {})
    batch = structure.batches[0]

    def forces(movement):
        structure.displacement.trial[batch.dofs[0, 6:9]] = movement[[1, 2, 0]]
        structure.update()
        return batch.basic_forces[0, :3].copy()

    forces(np.array([0.006, 0.02, -0.01]))
    structure.history.commit()
    at = np.array([stretch, 0.017, -0.015])
    slopes = np.transpose([(forces(at + step) - forces(at - step)) / 2e-7 for step in 1e-7 * np.eye(3)])
    forces(at)
    assert batch.basic_stiffness[0, :3, :3] == approx(slopes, rel=1e-6, abs=1)


def test_a_run_without_iterations_is_told_that_opensees_differs(run):
    run(bearing("ElastomericX"), moved({1: [0.1]}), "algorithm Linear; analyze 2")
    assert "estimates the shear stiffness" in run.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("1e5 1 8e5 2e9 0.1 0.6 0.003 0.01 20", "alpha must be less than 1"),
        ("1e5 0.1 8e5 2e9 0.6 0.1 0.003 0.01 20", "D1 must be less than D2"),
        (f"{SIZES} 0 0 1 1", "3 or 6 numbers"),
        (f"{SIZES} 0 0 1 0 0 2", "parallel"),
        (f"{SIZES} 0 0 1 1 0 0 10 0.5 1 0.5 0 0 0 11200 130 50 1e-5 2", "0 or 1"),
        ("1e5 0.1 8e5 2e9 0 0.6 0.003 0.01 20 0 0 1 1 0 0 10 0.5 1 0.5 0 0 0 11200 130 50 1e-5 0 0 0 0 1", "no lead"),
    ],
)
def test_senseless_arguments_are_refused(run, words, cause):
    run(bearing("ElastomericX"))
    assert cause in run.error(f"element LeadRubberX 2 1 2 {words}")
