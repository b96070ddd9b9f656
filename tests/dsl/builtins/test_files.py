"""File names, facts about files, and the working directory. The tables hold what tclsh 8.6.13 gives."""

import os

import pytest

from dsl.channels import filenames
from tests.platforms import WINE, needs_permissions

SETUP = r"""
file mkdir d/e x
foreach name {d/f.txt g.txt h.dat .hidden} {set f [open $name w]; puts -nonewline $f $name; close $f}
"""
RESULTS = [
    ("file join a/ {} b//c d.tcl", "a/b/c/d.tcl"),
    ("file join a /b c", "/b/c"),
    ("file join a ./~b", "a/~b"),
    ("file split /a/./~b//c/", "/ a . ./~b c"),
    ("list [file dirname a/b/] [file dirname a] [file dirname /a] [file dirname /] [file dirname {}]", "a . / / ."),
    ("list [file tail a/b.c/] [file tail /] [file tail a/~b]", "b.c {} ./~b"),
    ("list [file extension a.b.AT2] [file extension a.b/c] [file extension .a]", ".AT2 {} .a"),
    ("list [file rootname a/b.c.d] [file rootname a.b/c]", "a/b.c a.b/c"),
    ("list [file pathtype a/b] [file pathtype ~/b]", "relative absolute"),
    ('expr {[file normalize d/../none/./a] eq "[pwd]/none/a"}', "1"),
    ("list [file exists d] [file exists none] [file exists {}] [file isfile d] [file isdirectory d]", "1 0 0 0 1"),
    ("list [file readable g.txt] [file writable g.txt] [file executable g.txt] [file owned g.txt]", "1 1 0 1"),
    ("list [file size d/f.txt] [file type d] [file type g.txt]", "7 directory file"),
    ("file mtime g.txt 1000000; file atime g.txt 2000000; file stat g.txt s; list $s(mtime) $s(size)", "1000000 5"),
    pytest.param(
        "file atime g.txt 2000000; file mtime g.txt 1000000; file stat g.txt s; set s(atime)",
        "2000000",
        marks=pytest.mark.skipif(WINE, reason="Wine does not keep a file's time of access"),
    ),
    ("cd d; list [file tail [pwd]] [read [open f.txt]] [cd ..] [file exists g.txt]", "d d/f.txt {} 1"),
]
ERRORS = [
    ("file size none", 'could not read "none": no such file or directory'),
    ("file mtime {}", 'could not read "": no such file or directory'),
    ("cd none", 'couldn\'t change working directory to "none": no such file or directory'),
    ("cd g.txt", 'couldn\'t change working directory to "g.txt": not a directory'),
]


@pytest.mark.parametrize(("script", "expected"), RESULTS)
def test_names_and_facts_are_as_in_tclsh(tcl, script, expected):
    tcl(SETUP)
    assert tcl(script) == expected


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_errors_are_worded_as_in_tclsh(tcl, script, message):
    tcl(SETUP)
    assert tcl.error(script) == message


def test_cd_leaves_the_process_where_it_is(tcl, tmp_path):
    tcl("file mkdir d; cd d; close [open a w]; file copy a b; file mkdir c")
    assert os.path.samefile(os.getcwd(), tmp_path)
    assert sorted(os.listdir(tmp_path / "d")) == tcl("glob *").split() == ["a", "b", "c"]


@needs_permissions
@pytest.mark.parametrize(("given", "mode"), [("0600", "00600"), ("rwxr-----", "00740"), ("u+x,go=", "00700")])
def test_permissions_are_set_in_each_spelling(tcl, given, mode):
    assert tcl(f"close [open a w]; file attributes a -permissions {given}; file attributes a -permissions") == mode


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (r"file split {C:\models\frame.tcl}", "C:/ models frame.tcl"),
        (r"file join a {D:\runs} out", "D:/runs/out"),
        ("file split //host/share/a", "//host/share a"),
        ("file dirname C:/a", "C:/"),
        (r"file extension {v1.2\frame}", ""),
        ("list [file pathtype C:/a] [file pathtype C:a] [file pathtype /a]", "absolute volumerelative volumerelative"),
    ],
)
def test_windows_names_follow_the_filename_manual_page(tcl, monkeypatch, script, expected):
    monkeypatch.setattr(filenames, "WINDOWS", True)
    assert tcl(script) == expected
