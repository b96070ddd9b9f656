import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from interpreter.commands.output.silence import show_if_silent

# A propped cantilever: L = 8, w = 3, EI = 2000.
PROPPED = """
node 1 0 0; node 2 8 0; fix 1 1 1 1; fix 2 0 1 0
element frame 1 1 2 -E 1000 -A 5 -I 2
"""
LOADED = PROPPED + "eleLoad -ele 1 -type -beamUniform -3; analyze"
CASES = (
    PROPPED
    + """
loadCase dead {eleLoad -ele 1 -type -beamUniform -3}
loadCase lift {eleLoad -ele 1 -type -beamUniform 4}
combination down {dead 2}; combination up {dead 1 lift 1}
"""
)
SPACE = """
node 1 0 0 0; node 2 1 2 3; node 3 5 3 3.5; fix 1 1 1 1 1 1 1; fix 3 1 1 1 0 0 0
foreach e {1 2} {element frame $e $e [expr $e+1] -E 2e11 -G 8e10 -A 0.01 -J 1e-5 -Iy 4e-5 -Iz 8e-5}
load 2 3e9 -7e9 -1e10 1 2 3; eleLoad -ele 2 -type -beamUniform 1e9 -5e9 2e8; eleLoad -ele 1 -type -beamPoint 1e9 2e9 0
analyze
"""
COLUMN = """
model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 4; fix 1 1 1 1; geomTransf {} 1
element elasticBeamColumn 1 1 2 10 1000 2 1; load 2 1 -50 0
"""


def rows(run, title):
    """The words of each row of the first table with this title, without the stars."""
    block = next(block for block in run.out.split("\n\n") if block.startswith(title))
    return [line.replace("*", "").split() for line in block.splitlines()[3:] if not line.startswith("* ")]


def saved(run, command):
    run(f"{command} -json saved.json")
    return [table["rows"] for table in json.loads(Path("saved.json").read_text())]


def test_propped_cantilever_has_its_textbook_reactions_and_they_balance(run):
    run(LOADED, "show reactions")
    assert rows(run, "Reactions")[:2] == [["1", "0", "15", "24"], ["2", "9"]]
    assert "15*" in run.out
    assert rows(run, "Equilibrium")[:3] == [
        ["loads", "0", "-24", "-96"],
        ["reactions", "0", "24", "96"],
        ["sum", "0", "0", "0"],
    ]
    assert "balance." in run.out


def test_greatest_sagging_moment_is_at_five_eighths(run):
    run(LOADED, "show forces")
    assert rows(run, "Member end")[:2] == [["1", "1", "0", "15", "-24"], ["1", "2", "0", "-9", "0"]]
    assert rows(run, "Extremes")[1] == ["1", "M", "-24", "0", "13.5", "5"]


def test_stations_show_both_sides_of_a_point_load(run):
    run(PROPPED, "eleLoad -ele 1 -type -beamPoint -16 0.5; analyze; show forces 1")
    at_the_load = [row[3:] for row in rows(run, "Forces along") if row[0] == "0.5"]
    assert at_the_load == [["11", "20"], ["-5", "20"]]


def test_greatest_deflection_of_a_propped_cantilever(run):
    run(LOADED)
    across = next(row for row in saved(run, "show deflections")[0] if row["along"] == "v")
    assert across["min"] == approx(-(39 + 55 * 33**0.5) / 65536 * 3 * 8**4 / 2000)
    assert across["min at x"] == approx(8 * (15 - 33**0.5) / 16)


def test_end_forces_in_space_have_the_signs_of_member_force(run):
    run(SPACE)
    ends = [[row[name] for name in ("N", "Vy", "Vz", "T", "My", "Mz")] for row in saved(run, "show forces")[0]]
    assert ends == [approx(run(f"memberForce {tag} {x}"), abs=1e-2) for tag in (1, 2) for x in (0, 1)]


@pytest.mark.parametrize("width", [80, 40])
def test_a_space_frame_fits_the_width_and_loses_no_column(run, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    run(SPACE, "show model; show; show forces 2; show deflections")
    assert max(map(len, run.out.splitlines())) <= width
    assert "…" not in run.out
    assert {"ux", "rz", "Fx", "Vz", "Mz"} <= set(run.out.split())


def test_bars_and_springs_in_series_carry_the_load(run):
    run("""model basic -ndm 1; node 1 0; node 2 2; node 3 3; fix 1 1
        element truss 1 1 2 -E 100 -A 4; element spring 2 2 3 50; load 3 -10; analyze; show forces; show stresses""")
    assert rows(run, "Bar forces")[0] == ["1", "1", "2", "-10"]
    assert rows(run, "Spring forces")[0] == ["2", "ux", "2", "3", "-10", "-0.2"]
    assert rows(run, "Bar stresses")[0] == ["1", "4", "-10", "-2.5"]


def test_pure_shear_has_principal_stresses_at_45_degrees(run):
    run("""model basic -ndm 2 -ndf 2; node 1 0 0; node 2 1 0; node 3 0 1; fix 1 1 1; fix 2 1 1
        element cst 1 1 2 3 -E 1000 -nu 0.25 -t 1; load 3 5 0; analyze; show stresses""")
    assert rows(run, "Stresses")[0] == ["1", "0", "0", "10", "10", "-10", "45", "17.3205"]


def test_a_heated_determinate_frame_shows_no_force(run):
    run("""node 1 0 0; node 2 3.1 4.3; fix 1 1 1 1
        element frame 1 1 2 -E 2e11 -A 0.01 -I 1e-4 -alpha 1e-5 -depth 0.3
        eleLoad -ele 1 -type -beamTemp 10 47; analyze; show""")
    assert rows(run, "Member end")[:2] == [["1", "1", "0", "0", "0"], ["1", "2", "0", "0", "0"]]
    assert "balance." in run.out


def test_the_tiny_shortening_of_a_stiff_member_is_not_hidden(run):
    run("""node 1 0 0; node 2 1 0; fix 1 1 1 1; element frame 1 1 2 -E 1 -A 1e15 -I 1
        load 2 -2 3 0; analyze; show displacements""")
    assert rows(run, "Displacements")[1] == ["2", "-2.00000e-15", "1", "1.5"]


def test_second_order_moment_is_reported_as_left_over(run):
    run(COLUMN.format("PDelta"), "analyze; show reactions")
    sway = 1 / (3 * 2000 / 4**3 - 50 / 4)
    assert float(rows(run, "Equilibrium")[2][3]) == approx(50 * sway, rel=1e-5)
    assert "second-order" in run.out


def test_a_tie_across_a_gap_is_named_as_the_cause(run):
    run(COLUMN.format("Linear"), "node 3 0 6; fix 3 1 1 1; equalDOF 3 2 1; analyze; show reactions")
    assert "ties between nodes that are apart" in " ".join(run.out.split())


def test_envelope_names_the_governing_combination_and_keeps_the_last_analysis(run):
    run(CASES, "analyze -case dead; show envelope")
    assert ["2", "Fy", "-3", "up", "18", "down"] in rows(run, "Envelope of reactions")
    assert ["1", "M", "-48", "0", "down", "27", "5", "down"] in rows(run, "Envelope of member")
    assert run("lindex [memberForce 1 0] 2") == approx(-24)


def test_results_name_their_case_and_say_when_they_are_stale(run):
    run(CASES, "analyze -case up; show displacements")
    assert run.out.startswith("Displacements, combination up")
    assert "OUT OF DATE" not in run.out
    run("node 3 9 0; show")
    assert "OUT OF DATE" in run.out


def test_bare_show_gives_the_model_until_it_is_analysed(run):
    run(CASES, "show")
    assert rows(run, "Nodes") == [["1", "0", "0", "ux", "uy", "rz"], ["2", "8", "0", "uy"]]
    assert rows(run, "Element loads")[0] == ["dead", "1", "uniform,", "local", "y", "-3"]
    assert rows(run, "Combinations") == [["down", "2"], ["up", "1", "1"]]


def test_matrices_of_a_propped_cantilever(run):
    run(PROPPED)
    assert saved(run, "show stiffness")[0] == [
        {"dof": "2 ux", "2 ux": approx(625), "2 rz": 0},
        {"dof": "2 rz", "2 ux": 0, "2 rz": approx(1000)},
    ]
    assert saved(run, "show flexibility")[0][1]["2 rz"] == approx(8 / (4 * 2000))
    assert saved(run, "show condensed {2 3}")[0] == [{"dof": "2 rz", "2 rz": approx(1000)}]
    assert saved(run, "show stiffness -element 1 -local")[0][1]["1 uy'"] == approx(12 * 2000 / 8**3)
    assert [row["count"] for row in saved(run, "show indeterminacy")[0]] == [1, 2, 0]


def test_strain_energy_of_a_propped_cantilever(run):
    run(LOADED)
    assert saved(run, "show energy")[0][0]["value"] == approx(3**2 * 8**5 / (640 * 2000))


def test_a_long_table_is_summed_up_but_saved_whole(run):
    run("""model basic -ndm 1; node 0 0; fix 0 1
        for {set n 1} {$n <= 300} {incr n} {node $n $n; element spring $n [expr $n-1] $n 3}
        load 300 1; analyze; show displacements; show displacements -csv all.csv""")
    assert rows(run, "Displacements")[:2] == [["0", "0"], ["300", "100"]]
    assert len(run.out.splitlines()) < 12
    moved = [float(row["ux"]) for row in csv.DictReader(Path("all.csv").read_text().splitlines())]
    assert moved == approx([n / 3 for n in range(301)], rel=1e-10)


def test_a_case_name_stays_text(run):
    run(PROPPED, r'set name "=1+\[red\]\x1b\[2J"; loadCase $name {load 2 1 0 0}; analyze -case $name')
    run("show; show loads; show envelope; show loads -csv loads.csv")
    assert "\x1b" not in run.out
    assert r"case =1+[red]\x1b[2J" in run.out
    assert Path("loads.csv").read_text().splitlines()[1].startswith("'=1+")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("show forces", "has not been analysed"),
        ("show forcs", "Did you mean forces?"),
        ("show nodes 7", "node 7 does not exist"),
        ("show nodes one", "expected integer"),
        ("show loads snow", 'no pattern, load case or combination "snow"'),
        ("show stiffness -local", "needs an element"),
        ("show envelope", "no load cases"),
        ("show nodes -csv a.csv -json missing/a.json", "cannot write"),
    ],
)
def test_a_mistake_is_explained_and_writes_nothing(run, script, message):
    assert message in run.error(PROPPED, script)
    assert not run.out
    assert not os.listdir()


@pytest.mark.parametrize(
    ("script", "shows"),
    [
        (LOADED, True),
        (LOADED + "; wipe", True),
        (PROPPED, False),
        (LOADED + "; puts done", False),
        (LOADED + "; show nodes -csv nodes.csv", False),
        (LOADED + "; print out.txt", False),
        (LOADED + "; recorder Node -file u.txt -node 2 -dof 1 disp; analyze", False),
    ],
)
def test_only_a_silent_script_gets_its_results_unasked(run, script, shows):
    run(script)
    show_if_silent(run.session.context)
    assert all((title in run.out) == shows for title in ("Displacements", "Reactions", "Member end forces"))


def test_rich_is_not_imported_until_a_table_is_shown():
    code = f"import sys, interpreter; interpreter.Session().run({LOADED!r}); sys.exit('rich' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[4]).returncode == 0


def test_ground_motions_are_listed_with_their_own_series(run):
    run("""
        node 1 0 0; node 2 0 3; timeSeries Path 1 -dt 1 -values {0 1 0}
        pattern UniformExcitation 1 2 -accel 1 -fact 8
        pattern MultipleSupport 2 {groundMotion 1 Plain -disp {Ramp 0 1} -fact 3; imposedMotion 1 1 1}
        setTime 0.5; show loads -csv loads.csv; print
    """)
    table = Path("loads.csv").read_text(encoding="utf-8-sig")
    assert "pattern 1,all,uy,8 × -accel Path,4.0," in table
    assert "pattern 2,1,ux,3 × -disp Ramp," in table
    assert "UniformExcitation: DOF: 2 -accel Path" in run.out
    assert "ImposedMotion: Node: 1 DOF: 1 3 × -disp Ramp" in run.out
    assert "Linear" not in table + run.out
    assert "ref value" not in run.out
