"""A run reads the user's files from its own process, and what it writes goes to its folder."""

from tests.platforms import needs_links

FILES = {"a.txt": "A", "gm/one.AT2": "1", "gm/two.AT2": "22", "gm/deep/three.AT2": "333", "../up.txt": "UP"}
TOOLS = """
    proc get {name} {set f [open $name]; set text [read $f]; close $f; return $text}
    proc put {name text {mode w}} {set f [open $name $mode]; puts -nonewline $f $text; close $f}
"""


def test_a_run_sees_its_own_changes_to_files(project):
    project.write(FILES)
    script = "file rename gm moved; cd moved; set seen [list [get TWO.at2] [file exists ../gm] [glob */*] [pwd]]"
    swept = project.sweep("--set x=0 --collect seen", TOOLS + script)
    assert swept["seen"] == [f"22 0 deep/three.AT2 {project.folder.as_posix()}/moved"]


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


@needs_links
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


def test_a_project_may_lie_deep_though_windows_takes_no_path_of_over_260_characters(project, monkeypatch):
    project.folder /= "d" * max(150 - len(str(project.folder)), 1)
    project.write({"records/a record with a name of some length.txt": "7"})
    monkeypatch.chdir(project.folder)
    script = "set y [get [lindex [glob records/*] 0]]; cd records; put copy.txt $y"
    assert project.sweep("--set x=1 --collect y", TOOLS + script)["y"] == ["7"]
    assert project.read("model.sweep/x=1/records/copy.txt") == "7"
