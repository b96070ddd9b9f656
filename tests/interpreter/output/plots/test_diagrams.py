import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from interpreter.output.plots.along import Along, Stations
from interpreter.output.plots.shapes import motion_of
from interpreter.output.plots.skeleton import Skeleton
from interpreter.output.plots.style import BLUE, RED

SPAN = "model beam; node 1 0; node 2 8; element beam 1 {} -E 2e8 -I 1e-4\n"
SIMPLE = SPAN.format("1 2") + "fix 1 1 0; fix 2 1 0\n"
PROPPED = SPAN.format("1 2") + "fix 1 1 1; fix 2 1 0; eleLoad -ele 1 -type -beamUniform -10; analyze"
CASES = """
loadCase dead {eleLoad -ele 1 -type -beamUniform -4}
loadCase live {eleLoad -ele 1 -type -beamPoint -20 0.5}
loadCase wind {eleLoad -ele 1 -type -beamUniform 6}
combination gravity {dead 1.2 live 1.6}; combination uplift {dead 0.9 wind 1.0}
"""
TRUSS = """
model basic -ndm 2 -ndf 2; node 1 0 0; node 2 8 0; node 3 4 3; fix 1 1 1; fix 2 0 1
foreach {tag i j} {1 1 2 2 1 3 3 3 2} {element truss $tag $i $j -E 2e8 -A 0.002}
load 3 0 -30; analyze
"""
BRACKET = """
model basic -ndm 3 -ndf 6; node 1 0 0 0; node 2 3 0 0; fix 1 1 1 1 1 1 1
element frame 1 1 2 -E 2e8 -G 8e7 -A 0.01 -J 1e-4 -Iy 1e-4 -Iz 1e-4
load 2 0 -2 -5 7 0 0; analyze
"""


def test_a_propped_cantilever_has_its_end_and_extreme_values(plot):
    assert sorted(plot(PROPPED, "moment").labels) == ["-80", "45"]  # wL²/8 and 9wL²/128
    assert sorted(plot("shear").labels) == ["-30", "50"]  # 3wL/8 and 5wL/8


def test_the_moment_diagram_is_the_parabola_on_the_tension_side(plot):
    seen = plot(PROPPED, "moment")
    x, y = np.vstack([seen.points(BLUE), seen.points(RED)[1:]]).T
    assert y / y.max() == approx((80 - 50 * x + 5 * x**2) / 80, abs=1e-3)
    assert x[y.argmin()] == approx(5.0, abs=1e-5)


@pytest.mark.parametrize("ends, load", [("1 2", -10), ("2 1", 10)])
def test_the_tension_side_does_not_depend_on_which_way_a_member_runs(plot, ends, load):
    seen = plot(SPAN.format(ends), f"fix 1 1 0; fix 2 1 0; eleLoad -ele 1 -type -beamUniform {load}; analyze", "moment")
    y = np.vstack([seen.points(BLUE), seen.points(RED)])[:, 1]
    assert y.max() == approx(0, abs=1e-9) and y.min() < -0.5


def test_both_sides_of_a_jump_and_each_corner_are_labelled(plot):
    assert sorted(plot(SIMPLE, "eleLoad -ele 1 -type -beamMoment 16 0.25; analyze", "moment").labels) == ["-12", "4"]
    loads = "eleLoad -ele 1 -type -beamPoint -16 0.25; eleLoad -ele 1 -type -beamPoint -8 0.75; analyze"
    assert sorted(plot("wipe", SIMPLE, loads, "moment").labels) == ["20", "28"]
    assert sorted(plot("shear").labels) == ["-10", "-2", "14"]


def test_the_peak_under_a_triangular_load_is_exact(plot):
    seen = plot(SIMPLE, "eleLoad -ele 1 -type -beamUniform 0 0 0 1 -30 0; analyze", "moment")
    assert seen.labels == [f"{30 * 64 / (9 * 3**0.5):.4g}"]


def test_a_member_in_many_elements_is_labelled_as_one(plot):
    script = """
    model beam; node 0 0; fix 0 1 1
    for {set n 1} {$n <= 50} {incr n} {
        node $n [expr {0.16 * $n}]; element beam $n [expr {$n - 1}] $n -E 2e8 -I 1e-4
        eleLoad -ele $n -type -beamUniform -10
    }
    fix 50 1 0; analyze
    """
    assert sorted(plot(script, "moment").labels) == ["-80", "45"]


def test_an_envelope_has_the_extremes_of_the_combinations_and_leaves_the_analysis(run, plot):
    before = run(SIMPLE, CASES, "analyze -case dead; nodeDisp 1 2")
    for words in ("envelope", "moment -envelope"):
        seen = plot(words)
        assert sorted(seen.labels) == ["-19.2", "102.4"]
        assert "gravity and uplift" in seen.caption
    seen = plot("moment -case live")
    assert (seen.labels, seen.title) == (["40"], "Bending moment M, case live")
    assert run("nodeDisp 1 2") == before
    assert "takes no -case" in run.error("plot moment -envelope -case live")


def test_a_truss_has_tension_in_blue_and_compression_in_red(plot):
    seen = plot(TRUSS, "axial")
    assert sorted(seen.labels) == ["-25", "-25", "20"]
    assert seen.points(BLUE) == approx(np.array([[0, 0], [8, 0]]), abs=1e-9)
    assert seen.keys == ["tension", "compression"]
    assert sorted(plot("stress").labels) == ["-12500", "-12500", "10000"]


def test_springs_in_one_dimension_show_their_forces(plot):
    script = """
    model basic -ndm 1 -ndf 1; node 1 0; node 2 1; node 3 2; fix 1 1; fix 3 1
    element spring 1 1 2 100; element spring 2 2 1 200; element spring 3 2 3 700; load 2 10; analyze
    """
    seen = plot(script, "axial")
    assert sorted(seen.labels) == ["-7", "1", "2"]
    assert seen.place_of("1")[1] != approx(seen.place_of("2")[1], abs=0.05)


def test_in_space_each_moment_is_drawn_in_its_own_plane(run, plot):
    seen = plot(BRACKET, "moment")
    assert ({"-6", "-15"} <= set(seen.labels), seen.keys) == (True, ["Mz", "My"])
    assert plot("moment -component My -view xz").points(RED)[:, 1].max() > 0.3
    assert plot("moment -component My -view xy").points(RED)[:, 1].max() == approx(0, abs=1e-9)
    assert "7" in plot("torsion").labels
    assert "it has Mz and My" in run.error("plot moment -component Vy")


def test_round_off_is_not_drawn_as_a_diagram(plot):
    seen = plot(SIMPLE, "sp 2 1 -0.01; analyze", "moment")
    assert (seen.labels, "zero everywhere" in seen.caption) == ([], True)


def test_a_force_that_the_model_lacks_is_refused_with_what_it_has(run):
    assert "This model has: plot axial" in run.error(TRUSS, "plot moment")
    assert "plot shear and plot moment" in run.error("wipe", PROPPED, "plot axial")


size, place = st.integers(-9, 9), st.sampled_from([0, 0.2, 0.35, 0.5, 0.9, 1])
LOADS = st.one_of(
    st.builds("-beamUniform {} {} {} 0.2 0.9 {} {} {}".format, *[size] * 6),
    st.builds("-beamUniform {} {} {} -global".format, size, size, size),
    st.builds("-beamPoint {} {} {} {}".format, size, size, place, size),
    st.builds("-beamMoment {} {} {} {}".format, size, size, place, size),
    st.builds("-beamTemp {} {}".format, size, size),
)


@given(
    st.lists(LOADS, min_size=1, max_size=4), st.sampled_from(["", "-release j", "-springs 40 9", "-Avy 0.1 -Avz 0.2"])
)
def test_what_is_drawn_is_what_the_queries_answer(run, loads, options):
    run(
        "wipe; model basic -ndm 3 -ndf 6; node 1 0 0 0; node 2 1 2 2; node 3 4 2 6",
        "fix 1 1 1 1 1 1 1; fix 3 1 1 1 1 1 1",
        "set section {-E 100 -G 40 -A 2 -J 1 -Iy 2 -Iz 3 -alpha 0.01 -depth 0.5}",
        f"element frame 1 1 2 {{*}}$section; element frame 2 2 3 {{*}}$section {options}",
        *(f"eleLoad -ele 2 -type {load}" for load in loads),
        "load 2 1 2 3 0 0 0; analyze",
    )
    state = run.session.context.state
    skeleton, x = Skeleton(state.domain), np.array([0, 0.2, 0.3, 0.5, 0.77, 1])
    along, at = Along(state, skeleton), Stations.of(np.ones(6, dtype=int), x)
    forces = np.column_stack([along.force(at, direction) for direction in range(6)])
    assert forces == approx(np.array([run(f"memberForce 2 {each}") for each in x]), abs=1e-9)
    ends = motion_of(state, skeleton).of_ends()[1] @ skeleton.axes[1].T
    moved = np.column_stack([1 - x, x]) @ ends + along.bow(at)
    assert moved == approx(np.array([run(f"memberDisp 2 {each}") for each in x]), abs=1e-9)


@pytest.mark.parametrize("kind, value", [("shear", "10"), ("axial", "4")])
@pytest.mark.parametrize("ends", ["2 3", "3 2"])
def test_a_constant_force_stays_above_the_beam_whichever_way_its_members_run(plot, kind, value, ends):
    members = "".join(f"element frame {tag} -E 2e8 -A 0.01 -I 1e-4\n" for tag in ("1 1 2", f"2 {ends}"))
    seen = plot("node 1 0 0; node 2 3 0; node 3 6 0; fix 1 1 1 1", members, "load 3 4 -10 0; analyze", kind)
    x, y = seen.points(BLUE).T
    assert y.min() == approx(0, abs=1e-9) and y[x > 5].max() == approx(y[x < 1].max())
    assert set(seen.labels) == {value} and all(text.get_position()[1] > 0 for text in seen.axes.texts)


def test_round_off_does_not_decide_a_labels_last_digit(plot):
    beam = "model beam; node 1 0; node 2 6; fix 1 1 1; fix 2 1 0; element beam 1 1 2 -E 200e6 -I 8e-5"
    assert "30.38" in plot(beam, "eleLoad -ele 1 -type -beamUniform -12; analyze", "moment").labels  # 9wL²/128 = 30.375


def test_a_distributed_couple_bends_a_cantilever_as_a_tip_force_does(plot):
    seen = plot(SPAN.format("1 2"), "fix 1 1 1; eleLoad -ele 1 -type -beamUniformMoment -2; analyze", "moment")
    assert seen.labels == ["-16"]  # mL
    assert "mz = -2 per length" in plot("model").labels
