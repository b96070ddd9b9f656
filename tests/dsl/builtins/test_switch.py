"""The `switch` command. The tables hold what tclsh 8.6.13 gives."""

import pytest

from dsl.errors import TclError

RESULTS = [
    ("switch b {a - b - c {set r first} default {set r other}}", "first"),
    ("switch z a {set r 1} default {set r 2}", "2"),
    ("switch z {default {set r 1} y {set r 2}}", ""),
    ("switch 1.0 {1 {set r number} 1.0 {set r text}}", "text"),
    ("switch -x {-x {set r dash}}", "dash"),
    ("switch -nocase -- AB {ab {set r 1}}", "1"),
    ("switch -glob -nocase W14 {c* {set r 1} w* {set r 2}}", "2"),
    (r'switch -regexp -matchvar m -indexvar i W14X90 {{(\d+)X(\d+)} {set r "$m|$i"}}', "14X90 14 90|{1 5} {1 2} {4 5}"),
    ("switch -regexp -matchvar m a {b {} default {set m}}", ""),
    (r'set arms "a {set r 1} b \"set r 2\""; switch b $arms', "2"),
    ("set r {}; foreach v {1 2 3 4} {switch $v {2 continue 4 break}; append r $v}; set r", "13"),
]
ERRORS = [
    ("switch a {}", 'wrong # args: should be "switch ?-option ...? string {?pattern body ...? ?default body?}"'),
    ("switch a {b c d}", "extra switch pattern with no body"),
    ("switch a b -", 'no body specified for pattern "b"'),
    ("switch -glob -exact a b c", 'bad option "-exact": -glob option already found'),
    ("switch -matchvar m a b c", "-matchvar option requires -regexp option"),
    ("switch -x a b c", 'bad option "-x": must be -exact, -glob, -indexvar, -matchvar, -nocase, -regexp, or --'),
]


@pytest.mark.parametrize(("script", "result"), RESULTS)
def test_result_is_that_of_tclsh(tcl, script, result):
    assert tcl(script) == result


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_error_is_that_of_tclsh(tcl, script, message):
    assert tcl.error(script) == message


def test_an_error_in_a_body_names_its_line(tcl):
    with pytest.raises(TclError) as raised:
        tcl("switch b {\n  a \\\n    {set x 1}\n  b {\n    set x \\\n 2\n    oops\n  }\n}")
    assert (raised.value.site.line, raised.value.site.column) == (7, 5)


def test_a_body_in_a_loop_is_compiled_once(tcl):
    seen = []
    tcl.interp.define("note", lambda interp, words: seen.append(words[0]) or "")
    tcl("foreach v {a a} {switch $v {a {note {compiled with the body}}}}")
    assert seen[0] is seen[1]
