"""Collapse factors and hinges against the closed forms of plastic theory. Mp = 100 and EI = 20,000."""

import csv
from math import sqrt
from pathlib import Path

import pytest

MP, EI, L = 100.0, 2e4, 10.0
SECTION = "-E 2e8 -A 0.01 -I 1e-4"
PLANE = "wipe; model basic -ndm 2 -ndf 3\n"
UNIFORM = "eleLoad -ele 1 -type -beamUniform -1"
PROPPED = (6 + 4 * sqrt(2)) * MP / L**2


def approx(expected, rel=1e-7):
    return pytest.approx(expected, rel=rel)


def beam(left, right, load=UNIFORM, options="-Mp 100"):
    ends = f"node 1 0 0; node 2 10 0; fix 1 1 1 {left}; fix 2 0 1 {right}"
    return PLANE + f"{ends}; element frame 1 1 2 {SECTION} {options}\n{load}"


def hinges(run):
    """The columns of `show hinges`, by name."""
    run("show hinges -csv hinges.csv")
    with Path("hinges.csv").open() as file:
        rows = list(csv.DictReader(file))
    return {name: [float(row[name]) if row[name] else None for row in rows] for name in rows[0]}


def test_a_fixed_beam_yields_at_its_ends_and_then_in_the_middle(run):
    assert run(beam(1, 1), "collapse") == approx(16)
    table = hinges(run)
    assert table["factor"] == approx([12, 12, 16])
    assert table["x/L"] == approx([0, 1, 0.5])
    assert table["node"] == [1, 2, None]
    assert table["moment"] == [-MP, -MP, MP]
    assert table["rotation"] == pytest.approx([-MP * L / 6 / EI] * 2 + [0], abs=1e-9)


def test_a_propped_cantilever_yields_inside_its_span(run):
    assert run(beam(1, 0), "collapse") == approx(PROPPED)
    assert hinges(run)["x/L"] == approx([0, 2 - sqrt(2)], rel=1e-6)


@pytest.mark.parametrize("count", [1, 7, 50])
def test_a_span_hinge_that_forms_first_moves_with_the_peak(run, count):
    model = f"""model beam; node 0 0; fix 0 1 1
    for {{set n 1}} {{$n <= {count}}} {{incr n}} {{
        node $n [expr $n*10./{count}]
        element beam $n [expr $n-1] $n -E 2e8 -I 1e-4 -Mp 100 -springs [expr {{$n == 1 ? 1000 : "inf"}}] inf
        eleLoad -ele $n -type -beamUniform -1 }}
    fix {count} 1 0"""
    assert run(model, "collapse") == approx(PROPPED)
    table = hinges(run)
    end_moment = L**2 / 8 / (1 + 3 * EI / 1000 / L)
    assert table["factor"] == approx([2 * MP / (L / 2 - end_moment / L) ** 2, PROPPED])
    assert (table["element"][0] - 1 + table["x/L"][0]) / count == approx(2 - sqrt(2), rel=1e-4)
    assert table["unloads at"] == [None, None]
    run("show hinges")
    assert "moved with the peak" in run.out


@pytest.mark.parametrize(
    ("model", "factor"),
    [
        (beam(0, 0), 8),
        (beam(1, 1, options="-Mp 100 -release j"), PROPPED),
        (beam(1, 1, options="-Mp 100 -G 8e7 -Av 1e-4 -springs 50 7000"), 16),
        (beam(1, 1, "eleLoad -ele 1 -type -beamPoint -1 0.3"), 2 * MP * L / (3 * 7)),
        (beam(1, 1, "eleLoad -ele 1 -type -beamMoment 1 0.3"), 2 * MP),
        (beam(0, 0, "eleLoad -ele 1 -type -beamUniform 0 0 0 1 -1 0"), 9 * sqrt(3)),
        (beam(1, 0, f"{UNIFORM}; sp 2 2 -0.01"), PROPPED),
        (beam(1, 0, f"{UNIFORM}; eleLoad -ele 1 -type -beamTemp 20 -20", "-Mp 100 -alpha 1e-5 -depth 0.3"), PROPPED),
    ],
)
def test_single_spans(run, model, factor):
    assert run(model, "collapse") == approx(factor)


PORTAL = PLANE + "node 1 0 0; node 2 0 4; node 3 4 4; node 4 8 4; node 5 8 0; fix 1 1 1 1; fix 5 1 1 1\n"
PORTAL += f"foreach e {{1 2 3 4}} {{element frame $e $e [expr $e+1] {SECTION} -Mp 100}}"


@pytest.mark.parametrize(
    ("across", "down", "factor", "nodes"),
    [(10, 15, 6, [1, 3, 4, 5]), (1, 20, 5, [2, 3, 4]), (20, 1, 5, [1, 2, 4, 5]), (10, 20, 5, [1, 2, 3, 4, 5])],
)
def test_a_portal_takes_the_least_of_its_mechanisms_with_one_hinge_a_joint(run, across, down, factor, nodes):
    assert run(PORTAL, f"load 2 {across} 0 0; load 3 0 {-down} 0; collapse") == approx(factor)
    assert sorted(hinges(run)["node"]) == nodes


def test_a_joint_turns_when_all_its_members_have_yielded(run):
    model = PLANE + "node 9 0 0; load 9 0 0 1; foreach n {1 2 3} x {-4 0 5} y {0 -3 0} {\n"
    model += f"node $n $x $y; fix $n 1 1 1; element frame $n $n 9 {SECTION} -Mp ${{n}}0 }}; fix 9 1 1 0"
    assert run(model, "collapse") == approx(60)


def test_held_loads_stay_and_their_hinges_unload_when_the_load_reverses(run):
    run(beam(1, 1, "eleLoad -ele 1 -type -beamUniform -14"), "analyze; loadConst -time 0")
    assert run("pattern Plain 2 Linear {eleLoad -ele 1 -type -beamUniform 1}; collapse") == approx(14 + 16)
    table = hinges(run)
    assert table["factor"] == approx([0, 0, 24, 24, 30])
    assert table["unloads at"] == [0, 0, None, None, None]
    assert table["rotation"][:2] == approx([-2 * L**3 / 24 / EI] * 2)


def test_crossing_grid_beams_share_a_load(run):
    model = "model grid; node 9 0 0; load 9 -1 0 0; foreach n {1 2 3 4} x {-4 4 0 0} y {0 0 -2 2} {\n"
    model += "node $n $x $y; fix $n 1 0 0; element grid $n $n 9 -E 2e8 -G 8e7 -I 1e-4 -J 1e-5 -Mp 100 }"
    assert run(model, "collapse") == approx(4 * MP / 8 + 4 * MP / 4)
    assert "torsion stays elastic" in run.err


@pytest.mark.parametrize("load", ["-1 0.5", "0.5 -1"])
def test_a_space_member_yields_about_each_axis_on_its_own(run, load):
    model = "model basic -ndm 3 -ndf 6; node 1 0 0 0; node 2 6 8 0; fix 1 1 1 1 1 1 1; fix 2 1 1 1 0 0 0\n"
    model += "element frame 1 1 2 -E 2e8 -G 8e7 -A 0.01 -J 1e-5 -Iy 1e-4 -Iz 3e-4 -Mp 100"
    assert run(model, f"eleLoad -ele 1 -type -beamUniform {load}; collapse") == approx(PROPPED)
    assert "each bending axis" in run.err


@pytest.mark.parametrize(
    "prop", ["element truss 2 2 3 -E 2e8 -A 1e-4", "element spring 2 2 3 50 -dof 2", "equalDOF 3 2 2"]
)
def test_an_elastic_prop_changes_the_order_of_the_hinges_but_not_the_factor(run, prop):
    model = PLANE + "node 1 0 0; node 2 10 0; node 3 10 -2; fix 1 1 1 1; fix 3 1 1 1\n"
    assert run(model, f"element frame 1 1 2 {SECTION} -Mp 100; {prop}; {UNIFORM}; collapse") == approx(PROPPED)


def test_offsets_shorten_the_span(run):
    model = beam(1, 1, options="-Mp 100 -transf 1").replace("node 1", "geomTransf PDelta 1 -jntOffset 1 0 -1 0; node 1")
    assert run(model, "collapse") == approx(16 * MP / 8**2)


def test_the_hinges_follow_the_case_and_later_edits(run):
    assert run(beam(0, 0, f"loadCase dead {{{UNIFORM}}}; combination all {{dead 2}}"), "collapse -case all") == approx(
        4
    )
    run("fix 1 0 0 1; fix 2 0 0 1")
    assert hinges(run)["factor"] == approx([6, 6, 8])


def test_the_model_and_its_results_are_left_alone(run):
    query = "list [nodeDisp 2] [eleForce 1] [getTime] [stiffness]"
    before = run(beam(1, 0), "analyze", query)
    assert run("collapse", query) == before


SLOPING = PLANE + f"node 1 0 0; node 2 3 4; fix 1 1 1 1; element frame 1 1 2 {SECTION} -Mp 100\n"
TOO_HEAVY = f"eleLoad -ele 1 -type -beamUniform -32; analyze; loadConst; pattern Plain 2 Linear {{{UNIFORM}}}"


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (beam(1, 1, options=""), "-Mp"),
        (beam(1, 1, "sp 2 2 -0.01"), "no mechanism can form: after 2 hinges"),
        (SLOPING + "load 2 -3 -4 0", "no mechanism can form"),
        (SLOPING + "sp 1 3 0.013", "no mechanism can form"),
        (PORTAL + "; load 2 0 -1 0", "no mechanism can form"),
        (PORTAL + "; element truss 9 1 4 -E 2e8 -A 1e-3; load 2 1 0 0", "no mechanism can form"),
        (beam(1, 1, TOO_HEAVY), "constant loads alone, at 0.5 times"),
        (beam(1, 1, ""), "none to scale"),
        (beam(0, 0) + "; remove sp 2 2", "is a mechanism"),
    ],
)
def test_what_has_no_factor_gives_an_error(run, model, cause):
    assert cause in run.error(model, "collapse")
