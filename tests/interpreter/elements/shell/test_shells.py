"""The loads, results, stages and bad meshes of shells."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

SECTION = "section ElasticMembranePlateSection 1 3e7 0.2 0.2 2.5"
SQUARE = f"{SECTION}; node 1 0 0 0; node 2 2 0 0; node 3 2 2 0; node 4 0 2 0; fix 1 1 1 1 1 1 1; fix 2 1 1 1 1 1 1"
KINDS = "ShellMITC4", "ShellDKGQ", "ShellDKGT", "ASDShellQ4", "ShellNLDKGQ"
every_kind = pytest.mark.parametrize("kind", KINDS)


def said(run):
    return " ".join(run.err.split())


def supported(run, nodes):
    run("reactions")
    return sum(np.array(run(f"nodeReaction {node}"))[:3] for node in nodes)


def results(run, tag):
    batch, row = run.session.context.state.structure.places[tag]
    return batch.shell_results(np.array([row]))


@every_kind
@pytest.mark.parametrize(
    ("load", "total"),
    [("-selfWeight 0 0 -10", [0, 0, -25]), ("-pressure 2", [0, -6, 8]), ("-bodyForce 3 0 0", [3, 0, 0])],
)
def test_the_supports_carry_a_load_on_a_sloping_shell(run, kind, load, total):
    run(SECTION, f"panel {kind} 2 1 {{$s 4*$t 3*$t}}; clamp_first_side")
    run(f"pattern Plain 1 Linear {{eleLoad -ele {{*}}[getEleTags] -type {load}}}; steps 2")
    assert supported(run, [1, 101]) == approx(-np.array(total), abs=1e-6)
    reversed_there = kind in ("ShellMITC4", "ShellDKGT")
    note = "applies the weight against" if reversed_there else "OpenSees ignores it"
    assert (note in said(run)) == ("Weight" in load)
    before = run("nodeDisp 3")
    run("export flat.tcl")
    run(Path("flat.tcl").read_text(), "wipeAnalysis; steps 2")
    assert run("nodeDisp 3") == approx(before, abs=1e-7 * np.abs(before).max())


def test_the_weight_of_a_shell_with_no_mass_is_warned_of(run):
    run(
        SQUARE.replace("2.5", "0"),
        "element shell 1 1 2 3 4 1; pattern Plain 1 Linear {eleLoad -ele 1 -type -selfWeight 0 0 -9}",
    )
    assert "its section has no mass" in said(run)


@every_kind
def test_slow_shaking_loads_a_shell_with_its_whole_mass(run, kind):
    run(SQUARE, f"cell {kind} 1 1 2 3 4; pattern UniformExcitation 1 3 -accel Constant -fact 0.01")
    run("newton; integrator Newmark 0.5 0.25; analysis Transient; analyze 1 1000")
    assert supported(run, [1, 2]) == approx([0, 0, 0.02], abs=1e-6)
    assert ("inertia forces of the wrong size" in said(run)) == (kind in ("ShellDKGQ", "ShellDKGT"))


@pytest.mark.parametrize(
    "section",
    [
        SECTION.replace("0.2 0.2", "0 0.2"),
        "nDMaterial ElasticIsotropic 1 3e7 0; section PlateFiber 1 1 0.2",
        "nDMaterial J2Plasticity 1 1e7 1.5e7 1e9 1e9 0 0; section PlateFiber 1 1 0.2",
    ],
)
def test_a_wall_gives_its_resultants_axes_and_face_stresses(run, section):
    """It stands in the plane x = 0, is pulled up by 40, and is bent by 3 so that its side at +x stretches."""
    run(section, "panel ShellMITC4 2 1 {0 -2*$t 3*$s}; clamp_first_side")
    run("pattern Plain 1 Linear {foreach n {3 103} {load $n 0 0 40 0 -3 0}}; steps 1")
    found = results(run, 1)
    assert found.axes[0] == approx(np.array([[0, 0, 1], [0, -1, 0], [1, 0, 0]]))
    assert found.resultants[0] == approx(np.tile([40, 0, 0, 3, 0, 0, 0, 0], (4, 1)), abs=1e-7)
    assert found.strains[0, :, 3] == approx(3 / (3e7 * 0.2**3 / 12))
    assert run("eleResponse 1 strains")[3] == approx(-found.strains[0, 0, 3])
    assert (found.top_stresses[0, :, 0], found.bottom_stresses[0, :, 0]) == (approx(200 + 450), approx(200 - 450))


def test_the_axes_of_a_corotational_shell_turn_with_it(run):
    run(SQUARE.split("; fix")[0], "element ASDShellQ4 1 1 2 3 4 1 -corotational -local 0 1 0")
    run(f"fix 1 1 1 1 0 1 1; pattern Plain 1 Linear {{sp 1 4 {np.pi / 2}}}")
    assert run("steps 20") == 0 and run("nodeDisp 4")[:3] == approx([0, -2, 2], abs=1e-8)
    assert results(run, 1).axes[0] == approx(np.array([[0, 0, 1], [-1, 0, 0], [0, -1, 0]]), abs=1e-8)
    assert results(run, 1).resultants == approx(0, abs=1e-4)


@pytest.mark.parametrize("kind", [*KINDS, "ASDShellQ4 -corotational"])
def test_a_yielded_shell_keeps_its_state_when_another_is_added_unstrained(run, kind):
    run("nDMaterial J2Plasticity 1 1.67e8 7.7e7 2e5 2e5 0 8e6; section PlateFiber 1 1 0.05")
    run(f"panel {{{kind}}} 2 1 {{$s $t 0}}; clamp_first_side; pattern Plain 1 Linear {{load 3 0 900 130 0 0 0}}")
    assert run("steps 40") == 0
    run("loadConst; analyze 1")
    before = run("eleResponse 1 stresses")
    strain, stress = (run(f"eleResponse 1 material 1 fiber 1 {name}")[0] for name in ("strain", "stress"))
    assert 0 < stress < 0.8 * 2e8 * strain
    run(f"node 4 2 0 0; node 104 2 1 0; cell {{{kind}}} 3 3 4 104 103")
    assert run("analyze 1") == 0 and run("eleResponse 1 stresses") == approx(before, abs=1e-6 * np.abs(before).max())
    assert run("eleResponse 3 stresses") == approx([0] * 32, abs=1e-4)


@pytest.mark.parametrize("kind", KINDS[:4])
def test_an_overloaded_shell_fails_its_step_and_goes_back(run, kind):
    run("nDMaterial J2Plasticity 1 1.67e8 7.7e7 2e5 2e5 0 0; section PlateFiber 1 1 0.01")
    run(f"panel {kind} 1 1 {{$s $t 0}}; clamp_first_side")
    run("pattern Plain 1 Linear {foreach n {2 102} {load $n 1200 0 0 0 0 0}}")
    assert run("steps 2") < 0 and run("getTime") == 0.5
    assert supported(run, [1, 101]) == approx([-1200, 0, 0], abs=1e-6)


def test_block2d_makes_shells(run):
    run(SECTION, "block2D 2 3 1 1 shell 1 {1 0 0 0  2 2 0 0  3 2 0 3  4 0 0 3}")
    assert (run("eleType 6"), run("eleNodes 6"), run("nodeCoord 12")) == ("ShellMITC4", [8, 9, 12, 11], [2, 0, 3])


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("element shell 1 1 2 4 3 1", "has no area"),
        ("node 5 0.3 0.3 0; element shell 1 1 2 5 4 1", "folds over itself"),
        ("node 5 4 0 0; element ShellDKGT 1 1 2 5 1", "has no area"),
        ("element ShellDKGQ 1 1 2 3 3 1", "two corners at one place"),
        ("element ASDShellQ4 1 1 2 3 4 1 -local 0 0 1", "at right angles to the shell"),
        ("element ASDShellQ4 1 1 2 3 4 1 -drillingStab 2", "from 0 to 1"),
        ("element ASDShellQ4 1 1 2 3 4 1 -drillingNL", "not supported"),
        ("section Elastic 2 1 1 1 1 1 1; element shell 1 1 2 3 4 2", "section 2 is for beams"),
        ("geomTransf Linear 1 0 0 1; element forceBeamColumn 1 1 2 3 1 1", "section 1 is for shells"),
        ("model basic -ndm 3 -ndf 3; node 5 1 3 0; element shell 1 1 2 3 5 1", "six degrees of freedom"),
    ],
)
def test_a_shell_that_cannot_be_is_refused(run, script, cause):
    assert cause in run.error(SQUARE, script) and not run("llength [getEleTags]")


@pytest.mark.parametrize(
    ("script", "warning"),
    [
        ("node 5 2 2 0.1; element shell 7 1 2 5 4 1; remove node 3", "element 7 is warped: its nodes lie 0.025 off"),
        ("node 5 2 2 2; element ASDShellQ4 7 1 2 5 4 1; remove node 3", "element 7 is warped: its normal turns by 60°"),
        ("node 5 0.9 0.9 0; element shell 7 1 2 5 4 1; remove node 3", "its corner at node 5 is of 191°"),
        ("node 5 60 2 0; element ShellDKGT 7 2 5 3 1; element shell 1 1 2 3 4 1", "element 7 is badly distorted"),
        (
            "element ShellDKGT 1 1 2 3 1; element ShellDKGT 7 1 4 3 1",
            "element 7 faces the other way from its neighbour, element 1",
        ),
    ],
)
def test_a_bad_mesh_is_named_once(run, script, warning):
    run(SQUARE, script, "pattern Plain 1 Linear {load 4 0 0 1 0 0 0}; analyze; load 4 1 0 0 0 0 0; analyze")
    assert said(run).count(warning) == 1


def test_the_one_flipped_element_of_a_mesh_is_the_one_named(run):
    run(SECTION, "panel shell 3 3 {$s $t 0}; clamp_first_side; remove element 102; element shell 5 102 202 203 103 1")
    run("remove element 2; element shell 2 2 3 103 102 1; eigen 1")
    assert "element 5 faces the other way" in said(run)


@pytest.mark.parametrize("kind", ["ShellDKGQ", "ShellDKGT"])
def test_a_drilling_rotation_that_nothing_holds_is_named_and_changes_no_deflection(run, kind):
    def sag(fixity):
        run(
            "start",
            SECTION,
            f"panel {kind} 4 4 {{4*$s 4*$t 0}}; each_node {{if {{$share < 1}} {{fix $n 1 1 1 0 0 0}}}}",
        )
        return run(
            f"fix 203 0 0 0 0 0 {fixity}; pattern Plain 1 Linear {{load 203 0 0 -9 0 0 0}}; analyze; nodeDisp 203 3"
        )

    held = sag(1)
    assert "drilling" not in run.err
    assert sag(0) == approx(held) and "the drilling rotation, nothing holds" in said(run)


def test_surface_load_acts_in_full_until_a_pattern_takes_it(run):
    """The displacements on unit springs are those of OpenSees 3.8.0."""
    run("wipe; model basic -ndm 3 -ndf 3; node 1 0 0 0; node 2 2 0 0; node 3 2 1 0.3; node 4 0 2 0")
    run("uniaxialMaterial Elastic 1 1; element SurfaceLoad 1 1 2 3 4 -1")
    run("foreach n {1 2 3 4} {node 1$n {*}[nodeCoord $n]; fix 1$n 1 1 1}")
    run("foreach n {1 2 3 4} {element zeroLength 1$n 1$n $n -mat 1 1 1 -dir 1 2 3}")
    full = np.array([0.05, 0.05, -5 / 6])
    assert run("steps 2; nodeDisp 1") == approx(full)
    assert run("pattern Plain 1 Linear {eleLoad -ele 1 -type -surfaceLoad}; analyze 1; nodeDisp 1") == approx(
        1.5 * full
    )
    assert "note" not in run.err
    run("export flat.tcl; pattern Plain 2 Constant {eleLoad -ele 1 -type -surfaceLoad}; analyze 1")
    assert run("nodeDisp 1") == approx(3 * full) and "applies only the last" in said(run)
    assert run(Path("flat.tcl").read_text(), "setTime 0; steps 1; nodeDisp 1") == approx(full)


@pytest.mark.parametrize(
    ("kind", "place", "factors", "note"),
    [
        ("ShellDKGT", "$s $t 0", "0 1e-3 0", "a matrix that is not its stiffness"),
        ("ShellNLDKGQ", "$s $t 0", "0 1e-3 0", "gives wrong motions and forces"),
        ("ASDShellQ4 -corotational", "$s $t 0", "0 0 1e-3", "uses a different matrix"),
        ("ASDShellQ4 -corotational", "$s $t 0.1*$s*$t", "0 0 0", "moments do not balance"),
        ("ASDShellQ4 -noeas", "$s $t*(2-$s) 0", "0 0 0", "strains it as it turns"),
    ],
)
def test_a_difference_from_opensees_is_noted_only_where_it_is_met(run, kind, place, factors, note):
    def ring(place, factors):
        run("start", SECTION, f"panel {{{kind}}} 1 1 {{{place}}}; clamp_first_side; rayleigh 0.1 {factors}")
        run("newton; integrator Newmark 0.5 0.25; analysis Transient; analyze 1 0.01")
        return said(run)

    assert note not in ring("$s $t 0", "0 0 0") and note in ring(place, factors)


def test_a_surface_load_on_a_shell_is_passed_over_with_the_remedy(run):
    run(SQUARE, "element shell 1 1 2 3 4 1; pattern Plain 1 Linear {eleLoad -ele 1 -type -surfaceLoad}")
    assert "element 1 ignores this load" in said(run) and "use -pressure p" in said(run)


def test_removing_the_pattern_of_a_surface_load_is_noted(run):
    run(SQUARE, "element shell 1 1 2 3 4 1; element SurfaceLoad 2 1 2 3 4 -1")
    run("foreach n {1 2} {pattern Plain $n Linear {eleLoad -ele 2 -type -surfaceLoad}}; remove loadPattern 1")
    assert "keeps the pressure" not in said(run)
    assert run("remove loadPattern 2; steps 1; nodeDisp 3 3") == 0 and "keeps the pressure" in said(run)


@pytest.mark.parametrize(("steps", "is_told"), [(40, True), (400, False)])
def test_the_false_strain_of_long_steps_is_named(run, steps, is_told):
    """An end moment bends a strip into an arc with no strain in its middle surface, so any shortening is false."""
    run("section ElasticMembranePlateSection 1 1.2e6 0 0.1 0; panel ShellNLDKGQ 8 1 {4*$s $t 0}; clamp_first_side")
    run(f"pattern Plain 1 Linear {{load 9 0 0 0 0 -5 0; load 109 0 0 0 0 -5 0}}; steps {steps}")
    ends = np.array([np.add(run(f"nodeCoord {node}"), run(f"nodeDisp {node}")[:3]) for node in (8, 9)])
    shortening = 1 - math.dist(*ends) / 0.5
    assert (shortening > 1e-3, "has gained a false strain" in said(run)) == (is_told, is_told)


@pytest.mark.parametrize(("steps", "is_told"), [(5, True), (100, False)])
def test_a_false_strain_is_named_sooner_where_the_membrane_carries_the_load(run, steps, is_told):
    run("section ElasticMembranePlateSection 1 1.2e7 0 0.01 0; panel ShellNLDKGQ 8 1 {$s 0.1*$t 0}; clamp_first_side")
    run(f"fix 9 1 1 1 1 1 1; fix 109 1 1 1 1 1 1; pattern Plain 1 Linear {{load 5 0 0 0.2 0 0 0}}; steps {steps}")
    assert ("beside membrane strains" in said(run)) == is_told
