"""Elements made of sections: closed forms, finite differences, invariants, and values from OpenSeesPy 3.8.0."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

FORCE, DISPLACEMENT = KINDS = "forceBeamColumn", "dispBeamColumn"
FIBERS = "{patch rect 2 8 4 -0.2 -0.1 0.3 0.2; layer straight 1 3 6e-4 0.25 -0.05 0.25 0.15; fiber -0.15 0 8e-4 1}"
SOLVER = "constraints Transformation; system FullGeneral; test NormDispIncr 1e-11 50; analysis Static"


def parts(ndm, transformation="Linear"):
    """Section 1 is reinforced concrete, 2 elastic, 3 the concrete with yielding shear, and 4 a steel rectangle."""
    torsion, in_space, vecxz = ("-GJ 20.0", "0.001 1e4 0.002", "0 0 1") if ndm == 3 else ("", "", "")
    return f"""
    wipe; model basic -ndm {ndm} -ndf {3 * ndm - 3}
    uniaxialMaterial Steel02 1 400.0 2e5 0.02 15.0 0.925 0.15
    uniaxialMaterial Concrete02 2 -30.0 -0.002 -6.0 -0.006 0.1 2.0 1000.0
    uniaxialMaterial Steel01 3 0.05 80.0 0.1
    section Fiber 1 {torsion} {FIBERS}
    section Elastic 2 3e4 0.15 0.003 {in_space}
    section Aggregator 3 3 Vy -section 1
    section Fiber 4 {torsion} {{patch rect 1 8 4 -0.1 -0.05 0.1 0.05}}
    geomTransf {transformation} 1 {vecxz}
    """


def cantilever(ndm, element, transformation="Linear", length=3.0):
    z = "0.0" * (ndm - 2)
    nodes = f"node 1 0.0 0.0 {z}; node 2 {length} 0.0 {z}; fix 1 {'1 ' * (3 * ndm - 3)}"
    return f"{parts(ndm, transformation)}; {nodes}; {element}; {SOLVER}\n"


def with_rule(kind, rule):
    name, numbers = rule.split(maxsplit=1)
    return f"beamIntegration {name} 1 {numbers}; element {kind} 1 1 2 1 1"


def push(ndm, steps=8, size=0.004):
    load = "-0.5 0.1 0.0" if ndm == 2 else "-0.5 0.1 0.02 0.01 0.0 0.0"
    control = f"integrator DisplacementControl 2 2 {size}"
    return f"pattern Plain 1 Linear {{load 2 {load}}}; {control}; analyze {steps}\n"


@pytest.mark.parametrize(
    ("rule", "count", "degree"),
    [
        *[("Lobatto", n, 2 * n - 3) for n in (2, 3, 5, 7)],
        *[("Legendre", n, 2 * n - 1) for n in (2, 3, 6)],
        *[("Radau", n, 2 * n - 2) for n in (2, 3, 6)],
        *[("NewtonCotes", n, n - 1 + n % 2) for n in (2, 3, 4, 7)],
        ("Trapezoidal", 5, 1),
        ("CompositeSimpson", 7, 3),
    ],
)
def test_rule_is_exact_to_its_degree_and_no_further(run, rule, count, degree):
    run(cantilever(2, with_rule(DISPLACEMENT, f"{rule} 2 {count}"), length=1.0))
    x, weights = np.array(run("sectionLocation 1")), np.array(run("sectionWeight 1"))
    errors = [abs(weights @ x**power - 1 / (power + 1)) for power in range(degree + 2)]
    assert len(x) == count
    assert max(errors[:-1]) < 1e-13
    assert errors[-1] > 1e-9


@pytest.mark.parametrize(
    "rule",
    [
        "HingeRadau 2 0.3 2 0.2 2",
        "HingeRadauTwo 2 0.3 2 0.2 2",
        "ConcentratedCurvature 2 0.3 2 0.2 2",
        "ConcentratedPlasticity 2 2 2",
        "FixedLocation 3 2 2 2 0.1 0.4 0.8",
        "LowOrder 4 2 2 2 2 0.0 0.3 0.7 1.0 0.1",
    ],
)
def test_rule_keeps_an_elastic_member_exact(run, rule):
    run(cantilever(2, with_rule(FORCE, rule)))
    assert run("eleResponse 1 basicStiffness") == approx([1500, 0, 0, 0, 120, 60, 0, 60, 120])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("ndm", "load"),
    [
        (2, "-beamUniform -0.03 0.02"),
        (2, "-beamPoint -0.1 0.5 0.05"),
        (2, "-beamUniform -0.03 0.02 0.5 1.0"),
        (2, "-beamUniform -0.03 0.02 0.0 0.5 -0.06 0.01"),
        (3, "-beamUniform -0.03 0.01 0.02"),
        (3, "-beamPoint -0.1 0.03 0.5 0.05"),
        (3, "-beamUniform -0.03 0.01 0.02 0.5 1.0 -0.06 0.02 0.01"),
    ],
)
def test_elastic_sections_make_an_elastic_member(run, kind, ndm, load):
    # Three Gauss points on each side of the load's kink integrate it exactly.
    x, weights = np.polynomial.legendre.leggauss(3)
    stations = " ".join(map(str, [*(x + 1) / 4, *(x + 3) / 4, *weights / 4, *weights / 4]))
    found = []
    for element in (with_rule(kind, f"UserDefined 6 {'2 ' * 6} {stations}"), "element elasticBeamColumn 1 1 2 2 1"):
        run(cantilever(ndm, element), f"pattern Plain 1 Linear {{eleLoad -ele 1 -type {load}}}; analyze 1")
        found.append(run("nodeDisp 2") + run("eleResponse 1 localForce"))
    assert found[0] == approx(found[1])
    assert abs(found[0][1]) > 1e-4


def test_shear_flexibility_adds_to_the_deflection_of_a_force_based_member(run):
    shear = "uniaxialMaterial Elastic 9 50.0; section Aggregator 9 9 Vy -section 2"
    run(cantilever(2, f"{shear}; element {FORCE} 1 1 2 3 9 1"), "pattern Plain 1 Linear {load 2 0 1 0}; analyze 1")
    assert run("nodeDisp 2 2") == approx(3**3 / (3 * 90) + 3 / 50)


def test_one_force_based_member_reaches_the_plastic_collapse_load(run):
    steel = "uniaxialMaterial Steel01 9 400.0 2e5 1e-9; section Fiber 9 {patch rect 9 8 1 -0.1 -0.05 0.1 0.05}"
    run(cantilever(2, f"{steel}; element {FORCE} 1 1 2 5 9 1"), "pattern Plain 1 Linear {load 2 0 1 0}")
    assert run("integrator DisplacementControl 2 2 0.02; analyze 20") == 0
    assert run("getTime") == approx(400 * 0.1 * 0.2**2 / 4 / 3)


def hold(run, ndm, element, displacements):
    imposed = "".join(f"sp 2 {dof} {value!r};" for dof, value in enumerate(displacements.tolist(), 1))
    run(cantilever(ndm, element, length=0.0 if "zeroLength" in element else 3.0))
    assert run(f"pattern Plain 1 Linear {{{imposed}}}; analyze 1") == 0
    return np.array(run("eleForce 1"))[len(displacements) :]


@pytest.mark.parametrize("ndm", [2, 3])
@pytest.mark.parametrize(
    "element",
    [
        f"element {FORCE} 1 1 2 4 3 1 -iter 20 1e-24",
        with_rule(FORCE, "HingeRadau 4 0.3 1 0.2 2") + " -iter 20 1e-24",
        f"element {DISPLACEMENT} 1 1 2 3 1 1",
        "element zeroLengthSection 1 1 2 3",
        "element trussSection 1 1 2 1",
    ],
)
def test_tangent_is_the_derivative_of_the_end_forces(run, ndm, element):
    start = np.array([-0.0013, 0.011, 0.0034] if ndm == 2 else [-0.0013, 0.011, 0.007, 0.001, -0.0021, 0.0034])
    size = len(start)
    hold(run, ndm, element, start)
    tangent = np.array(run("stiffness -element 1"))[size:, size:]
    steps = 1e-8 * np.eye(size)
    slopes = [(hold(run, ndm, element, start + h) - hold(run, ndm, element, start - h)) / 2e-8 for h in steps]
    assert tangent == approx(np.transpose(slopes), rel=1e-5, abs=1e-4)


def test_force_based_member_takes_a_leap_far_past_yield(run):
    hold(run, 2, f"element {FORCE} 1 1 2 7 4 1 -iter 1 1e-16", np.array([-0.02, 0.9, -0.1]))
    axial, near, far = run("eleResponse 1 basicForce")
    x, weights = np.array(run("sectionLocation 1")) / 3, np.array(run("sectionWeight 1"))
    forces, strains = (np.reshape(run(f"eleResponse 1 section {name}"), (-1, 2)).T for name in ("force", "deformation"))
    assert forces == approx(np.array([axial + 0 * x, (x - 1) * near + x * far]))
    assert np.array([strains[0], (x - 1) * strains[1], x * strains[1]]) @ weights == approx([-0.02, -0.3, -0.4])


def portal(run, kind, seed, angle=0.0, tags=(1, 2, 3, 4)):
    """A yielding frame of random shape, turned by an angle. Returns its nodes' places and the turn."""
    random = np.random.default_rng(seed)
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    places = (np.array([[0, 0], [0, 3], [4, 3], [4, 0]]) + random.uniform(-0.4, 0.4, (4, 2))) @ turn.T
    fx, fy = turn @ [random.uniform(0.55, 0.65), -1]
    run(parts(2), *(f"node {tag} {x} {y}" for tag, (x, y) in zip(tags, places, strict=True)))
    run(*(f"element {kind} {tags[n]} {tags[n]} {tags[n + 1]} 4 4 1" for n in range(3)))
    run(f"fix {tags[0]} 1 1 1; fix {tags[3]} 1 1 1; pattern Plain 1 Linear {{load {tags[1]} {fx} {fy} 0}}")
    assert run(SOLVER, "integrator LoadControl 0.125; analyze 8") == 0
    assert abs(run(f"eleResponse {tags[0]} plasticDeformation")[1]) > 1e-4
    return places, turn, np.array([fx, fy])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_yielding_frame_is_in_equilibrium_however_it_is_turned_and_numbered(run, kind, seed):
    portal(run, kind, seed)
    *moved, rotation = run("nodeDisp 2")
    places, turn, load = portal(run, kind, seed, angle=1 + seed, tags=(40, 7, 19, 3))
    assert run("nodeDisp 7") == approx([*turn @ moved, rotation])
    forces = np.array([run("reactions; nodeReaction 40"), [*load, 0], [0, 0, 0], run("nodeReaction 3")])
    forces[:, 2] += places[:, 0] * forces[:, 1] - places[:, 1] * forces[:, 0]
    assert forces.sum(axis=0) == approx(0, abs=1e-7)


INTERRUPTIONS = {
    "a failed step": """
        test NormDispIncr 1e-12 2; integrator DisplacementControl 2 2 0.03
        if {[analyze 1] == 0} {error "that step should fail"}
        test NormDispIncr 1e-11 50""",
    "an element that comes and goes": "node 3 0 2; fix 3 1 1 1; element KIND 0 1 3 4 4 1; eleForce 0; remove element 0",
    "a reset and a second run": "reset; analyze 8",
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", INTERRUPTIONS)
def test_interruption_leaves_no_trace_in_the_way_back(run, kind, name):
    found = []
    for interruption in ("", INTERRUPTIONS[name].replace("KIND", kind)):
        run(cantilever(2, f"element {kind} 1 1 2 4 1 1"), push(2), interruption)
        assert run("integrator DisplacementControl 2 2 -0.004; analyze 6") == 0
        found.append([run("getTime"), *run("eleResponse 1 section 1 fiberData")])
    assert found[1] == approx(found[0], abs=1e-6)


RULES = [
    "Lobatto 1 5",
    "Radau 3 4",
    "Legendre 3 1 2 4",
    "HingeMidpoint 1 0.3 4 0.2 2",
    "HingeEndpoint 1 0.3 4 0.2 2",
    "HingeRadau 1 0.3 4 0.2 2",
    "HingeRadauTwo 1 0.7 4 0.2 2",
    "MidDistance 3 1 2 4 0.1 0.5 0.8",
    "UserHinge 2 1 1 0.05 0.1 1 4 0.95 0.1",
    "ConcentratedCurvature 1 0.3 4 0.2 2",
    "ConcentratedPlasticity 4 4 2",
]
MEMBERS = {
    **{f"2D {rule}": (2, with_rule(FORCE, rule)) for rule in RULES},
    **{f"{ndm}D {kind}": (ndm, f"element {kind} 1 1 2 4 3 1") for kind in KINDS for ndm in (2, 3)},
    "2D beamWithHinges": (2, "element beamWithHinges 1 1 2 1 0.3 1 0.2 3e4 0.15 0.003 1"),
}
QUERIES = [
    "nodeDisp 2",
    "sectionTag 1",
    *(f"eleResponse 1 {words}" for words in ("localForce", "plasticDeformation", "section 1 deformation")),
    "eleResponse 1 section 1 fiber 0.25 0.15 1 stress",
]


def recorded_script(name):
    ndm, element = MEMBERS[name]
    return cantilever(ndm, element, "PDelta") + push(ndm, 12, 0.002)


@pytest.mark.parametrize("name", MEMBERS)
def test_pushed_cantilever_matches_opensees(run, name):
    recorded = json.loads((Path(__file__).parent / "recorded" / "section_frames.json").read_text())[name]
    assert run(recorded_script(name)) == 0
    for query, expected in recorded.items():
        assert np.atleast_1d(run(query)) == approx(expected, abs=1e-6 * max(map(abs, expected))), query


@pytest.mark.parametrize("algorithm", ["KrylovNewton", "KrylovNewton -maxDim 6", "Broyden", "BFGS", "SecantNewton"])
def test_secant_algorithm_keeps_up_with_newton_in_a_pushover(run, algorithm):
    found = []
    for name in ("Newton", algorithm):
        run(cantilever(2, f"element {DISPLACEMENT} 1 1 2 4 1 1", "PDelta"), f"algorithm {name}")
        assert run("test NormDispIncr 1e-10 10", push(2)) == 0
        found.append([run("getTime"), *run("nodeDisp 2")])
    assert found[1] == approx(found[0])


@pytest.mark.parametrize(
    ("ndm", "load", "wanted"),
    [
        (2, "0 2 0", [-2 * 3**3 / (3 * 90), 0]),
        (2, "0 2 -3", [-2 * 1.5**3 / (3 * 90)] * 2),
        (3, "0 2 1 0 0 0", [-2 * 3**3 / (3 * 90), 0, 3**3 / (3 * 30), 0]),
    ],
)
def test_tangent_drift_is_that_of_a_cantilever_up_to_the_inflection(run, ndm, load, wanted):
    run(cantilever(ndm, with_rule(FORCE, "Lobatto 2 5")), f"pattern Plain 1 Linear {{load 2 {load}}}; analyze 1")
    assert run("eleResponse 1 tangentDrift") == approx(wanted, abs=1e-12)


@pytest.mark.parametrize(("back", "from_opensees"), [(0.0, 7.977463954), (2e-12, 8.026661992)])
def test_least_reversal_of_a_force_based_member_reaches_its_steel(run, back, from_opensees):
    run(cantilever(2, f"element {FORCE} 1 1 2 3 4 1"), "fix 2 0 1 1; pattern Plain 1 Linear {load 2 1 0 0}")
    for step in (0.005, -back, 0.002):
        assert run(f"integrator DisplacementControl 2 1 {step}; analyze 1") == 0
    assert run("getTime") == approx(from_opensees)
