"""Traces and packages at the prompt, under `kingpost check`, and in a sweep."""

import csv
import io
import json
from pathlib import Path

import pytest

from interpreter import Session
from interpreter.cli import main
from interpreter.repl.workspace import Workspace

MODEL = "model basic -ndm 1; node 1 0\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("lib/units").mkdir(parents=True)
    Path("lib/units/pkgIndex.tcl").write_text("package ifneeded feet 1.0 [list source [file join $dir feet.tcl]]")
    Path("lib/units/feet.tcl").write_text("package provide feet 1.0; proc feet n {expr {12*$n}}")


def typed_and_replayed(entries, query):
    """The answer at the prompt, and that after the script which `save` writes there."""
    with Session(io.StringIO(), errors := io.StringIO()) as session:
        workspace = Workspace(session)
        for entry in [*entries, "save saved.tcl"]:
            workspace.run(entry)
        typed = session.run(query)
    assert "<input" not in errors.getvalue()
    with Session(io.StringIO(), io.StringIO()) as session:
        session.run_file("saved.tcl")
        return typed, session.run(query)


def test_undo_and_save_call_no_traces_and_keep_a_traced_value():
    watch = "set calls 0; trace add variable L read {incr ::calls ;#}; trace add execution node enter {incr ::calls ;#}"
    entries = [MODEL, watch, "node 2 1", "if 1 {set L 7; node 3 2}", "undo"]
    assert typed_and_replayed(entries, "list $calls $L $calls [getNodeTags]") == ("2 7 3 {1 2}",) * 2


@pytest.mark.usefixtures("tcllib")
def test_packages_outlast_the_undoing_of_the_script_that_required_them():
    Path("part.tcl").write_text("lappend auto_path lib; package require feet; package require struct::set; node 2 1")
    query = "list [feet 2] [struct::set size {a b}] [package present struct::set 2] [getNodeTags]"
    typed, replayed = typed_and_replayed([MODEL, "source part.tcl", "undo"], query)
    assert typed == replayed and typed.startswith("24 2 2.") and typed.endswith(" 1")


@pytest.mark.usefixtures("tcllib")
def test_check_loads_packages_calls_traces_and_goes_on_past_their_errors(capsys):
    Path(
        "model.tcl"
    ).write_text(f"""{MODEL}lappend auto_path lib; package require feet; package require math::statistics
        trace add variable n write {{node $n [feet [math::statistics::median {{1 2 4 6}}]] ;#}}
        set n 2; fix 2 1
        trace add variable g write {{catch nothing ;#}}; set g 1
        package require nothing
        fix 3 1
        math::statistics::mean {{}}
    """)
    main(["check", "model.tcl", "--format", "json"])
    found = json.loads(capsys.readouterr().out)["findings"]
    assert [finding["message"] for finding in found if finding["line"] < 7] == ["can't find package nothing"]
    assert any("Too few" in finding["message"] for finding in found)


def test_a_sweep_sets_a_traced_variable_and_its_trace_sees_that_value(capsys):
    Path("model.tcl").write_text("""lappend auto_path lib; package require feet
        trace add variable L write {set inches [feet $L] ;#}; set L 3
        trace add variable p(a) read {incr reads ;#}; set p(a) 1; set twice [expr {2*$p(a)}]
    """)
    main(
        [
            "sweep",
            "model.tcl",
            "--set",
            "L=5",
            "p(a)=4",
            "--collect",
            "inches",
            "twice",
            "reads",
            "--csv",
            "out.csv",
            "-j",
            "1",
        ]
    )
    (row,) = csv.DictReader(Path("out.csv").read_text().splitlines())
    assert [row[name] for name in ("inches", "twice", "reads")] == ["60", "8", "1"]
    assert "warning" not in capsys.readouterr().err
