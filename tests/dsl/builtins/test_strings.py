"""The `string` command. The tables hold what tclsh 8.6.13 gives."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dsl import Interp
from dsl.errors import TclError
from dsl.values import to_text

RESULTS = [
    ("string length héllo", "5"),
    (r"string bytelength é\0", "4"),
    ("string cat a 1.50 {b c}", "a1.50b c"),
    ("string index abc end-1", "b"),
    ("string index abc -1", ""),
    ("string range abcdef -3 2", "abc"),
    ("string range abcdef 2 -5", ""),
    ("string replace abcdef 1 2 XYZ", "aXYZdef"),
    ("string replace abc 2 1 X", "abc"),
    ("string repeat ab 3", "ababab"),
    ("string reverse abc", "cba"),
    ("string first b abcb 2", "3"),
    ("string first {} abc", "-1"),
    ("string last bc abcbc 3", "1"),
    ("string compare -nocase -length 2 ABx abY", "0"),
    ("string compare 10 9", "-1"),
    ("string equal 1.0 1", "0"),
    ("string match {W[0-9]*X?0} W14X90", "1"),
    ("string match {[^a]} b", "0"),
    (r"string match {[z-a]\*} m*", "1"),
    ("string match -nocase {[A-C]x} bX", "1"),
    ("string map {abc 1 ab 2 a 3 1 0} 1abcaababc", "01321"),
    ("string map -nocase {É x} éÉe", "xxe"),
    ("string toupper straße", "STRAßE"),
    ("string tolower ABCD 1 2", "AbcD"),
    ("string totitle {hELLO wORLD}", "Hello world"),
    (r'string trim "\0 a b\t\n"', "a b"),
    ("string trimleft 00120 0", "120"),
    ("string trimright 1.500 0.", "1.5"),
    ("string wordstart {ab cd_e} 5", "3"),
    ("string wordend {ab cd_e} 3", "7"),
    ("lmap v {1 1.5 .5e3 1e 08 0x1f { 2 } {} nan} {string is double $v}", "1 1 1 0 0 1 1 1 1"),
    ("lmap v {1 1.0 4294967295 4294967296 {}} {string is integer -strict $v}", "1 0 1 0 0"),
    ("lmap v {1 2 yes of o inf} {string is boolean $v}", "1 0 1 1 0 0"),
    (
        "lmap c {alnum alpha ascii control digit graph lower print punct space upper wordchar xdigit} {string is $c a}",
        "1 1 1 0 0 1 1 1 0 0 0 1 1",
    ),
    ("string is double -failindex at 1.5e+x; set at", "3"),
    ("string is wideinteger -failindex at 99999999999999999999; set at", "-1"),
    ('string is list -failindex at {a {b c} "d"e}; set at', "8"),
    ("string is alpha -failindex at ab1; set at", "2"),
]
ERRORS = [
    ("string range abc 1", 'wrong # args: should be "string range string first last"'),
    ("string index abc x", 'bad index "x": must be integer?[+-]integer? or end?[+-]integer?'),
    ("string map a b", "char map list unbalanced"),
    ("string compare -length a b", 'wrong # args: should be "string compare ?-nocase? ?-length int? string1 string2"'),
    ("string match -x a b", 'bad option "-x": must be -nocase'),
    ("string is integer -failindex 1", 'wrong # args: should be "string is integer ?-strict? ?-failindex var? str"'),
]


@pytest.mark.parametrize(("script", "result"), RESULTS)
def test_result_is_that_of_tclsh(tcl, script, result):
    assert tcl(script) == result


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_error_is_that_of_tclsh(tcl, script, message):
    assert tcl.error(script) == message


def test_a_huge_repeat_is_refused(tcl):
    with pytest.raises(TclError, match="max size"):
        tcl("string repeat abc 1000000000")


def test_many_stars_do_not_backtrack(tcl):
    assert tcl("string match [string repeat *a 40]*b [string repeat a 500]") == "0"


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.text("abA*?[]-^\\", max_size=6), st.text("abA-]\\", max_size=3), st.sampled_from(["", "-nocase"]))
def test_match_agrees_with_tclsh(tclsh, pattern, text, option):
    script = f"string match {option} {to_text([pattern, text])}"
    assert to_text(Interp().run(script)) == tclsh(script)[1]
