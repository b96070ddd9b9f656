import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from interpreter.output.recorders import trace
from interpreter.repl.workspace import Workspace

SPRING = "model basic -ndm 1 -ndf 1; node 1 0; node 2 1; fix 1 1; element spring 1 1 2 100\n"
STATIC = "integrator LoadControl 0.25; analysis Static\n"
PUSH = SPRING + "pattern Plain 1 Linear {load 2 10}\n" + STATIC
FREE = SPRING + "mass 2 1; setNodeDisp 2 1 0.5 -commit; setNodeAccel 2 1 -50 -commit; analysis Transient\n"


def line(seen):
    return seen.axes.lines[0].get_xydata()


@pytest.fixture
def little_room(monkeypatch):
    monkeypatch.setattr(trace, "WHOLE_BYTES", 1200)
    monkeypatch.setattr(trace, "THINNED_BYTES", 1200)


def test_a_pushover_starts_from_where_gravity_left_it(plot):
    stages = "analyze 4; loadConst -time 0; pattern Plain 2 Linear {load 2 20}; analyze 1; analyze 1"
    seen = plot(PUSH, stages, "curve 2 1")
    assert line(seen) == approx(np.array([[0.1, 0], [0.15, 0.25], [0.2, 0.5]]))
    assert "-all" in seen.caption
    assert line(plot("curve 2 1 -all"))[[0, -1]] == approx(np.array([[0, 0], [0.1, 1]]))
    assert len(line(plot("loadConst -time 0", "curve 2 1"))) == 3


def test_the_load_factor_is_that_of_the_series(plot):
    cycle = "timeSeries Path 1 -time {0 1 3 9} -values {0 2 -2 0}; pattern Plain 1 1 {load 2 10}"
    u, factor = line(plot(SPRING, cycle, STATIC, "analyze 12", "curve 2 1")).T
    assert factor == approx(10 * u) and (factor.min(), factor.max()) == approx((-2, 2))


def test_a_history_is_the_free_vibration_from_its_first_displacement(plot):
    seen = plot(FREE, "analyze 500 0.001", "history 2 1")
    t, u = line(seen).T
    assert t == approx(0.001 * np.arange(501))
    assert u == approx(0.5 * np.cos(10 * t), abs=1e-4)
    assert seen.labels == ["0.5 at 0", "-0.5 at 0.314"]


def test_a_history_goes_on_through_edits_of_the_model(plot):
    edits = "analyze 2; node 0 2; element spring 2 2 0 50; analyze 1; remove element 2; remove node 0; analyze 1"
    assert line(plot(PUSH, edits, "history 2 1")) == approx(np.array([[n, 0.025 * n] for n in range(5)]))


def test_solving_again_starts_again_and_other_queries_add_nothing(plot):
    again = "loadCase a {load 2 1}; load 2 10; analyze; load 2 10; analyze; envelope {nodeDisp 2 1}"
    assert line(plot(SPRING, again, "curve 2 1")) == approx(np.array([[0, 0], [0.2, 1]]))


def test_reset_starts_a_stage_and_wipe_forgets(run, plot):
    assert line(plot(PUSH, "analyze 4; reset; analyze 1", "curve 2 1")) == approx(np.array([[0, 0], [0.025, 0.25]]))
    assert "no step has been taken" in run.error("wipe", PUSH, "plot curve 2 1")


def test_undo_takes_back_the_steps_and_brings_back_a_wiped_curve(run, plot):
    workspace = Workspace(run.session)
    for entry in (PUSH, "analyze 2", "analyze 5", "undo", "wipe", "undo", "analyze 1"):
        workspace.run(entry)
    assert line(plot("curve 2 1"))[:, 1] == approx([0, 0.25, 0.5, 0.75])


def test_undo_into_thinned_steps_leaves_none_of_the_later_ones(run, plot, little_room):
    workspace = Workspace(run.session)
    for entry in (PUSH, "analyze 200", "analyze 300", "undo", "analyze 2"):
        workspace.run(entry)
    factor = line(plot("curve 2 1"))[:, 1]
    assert (np.diff(factor) >= 0).all() and factor[[0, -1]] == approx([0, 50.5])


@given(st.integers(0, 1000), st.integers(60, 400))
def test_thinning_keeps_true_points_in_order_with_every_peak(run, little_room, seed, count):
    loads = np.random.default_rng(seed).integers(-999, 999, count)
    series = f"timeSeries Path 1 -dt 1 -values {{0 {' '.join(map(str, loads))} 0}}; pattern Plain 1 1 {{load 2 100}}"
    run("wipe", SPRING, series, "integrator LoadControl 1; analysis Static", f"analyze {count // 2}")
    run("node 3 5; fix 3 1", f"analyze {count - count // 2}")
    context = run.session.context
    (path,) = context.trace.paths(context.domain.nodes[2].serial, 0)
    assert path.group > 1 and (np.diff(path.times) >= 0).all()
    assert path.values == approx(np.r_[0, loads][path.times.astype(int)], abs=1e-9)
    assert (path.values.min(), path.values.max(), path.times[-1]) == approx((loads.min(), loads.max(), count))


def test_a_long_run_stays_in_its_room_and_says_that_it_was_thinned(run, plot, little_room):
    seen = plot(FREE, "analyze 5000 0.01", "history 2 1")
    t, u = line(seen).T
    assert len(t) < 200 and "Thinned" in seen.caption
    # The start keeps as much detail as the end.
    assert all(np.ptp(u[(start <= t) & (t < start + 10)]) > 0.99 for start in range(0, 50, 10))


def test_a_huge_model_keeps_its_last_nodes_and_says_so_of_the_others(run, plot, monkeypatch):
    monkeypatch.setattr(trace, "MOST_DOFS", 1)
    assert line(plot(PUSH, "analyze 4", "curve 2 1"))[-1] == approx([0.1, 1])
    assert "use a recorder" in run.error("plot curve 1 1")


def test_the_curve_of_a_support_says_that_it_does_not_move(plot):
    beam = "model beam; node 1 0; node 2 3; fix 1 1 1; element beam 1 1 2 -E 900 -I 1; load 2 -10 0; analyze"
    assert "Node 1 does not move in uy." in plot(beam, "curve 1 1").caption
    assert "does not move" not in plot("history 2 1").caption
