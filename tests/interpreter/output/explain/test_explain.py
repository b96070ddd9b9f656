"""Expected numbers are from hand calculations, with the textbook's element matrices."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

TRUSS = """
model basic -ndm 2 -ndf 2
node 1 0 0; node 2 4 3; node 3 6.5 -3
fix 1 1 1; fix 3 1 1
element truss 1 1 2 -E 200e6 -A 0.002 -alpha 1e-5
element truss 2 3 2 -E 200e6 -A 0.0013
load 2 30 -50
"""
PORTAL = """
node 1 0 0; node 2 0 4; node 3 6 4; node 4 6 0
fix 1 1 1 1; fix 4 1 1 1
element frame 1 1 2 -E 200e6 -A 0.01 -I 1e-4
element frame 2 2 3 -E 200e6 -A 0.012 -I 3e-4
element frame 3 4 3 -E 200e6 -A 0.01 -I 1e-4
load 2 20 0 0
eleLoad -ele 2 -type -beamUniform -12
"""
SPRINGS = """
model basic -ndm 1 -ndf 1
node 1 0; node 2 1; node 3 2; fix 1 1
element spring 1 1 2 500; element spring 2 2 3 100
"""


def explained(run, *scripts):
    start = len(run.out)
    run(*scripts)
    text = run.out[start:]
    assert max(map(len, text.splitlines())) <= 80
    return text


def prose(text):
    return " ".join(text.split())


def matrix(text, title, number=0):
    """The matrix under a title, with its blocks of columns joined."""
    paragraph = [part for part in text.split("\n\n") if part.startswith(title)][number]
    rows = {}
    for label, cells in re.findall(r"(?m)^ *(.+?) [⎡⎢⎣\[](.*)[⎤⎥⎦\]]$", paragraph):
        rows.setdefault(label, []).extend(map(float, cells.split()))
    return np.array(list(rows.values()))


def close(values):
    """To the six digits that are printed."""
    return approx(np.array(values, dtype=float), rel=1e-5, abs=0)


def checked_formulas(text):
    """Work out every formula that has its numbers put in, and count them."""
    count = 0
    for line in re.sub(r"\n {3,}", " ", text).splitlines():
        *_, numbers, value = ["", *line.split(" = ")]
        if line.startswith("  ") and re.fullmatch(r"[-+\d.e ×/()²³√]+", numbers):
            arithmetic = numbers.translate(str.maketrans({"×": "*", "²": "**2", "³": "**3", "√": "sqrt"}))
            assert eval(arithmetic, {"sqrt": math.sqrt}) == approx(float(value), rel=1e-4, abs=0), line
            count += 1
    return count


def test_two_bar_truss_has_every_number_of_the_hand_calculation(run):
    text = explained(run, TRUSS, "explain")
    assert "1 truss 1 2 3 4 1 2 2 truss 3 2 5 6 1 2" in prose(text)
    for line in (
        "√(4² + 3²) = 5",
        "cos θ = Δx/L = (-2.5)/6.5 = -0.384615",
        "sin θ = Δy/L = 6/6.5 = 0.923077",
        "EA/L = 2e8 × 0.002/5 = 80000",
        "kcs = 80000 × 0.8 × 0.6 = 38400",
        "N = 8.73016, in tension",
        "N = -59.8413, in compression",
    ):
        assert line in text
    assert matrix(text, "Local stiffness", 1) == close(np.kron([[1, -1], [-1, 1]], [[40000, 0], [0, 0]]))
    assert matrix(text, "Transformation") == close(np.kron(np.eye(2), [[0.8, 0.6], [-0.6, 0.8]]))
    assert matrix(text, "Global stiffness") == close(np.kron([[1, -1], [-1, 1]], [[51200, 38400], [38400, 28800]]))
    assert matrix(text, "Stiffness K")[2] == close([-51200, -38400, 57117.16, 24198.82, -5917.160, 14201.18])
    assert matrix(text, "K_ff") == close([[57117.16, 24198.82], [24198.82, 62882.84]])
    assert matrix(text, "The right-hand side") == close([[30, 0.00103005], [-50, -0.00119152]])
    assert matrix(text, "Reactions, in")[:, -1] == close([-6.984127, -5.238095, -23.01587, 55.23810])
    assert matrix(text, "Resultants") == close([[30, -30, 0], [-50, 50, 0], [-290, 290, 0]])


def test_portal_frame_has_every_number_of_the_hand_calculation(run):
    text = explained(run, PORTAL, "analyze", "explain")
    assert "3 frame 4 3 10 11 12 4 5 6" in prose(text)
    assert "12EI/L³ = 12 × 2e8 × 0.0001/4³ = 3750" in text
    assert "-wL²/12 = -(-12) × 6²/12 = 36" in text
    assert "as numbered 6 21" in prose(text)
    assert matrix(text, "Local stiffness")[2] == close([0, 7500, 20000, 0, -7500, 10000])
    assert matrix(text, "Global stiffness")[0] == close([3750, 0, -7500, -3750, 0, -7500])
    K_ff = [
        [403750, 0, 7500, -400000, 0, 0],
        [0, 503333.3, 10000, 0, -3333.333, 10000],
        [7500, 10000, 60000, 0, -10000, 20000],
        [-400000, 0, 0, 403750, 0, 7500],
        [0, -3333.333, -10000, 0, 503333.3, -10000],
        [0, 10000, 20000, 7500, -10000, 60000],
    ]
    assert matrix(text, "K_ff") == close(K_ff)
    assert matrix(text, "Stiffness K")[3:9, 3:9] == close(K_ff)
    assert matrix(text, "Fixed-end forces")[:, 0] == close([0, 36, 36, 0, 36, -36])
    loads, u = matrix(text, "The right-hand side").T
    assert loads == close([20, -36, -36, 0, -36, 36])
    assert u == close([3.3104938e-3, -5.9704918e-5, -1.2153897e-3, 3.2687411e-3, -8.4295082e-5, 5.924389e-4])
    reactions = [-3.298929, 29.85246, 12.67481, -16.70107, 42.14754, 30.43995]
    assert matrix(text, "Reactions, in")[:, -1] == close(reactions)
    column, beam = (matrix(text, "Displacements and end forces", n) for n in (0, 1))
    assert column[:, 2] == close([29.85246, 3.298929, 12.67481, -29.85246, -3.298929, 0.5209092])
    assert beam[:, 1] == close([16.70107, -6.147541, -36.52091, -16.70107, 6.147541, -0.3643367])
    assert beam[:, 3] == close([16.70107, 29.85246, -0.5209092, -16.70107, 42.14754, -36.36434])
    assert matrix(text, "Resultants") == close([[20, -20, 0], [-72, 72, 0], [-296, 296, 0]])


MEMBERS = {
    "plane": (
        "node 1 0 0; node 2 3 4; fix 1 1 1 1; fix 2 1 1 1; element frame 1 1 2 -A 0.01 -I 8e-5",
        ["-beamUniform -3 2", "-beamPoint -7 0.3 4", "-beamMoment 5 0.2", "-misfit 0.001", "-beamUniform 2 -global"],
    ),
    "beam": (
        "model beam; node 1 0; node 2 5; fix 1 1 1; fix 2 1 1; element beam 1 1 2 -I 8e-5",
        ["-beamUniform -3", "-beamPoint -7 0.3", "-beamMoment 5 0.2", "-beamUniform -3 0 0.2 0.7"],
    ),
    "grid": (
        "model grid; node 1 0 0; node 2 3 4; fix 1 1 1 1; fix 2 1 1 1; element grid 1 1 2 -I 8e-5 -J 1e-5",
        ["-beamUniform -3", "-beamPoint -7 0.3", "-beamMoment 5 0.2"],
    ),
    "space": (
        "node 1 0 0 0; node 2 2 3 6; fix 1 1 1 1 1 1 1; fix 2 1 1 1 1 1 1;"
        "element frame 1 1 2 -A 0.01 -J 1e-5 -Iy 3e-5 -Iz 8e-5",
        ["-beamUniform -3 2 1", "-beamPoint -7 5 0.3 4", "-misfit -0.001"],
    ),
}
ENDS = ["", "-release i", "-release j", "-release both", "-springs 3e3 9e3", "-springs 0 9e3", "-springs 3e3 inf"]


@pytest.mark.parametrize("shear", ["", "-Av 2e-4"])
@pytest.mark.parametrize("ends", ENDS)
@pytest.mark.parametrize("kind", MEMBERS)
def test_every_formula_shown_gives_the_solvers_number(run, kind, ends, shear):
    model, loads = MEMBERS[kind]
    run(f"{model} -E 2e8 -G 8e7 -alpha 1e-5 -depth 0.4 {ends} {shear}")
    run(*(f"eleLoad -ele 1 -type {load}" for load in [*loads, "-beamTemp 10 30"]))
    text = explained(run, "explain element 1")
    assert checked_formulas(text) >= 4
    assert bool(re.search(r"4E ?I\w?/L =", text)) == (not ends and not shear)


@pytest.mark.parametrize("option", ["", "-planeStrain"])
def test_a_triangles_stiffness_is_t_a_bt_d_b(run, option):
    model = "model basic -ndm 2 -ndf 2; node 1 0 0; node 2 2 0; node 3 0 1; fix 1 1 1; fix 3 1 1; load 2 5 0"
    text = explained(run, model, f"element cst 1 1 2 3 -E 3e4 -nu 0.25 -t 0.5 {option}", "explain")
    B = np.array([[-0.5, 0, 0.5, 0, 0, 0], [0, -1, 0, 0, 0, 1], [-1, -0.5, 0, 0.5, 1, 0]])
    direct, cross = (36000, 12000) if option else (32000, 8000)
    D = np.array([[direct, cross, 0], [cross, direct, 0], [0, 0, 12000]])
    assert checked_formulas(text) == 4
    assert matrix(text, "Strain matrix") == close(B)
    assert matrix(text, "Elasticity") == close(D)
    assert matrix(text, "Stiffness k") == close(0.5 * B.T @ D @ B)
    assert matrix(text, "Strain and stress")[0] == close([20 / direct, 20])


def test_a_quads_own_body_force_is_among_the_loads(run):
    model = """model basic -ndm 2 -ndf 2; nDMaterial ElasticIsotropic 1 1000 0.25
    node 1 0 0; node 2 2 0; node 3 2 1; node 4 0 1; fix 1 1 1; fix 2 1 1
    element quad 1 1 2 3 4 0.5 PlaneStress 1 0 0 0 -8"""
    text = explained(run, model, "explain")
    assert "B at point 4, where J = 0.5" in text
    assert matrix(text, "The right-hand side")[:, 0] == close([0, -2, 0, -2])
    assert matrix(text, "Resultants")[1] == close([-8, 8, 0])
    assert "do not solve" not in text


def test_a_settlement_moves_to_the_right_hand_side(run):
    text = explained(run, SPRINGS, "sp 3 1 0.06; load 2 12", "explain")
    assert matrix(text, "The right-hand side") == close([[12, -6, 18, 0.03]])
    assert matrix(text, "Reactions, in") == close([[-15, 0, 0, -15], [-3, 6, 0, 3]])


def test_an_inclined_roller_is_a_column_of_c(run):
    model = """model basic -ndm 2 -ndf 2; node 1 0 0; node 2 2 0; fix 1 1 1; fix 2 0 1 -angle 30
    element truss 1 1 2 -E 100 -A 1; load 2 0 -10"""
    text = explained(run, model, "explain")
    tan = math.tan(math.radians(30))
    C = matrix(text, "C\n")[:, 0]
    assert C[3] / C[2] == approx(tan, rel=1e-5)
    assert matrix(text, "All displacements")[2:, 0] == close([-10 * tan / 50, -10 * tan**2 / 50])
    assert "Along its own y axis it exerts 11.547" in prose(text)


def test_a_tie_to_a_settling_support_has_a_prescribed_part(run):
    more = "node 4 3; node 5 4; sp 5 1 0.6; equationConstraint 4 1 1.0 3 1 -1.0 5 1 -1.0; element spring 3 1 4 250"
    text = explained(run, SPRINGS, more, "explain")
    assert "ux(4) = ux(3) + 0.6" in text
    assert matrix(text, "Cᵀ K C") == close([[600, -100], [-100, 350]])
    assert matrix(text, "The right-hand side") == close([[0, 0, 0, -0.075], [0, 150, -150, -0.45]])


def test_heat_in_a_determinate_truss_leaves_no_force(run):
    text = explained(run, TRUSS.replace("load 2 30 -50", "eleLoad -ele 1 -type -beamTemp 25"), "explain")
    assert "2e8 × 0.002 × 1e-5 × 25 = 100" in text
    assert not matrix(text, "Reactions, in")[:, -1].any()
    assert text.count("N = 0.") == 2
    assert "Every sum is zero" in text


def test_idle_rotations_are_shown_as_held(run):
    model = TRUSS.replace("-ndf 2", "-ndf 3").replace("1 1; fix 3 1 1", "1 1 0; fix 3 1 1 0").replace("-50", "-50 0")
    text = explained(run, model, "explain")
    assert re.search(r"2 +rz +6 +held", text)
    assert matrix(text, "K_ff") == close([[57117.16, 24198.82], [24198.82, 62882.84]])


def test_an_element_added_to_a_deformed_model_still_adds_up(run):
    steps = "load 3 10; analysis Static; analyze 1; loadConst -time 0; element spring 3 1 3 50; load 3 8; analyze 1"
    text = explained(run, SPRINGS, steps, "explain")
    assert matrix(text, "The right-hand side")[1] == close([18 + 50 * 0.12, 0.18])
    assert matrix(text, "Displacements and end forces", 2)[1] == close([0.18, 9, -6, 3])


def test_renumbering_narrows_a_badly_numbered_chain(run):
    springs = "; ".join(f"element spring {n} {i} {j} 1" for n, (i, j) in enumerate([(1, 2), (2, 5), (5, 3), (3, 4)], 1))
    text = explained(
        run, "model basic -ndm 1 -ndf 1; foreach n {1 2 3 4 5} {node $n $n}; fix 1 1", springs, "explain 3"
    )
    assert "as numbered 4 8 renumbered 2 7" in prose(text)


def test_the_case_is_the_one_last_analysed_or_the_one_named(run):
    run(SPRINGS, "loadCase a {load 2 5}; loadCase b {load 2 50}; combination c {a 2 b 1}; analyze -case b")
    assert matrix(explained(run, "explain solution"), "All displacements")[1] == close([0.1])
    text = explained(run, "explain 5 -case c")
    assert 'combination "c": 2 a + b' in text
    assert matrix(text, "All displacements")[1] == close([0.12])
    assert run("nodeDisp 2 1") == approx(0.1)


def test_solving_on_the_side_changes_and_records_nothing(run):
    run(SPRINGS, "load 2 5; recorder Node -file u.txt -node 2 -dof 1 disp")
    assert matrix(explained(run, "explain 5"), "All displacements")[1] == close([0.01])
    assert run("list [nodeDisp 2 1] [getTime]") == [0, 0]
    run("analyze; element spring 3 1 2 500")
    assert matrix(explained(run, "explain 5"), "All displacements")[1] == close([0.005])
    assert run("nodeDisp 2 1") == approx(0.01)
    assert Path("u.txt").read_text().split() == ["0.01"]


def test_a_part_of_the_load_is_explained_at_its_factor(run):
    text = explained(run, SPRINGS, "load 2 5; integrator LoadControl 0.4; analysis Static; analyze 1", "explain 5")
    assert "at a factor of 0.4" in text
    assert matrix(text, "The right-hand side")[0] == close([2, 0.004])


def test_a_mechanism_gets_four_steps_and_the_diagnosis(run):
    text = explained(run, TRUSS.replace("fix 3 1 1", ""), "explain")
    assert re.findall(r"Step (\d)", text) == list("12345")
    assert re.search("Step 5.* mechanism.* node 3", prose(text))


def test_a_nonlinear_model_shows_its_tangent_and_no_linear_solution(run):
    model = """node 1 0 0; node 2 0 2; fix 1 1 1 1; geomTransf PDelta 1
    element frame 1 1 2 -E 1000 -A 100 -I 1 -transf 1; load 2 1 -100 0; analyze"""
    text = explained(run, model, "explain")
    assert "This model is nonlinear" in text
    assert matrix(text, "Global tangent")[0, 0] == approx(12 * 1000 / 2**3 - 100 / 2)
    assert "K_ff u_f" not in text
    assert "f = k T u" not in text


def test_a_large_model_gets_a_summary_and_any_one_element(run):
    run("model basic -ndm 1 -ndf 1; node 0 0; fix 0 1")
    run("for {set n 1} {$n <= 60} {incr n} {node $n $n; element spring $n [expr $n-1] $n 10}; load 60 1")
    text = explained(run, "explain")
    assert len(text.splitlines()) < 80
    assert "explain element 1" in prose(text)
    assert "ux 60 6" in prose(text)
    assert matrix(explained(run, "explain element 40"), "Displacements") == close([[3.9, -1], [4, 1]])
    assert matrix(explained(run, "explain 3 -full"), "Stiffness K").shape == (61, 61)


@pytest.mark.parametrize(
    ("entry", "line"),
    [
        ("2 ux 2 uy", "K(2 ux, 2 uy) = 38400 - 14201.2 = 24198.8"),
        ("2 1 2 1", "K(2 ux, 2 ux) = 51200 + 5917.16 = 57117.2"),
        ("1 ux 2 uy", "1 ux is not free"),
        ("1 ux 3 ux", "No element joins"),
    ],
)
def test_one_entry_is_the_sum_of_its_elements(run, entry, line):
    assert line in explained(run, TRUSS, f"explain stiffness {entry}")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("explain 7", "The steps are 1 dofs, 2 elements"),
        ("explain asembly", "Did you mean assembly?"),
        ("explain element 9", "element 9, which does not exist"),
        ("explain stiffness 2 rz 2 ux", "It has ux, uy."),
        ("explain stiffness 2 3 2 1", "no degree of freedom 3"),
        ("explain -case wind", 'no load case or combination "wind"'),
        ("explain -latex nowhere/a.tex", "cannot write"),
        ("wipe; explain", "there is no model"),
    ],
)
def test_bad_input_names_the_cause(run, script, message):
    assert message in run.error(TRUSS, script)


def test_files_hold_the_working_and_keep_a_users_text_as_text(run):
    run(PORTAL, r"loadCase {$a_1 & <b>|\x 5%} {load 2 1 0 0}", "explain -latex a.tex -markdown a.md")
    run(r"explain 4 -case {$a_1 & <b>|\x 5%} -latex b.tex -markdown b.md")
    tex, md, named_tex, named_md = (Path(name).read_text("utf-8") for name in ("a.tex", "a.md", "b.tex", "b.md"))
    assert run.out == ""
    assert tex.isascii()
    assert tex.startswith(r"\documentclass")
    assert tex.endswith("\\end{document}\n")
    assert sorted(re.findall(r"\\begin{(.*?)}", tex)) == sorted(re.findall(r"\\end{(.*?)}", tex))
    assert "(columns 7 to 12 of 12)" in tex
    assert r"12EI/L^{3} = 12 \times (2\times 10^{8}) \times 0.0001/4^{3} = 3750" in prose(tex)
    assert "| **2 ux** | 403750 | 0 | 7500 | -400000 | 0 | 0 |" in md
    assert r"\$a\_1 \& \textless{}b\textgreater{}\textbar{}\textbackslash{}x 5\%" in named_tex
    assert r"\$a\_1 \& \<b\>\|\\x 5%" in named_md


def test_a_bar_whose_nodes_have_a_spare_degree_of_freedom(run):
    model = "model basic -ndm 1 -ndf 2; node 1 0; node 2 -2; fix 1 1 1; fix 2 0 1; element truss 1 1 2 -E 1 -A 1"
    text = explained(run, model, "load 2 1 0", "explain element 1")
    assert matrix(text, "Displacements and end forces") == close([[0, 0, 1, -1], [2, -2, -1, 1]])
    assert "The axial force is N = -1" in text
