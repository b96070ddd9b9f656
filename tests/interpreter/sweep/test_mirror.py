"""A script finds the user's files as in a plain run, and changes none of them."""

import io
import os
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interpreter import Session

FILES = {"a.txt": "A", "gm/one.AT2": "1", "gm/two.AT2": "22", "gm/deep/three.AT2": "333", "../up.txt": "UP"}
TOOLS = """
    proc get {name} {set f [open $name]; set text [read $f]; close $f; return $text}
    proc put {name text {mode w}} {set f [open $name $mode]; puts -nonewline $f $text; close $f}
"""
STEPS = [
    *("get a.txt", "get A.TXT", "get gm/one.AT2", r"get GM\\two.at2", "get ../up.txt", "get [pwd]/gm/../a.txt"),
    *("put a.txt new", "put a.txt more a", "put a.txt x r+", "put ../up.txt over", "put gm/four.AT2 4444"),
    *("file mkdir out", "put out/b.txt B", r"put out\\c.txt C", "get OUT/B.txt", "get out/c.txt", "cd out", "cd gm"),
    *("file exists a.txt", "file exists gm/one.AT2", "file isdirectory gm/deep", "file size gm/two.AT2", "pwd"),
    *("glob gm/*.AT2", "glob -tails -directory gm */*", "glob -nocomplain ../*.txt", "glob [file normalize gm]/t*"),
    *("file delete a.txt", "file delete -force gm", "file mkdir gm", "file rename gm moved", "file copy gm copied"),
    *("get moved/deep/three.AT2", "get copied/one.AT2", "file copy -force gm/two.AT2 a.txt", "file copy ../up.txt ."),
    *("file rename -force a.txt gm", "get gm/a.txt", "file normalize gm/../a.txt", "get up.txt"),
]


def assert_as_in_a_plain_run(project, scripts):
    """Each plain run starts from fresh files, since it does change them."""

    def reset():
        os.chdir(project.folder.parent.parent)
        shutil.rmtree(project.folder.parent)
        project.write(FILES)
        os.chdir(project.folder)

    texts, expected = [], []
    for steps in scripts:
        lines = (f"lappend seen [expr {{[catch {{{step}}} result] ? {{error}} : $result}}]" for step in steps)
        texts.append(TOOLS + "\n".join(lines))
        reset()
        with Session(io.StringIO(), io.StringIO()) as session:
            expected.append(session.run(texts[-1]))
    reset()
    project.write({"model.tcl": "source $n.tcl", **{f"{number}.tcl": text for number, text in enumerate(texts)}})
    before = project.files()
    assert project.sweep(f"--set n={','.join(map(str, range(len(texts))))} --collect seen")["seen"] == expected
    assert project.files() == before


def test_each_use_of_files_gives_what_a_plain_run_gives(project):
    scripts = [[step] for step in STEPS] + [
        ["file mkdir out", "cd out", "glob ../gm/*.AT2", "get ../A.txt", r"get ..\\gm\\one.AT2", "pwd"],
        ["file delete -force gm", "file mkdir gm", "file exists gm/one.AT2", "glob gm/*.AT2"],
        ["file exists a.txt", "glob *.txt", "put a.txt more a", "get a.txt"],
        ["glob gm/*", "file rename gm moved", "get moved/two.AT2", "get gm/two.AT2"],
        ["close [file tempfile name]", "put $name T", "get $name", "file delete $name"],
    ]
    assert_as_in_a_plain_run(project, scripts)


@settings(max_examples=2)
@given(random=st.randoms(use_true_random=True))
def test_any_sequence_of_them_does_too(project, random):
    assert_as_in_a_plain_run(project, [random.choices(STEPS, k=14) for _ in range(20)])


def test_what_a_run_writes_is_in_its_folder_and_nothing_else_is(project):
    project.write({**FILES, "Data/tip.out": "precious"})
    script = f"""{TOOLS}
        get a.txt; glob gm/*; put ../up.txt $P; put [pwd]/kingpost.log mine; puts "load $P"
        node 1 0 0; node 2 3 0; fix 1 1 1 1
        element frame 1 1 2 -E 900 -A 1 -I 1
        recorder Node -file Data/tip.out -node 2 -dof 2 disp
        load 2 0 $P 0; analyze; show reactions -csv r.csv; print -file p.txt; explain -markdown e.md
    """
    project.write({"model.tcl": script})
    before = project.files()
    assert project.sweep("--set P=10,20").status == 0
    folder = project.folder / "model.sweep" / "P=20"
    made = {path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*") if path.is_file()}
    assert made == {"Data/tip.out", "_parent/up.txt", "kingpost.log", "_kingpost.log", "r.csv", "p.txt", "e.md"}
    texts = [(folder / name).read_text() for name in ("Data/tip.out", "kingpost.log", "_kingpost.log")]
    assert texts == ["0.2\n", "mine", "load 20\n"]  # P L³ / 3 E I
    assert project.files() == before


@pytest.mark.skipif(os.name != "posix", reason="needs links")
def test_links_are_read_through_and_never_written_through(project):
    project.write({"../store/records/r.txt": "R", "../store/beside.txt": "S"})
    (project.folder / "link").symlink_to("../store/records")
    script = TOOLS + "set seen [get link/r.txt][get link/../beside.txt]; put link/r.txt $x; if {$x} {file link l link}"
    swept = project.sweep("--set x=0,1 --collect seen", script)
    assert (swept["seen"][0], project.read("link/r.txt")) == ("RS", "R")
    assert "making a link in a sweep is not supported" in swept["reason"][1]


def test_the_table_does_not_overwrite_an_input(project):
    project.write({"data.csv": "1,2", "model.tcl": "set y $x[read [open data.csv]]"})
    swept = project.command("model.tcl --set x=0 --collect y --csv data.csv")
    assert (swept.status, project.read("data.csv")) == (1, "1,2")
    assert "which the script reads" in swept.err and "01,2" in swept.out
