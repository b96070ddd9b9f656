"""Resuming, and what a sweep may replace."""

import json
import os
import shutil

import pytest

from tests.platforms import press_ctrl_c

# `when` tells a kept run from one that was made again.
WHEN = "set when [clock microseconds]\n"
HOLDS = 'if {$x == 3 && [info exists env(HOLD)]} {puts "held [pid]"; after 600000}\n'


def test_resume_runs_again_just_what_a_change_outdates(project):
    script = f"""{WHEN}
        source $x.tcl
        if {{$x eq "b"}} {{file exists extra.tcl}}
        if {{$x eq "c"}} {{glob gm/*.AT2}}
        set f [open own.txt w]; close $f; close [open own.txt]
    """
    project.write({"a.tcl": "set y 1", "b.tcl": "set y 2", "c.tcl": "set y 3", "gm/1.AT2": ""})
    last = project.sweep("--set x=a,b,c --collect when", script)

    def run_again_after(files, collect="when"):
        nonlocal last
        project.write(files)
        before, last = last, project.sweep(f"--set x=a,b,c --collect {collect} --resume")
        return "".join(x for x, old, new in zip("abc", before["when"], last["when"], strict=True) if old != new)

    assert run_again_after({"a.tcl": "set y 1", "own.txt": "from a plain run", "gm/notes.txt": ""}) == ""
    assert run_again_after({"a.tcl": "set y 7", "gm/2.AT2": ""}) == "ac"
    shutil.rmtree("model.sweep/x=c")
    assert run_again_after({"extra.tcl": ""}) == "bc"
    assert run_again_after({"model.tcl": script + "incr y"}) == "abc"
    assert run_again_after({}, collect="when y") == "abc"
    assert last["y"] == ["8", "3", "4"]
    assert sorted(os.listdir("model.sweep")) == [".kingpost-lock", "x=a", "x=b", "x=c"]


def test_resume_adds_values_and_tries_failures_again_but_a_copied_project_starts_afresh(project, monkeypatch):
    first = project.sweep("--set x=1,2 --collect when", WHEN + "if {$x == 2} {error no}")
    second = project.sweep("--set x=0,1,2 --collect when --resume")
    assert second["when"][1] == first["when"][0] and "1 of 3 runs kept, 2 to do" in second.err
    monkeypatch.chdir(shutil.copytree(project.folder, project.folder.with_name("copy")))
    assert "0 of 1 run kept" in project.sweep("--set x=1 --collect when --resume").err


@pytest.mark.parametrize("how", ["Ctrl-C", "killed"])
def test_an_interrupted_sweep_leaves_no_process_and_resumes(project, how):
    project.write({"model.tcl": HOLDS + "set y [expr {$x*$x}]; set held [info exists env(HOLD)]"})
    sweep = project.launch("--set x=1,2,3,4 --collect y held -j 1", HOLD="1")
    held = project.held_process(project.folder)
    project.wait_for((project.folder / "model.sweep" / "x=2").exists)
    assert "another sweep is using" in project.sweep("--set x=1").err
    press_ctrl_c(sweep) if how == "Ctrl-C" else sweep.kill()
    _, err = sweep.communicate()
    project.wait_for_end(held)
    if how == "Ctrl-C":
        assert sweep.returncode == 130 and "2 of 4 runs are saved" in err and "Traceback" not in err
    swept = project.sweep("--set x=1,2,3,4 --collect y held --resume")
    assert (swept["y"], swept["held"]) == (["1", "4", "9", "16"], ["1", "1", "0", "0"])
    assert not os.path.exists("model.sweep/.kingpost-work")


def test_an_edit_during_a_sweep_does_not_reach_its_later_runs(project):
    project.write({"model.tcl": HOLDS + "set y old"})
    sweep = project.launch("--set x=3,4 --collect y -j 1", HOLD="1")
    held = project.held_process(project.folder)
    project.write({"model.tcl": "set y new"})
    held.kill()
    sweep.communicate()
    assert project.rows()[1]["y"] == "old"


def test_nothing_that_the_user_has_made_or_changed_is_deleted(project):
    options = "--set x=1,2,3,4 --folder ."
    project.write({"x=4/mine.txt": "mine"})
    project.sweep(options, "set f [open out.txt w]; puts $f $x")
    shutil.copytree("x=3", "backup")
    project.write({"x=1/notes.txt": "notes", "x=2/out.txt": "edited"})
    swept = project.sweep(options, "set f [open new.txt w]; puts $f $x")
    assert swept["folder"] == ["x=1~2", "x=2~2", "x=3", "x=4~2"]
    names = ("x=1/notes.txt", "x=1/out.txt", "x=2/out.txt", "backup/out.txt", "x=4/mine.txt")
    assert [*map(project.read, names)] == ["notes", "1\n", "edited", "3\n", "mine"]
    assert not os.path.exists("x=3/out.txt")
    assert project.sweep(f"{options} --resume")["folder"] == swept["folder"]


def test_a_damaged_record_is_run_again_and_a_newer_format_is_refused(project):
    project.sweep("--set x=1,2", "puts $x")
    project.write({"model.sweep/x=1/.kingpost-run.json": '{"format": 1, "fol'})
    assert "1 of 2 runs kept" in project.sweep("--set x=1,2 --resume").err
    record = json.loads(project.read("model.sweep/x=2/.kingpost-run.json"))
    assert record["format"] == 1
    project.write({"model.sweep/x=2/.kingpost-run.json": json.dumps({**record, "format": 2})})
    swept = project.sweep("--set x=1,2 --resume")
    assert swept.status == 1 and "newer Kingpost" in swept.err


def test_a_folder_that_cannot_be_made_is_named(project):
    swept = project.sweep("--set x=1 --folder model.tcl", "puts $x")
    assert swept.status == 1 and 'cannot make the folder "model.tcl"' in swept.err
