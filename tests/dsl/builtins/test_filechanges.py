"""Making, copying, moving and deleting files. The tables hold what tclsh 8.6.13 gives."""

import pytest

from tests.platforms import needs_links

SETUP = r"""
file mkdir d/e x
foreach name {d/f.txt g.txt h.dat .hidden} {set f [open $name w]; puts -nonewline $f $name; close $f}
"""
RESULTS = [
    ("file mkdir a/b/c d; file isdirectory a/b/c", "1"),
    ("file delete g.txt none x; lsort [glob *]", "d h.dat"),
    ("file delete -force -- d {}; lsort [glob *]", "g.txt h.dat x"),
    ("file copy g.txt h.dat x; lsort [glob x/*]", "x/g.txt x/h.dat"),
    ("file copy d y; read [open y/f.txt]", "d/f.txt"),
    ("file copy -force g.txt h.dat; read [open h.dat]", "g.txt"),
    ("file copy -force g.txt g.txt; read [open g.txt]", "g.txt"),
    ("file rename d x; list [file exists d] [file exists x/d/f.txt]", "0 1"),
    ("file rename -force g.txt h.dat; list [file exists g.txt] [read [open h.dat]]", "0 g.txt"),
    ("file link -hard k g.txt; read [open k]", "g.txt"),
    (
        "set f [file tempfile name ./run.out]; puts $f a; close $f; list [gets [open $name]] [file extension $name]",
        "a .out",
    ),
]
ERRORS = [
    ("file mkdir g.txt/a", 'can\'t create directory "g.txt": file already exists'),
    ("file delete d", 'error deleting "d": directory not empty'),
    ("file delete -all d", 'bad option "-all": must be -force or --'),
    ("file copy none a", 'error copying "none": no such file or directory'),
    ("file copy g.txt h.dat", 'error copying "g.txt" to "h.dat": file already exists'),
    ("file copy g.txt none/a", 'error copying "g.txt" to "none/a": no such file or directory'),
    ("file copy g.txt h.dat a", 'error copying: target "a" is not a directory'),
    ("file copy -force d g.txt", 'can\'t overwrite file "g.txt" with directory "d"'),
    ("file copy d x; file copy -force d x", 'error copying "d" to "x/d": file already exists'),
    ("file rename d d/e", 'error renaming "d" to "d/e/d": trying to rename a volume or move a directory into itself'),
    ("file rename g.txt d/f.txt", 'error renaming "g.txt" to "d/f.txt": file already exists'),
    ("file link k none", 'could not create new link "k": target "none" doesn\'t exist'),
]


@pytest.mark.parametrize(("script", "expected"), RESULTS)
def test_files_change_as_in_tclsh(tcl, script, expected):
    tcl(SETUP)
    assert tcl(script) == expected


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_errors_are_worded_as_in_tclsh(tcl, script, message):
    tcl(SETUP)
    assert tcl.error(script) == message


@needs_links
def test_deleting_a_link_keeps_what_it_points_to(tcl):
    tcl(SETUP)
    assert tcl("file link k d; list [file type k] [file readlink k]") == "link d"
    assert tcl("file delete -force k; list [file exists k] [file exists d/f.txt]") == "0 1"
