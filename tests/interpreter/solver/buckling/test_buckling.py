"""Critical factors against the closed forms of elastic stability. Unless a test says otherwise, EI = 1000, L = 10."""

from math import cos, pi, sin, sqrt, tan, tanh

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import jv

EI, L = 1000.0, 10.0
EULER = pi**2 * EI / L**2
SECTION = "-E 1000 -A 1e6 -I 1"
SPACE_SECTION = "-E 1000 -G 400 -A 1e6 -J 1 -Iy 1 -Iz 3"
PLANE = "wipe; model basic -ndm 2 -ndf 3\n"
SPACE = "wipe; model basic -ndm 3 -ndf 6\n"


def approx(expected, rel=1e-5):
    return pytest.approx(expected, rel=rel)


def column(base="1 1 0", top="1 0 0", options="", load="load 2 0 -1 0"):
    return (
        PLANE + f"node 1 0 0; node 2 0 10; fix 1 {base}; fix 2 {top}; element frame 1 1 2 {SECTION} {options}\n{load}"
    )


def cantilever(options="", load="load 2 0 -1 0"):
    return column("1 1 1", "0 0 0", options, load)


def load_at(root):
    return root**2 * EI / L**2


@pytest.mark.parametrize("count", [2, 12, 40])
def test_one_element_gives_every_euler_load(run, count):
    assert run(column(), f"buckling {count}") == approx([n**2 * EULER for n in range(1, count + 1)])


def test_a_column_fixed_at_both_ends_buckles_with_no_node_moving(run):
    second = 2 * brentq(lambda x: tan(x) - x, 4, 4.6)
    assert run(column("1 1 1", "1 0 1"), "buckling 3") == approx([4 * EULER, load_at(second), 16 * EULER])


def test_releases_act_as_pins(run):
    assert run(column("1 1 1", "1 0 0", "-release both"), "buckling 2") == approx([EULER, 4 * EULER])


def test_a_base_spring_is_the_same_in_the_member_or_as_a_support(run):
    expected = approx(load_at(brentq(lambda x: x * tan(x) - 200 * L / EI, 0.1, 1.5)))
    assert run(cantilever("-springs 200 inf"), "buckling 1") == expected
    assert run(column(top="0 0 0"), "node 3 0 0; fix 3 1 1 1; element spring 2 3 1 200 -dof 3; buckling 1") == expected


@pytest.mark.parametrize("shear", [5000, 300, 20])
def test_shear_deformation_follows_engesser(run, shear):
    expected = [1 / (1 / (n**2 * EULER) + 1 / shear) for n in range(1, 6)]
    assert run(column(options=f"-G {shear} -Av 1"), "buckling 5") == approx(expected)


def test_a_column_buckles_under_its_own_weight_at_greenhills_load(run):
    roots = [brentq(lambda x: jv(-1 / 3, x), low, low + 2) for low in (1, 4, 7)]
    factors = run(cantilever(load="eleLoad -ele 1 -type -beamUniform 0 -1"), "buckling 3")
    assert factors == approx([9 / 4 * root**2 * EI / L**3 for root in roots])
    assert factors[0] == approx(7.837, rel=1e-4)


@pytest.mark.parametrize("at", [1.0, 0.37, 0.001])
def test_only_the_part_below_a_load_along_the_member_buckles(run, at):
    factors = run(cantilever(load=f"eleLoad -ele 1 -type -beamPoint 0 {at} -1"), "buckling 2")
    assert factors == approx([EULER / 4 / at**2, 9 * EULER / 4 / at**2])


@pytest.mark.parametrize("inertia", [1, 1e-3, 1e-7])
def test_a_member_in_tension_restrains_one_in_compression(run, inertia):
    def joint_stiffness(load):
        u, v = L * sqrt(load / EI), L * sqrt(load / EI / inertia)
        return u**2 / (1 - u / tan(u)) + inertia * v**2 / (v / tanh(v) - 1)

    tie = f"node 3 10 10; fix 3 0 1 0; element frame 2 2 3 -E 1000 -A 1e6 -I {inertia}; load 3 1 0 0"
    assert run(column(), tie, "buckling 1") == approx(brentq(joint_stiffness, EULER, 2.04 * EULER))


@pytest.mark.parametrize("area", ["1e6", "1e12"])
def test_a_pinned_portal_sways_however_stiff_its_members_are_axially(run, area):
    portal = PLANE + "node 1 0 0; node 2 0 10; node 3 10 10; node 4 10 0; fix 1 1 1 0; fix 4 1 1 0\n"
    portal += f"foreach e {{1 2 3}} {{element frame $e $e [expr $e+1] {SECTION}}}; load 2 0 -1 0; load 3 0 -1 0"
    expected = load_at(brentq(lambda x: x * tan(x) - 6, 0.1, 1.5))
    assert run(portal.replace("1e6", area), "buckling 1") == approx(expected)


@pytest.mark.parametrize("link", ["element truss 3 2 4 -E 1000 -A 1e6", "equalDOF 2 4 1"])
def test_a_leaning_truss_column_weakens_a_cantilever(run, link):
    leaning = f"node 3 5 0; node 4 5 10; fix 3 1 1 0; element truss 2 3 4 -E 1000 -A 1e6; {link}; load 4 0 -1 0"
    assert run(cantilever(), leaning, "buckling 1") == approx(load_at(brentq(lambda x: tan(x) - 2 * x, 1, 1.5)))


BRACED_BAR = """wipe; model basic -ndm 2 -ndf 2; node 1 0 0; node 2 0 10; node 3 4 10; fix 1 1 1; fix 3 1 1
element truss 1 1 2 -E 1000 -A 100; element truss 2 2 3 -E 1000 -A 0.02; load 2 0 -1"""


def test_a_bar_held_by_a_brace_tips_at_stiffness_times_length(run):
    assert run(BRACED_BAR, "buckling 1") == approx(5 * L)
    assert "only 1 buckling mode" in run.error("buckling 2")


def test_an_inclined_column_on_an_inclined_roller_is_still_eulers(run):
    c, s = cos(pi / 6), sin(pi / 6)
    model = PLANE + f"node 1 0 0; node 2 {L * c} {L * s}; fix 1 1 1 0; fix 2 0 1 0 -angle 30\n"
    assert run(model, f"element frame 1 1 2 {SECTION}; load 2 {-c} {-s} 0; buckling 2") == approx([EULER, 4 * EULER])


@pytest.mark.parametrize(
    "top",
    [
        f"geomTransf PDelta 1 -jntOffset 0 0 0 -4; element frame 1 1 2 {SECTION} -transf 1",
        f"node 3 0 10; element frame 1 1 3 {SECTION}; rigidLink beam 3 2",
        f"node 3 0 10; element frame 1 1 3 {SECTION}; rigidLink beam 2 3",
    ],
)
def test_a_rigid_arm_on_a_cantilever_tips_with_it(run, top):
    model = PLANE + f"node 1 0 0; node 2 0 14; fix 1 1 1 1; {top}; load 2 0 -1 0"
    assert run(model, "buckling 1") == approx(load_at(brentq(lambda x: x * tan(x) - L / 4, 0.1, 1.5)))


@pytest.mark.parametrize(
    "load", ["eleLoad -ele 1 -type -beamTemp 2", "eleLoad -ele 1 -type -misfit 2e-5", "sp 2 2 -2e-5"]
)
def test_heat_misfit_and_settlement_buckle_a_restrained_member(run, load):
    top = "1 0 0" if load.startswith("sp") else "1 1 0"
    assert run(column(top=top, options="-alpha 1e-6", load=load), "buckling 1") == approx(EULER / (1e9 * 2e-6))


def test_a_skew_space_cantilever_buckles_about_both_axes(run):
    model = SPACE + f"node 1 0 0 0; node 2 4.8 6.4 6; fix 1 1 1 1 1 1 1; element frame 1 1 2 {SPACE_SECTION}"
    factors = run(model, "load 2 -0.48 -0.64 -0.6 0 0 0; buckling 4")
    assert factors == approx([n * EULER / 4 for n in (1, 3, 9, 25)])
    assert "lateral-torsional" in run.err


def test_a_diaphragm_on_four_columns_sways_and_twists(run):
    model = SPACE + "node 9 0 0 10; fix 9 0 0 1 1 1 0\nforeach n {1 2 3 4} x {-3 3 3 -3} y {-3 -3 3 3} {\n"
    model += """node $n $x $y 0; node 1$n $x $y 10; fix $n 1 1 1 1 1 1; load 1$n 0 0 -1 0 0 0
    element frame $n $n 1$n -E 1000 -G 400 -A 1e6 -J 1e-9 -Iy 1 -Iz 1; rigidDiaphragm 3 9 1$n }"""
    propped = load_at(brentq(lambda x: tan(x) - x, 4, 4.6))
    assert run(model, "buckling 4") == approx([EULER / 4] * 3 + [propped])


def test_a_large_model_misses_no_repeated_factor(run):
    model = (
        PLANE
        + f"""for {{set n 1}} {{$n <= 150}} {{incr n}} {{
        set top [expr $n + 1000]; node $n $n 0; node $top $n 10; fix $n 1 1 0; fix $top 1 0 0
        element frame $n $n $top {SECTION}; load $top 0 [expr {{$n <= 5 ? -3 : $n % 2 ? -1 : 1000}}] 0 }}"""
    )
    assert run(model, "buckling 8") == approx([EULER / 3] * 5 + [EULER] * 3)


def test_a_column_of_many_elements_gives_the_same_factors(run):
    model = (
        PLANE
        + f"""node 0 0 0; fix 0 1 1 1
    for {{set n 1}} {{$n <= 200}} {{incr n}} {{node $n 0 [expr $n/20.]; element frame $n [expr $n-1] $n {SECTION}}}"""
    )
    assert run(model, "load 200 0 -1 0; buckling 3") == approx([n * EULER / 4 for n in (1, 9, 25)])


@pytest.mark.parametrize("held", [60.0, -5000.0])
def test_loads_held_by_load_const_are_not_scaled(run, held):
    run(column(load=f"load 2 0 {-held} 0"), "analyze; loadConst -time 0")
    assert "loadConst" in run.error("buckling 1")
    expected = [(n**2 * EULER - held) / 2 for n in (1, 2)]
    assert run("pattern Plain 2 Linear {load 2 0 -2 0}; buckling 2") == approx(expected)


def test_a_case_or_a_combination_can_be_named(run):
    run(column(load="loadCase dead {load 2 0 -2 0}; loadCase live {load 2 0 -1 0}; combination all {dead 1.5 live 2}"))
    assert run("list [buckling 1 -case dead] [buckling 1 -case all]") == approx([EULER / 2, EULER / 5])
    assert "-case dead" in run.error("buckling 1")


def test_the_model_and_its_results_are_left_alone(run):
    query = "list [nodeDisp 2] [eleForce 1] [getTime] [getNodeTags] [stiffness]"
    before = run(cantilever(load="load 2 1 -1 0"), "analyze", query)
    assert run("buckling 3", query) == before


def test_the_modes_are_kept_as_sine_waves(run):
    run(column(), "buckling 2")
    for mode in (0, 1):
        points, moved = run.session.context.kept["buckling"].shape(mode).members[1]
        wave = np.sin((mode + 1) * pi * points[:, 1] / L)
        assert moved[:, 0] == pytest.approx(wave / wave[np.abs(moved[:, 0]).argmax()], abs=1e-4)


SLOPING = PLANE + f"node 1 0 0; node 2 3 4; fix 1 1 1 1; element frame 1 1 2 {SECTION} -alpha 1e-5\n"


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (column(load="load 2 0 1 0"), "no member in compression"),
        (SLOPING + "load 2 4 -3 0", "no member in compression"),
        (SLOPING + "eleLoad -ele 1 -type -beamTemp 37", "no member in compression"),
        (SLOPING + "sp 1 3 0.013", "no member in compression"),
        ("model beam; node 1 0; node 2 4; fix 1 1 1; element beam 1 1 2 -E 1 -I 1; load 2 -1 0", "no member in comp"),
        (column(top="0 0 0"), "mechanism"),
        (column(load=""), "none to scale"),
        (BRACED_BAR + "; fix 2 1 0", "cannot sway"),
        (BRACED_BAR + "; element cst 3 1 3 2 -E 1 -nu 0.3 -t 1", "cannot treat element 3"),
        (BRACED_BAR + "; uniaxialMaterial Elastic 1 5 0 1; element truss 3 1 3 1 1", "not linear elastic"),
        (column(load="load 2 0 -99 0; analyze; loadConst; pattern Plain 2 Linear {load 2 0 -1 0}"), "constant loads"),
    ],
)
def test_what_has_no_factor_gives_an_error(run, model, cause):
    assert cause in run.error(model, "buckling 1")
