"""Moving, patterned and spectrum cases against hand results, and against each arrangement tried in turn."""

import csv
import itertools
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from interpreter import ops

EXAMPLES = Path(__file__).parents[4] / "examples"
SPAN = "model beam; node 1 0; node 2 20; fix 1 pinned; fix 2 roller; element beam 1 1 2 -E 2e6 -I 1"
BRIDGE = f"""{SPAN}
loadCase dead {{eleLoad -ele 1 -type -beamUniform -12}}
loadCase truck -moving {{35 4.3 145 4.3 145}} -lane 9.3 -along 1
combination strength {{dead 1.25 truck 1.75}}; combination relief {{dead 1 truck -1}}"""
THREE_SPANS = """model beam; foreach n {1 2 3 4} {node $n [expr {6*($n - 1)}]; fix $n roller}
foreach n {1 2 3} {element beam $n $n [expr {$n + 1}] -E 3e4 -I 1}
loadCase live -patterned {foreach n {1 2 3} {eleLoad -ele $n -type -beamUniform -10}}"""
COLUMN = """node 1 0 0; node 2 0 4; node 3 0 8; fix 1 fixed; mass 2 20 0 0; mass 3 10 0 0
foreach n {1 2} {element frame $n $n [expr {$n + 1}] -E 5e4 -A 40 -I 1}; eigen 2"""
SPECTRUM = "-Tn {0 0.5 5} -Sa {3 6 1}"


def table(run, words):
    run(f"show envelope {words} -csv envelope.csv")
    with Path("envelope.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def extreme(rows, element, name, *columns):
    (row,) = (row for row in rows if (row["element"], row["of"]) == (str(element), name))
    return [float(row[column]) for column in columns]


def test_a_truck_and_a_lane_load_on_a_simple_span(run):
    assert run(BRIDGE, "envelope {memberForce 1 0.5} -over truck") == [[-139.525, 0], [139.525, 1703]]
    assert run("envelope {nodeReaction 2 uy} -over truck") == [0, 371.775]
    assert run("envelope {lindex [memberForce 1 0.5] 1} -over strength") == [750, 3730.25]
    assert run("envelope {lindex [memberForce 1 0.5] 1}") == [600 - 1703, 3730.25]
    assert run("envelope {lindex [memberForce 1 0.5] 1} -over {dead truck}") == [0, 1703]


def test_an_extreme_names_what_governs_and_what_goes_with_it(run):
    least, greatest = run(BRIDGE, "envelope {memberForce 1 0.25} -over {dead strength} -governing")
    shear = 145 * 0.75 + 145 * 0.535 + 35 * 0.32 + 9.3 * 15 * 0.75 / 2
    assert greatest[0][:4] == ["value", approx(75 + 1.75 * shear), "case", "strength"]
    assert greatest[0][5] == ["truck", "at", 13.6]
    assert greatest[0][7] == approx([75 + 1.75 * shear, 562.5 + 1.75 * shear * 5])
    assert least[1][:4] == ["value", approx(450), "case", "dead"]


def test_the_greatest_moment_anywhere_is_where_barres_rule_puts_it(run):
    run(SPAN, "loadCase truck -moving {35 4.3 145 4.3 145} -along 1")
    offset = (145 - 35) * 4.3 / 325
    x = 10 - offset / 2
    most, at = extreme(table(run, "forces"), 1, "M", "max", "max at x")
    assert (most, min(at, 20 - at)) == (approx(325 * x**2 / 20 - 35 * 4.3, rel=1e-9), approx(x, abs=1e-3))


def test_the_envelope_of_deflections(run):
    run(SPAN, "loadCase axle -moving 100 -lane 4 -along 1")
    sag = (100 * 20**3 / 48 + 5 * 4 * 20**4 / 384) / 2e6
    assert extreme(table(run, "deflections"), 1, "v", "min", "min at x", "max") == approx([-sag, 10, 0])


def test_the_envelope_of_stresses_is_that_of_the_worst_corner(run):
    run("node 1 0 0; node 2 8 0; fix 1 pinned; fix 2 roller; element frame 1 1 2 -E 3e7 -shape {rect 0.3 0.5}")
    run("loadCase axle -moving 100 -along 1; loadCase pull {load 2 60 0 0}; combination both {axle 1 pull 1}")
    bending = 100 * 8 / 4 / (0.3 * 0.5**2 / 6)
    found = extreme(table(run, "stresses"), 1, "stress", "min", "max", "max at x")
    assert found == approx([400 - bending, 400 + bending, 4])


def test_an_axle_on_each_end_of_the_path_counts(run):
    run("model beam; node 1 0; node 2 4.3; fix 1 fixed; element beam 1 1 2 -E 1e4 -I 1")
    assert run("loadCase pair -moving {10 4.3 30} -along 1; envelope {nodeReaction 1 uy}") == [0, 40]
    assert run("envelope {lindex [memberForce 1 1] 0}") == [0, 30]


def test_a_section_that_the_query_does_not_announce_is_found(run):
    run(BRIDGE)
    run.session.tcl.root.commands["shear"] = lambda tcl, words: float(run.session.member_forces(1, [0.3])["V"][0])
    shear = 145 * 0.7 + 145 * 0.485 + 35 * 0.27 + 9.3 * 14 * 0.7 / 2
    assert run("envelope shear -over truck")[1] == approx(shear, rel=1e-7)


@settings(max_examples=6)
@given(
    st.lists(st.tuples(st.floats(4, 12), st.booleans()), min_size=2, max_size=3),
    st.lists(st.tuples(st.floats(10, 100), st.floats(0.7, 6)), min_size=1, max_size=3),
    st.floats(0.05, 0.95),
    st.booleans(),
)
def test_a_moving_loads_envelope_bounds_every_position_and_is_reached(run, spans, axles, section, overhangs):
    ends = np.cumsum([0, *(length for length, _ in spans)])
    run("wipe; model beam", *(f"node {n} {x}" for n, x in enumerate(ends, 1)))
    run(*(f"fix {n + 1} roller" for n in range(len(ends) - overhangs)))
    for n, (_, is_reversed) in enumerate(spans, 1):
        run(f"element beam {n} {f'{n + 1} {n}' if is_reversed else f'{n} {n + 1}'} -E 1e5 -I {n}")
    behind, tags = np.cumsum([0, *(gap for _, gap in axles[:-1])]), range(1, len(spans) + 1)
    vehicle = " ".join(map(str, np.ravel(axles)[:-1]))
    run(f"loadCase truck -moving {{{vehicle}}} -along {{{' '.join(map(str, tags))}}}")

    def place(position, heading):
        loads = []
        for (load, _), distance in zip(axles, position - heading * behind, strict=True):
            if 0 <= distance <= ends[-1]:
                n = min(np.searchsorted(ends, distance, "right"), len(spans))
                share = min((distance - ends[n - 1]) / spans[n - 1][0], 1)
                loads.append(
                    f"eleLoad -ele {n} -type -beamPoint {-load} {1 - share if spans[n - 1][1] else share} -global"
                )
        run(f"loadCase here {{{'; '.join(loads)}}}; analyze -case here")

    query = f"concat [memberForce 2 {section}] [memberDisp 1 {section}] [nodeReaction 2 uy]"
    sides = run(f"envelope {{{query}}} -over truck -governing")
    least, greatest = np.array([[each[1] for each in side] for side in sides])
    size, rows = greatest - least, table(run, "forces -over truck")
    for position, heading in itertools.product(np.linspace(-behind[-1], ends[-1] + behind[-1], 23), (1, -1)):
        place(position, heading)
        assert (np.abs(run(query) - (least + greatest) / 2) <= size * (0.5 + 1e-9)).all()
        for tag, name in itertools.product(tags, "VM"):
            low, _, high, _ = run(f"memberExtremes {tag} {name}")
            bounds = extreme(rows, tag, name, "min", "max")
            assert bounds[0] - 1e-7 <= low and high <= bounds[1] + 1e-7

    def near(words, read):
        """The position is printed to five digits, and may be at a jump."""
        for nudge in (-1e-3, 0, 1e-3) if words[1] == "at" else (None,):
            place(-99, 1) if nudge is None else place(float(words[2]) + nudge, -1 if len(words) > 3 else 1)
            yield read()

    for side in sides:
        for n, (_, value, _, _, _, words, _, _) in enumerate(side):
            assert any(abs(found[n] - value) <= 2e-3 * size[n] for found in near(words, lambda: run(query)))
    for word in ("min", "max"):
        (row,) = (row for row in rows if (row["element"], row["of"]) == ("1", "M"))
        x = min(float(row[f"{word} at x"]) / spans[0][0], 1)
        at_section = run(f"envelope {{lindex [memberForce 1 {x}] 1}} -over truck")
        assert at_section[word == "max"] == approx(float(row[word]), rel=1e-8, abs=1e-8)


def test_a_lane_load_stops_where_the_line_changes_sign(run):
    run(THREE_SPANS, "loadCase lane -moving {} -lane 1 -along {1 2 3}")
    query = "lindex [memberForce 1 0.9] 1"
    x = np.linspace(0, 18, 721)
    line = np.array(run(f"influence {{{query}}} -along {{1 2 3}} -at {{{' '.join(map(str, x))}}}"))
    areas = [np.trapezoid(line.clip(max=0), x), np.trapezoid(line.clip(min=0), x)]
    assert run(f"envelope {{{query}}} -over lane") == approx(areas, rel=2e-4)


def test_patterned_spans_give_the_textbooks_coefficients(run):
    assert run(THREE_SPANS, "envelope {lindex [memberForce 1 1] 1}") == approx([-7 / 60 * 360, 360 / 60])
    assert run("envelope {nodeReaction 1 uy}") == approx([-3, 27])
    rows = table(run, "forces")
    assert extreme(rows, 1, "M", "max", "max at x") == approx([27**2 / 20, 2.7], rel=1e-6)
    assert [row["max in"] for row in rows if row["of"] == "M"] == ["live on 1 and 3", "live on 2", "live on 1 and 3"]


def test_concurrent_forces_are_those_of_the_same_arrangement(run):
    run(THREE_SPANS)
    (row,) = (row for row in table(run, "forces 1 -concurrent") if (row["of"], row["extreme"]) == ("M", "min"))
    assert [float(row[name]) for name in ("at x", "V", "M")] == approx([6, -30 - 42 / 6, -42])
    assert row["in"] == "live on 1 and 2"


def test_a_patterned_case_switches_whole_commands_and_settlements(run):
    run(THREE_SPANS, "loadCase live -patterned {eleLoad -ele 1 2 3 -type -beamUniform -10}")
    assert run("envelope {nodeReaction 1 uy}") == approx([0, 24])
    run("loadCase sink -patterned {sp 2 uy -0.01; sp 3 uy -0.02}")
    assert run("envelope {expr [nodeDisp 2 uy] - [nodeDisp 3 uy]} -over sink") == approx([-0.01, 0.02])


def test_an_edit_after_an_analysis_counts_in_every_case(run):
    run(BRIDGE, "analyze -case dead; node 3 40; fix 3 roller; element beam 2 2 3 -EI 2e6")
    run("loadCase truck -moving 100 -along {1 2}; combination strength {dead 1 truck 1}")
    assert run("envelope {nodeReaction 2 uy} -over {dead strength}") == approx([150, 250])
    assert run("influence {nodeReaction 2 uy} -along {1 2} -at 10") == approx(11 / 16)


def test_stresses_that_are_not_linear_are_left_out(run):
    run("""model basic -ndm 2 -ndf 2; node 1 0 0; node 2 1 0; node 3 1 1; node 4 0 1; fix 1 1 1; fix 4 1 0
    nDMaterial ElasticIsotropic 1 1e4 0.3; element quad 1 1 2 3 4 0.5 PlaneStress 1
    equalDOF 2 3 1; loadCase live -patterned {load 2 6 0; load 3 -2 0}""")
    rows = table(run, "stresses")
    assert extreme(rows[:3], 1, "sxx", "min", "max") == approx([-4, 12])
    assert "von Mises" not in {row.get("of") for row in rows}


def test_a_removed_member_takes_its_part_with_it(run):
    run(THREE_SPANS, "remove element 3; remove node 4")
    assert run("envelope {nodeReaction 1 uy}") == approx([-60 / 16, 7 * 60 / 16])


@pytest.mark.parametrize("options", ["-combine SRSS", "-combine CQC -damping 0.3", "-combine SRSS -mode 2"])
def test_a_spectrum_case_is_plus_or_minus_the_combined_value(run, options):
    query = "concat [nodeReaction 1] [memberForce 2 0.3] [nodeDisp 3 ux]"
    peaks = np.array(run(COLUMN, f"responseSpectrumAnalysis ux {SPECTRUM} {options} -query {{{query}}}"))
    run(f"loadCase quake -spectrum ux {SPECTRUM} {options} -scale 2; loadCase wind {{load 3 30 0 0}}")
    steady = np.array(run("analyze -case wind", query))
    found = run(f"combination both {{wind 1 quake 0.25}}; envelope {{{query}}}")
    assert found == [approx(steady - peaks / 2, rel=1e-10), approx(steady + peaks / 2, rel=1e-10)]


def test_one_mass_on_a_level_spectrum_has_a_base_shear_of_m_sa(run):
    run(COLUMN, "mass 3 0 0 0; eigen 1; timeSeries Constant 1 -factor 5; loadCase quake -spectrum ux -series 1")
    assert run("envelope {nodeReaction 1}") == [approx([-100, 0, -400]), approx([100, 0, 400])]
    rows = table(run, "reactions -concurrent")
    assert [float(rows[1][name]) for name in ("Fx", "Mz")] == approx([100, -400])


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("analyze -case truck", '"truck" has a range and so no single set of loads'),
        ("analyze -case strength", '"strength" has a range, from its case "truck",'),
        ("plot moment -case strength", "-over strength"),
        ("export model.tcl -case truck", "has a range"),
        ("envelope {memberExtremes 1 M}", "the query is not linear in the loads"),
        ("envelope {nodeDisp 1 rz} -over wind", 'there is no load case or combination "wind"'),
        ("envelope {nodeDisp 1 rz} -over {}", "-over names no load case"),
        ("loadCase cart -moving {10 2} -along 1", "-moving has 2 numbers"),
        ("loadCase cart -moving {10 -2 10} -along 1", "-moving must be 0 or more"),
        ("loadCase cart -moving {10}", "missing -along"),
        ("loadCase quake -spectrum uy -Tn {0 1} -Sa 2", "one -Tn for each -Sa"),
        ("loadCase quake -spectrum uy -Tn 0 -Sa 2; show envelope -over quake", "the modes have not been found"),
        ("remove element 1; element beam 2 1 2 -E 1 -I 1; show envelope", "element 1 does not exist"),
    ],
)
def test_bad_input_gets_its_line_and_cause(run, command, cause):
    report = run.error(BRIDGE, f"\n{command}")
    assert report.startswith("model.tcl:2:") and cause in report


def test_a_range_in_a_nonlinear_model_is_refused_and_other_cases_are_not(run):
    run(COLUMN, "node 4 0 9; geomTransf PDelta 1; element elasticBeamColumn 3 3 4 1 1e4 1 1")
    run("loadCase wind {load 3 30 0 0}; loadCase live -patterned {load 3 0 -9 0}")
    assert '"live", which has a range, needs a linear model, and element 3' in run.error("envelope {nodeDisp 3 ux}")
    assert run("envelope {nodeReaction 1 ux} -over wind") == approx([-30, -30])


def test_a_case_that_is_defined_again_loses_its_range(run):
    run(BRIDGE, "loadCase truck {eleLoad -ele 1 -type -beamPoint -100 0.5}; analyze -case strength")
    assert run("nodeReaction 1 uy") == approx(150 + 87.5)


def test_the_picture_labels_peaks_and_says_what_governs(run):
    run(BRIDGE)
    figure = run.session.plot("envelope", "moment", "-over", "strength")
    texts = [text.get_text() for text in figure.findobj(lambda each: hasattr(each, "get_text")) if text.get_text()]
    (most,) = extreme(table(run, "forces -over strength"), 1, "M", "max")
    assert {text for text in texts if text[0].isdigit()} == {f"{most:.0f}"}
    assert "strength: truck at" in " ".join(texts)


def test_python_has_a_block_for_a_patterned_case():
    ops.wipe()
    ops.model("beam")
    for n in (1, 2, 3):
        ops.node(n, 6.0 * n)
        ops.fix(n, "roller")
    for n in (1, 2):
        ops.element("beam", n, n, n + 1, "-E", 1e4, "-I", 1)
    with ops.loadCase("live", "-patterned"):
        for n in (1, 2):
            ops.eleLoad("-ele", n, "-type", "-beamUniform", -16)
    ops.loadCase("axle", "-moving", [50], "-along", [1, 2])
    assert ops.envelope(lambda: ops.nodeReaction(1, 1), "-over", ["live", "axle"]) == approx([-6, 50])
    assert ops.influence(lambda: ops.nodeReaction(2, 1), "-along", [1, 2], "-at", [3, 6]) == approx([11 / 16, 1])
    ops.wipe()


@pytest.mark.parametrize(("name", "governs"), [("bridge_girder", "truck at"), ("building_spectrum", "quake +")])
def test_the_examples_run_and_go_into_a_report(run, name, governs):
    environment = {**os.environ, "PYTHONPATH": str(EXAMPLES.parent)}
    for command, *options in (["check", "--strict"], ["report", "-o", "page.html"]):
        words = [sys.executable, "-m", "interpreter", command, EXAMPLES / f"{name}.tcl", *options]
        subprocess.run(words, env=environment, check=True)
    page = Path("page.html").read_text(encoding="utf-8")
    assert governs in page and "Cases with a range" in page and "could not" not in page
