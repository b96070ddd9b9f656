"""A script finds the user's files as in a plain run, and changes none of them."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import given, settings
from hypothesis import strategies as st

from dsl import Interp
from dsl.values import to_text
from interpreter.file_mirror.engine import MirroredInterp
from interpreter.file_mirror.inputs import Inputs
from interpreter.file_mirror.mirror import Mirror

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


def assert_as_in_a_plain_run(tmp_path, scripts):
    """The mirrored run is first, since the plain one does change the files."""
    folder = tmp_path.resolve() / "user" / "project"

    def contents():
        return {path: path.is_file() and path.read_bytes() for path in folder.parent.rglob("*")}

    for steps in scripts:
        shutil.rmtree(folder.parent, ignore_errors=True)
        for name, text in FILES.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)
        lines = (f"lappend seen [expr {{[catch {{{step}}} result] ? {{error}} : $result}}]" for step in steps)
        script, before = TOOLS + "\n".join(lines), contents()
        seen = in_a_mirror(folder, script)
        assert contents() == before
        plain = Interp()
        plain.directory = folder
        assert seen == to_text(plain.run(script)), steps


def in_a_mirror(folder, script):
    with TemporaryDirectory() as root:
        tcl, mirror = MirroredInterp(), Mirror(Path(root), Inputs().answer)
        tcl.work_in(str(folder), lambda method, *words: getattr(mirror, method)(*words))
        return to_text(tcl.run(script))


def test_each_use_of_files_gives_what_a_plain_run_gives(tmp_path):
    scripts = [[step] for step in STEPS] + [
        ["file mkdir out", "cd out", "glob ../gm/*.AT2", "get ../A.txt", r"get ..\\gm\\one.AT2", "pwd"],
        ["file delete -force gm", "file mkdir gm", "file exists gm/one.AT2", "glob gm/*.AT2"],
        ["file exists a.txt", "glob *.txt", "put a.txt more a", "get a.txt"],
        ["glob gm/*", "file rename gm moved", "get moved/two.AT2", "get gm/two.AT2"],
        ["file rename gm moved", "get gm/../a.txt", "file exists gm/../a.txt", "get moved/deep/../../a.txt"],
        ["close [file tempfile name]", "put $name T", "get $name", "file delete $name"],
    ]
    assert_as_in_a_plain_run(tmp_path, scripts)


@settings(max_examples=2)
@given(random=st.randoms(use_true_random=True))
def test_any_sequence_of_them_does_too(tmp_path, random):
    assert_as_in_a_plain_run(tmp_path, [random.choices(STEPS, k=14) for _ in range(20)])
