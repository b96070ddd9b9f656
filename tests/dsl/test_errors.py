"""Reports name the file, line and column, counted here from the scripts' text."""

from pathlib import Path

import pytest

from dsl import TclError


@pytest.fixture
def report(tcl):
    def run(script):
        with pytest.raises(TclError) as raised:
            tcl(script)
        return raised.value.report().splitlines()

    return run


def test_report_shows_the_line_with_a_caret(report):
    assert report("set span 6\nset w [expr {2*$spam}]") == [
        'test.tcl:2:16: can\'t read "spam": no such variable',
        "  2 | set w [expr {2*$spam}]",
        "    |                ^",
        "Did you mean span?",
    ]


@pytest.mark.parametrize(
    ("script", "place"),
    [
        ("foreach i {1} {\n  if {$i} {\n    while 1 { oops }\n  }\n}", "3:15"),
        ("if 1 {\n  list a \\\n    b\n  oops\n}", "4:3"),
        ("if {1 &&\n    [oops]} {}", "2:6"),
        ("if {1 && \\\n    [oops]} {}", "2:6"),
        ("set body {\n  oops\n}\neval $body", "2:3"),
        ('set name oops\n  eval "$name 1"', "2:3"),
        ("namespace eval a {\n  dict for {k v} {a 1} {\n   oops\n  }\n}", "3:4"),
        ("try {\n  oops\n} finally {\n  list\n}", "2:3"),
        pytest.param("list 1 2 3\n" * 400 + "  oops 1\n", "401:3", id="listing"),
        ("proc f {} {\n  break\n}\nf", "2:3"),
        ("list a\nset b {c\n\nlist d", "2:7"),
        ('list a\nset b "c"d', "2:10"),
    ],
)
def test_place_is_found_through_any_nesting(report, script, place):
    assert report(script)[0].startswith(f"test.tcl:{place}: ")


def test_chain_lists_procs_and_files_from_the_inside_out(report):
    Path("library.tcl").write_text("proc inner {} {\n  error boom\n}\nproc outer {} {\n  inner\n}\n")
    Path("model.tcl").write_text("source library.tcl\n\nouter\n")
    lines = report("\nsource model.tcl")
    assert lines[0] == "library.tcl:2:3: boom"
    assert lines[3:] == [
        "  in proc inner, called at library.tcl:5",
        "  in proc outer, called at model.tcl:3",
        "  in model.tcl, sourced at test.tcl:2",
    ]


def test_recursion_is_counted_not_listed(report):
    lines = report("proc f {n} {\n  if {$n} {f [incr n -1]} else {error boom}\n}\nf 50")
    assert lines[3:] == ["  in proc f, called at test.tcl:2 (50 times)", "  in proc f, called at test.tcl:4"]


def test_wrong_count_of_arguments_points_at_the_call(report):
    assert report("proc f {a} {}\n\nf")[0] == 'test.tcl:3:1: wrong # args: should be "f a"'


@pytest.mark.parametrize("fault", ["set b {", 'set b "', "set b [list", "set b {c}d", "set b $c(", "${b"])
def test_commands_before_a_syntax_error_run(tcl, report, fault):
    assert report(f"set a 1\nincr a\n{fault}\nincr a")[0].startswith("test.tcl:3:")
    assert tcl("set a") == "2"


def test_forgotten_global_is_explained(report):
    assert "global E" in report("set E 1\nproc f {} {set x $E}\nf")[3]


def test_control_characters_are_spelt_out(report):
    assert report(r"error \x1b\[2J")[0] == r"test.tcl:1:1: \x1b[2J"
