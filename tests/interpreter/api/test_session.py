import io
import re
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from interpreter import Session, TclError

PNG = b"\x89PNG"
W, L, EI = 2.0, 6.0, 900.0
# Its nodes are not in the order of their tags.
BEAM = f"""
    node 7 0 0; node 3 {L} 0; fix 7 1 1 0; fix 3 0 1 0
    element frame 1 7 3 -E {EI} -A 1 -I 1
    eleLoad -ele 1 -type -beamUniform -{W}
"""
SLOPE = W * L**3 / (24 * EI)


@pytest.fixture
def beam(run):
    run(BEAM, "analyze")
    return run.session


def test_arrays_of_nodes_go_by_tag(beam):
    assert (beam.node_tags().tolist(), beam.element_tags().tolist()) == ([3, 7], [1])
    assert beam.directions() == ["ux", "uy", "rz"]
    assert beam.coordinates().tolist() == [[L, 0], [0, 0]]
    assert beam.displacements() == approx(np.array([[0, 0, SLOPE], [0, 0, -SLOPE]]))
    assert beam.displacements([7, 3])[:, 2] == approx([-SLOPE, SLOPE])
    assert beam.reactions(np.int64(7)) == approx([0, W * L / 2, 0])


def test_an_array_is_a_copy(beam):
    beam.displacements()[:] = beam.coordinates()[:, :1] = 9
    assert (beam.displacements(3)[2], beam.coordinates(3)[0]) == approx((SLOPE, L))


def test_a_direction_that_a_node_lacks_is_nan(run):
    run(BEAM, "node 9 1 1 -ndf 2; fix 9 1 1; analyze")
    assert np.isnan(run.session.displacements()).tolist() == [[False] * 3, [False] * 3, [False, False, True]]


def test_along_a_member_come_the_parabola_and_the_sag(beam):
    x = np.linspace(0, L, 11)
    assert beam.member_forces(1)["M"] == approx(W * x * (L - x) / 2)
    assert beam.member_displacements(1, 0.5)["v"] == approx(-5 * W * L**4 / (384 * EI))


def test_stiffness_is_that_of_the_book(beam):
    assert beam.stiffness() == approx(EI / L * np.array([[1, 0, 0], [0, 4, 2], [0, 2, 4]]))
    assert beam.stiffness(full=True).shape == (6, 6)


def test_two_equal_masses_on_equal_springs_move_in_the_golden_ratio(run):
    run("""
        model basic -ndm 1 -ndf 1; node 0 0; node 1 1 -mass 1; node 2 2 -mass 1; fix 0 1
        element spring 1 0 1 1; element spring 2 1 2 1; eigen 2
    """)
    modes, golden = run.session.modes(), (1 + 5**0.5) / 2
    assert modes.eigenvalues == approx([golden**-2, golden**2])
    assert modes.periods == approx([2 * np.pi * golden, 2 * np.pi / golden]) == 1 / modes.frequencies
    assert modes.shapes[:, 2, 0] / modes.shapes[:, 1, 0] == approx([golden, -1 / golden])


def test_a_history_is_that_of_the_last_stage(run):
    run("""
        model basic -ndm 1 -ndf 1; node 0 0; node 1 1 -mass 1; fix 0 1; element spring 1 0 1 1
        pattern Plain 1 Linear {load 1 1}; integrator LoadControl 0.5; analysis Static; analyze 2
    """)
    assert np.array(run.session.history(1, 1)) == approx(np.array([[0, 0.5, 1], [0, 0.5, 1]]))
    run("remove loadPattern 1; setTime 0; setNodeAccel 1 1 -1 -commit; analysis Transient; analyze 300 0.01")
    time, displacement = run.session.history(1, 1)
    assert time == approx(np.linspace(0, 3, 301)) and displacement == approx(np.cos(time), abs=1e-4)


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda s: s.displacements(4), "node 4 does not exist"),
        (lambda s: s.reactions([3, "top"]), "expected integer"),
        (lambda s: s.member_forces(2), "element 2 does not exist"),
        (lambda s: s.member_forces(1, [0, L]), "from 0 to 1"),
        (lambda s: s.modes(), "eigen"),
        (lambda s: s.history(3, 4), "no degree of freedom 4"),
        (lambda s: s.tables("forcse"), "Did you mean forces"),
        (lambda s: s.plot("momnet"), "moment"),
        (lambda s: s["span"], "no such variable"),
        (lambda s: (s.run("wipe"), s.displacements()), "has not been analysed"),
    ],
)
def test_a_question_with_no_answer_says_why(beam, ask, cause):
    with pytest.raises(TclError, match=cause):
        ask(beam)


def test_results_of_an_edited_model_come_with_a_warning(beam, run):
    run("load 3 1 0 0")
    beam.displacements()
    assert run.err.startswith("warning: the model has been edited")


def test_a_traceback_ends_with_the_scripts_line(run):
    with pytest.raises(TclError) as caught:
        run.session.run("\nnode 1 0 x", "frame.tcl")
    assert caught.value.__notes__[0].startswith("frame.tcl:2:10: ")


def test_a_query_gives_numbers_arrays_or_text(beam):
    assert beam.query("nodeDisp 3 3") == approx(SLOPE)
    assert beam.query("getEleTags").tolist() == [1]
    assert beam.query("list {1 2} {3 4.5}").tolist() == [[1, 2], [3, 4.5]]
    assert [beam.query(text) for text in ("eleType 1", "list 1 {2 3}", 'set x "{"')] == [
        "ElasticBeam2d",
        "1 {2 3}",
        "{",
    ]


@given(st.lists(st.lists(st.floats(allow_nan=False), min_size=2, max_size=2), min_size=1, max_size=4))
def test_a_matrix_comes_back_from_a_variable_and_from_its_text(rows):
    with Session() as session:
        session["m"] = np.array(rows)
        assert session["m"].tolist() == session.query('string trim " $m "').tolist() == rows


def test_variables_pass_both_ways_and_text_stays_text(run):
    session = run.session
    session["name"], session["span"] = Path("[exit] $x"), np.float64(4)
    run("set peak(roof) [expr $span / 8]; set peak(kind) $name")
    assert session["peak"] == {"roof": 0.5, "kind": "[exit] $x"}
    assert "span" in session and "height" not in session


def test_a_tables_column_is_an_array_and_nothing_is_printed(beam, run):
    ends, extremes = beam.tables("forces")
    assert ends["V"] == approx([W * L / 2, -W * L / 2])
    assert extremes["max"].max() == approx(W * L**2 / 8)
    assert np.isnan(beam.tables("reactions 3")[0]["Fx"]).all()
    assert "Member end forces" in repr(beam.tables("forces", 1)) and run.out == ""


def test_a_users_name_stays_text_in_html(beam):
    beam.run("loadCase <b>&$ {load 3 1 0 0}; analyze -case <b>&$")
    html = beam.tables("displacements")._repr_html_()
    assert "case &lt;b&gt;&amp;$" in html and "<th>ux</th>" in html and f"<td>{L / EI:.6g}</td>" in html


def test_round_off_is_displayed_as_zero_and_kept_in_the_data(run):
    run("node 1 0 0; node 2 3 4.1; fix 1 1 1 1; element frame 1 1 2 -E 2e8 -A 0.01 -I 8e-5; load 2 3 4.1 0; analyze")
    forces = run.session.tables("forces")  # the load is along the member, which does not bend
    assert 0 < np.abs([forces[0]["V"], forces[0]["M"]]).max() < 1e-9
    assert "e-" not in repr(forces) + forces._repr_html_()


def test_a_matrix_is_a_table_and_later_tables_are_printed_again(beam, run):
    (table,) = beam.tables("stiffness")
    assert [row[1:] for row in table.rows] == beam.stiffness().tolist() and run.out == ""
    with pytest.raises(TclError):
        beam.tables("forces 99")
    beam.run("show reactions")
    assert "Reactions" in run.out


def test_a_long_table_keeps_every_row_and_shows_some(run):
    run("for {set n 1} {$n <= 500} {incr n} {node $n $n 0}")
    (nodes,) = run.session.tables("nodes")
    assert nodes["x"].tolist() == [*range(1, 501)]
    assert nodes._repr_html_().count("<tr>") < 100 and "of 500 rows" in nodes._repr_html_()


def test_a_plot_is_a_figure_that_a_notebook_can_show(beam, tmp_path):
    figure = beam.plot("moment")
    assert figure.axes and figure._repr_png_().startswith(PNG) and not [*tmp_path.iterdir()]


def test_in_a_notebook_a_scripts_tables_and_plots_go_to_the_cell(monkeypatch, capsys, tmp_path):
    import matplotlib.figure  # noqa: F401  (before it can meet the stand-in for IPython)

    shown, shell = [], type("ZMQInteractiveShell", (), {"kernel": None})()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("builtins.get_ipython", lambda: shell, raising=False)
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=shown.append))
    with Session() as session:
        session.run(f"{BEAM}; mass 3 1 1 0; analyze; show reactions; plot shear; eigen 1; modalProperties -file m.txt")
    with Session(own := io.StringIO()) as session:
        session.run(f"{BEAM}; analyze; show reactions")
    monkeypatch.delitem(sys.modules, "IPython")
    *tables, figure = shown
    assert figure._repr_png_()[:4] == PNG and [table.title for table in tables] == ["Reactions", "Equilibrium"]
    assert f"<td>{W * L / 2:g}</td>" in tables[0]._repr_html_()
    assert not capsys.readouterr().out and "Reactions" in own.getvalue()
    assert [file.name for file in tmp_path.iterdir()] == ["m.txt"] and "period" in Path("m.txt").read_text().lower()


def test_the_manuals_python_runs_and_passes_its_own_checks(run):
    page = (Path(__file__).parents[3] / "docs/python.md").read_text(encoding="utf-8")
    scope = {}
    for block in re.findall(r"^```python\n(.*?)^```", page, re.S | re.M):
        exec(block, scope)
    scope["ops"].wipe()
    assert scope["tip"] == approx(-10 * 3**3 / (3 * 900))
