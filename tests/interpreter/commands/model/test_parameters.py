"""Changing constants. Expected values are closed forms, or are from OpenSees 3.8.0 where a test says so."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from interpreter import ops

STATIC = "test NormDispIncr 1e-10 30; algorithm Newton; integrator LoadControl 1; analysis Static"
PLANE = "model basic -ndm 2 -ndf 3; node 1 0 0; node 2 3 0; fix 1 1 1 1; geomTransf Linear 1"
TIP_LOAD = f"pattern Plain 1 Constant {{load 2 0 1 0}}; {STATIC}"
BARS = f"""model basic -ndm 1; node 1 0; node 2 1; node 3 2; fix 1 1; uniaxialMaterial Elastic 1 100
    element truss 1 1 2 2 1; element truss 2 2 3 2 1; pattern Plain 1 Constant {{load 3 10}}; {STATIC}"""
FLANGES = f"""{PLANE}; uniaxialMaterial Elastic 1 1000; uniaxialMaterial Elastic 2 1000
    section Fiber 1 {{layer straight 1 2 0.5 1 -1 1 1; fiber -1 0 1 2}}
    element forceBeamColumn 1 1 2 3 1 1; {TIP_LOAD}"""
STRETCH = "analyze 1; nodeDisp 3 1"
SAG = "analyze 1; nodeDisp 2 2"


def strained(run, material, strains, when, change):
    """A bar's stresses, with a command before the step of that number."""
    run(f"""wipe; model basic -ndm 1; node 1 0; node 2 1; fix 1 1; uniaxialMaterial {material}
        element truss 1 1 2 1 1; timeSeries Path 1 -dt 1 -values {{0 {" ".join(map(str, strains))} 0}}
        pattern Plain 1 1 {{sp 2 1 1}}; constraints Transformation; {STATIC}""")
    return [run(change * (step == when), "analyze 1; basicForce 1") for step in range(len(strains))]


def test_a_change_reaches_only_the_named_element(run):
    assert run(BARS, "parameter 7 element 1 E") == 7
    assert run("getParamValue 7") == 100
    assert run("updateParameter 7 50", STRETCH) == approx(10 / 100 + 10 / 200)
    assert run("addToParameter 7 element 2 E; updateParameter 7 25", STRETCH) == approx(2 * 10 / 50)
    assert run("node 4 3; element truss 3 3 4 1 1; parameter 2 element 3 E; getParamValue 2") == 100
    assert run("getParamTags") == [2, 7]
    assert run("remove parameter 7; getParamTags") == 2
    assert run.err == ""


@given(st.floats(10, 1e4), st.floats(0.1, 10), st.sampled_from(["elastic", "force", "disp"]))
def test_a_loaded_cantilever_follows_its_constants_in_the_next_step(run, E, inertia, kind):
    member = "elasticBeamColumn 1 1 2 1 1" if kind == "elastic" else f"{kind}BeamColumn 1 1 2 3 1 1"
    run(f"wipe; {PLANE}; section Elastic 1 1000 2 3; element {member}; {TIP_LOAD}; analyze 1")
    run(f"setParameter -val {E} -ele 1 E; setParameter -val {inertia} -eleRange 1 9 I")
    assert run(SAG) == approx(3**3 / (3 * E * inertia))


# By Simpson's rule, the base and the middle each give half of the deflection.
@pytest.mark.parametrize(
    ("path", "factor"),
    [
        ("E", 2),
        ("allSections E", 2),
        ("section 1 E", 1 + 1 / 2),
        ("section 3 E", 1),
        ("sectionX 1.4 E", 1 + 1 / 2),
        ("material 2 E", 1 + 1 / 2),
        ("section 2 material 1 E", 1 + 1 / 4),
        ("section 1 fiber 1 1 1 E", 1 + 1 / 12),
    ],
)
def test_a_path_picks_stations_materials_and_fibers(run, path, factor):
    run(FLANGES, f"parameter 1 element 1 {path}")
    assert run(SAG) == approx(9 / 2000)
    assert run("updateParameter 1 500", SAG) == approx(factor * 9 / 2000)


def test_the_springs_of_a_link_go_by_their_places(run):
    run("model basic -ndm 2 -ndf 2; node 1 0 0; node 2 0 0; fix 1 1 1; uniaxialMaterial Elastic 5 10")
    run(f"element zeroLength 1 1 2 -mat 5 5 -dir 1 2; pattern Plain 1 Constant {{load 2 1 1}}; {STATIC}")
    assert run("setParameter -val 4 -ele 1 material 2 E; analyze 1; nodeDisp 2") == approx([0.1, 0.25])


def test_a_yielded_bar_keeps_its_plastic_strain(run):
    change = "setParameter -val 3 -ele 1 fy"
    assert strained(run, "ElasticPP 1 100 0.01", [0.05, 0.045, 0.06, 0.1], 1, change) == approx([1, 0.5, 2, 3])


def test_a_new_yield_stress_adds_to_the_hardening_so_far(run):
    stresses = strained(run, "Hardening 1 100 1 100 0", [0.03, 0.1], 1, "setParameter -val 3 -ele 1 sigmaY")
    assert stresses == approx([1 + 50 * 0.02, 3 + 50 * (0.1 - 0.03)])


def test_a_strength_in_the_state_follows_its_constant_until_it_degrades(run):
    hinge = "IMKBilin 1 1000 0.1 0.2 0.4 {} 1.1 0.4 0.1 0.2 0.4 10 1.1 0.4 0 0 0 1 1 1 1 1"
    stresses = strained(run, hinge.format(10), [0.001, 0.055], 1, "setParameter -val 5 -ele 1 FyPos")
    assert stresses == approx([1, 5 + 0.5 * 0.05 / 0.1])
    assert "OpenSees leaves the constant as it is" in run.err and "FyPos in IMKBilin" in run.err


@pytest.mark.parametrize(("when", "expected"), [(0, [0.2, 2.3, -2.2130559]), (1, [0.2, 1.4, -2.270629])])
def test_steel02_finishes_its_curve_as_in_opensees(run, when, expected):
    change = "setParameter -val 2 -ele 1 Fy"
    assert strained(run, "Steel02 1 1 100 0.1 18 0.925 0.15", [0.002, 0.05, -0.05], when, change) == approx(expected)


def test_a_model_that_was_only_looked_at_starts_from_the_new_constants(run):
    run(FLANGES, "mass 2 1 1 0; eigen 1; setParameter -val 500 -ele 1 section 1 fiber 1 1 1 E")
    assert run(SAG) == approx((1 + 1 / 12) * 9 / 2000)


def test_solving_again_from_the_start_takes_the_new_constants(run):
    run("model basic -ndm 1; node 1 0; node 2 1; fix 1 1; uniaxialMaterial Steel01 1 1 100 0.1")
    run("element truss 1 1 2 1 1; load 2 2")
    assert run("analyze; nodeDisp 2") == approx(0.01 + 1 / 10)
    assert run("setParameter -val 4 -ele 1 Fy; analyze; nodeDisp 2") == approx(0.02)


def test_coordinates_masses_and_loads(run):
    run(PLANE, "element elasticBeamColumn 1 1 2 2 1000 3 1", TIP_LOAD, "eleLoad -ele 1 -type -beamUniform 0")
    run("parameter 1 node 2 coord 1; parameter 2 node 2 mass xy; parameter 3 loadPattern 1 loadAtNode 2 2")
    run("parameter 4 loadPattern 1 elementLoad 1 wy; parameter 5 node 2 disp 2; parameter 6 pattern 1 lambda")
    assert run("lmap tag {1 2 3 4} {getParamValue $tag}") == [3, 0, 1, 0]
    run("updateParameter 1 4; updateParameter 2 5; updateParameter 3 6; updateParameter 4 7; analyze 1")
    assert run("getParamValue 5") == approx(6 * 4**3 / 9000 + 7 * 4**4 / 24000)
    assert run("list [nodeMass 2] [getParamValue 6]") == [[5, 5, 0], 1]
    assert "cannot be set" in run.error("updateParameter 5 1")


def test_bars_keep_their_stretch_when_a_node_is_moved(run):
    run(BARS, "parameter 1 node 3 coord 1; analyze 1; updateParameter 1 3")
    assert run(STRETCH) == approx(10 * 3 / 200)
    assert "OpenSees treats the trusses as unstrained" in run.err


def test_a_time_history_goes_on_through_a_change(run):
    run(BARS, "mass 3 1; wipeAnalysis; integrator Newmark 0.5 0.25; analysis Transient; analyze 3 0.1")
    u, v, a = run("list [nodeDisp 3] [nodeVel 3] [nodeAccel 3]")
    run("setParameter -val 50 -eleRange 1 2 E; analyze 1 0.1")
    assert run("nodeDisp 3") == approx((10 + 400 * u + 40 * v + a) / (50 + 400))


def test_a_soil_with_a_changed_constant_still_changes_its_stage(run, tmp_path):
    run("""model basic -ndm 2 -ndf 2; node 1 0 0; node 2 1 0; node 3 1 1; node 4 0 1; fix 1 1 1; fix 2 1 1
        nDMaterial PressureIndependMultiYield 1 2 0 6e4 3e5 37 0.1; element quad 1 1 2 3 4 1 PlaneStrain 1
        setParameter -val 10 -ele 1 cohesion 1; updateMaterialStage -material 1 -stage 1
        pattern Plain 1 Linear {sp 3 1 0.5; sp 4 1 0.5; sp 3 2 0; sp 4 2 0}; export soil.tcl""")
    shear = f"constraints Transformation; {STATIC}; analyze 1; lindex [eleResponse 1 material 1 stress] 3"
    # The octahedral strength is 2 √2 / 3 of the cohesion.
    assert run(shear) == approx(10 * 2 / 3**0.5, rel=1e-3)
    assert run("source soil.tcl", shear) == approx(10 * 2 / 3**0.5, rel=1e-3)
    run("setParameter -val 9 -ele 1 cohesion; print -JSON -file soil.json")
    written = json.loads((tmp_path / "soil.json").read_text())["StructuralAnalysisModel"]
    assert written["geometry"]["elements"][0]["material"] == "2"


def test_export_writes_the_changed_copies(run):
    run(FLANGES, "setParameter -val 500 -ele 1 section 2 material 1 E; export changed.tcl")
    assert run("source changed.tcl", STATIC, SAG) == approx((1 + 1 / 4) * 9 / 2000)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("parameter 2 element 1 Fy", "uniaxialMaterial Elastic 1 has eta, E, Epos, Eneg."),
        ("parameter 2 element 1", "the name of a constant of element 1 is missing"),
        ("parameter 2 element 9 E", "element 9 does not exist"),
        ("parameter 1 element 1 E", "parameter 1 already exists"),
        ("parameter 2 node 2 coord 2", "It has coord 1 to coord 1"),
        ("parameter 2 loadPattern 1 loadAtNode 2 1", "no load on node 2"),
        ("parameter 2 material 1 E", "Give element tag, node tag or loadPattern tag"),
        ("parameter 2 randomVariable 1 element 1 E", "not supported"),
        ("addToParameter 2 element 1 E", "parameter 2 does not exist"),
        ("updateParameter 1 -1", "area of truss must be 0 or more, not -1"),
        ("updateParameter 1 1", "zero length"),
        ("setParameter -val 1 -ele 1 2 Area", "Did you mean"),
        ("setParameter -val 1 -ele 8 E", "no element that exists"),
    ],
)
def test_a_mistake_leaves_the_model_as_it_was(run, command, message):
    run(BARS, "parameter 1 element 1 E; addToParameter 1 element 2 A; addToParameter 1 node 3 coord 1; analyze 1")
    assert message in " ".join(run.error(command).split())
    assert run(STRETCH) == approx(0.1)
    assert run("list [getParamTags] [getParamValue 1]") == [1, 2]


def test_a_value_must_suit_the_material(run):
    strained(run, "Steel01 1 1 100 0.1", [0.001], 0, "")
    assert "Fy of Steel01 must be greater than 0" in run.error("setParameter -val 0 -ele 1 fy")


def test_what_would_lose_the_state_is_refused(run):
    run(FLANGES, "analyze 1")
    assert "before `analyze`" in run.error("setParameter -val 500 -ele 1 section 1 fiber 1 1 1 E")
    strained(run, "TzSimple1 1 1 400 0.01", [0.001], 0, "")
    assert "another kind of law" in run.error("setParameter -val 5 -ele 1 c")


def test_a_parameter_does_not_pass_to_a_later_element_with_the_tag(run):
    run(BARS, "parameter 1 element 2 E; remove element 2; element truss 2 2 3 2 1; updateParameter 1 1")
    assert run(STRETCH) == approx(0.1)
    assert "has been removed" in run.err


def test_a_restored_model_has_its_old_constants_and_parameters(run):
    run(BARS, "parameter 1 element 1 E; analyze 1")
    before = run.session.context.snapshot()
    run("updateParameter 1 50; parameter 2 element 2 E; analyze 1")
    run.session.context.restore(before)
    assert run("list [getParamTags] [getParamValue 1]") == [1, 100]
    assert run(STRETCH) == approx(0.1)


def test_python_gets_the_tag_back_as_from_openseespy():
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 1.0)
    ops.uniaxialMaterial("Elastic", 1, 100.0)
    ops.element("truss", 1, 1, 2, 2.0, 1)
    assert [ops.parameter(3), ops.addToParameter(3, "element", 1, "A"), ops.updateParameter(3, 4.0)] == [3, 3, 3]
    assert ops.setParameter("-val", 50.0, "-ele", 1, "E") is None
    assert (ops.getParamTags(), ops.getParamValue(3), ops.basicStiffness(1)) == ([3], 4.0, [200.0])
    ops.wipe()
