"""J2Plasticity in elements, against closed forms and the answers of OpenSees 3.8.0 in recorded/."""

import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

K, G, SIG0, SIG_INF, DELTA, H = 1000, 500, 2, 3, 30, 20
E, NU = 9 * K * G / (3 * K + G), (3 * K - 2 * G) / (6 * K + 2 * G)
HARDENING = f"J2Plasticity 1 {K} {G} {SIG0} {SIG_INF} {DELTA} {H}"
PERFECT = f"J2 1 {K} {G} {SIG0} {SIG0} 0 0"
SOLVER = "constraints Plain; numberer Plain; system FullGeneral; test NormDispIncr 1e-12 50; algorithm Newton"
# In plane stress, OpenSees' own iteration leaves more than the tolerance above.
LOOSER = "test NormDispIncr 1e-9 50"


def square(material, behaviour="PlaneStress"):
    """A unit square on rollers, whose stress xx is the load factor."""
    return f"""wipe; model basic -ndm 2 -ndf 2; nDMaterial {material}
    node 1 0 0; node 2 1 0; node 3 1 1; node 4 0 1; fix 1 1 1; fix 2 0 1; fix 4 1 0
    element quad 1 1 2 3 4 1 {behaviour} 1; pattern Plain 1 Linear {{load 2 0.5 0; load 3 0.5 0}}; {SOLVER}"""


def load(step, count):
    return f"integrator LoadControl {step}; analysis Static; analyze {count}"


def yield_stress(plastic):
    return SIG_INF + (SIG0 - SIG_INF) * math.exp(-DELTA * plastic) + H * plastic


def bracket(kind, material=HARDENING):
    """A tapered cantilever of two cells, whose first is of material 1 and whose second is of 2. Node 3 is loaded."""
    places = "1 0 0  2 1 0.1  3 2 0.3  4 0 1  5 1.1 1  6 2 0.9"
    materials = f"nDMaterial {material}; nDMaterial ElasticIsotropic 2 900 0.3"
    if kind == "stdBrick":
        model = f"""model basic -ndm 3 -ndf 3; {materials}
        foreach {{n x y}} {{{places}}} {{node $n $x $y 0 -mass 1 1 1; node 1$n $x $y 1 -mass 1 1 1}}; fixX 0 1 1 1
        element stdBrick 1 1 2 5 4 11 12 15 14 1; element stdBrick 2 2 3 6 5 12 13 16 15 2
        pattern Plain 1 Linear {{load 3 0.3 1 0.1}}"""
    else:
        element, behaviour = kind.split()
        first = {"quad": "{1 2 5 4}", "tri31": "{1 2 5} {1 5 4}"}[element]
        model = f"""model basic -ndm 2 -ndf 2; {materials}
        foreach {{n x y}} {{{places}}} {{node $n $x $y -mass 1 1}}; fixX 0 1 1
        foreach nodes {{{first}}} {{element {element} [incr e] {{*}}$nodes 1 {behaviour} 1}}
        element quad 9 2 3 6 5 1 {behaviour} 2; pattern Plain 1 Linear {{load 3 0.3 1}}"""
    return f"{model}\n{SOLVER}; {LOOSER}\n"


ROW = "lappend rows [concat [getTime] [nodeDisp 6] [eleResponse 1 material 1 stress]]"
CYCLES = f"""foreach step {{0.002 -0.004 0.005}} {{
    integrator DisplacementControl 3 2 $step; analysis Static; analyze 20; {ROW}
}}; lappend rows [eleResponse 1 material 1 tangent]"""
SWAY = f"integrator Newmark 0.5 0.25; analysis Transient; foreach n {{1 2 3}} {{analyze 30 0.02; {ROW}}}; set rows"
CREEP = f"foreach step {{0.1 0.02 0.05}} {{{load('$step', 6)}; {ROW}}}; set rows"
THIRD = "list [concat [getTime] [nodeDisp 3]]"
KINDS = "quad PlaneStress", "quad PlaneStrain", "tri31 PlaneStress", "stdBrick"
CASES = {
    **{f"{kind}, cycles": bracket(kind) + CYCLES for kind in KINDS},
    **{f"{kind}, viscous in statics": bracket(kind, f"{HARDENING} 40") + CREEP for kind in KINDS},
    **{f"{kind}, committed damping": bracket(kind) + f"rayleigh 0.2 0 0 0.01; {SWAY}" for kind in KINDS},
    "current damping": bracket("quad PlaneStress") + f"rayleigh 0 0.0005 0 0; {SWAY}",
    "initial damping": bracket("quad PlaneStrain") + f"rayleigh 0 0 0.01 0; {SWAY}",
    "viscous in motion": bracket("stdBrick", f"{HARDENING} 40") + SWAY,
    "no iterations": bracket("quad PlaneStrain") + f"algorithm Linear; {SWAY}",
    "viscous, back in time": f"{square(f'{HARDENING} 500')}; {LOOSER}; {load(1.4, 2)}; {load(-0.1, 1)}; {THIRD}",
}


@pytest.mark.parametrize("name", CASES)
def test_it_gives_the_numbers_of_opensees(run, name):
    recorded = json.loads((Path(__file__).parent / "recorded" / "j2_plasticity.json").read_text())[name]
    rows = run.session.run(f"join [eval {{{CASES[name]}}}] |").split("|")
    for row, expected in zip(rows, recorded, strict=True):
        assert [*map(float, row.split())] == approx(expected, rel=1e-5, abs=1e-7 * max(map(abs, expected)))
    assert "OpenSees takes" not in run.err and "failed" not in run.err


def test_a_bar_in_tension_follows_the_hardening_law_and_unloads_elastically(run):
    plastic = 0.02
    stress = yield_stress(plastic)
    assert run(square(HARDENING), load(stress / 3, 3)) == 0
    assert run("nodeDisp 3") == approx([stress / E + plastic, -NU * stress / E - plastic / 2], rel=1e-9)
    assert run("algorithm Newton -initial", load(-stress, 1), "nodeDisp 3") == approx([plastic, -plastic / 2], rel=1e-9)


def test_a_steady_overstress_makes_it_creep_at_the_viscous_rate(run):
    eta, stress, duration = 400, 2.5, 3
    run(square(f"{PERFECT} {eta}"), "remove loadPattern 1; test NormUnbalance 1e-12 20")
    run(f"pattern Plain 2 Constant {{load 2 {stress / 2} 0; load 3 {stress / 2} 0}}", load(duration / 6, 6))
    assert run("nodeDisp 3 1") == approx(stress / E + 2 / 3 * (stress - SIG0) / eta * duration, rel=1e-9)


@pytest.mark.parametrize("integrator", ["HHT 0.8", "CentralDifference; algorithm Linear"])
def test_other_integrators_agree_with_newmark_on_a_viscous_solid_and_say_that_opensees_does_not(run, integrator):
    model = square(f"{HARDENING} 50") + "; foreach n {2 3 4} {mass $n 1 1}; analysis Transient"
    expected = run(model, "analyze 1400 0.002; nodeDisp 3 1")
    assert "wrong length of time" not in run.err
    assert run(model, f"integrator {integrator}; analyze 1400 0.002; nodeDisp 3 1") == approx(expected, rel=0.005)
    assert "model.tcl:1: note: A `J2Plasticity` material with eta" in run.err


def test_the_initial_stiffness_in_plane_stress_is_that_of_plane_stress_with_a_note(run):
    assert run(square(HARDENING), "algorithm Linear -initial", load(1, 1), "nodeDisp 3") == approx([1 / E, -NU / E])
    assert "OpenSees takes the initial stiffness of plane strain" in run.err


@pytest.mark.parametrize(("behaviour", "limit"), [("PlaneStress", SIG0), ("PlaneStrain", 2 * SIG0 / math.sqrt(3))])
def test_a_load_past_the_limit_fails_with_a_reason_and_is_undone(run, behaviour, limit):
    assert run(square(PERFECT, behaviour), load(0.99 * limit / 4, 4)) == 0
    before = run("concat [getTime] [nodeDisp 3] [eleResponse 1 stresses]")
    assert run(load(0.02 * limit, 1)) == -3
    assert "step 1 of 1 failed" in run.err and "stiffness" in run.err
    assert run("concat [getTime] [nodeDisp 3] [eleResponse 1 stresses]") == approx(before, abs=1e-12)
    assert run("integrator DisplacementControl 2 1 0.001; analyze 60; getTime") == approx(limit, rel=1e-6)


def test_a_failed_step_leaves_no_plastic_strain_behind(run):
    expected = run(square(HARDENING), load(0.6, 4), "nodeDisp 3")
    assert run(square(HARDENING), load(0.6, 3), "test NormDispIncr 1e-12 2", load(3, 1)) == -3
    assert run("test NormDispIncr 1e-12 50", load(0.6, 1), "nodeDisp 3") == approx(expected, rel=1e-10)


def test_plastic_strain_outlasts_an_edit_and_a_new_element_starts_without_any(run):
    plastic = 0.01
    stress = yield_stress(plastic)
    run(square(HARDENING), load(stress / 4, 4), "element quad 2 1 2 3 4 1 PlaneStress 1; algorithm Newton -initial")
    assert run(load(-stress, 1)) == 0
    assert run("nodeDisp 3 1") == approx(plastic + stress / E / 2)
    assert run("eleResponse 2 material 1 stress") == approx([-stress / 2, 0, 0], abs=1e-9)
    assert run("remove element 2; analyze 0", load(0, 1), "nodeDisp 3 1") == approx(plastic)


def test_the_stress_across_plane_strain_is_the_plastic_one_in_tables_and_plots(run):
    """In steady flow it is half of sxx, and not ν times it."""
    run(square(PERFECT, "PlaneStrain"), "integrator DisplacementControl 2 1 0.001; analysis Static; analyze 80")
    run("show stresses -csv stresses.csv; plot stress -component szz -file szz.svg")
    with open("stresses.csv") as file:
        rows = [*csv.DictReader(file)]
    assert [float(row["szz"]) for row in rows] == approx([SIG0 / math.sqrt(3)] * 4, rel=1e-6)
    assert [float(row["von Mises"]) for row in rows] == approx([SIG0] * 4)
    assert "It is 1.155 everywhere" in Path("szz.svg").read_text(encoding="utf-8")


def test_elastic_and_plastic_bricks_share_their_tables(run):
    run(bracket("stdBrick"), load(0.1, 6), "show stresses")
    assert run.out.count("Brick stresses") == run.out.count("Principal stresses in bricks") == 1


def test_recorders_follow_a_point_of_the_material(run):
    names = "stress", "strain", "tangent"
    run(square(PERFECT), *(f"recorder Element -file {n}.out -precision 12 -ele 1 material 2 {n}" for n in names))
    run("integrator DisplacementControl 2 1 0.001; analysis Static; analyze 3; wipe")
    stress, strain, tangent = (np.loadtxt(f"{name}.out") for name in names)
    assert stress[:, 0] == approx([0.001 * E, SIG0, SIG0])
    assert strain[:, 0] == approx([0.001, 0.002, 0.003])
    assert tangent[0, 0] == approx(E / (1 - NU**2))
    # It has no stiffness against more of the same flow.
    assert tangent[2].reshape(3, 3) @ [1, -0.5, 0] == approx([0, 0, 0], abs=1e-7 * E)


def test_softening_ends_at_no_strength(run):
    run(square(f"J2 1 {K} {G} {SIG0} {SIG0} 0 -100", "PlaneStrain"), "remove loadPattern 1; fix 3 0 1; fix 4 0 1")
    assert run("constraints Transformation; pattern Plain 2 Linear {sp 2 1 1; sp 3 1 1}", load(0.01, 5)) == 0
    assert run("eleResponse 1 material 1 stress") == approx([0.05 * K, 0.05 * K, 0])


def test_explain_shows_the_tangent_and_does_not_call_it_elasticity(run):
    run(square(HARDENING), load(0.6, 4), "explain")
    assert "Tangent D at point 4" in run.out and "σ = D ε" not in run.out


def test_it_is_exported_and_printed_with_its_arguments(run):
    expected = run(
        square(f"{HARDENING} 5"), "export model.tcl; print -JSON -file model.json", load(0.6, 4), "nodeDisp 3"
    )
    (entry,) = json.loads(Path("model.json").read_text())["StructuralAnalysisModel"]["properties"]["ndMaterials"]
    assert (entry["type"], entry["sigInf"], entry["eta"]) == ("J2Plasticity", SIG_INF, 5)
    model = Path("model.tcl").read_text().partition("\nconstraints")[0]
    assert run("wipe", model, SOLVER, load(0.6, 4), "nodeDisp 3") == approx(expected)


def test_a_modulus_must_be_positive(run):
    assert 'G must be greater than 0, not "0"' in run.error("nDMaterial J2Plasticity 1 1000 0 2 3 30 20")
