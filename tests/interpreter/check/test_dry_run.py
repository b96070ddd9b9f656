import json
import os
from pathlib import Path

import pytest

from interpreter.cli import main
from tests.platforms import needs_links

COLUMN = """model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 3; fix 1 1 1 1; mass 2 1 1 0
element frame 1 1 2 -E 1000 -A 1 -I 1; pattern Plain 1 Linear {load 2 1 0 0}
"""
EXAMPLES = sorted((Path(__file__).parents[3] / "examples").glob("*.tcl"))


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    """The line and message of each finding."""
    monkeypatch.chdir(tmp_path)

    def check(script):
        Path("model.tcl").write_text(script)
        status = main(["check", "model.tcl", "--format", "json"])
        found = json.loads(capsys.readouterr().out)
        assert status == (1 if found["errors"] else 0)
        return {finding["line"]: finding["message"] for finding in found["findings"]}

    return check


def test_every_mistake_is_listed_and_none_that_follows_from_one(check):
    found = check("""set E [expr 2*$unit]
        node 1 0 0; node 2 0 3; fix 1 1 1 1
        nod 3 4 3
        element frame 1 1 2 -E $E -A 1 -I 1
        element frame 2 2 3 -E 1 -A 1 -I 1
        eleLoad -ele 1 2 -type -beamUniform -1
        load 7 1 0 0
        recorder Element -file forces.out -ele 1 2 force
        analyze
        reliability
        puts $typo""")
    assert [*found] == [1, 3, 7, 10, 11]
    assert "not supported" in found[10]


def test_a_failed_proc_is_listed_once(check):
    script = "proc area {b} {return [expr $b*$h]}\nforeach n {3 4} {element truss $n 1 2 -E 1 -A [area 2]}\nanalyze"
    assert [*check(COLUMN + script)] == [3]


def test_a_missing_file_explains_what_it_would_have_defined(check):
    assert [*check("source units.tcl\nnode 1 0 $ft\nbuildFrame 3\nanalyze")] == [1]


def test_an_error_that_the_script_catches_is_no_mistake(check):
    assert check("if {![catch {nothing; set x 1}]} {error missed}") == {}


def test_stability_is_checked_at_each_stage(check):
    found = check(COLUMN + "analyze\nremove sp 1 3\nanalyze\nif {[analyze 1] == 0} {error solved}")
    assert [*found] == [5]
    assert "mechanism" in found[5]


def test_mass_holds_a_free_body_in_a_time_history(check):
    assert check("model basic -ndm 1; node 1 0 -mass 1; load 1 1; analysis Transient; analyze 10 0.1") == {}


@pytest.mark.parametrize(
    "loop",
    [
        "integrator DisplacementControl 2 1 0.1; analysis Static; while {[nodeDisp 2 1] < 1} {analyze 1}",
        "integrator LoadControl 0.1; analysis Static; while {[nodeDisp 2 1] < 1} {analyze 1}",
        "analysis Static; for {set ok 0} {$ok == 0} {} {set ok [analyze 1]}",
        "analysis Transient; while {[getTime] < 1e6} {analyze 1 0.01}",
        "analyze; set u [nodeDisp 2 1]; while {$u < 1} {set u [expr 2*$u]}",
    ],
)
def test_a_loop_that_waits_for_a_result_ends(check, loop):
    assert [*check(f"{COLUMN}{loop}\nputs $typo")] == [4]


def test_arithmetic_on_results_is_no_mistake(check):
    script = """analyze; set u [nodeDisp 2 1]; set k [expr [nodeReaction 1 1]/$u]
        set omega [expr sqrt([lindex [eigen 2] 1])]; rayleigh [expr 0.1*$omega] 0 0 0; modalDamping 0.05
        uniaxialMaterial Steel01 1 1 $u 0.1
        if {$u > 0} {set peak $u} else {error "no movement"; exit 1}
        puts "$k $peak"
        expr 1/0"""
    assert check(COLUMN + script) == {8: "divide by zero"}


@pytest.mark.parametrize("way", ["kept.txt", pytest.param("shortcut", marks=needs_links)])
def test_no_file_changes_and_the_script_reads_what_it_wrote(check, tmp_path, way):
    (tmp_path / "old").mkdir()
    for name in ("kept.txt", "old/tip.out"):
        (tmp_path / name).write_text("set first 1\n")
    script = """if {$way eq "shortcut"} {file link shortcut [file normalize kept.txt]}
        set f [open $way a]; puts $f "set second 2"; close $f; source kept.txt; expr $first + $second
        recorder Node -file old/tip.out -node 2 -dof 1 disp; logFile run.log
        analyze; print -file printed.txt; show displacements -csv table.csv
        file mkdir new; cd new; close [open made.txt w]; cd ..; glob new/made.* old/*.out
        remove recorders; file delete -force old; if {[file exists old/tip.out]} {nothing}"""
    assert check(f"{COLUMN}set way {way}; {script}") == {}
    files = {path.relative_to(tmp_path).as_posix(): path for path in tmp_path.rglob("*")}
    assert sorted(files) == ["kept.txt", "model.tcl", "old", "old/tip.out"]
    assert files["kept.txt"].read_text() == files["old/tip.out"].read_text() == "set first 1\n"


def test_the_text_report_hides_the_output_of_the_script(tmp_path, capsys):
    script = tmp_path / "model.tcl"
    script.write_text("puts hidden; puts stderr hidden\nset x [expr 1/2]")
    assert main(["check", str(script)]) == 0
    out, err = capsys.readouterr()
    assert "hidden" not in out + err
    assert "model.tcl:2: warning" in err
    assert main(["check", "--strict", str(script)]) == 1


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_pass(example, monkeypatch, capsys):
    monkeypatch.chdir(example.parent)
    assert main(["check", "--strict", example.name]) == 0, capsys.readouterr().err


@needs_links
def test_a_link_to_a_folder_is_read_through_and_changes_nothing(check, tmp_path):
    (tmp_path / "records").mkdir()
    (tmp_path / "records" / "a.tcl").write_text("set a 1\n")
    script = """file mkdir run; file link run/data ../records
        glob run/data/*.tcl; source run/data/a.tcl; incr a
        close [open run/data/a.tcl w]; if {[file size records/a.tcl]} {nothing}
        file link -hard twin model.tcl; close [open twin w]; file delete -force run/data
        file link broken missing"""
    found = check(script)
    assert [*found] == [5] and "kingpost-check" not in found[5]
    assert (tmp_path / "records" / "a.tcl").read_text() == "set a 1\n"
    assert (tmp_path / "model.tcl").read_text() == script and not (tmp_path / "run").exists()


def test_the_script_sees_the_users_names_for_folders(check, tmp_path):
    found = check('file mkdir out; cd out; error "in [pwd]"')
    assert found == {1: f"in {tmp_path.resolve().as_posix()}/out"}


def test_a_temporary_file_and_the_null_device_can_be_used(check, tmp_path):
    script = f"""close [file tempfile name]; close [open $name]; file delete $name
        close [open {os.devnull} w]; read [open {os.devnull}]"""
    assert check(script) == {} and [path.name for path in tmp_path.iterdir()] == ["model.tcl"]


def test_a_file_keeps_its_whole_name_and_on_windows_its_drive(check):
    """The checkout need not be on the drive of the temporary folder."""
    example = EXAMPLES[0].resolve()
    found = check(f'cd {{{example.parent}}}; error "[pwd] [file normalize {example.name}] [file size {example.name}]"')
    assert found == {1: f"{example.parent.as_posix()} {example.as_posix()} {example.stat().st_size}"}
