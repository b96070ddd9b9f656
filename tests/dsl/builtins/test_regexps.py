"""The `regexp` and `regsub` commands. The tables hold what tclsh 8.6.13 gives."""

import pytest

RESULTS = [
    (r'regexp {NPTS=\s*(\d+),\s*DT=\s*([.\d]+)} {NPTS= 40, DT= .01} all n dt; set r "$n $dt"', "40 .01"),
    (r"regexp -all -inline {[-+]?\d*\.?\d+(?:[eE][-+]?\d+)?} {1.5e-3-.2 7}", "1.5e-3 -.2 7"),
    (r"regexp -inline {\d+|\d+\.\d+} 1.5", "1.5"),
    ("regexp -inline {(week|wee)(night|knights)} weeknights", "weeknights wee knights"),
    (r"regexp -inline {(.*?)x(\d+)} ax123", "ax1 a 1"),
    ("regexp -inline {(a+)+} aaa", "aaa a"),
    ("regexp -inline {(a|ab)*c} ababc", "ababc ab"),
    (r"regexp -inline {(\w+) \1} {an old old beam}", "{old old} old"),
    ("regexp -indices -inline {(a)|(b)} b", "{0 0} {-1 -1} {0 0}"),
    ("regexp -indices -start 2 a abab at; set at", "2 2"),
    ("regexp -all {a*} baac", "3"),
    (r"regexp -all -inline {\m\w} {one two}", "o n e t w o"),
    (r"regexp -inline {\w+} mm²", "mm"),
    ("regexp -inline -nocase {[[:alpha:]]+} 1Éa2", "Éa"),
    ("regexp -inline {[[:punct:][.space.]]+} {a, b}", "{, }"),
    (r'regexp -all -inline -line {^a.*$} "ab\ncd\nae"', "ab ae"),
    (r'regexp {a$} "a\n"', "0"),
    (r'regexp {a.b} "a\nb"', "1"),
    (r'regexp -linestop {a[^x]b} "a\nb"', "0"),
    (r"regexp -inline -expanded { (\d+) \. # whole part} 12.5", "12. 12"),
    ("regexp -inline {***=a.b} {axb a.b}", "a.b"),
    (r"regexp -inline {(?i)w\d{2}(?=x)} W14X90", "W14"),
    (r"regexp -inline {(?b)\(a\)\{2\}+} aa+", "aa+ a"),
    (r"regexp -inline {\x41\101\u0041} AAA", "AAA"),
    ("regexp -start 1 {^b} ab", "0"),
    (r"regexp -start 1 {\Ab} ab", "1"),
    (r"regexp -about {(a)\1{2}}", "1 {REG_UBACKREF REG_UBOUNDS REG_UNONPOSIX}"),
    (r"regsub -all {\s+} {a   b  c} _", "a_b_c"),
    (r"regsub {(a)(b)} abab {\2\1&\&\\\n}", r"baab&\\nab"),
    ("regsub -all {x*} abc -", "-a-b-c-"),
    ("regsub -all {} abc -", "-a-b-c"),
    ("regsub -all {^a} aaa b", "baa"),
    ("regsub -all -start 2 -nocase a aAaA - out; set out", "aA--"),
    ("regsub -all a banana o out", "3"),
]
ERRORS = [
    ("regexp ( a", "couldn't compile regular expression pattern: parentheses () not balanced"),
    ("regexp {[a} a", "couldn't compile regular expression pattern: brackets [] not balanced"),
    ("regexp a** a", "couldn't compile regular expression pattern: quantifier operand invalid"),
    ("regexp {a{2,1}} a", "couldn't compile regular expression pattern: invalid repetition count(s)"),
    (r"regexp {\q} a", r"couldn't compile regular expression pattern: invalid escape \ sequence"),
    (r"regexp {\1} a", "couldn't compile regular expression pattern: invalid backreference number"),
    ("regexp {[b-a]} a", "couldn't compile regular expression pattern: invalid character range"),
    ("regexp {(?<=a)b} a", "couldn't compile regular expression pattern: quantifier operand invalid"),
    ("regexp -inline a a b", "regexp match variables not allowed when using -inline"),
    ("regsub a b", 'wrong # args: should be "regsub ?-option ...? exp string subSpec ?varName?"'),
]


@pytest.mark.parametrize(("script", "result"), RESULTS)
def test_result_is_that_of_tclsh(tcl, script, result):
    assert tcl(script) == result


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_error_is_that_of_tclsh(tcl, script, message):
    assert tcl.error(script) == message


def test_nested_repeats_do_not_backtrack(tcl):
    assert tcl(r"regexp {^(\s*\d+\s*)+$} [string repeat 1 500]x") == "0"
