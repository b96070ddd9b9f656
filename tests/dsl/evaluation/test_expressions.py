"""Expected values are from tclsh 8.6.13."""

import pytest

from dsl import TclError


def test_integers_divide_downwards(tcl):
    assert tcl("list [expr {-7/2}] [expr {-7%2}] [expr {7/2.}] [expr {2**-1}] [expr {-2**2}]") == "-4 1 3.5 0 4"


def test_unbraced_text_is_substituted_first(tcl):
    script = "set a 1+2; list [expr $a*2] [catch {expr {$a*2}} m] $m"
    assert tcl(script) == '5 1 {can\'t use non-numeric string as operand of "*"}'


def test_doubles_print_shortest(tcl):
    script = "list [expr {1e16}] [expr {1e17}] [expr {1e-5}] [expr {0.1+0.2}] [expr {1/0.}]"
    assert tcl(script) == "10000000000000000.0 1e+17 1e-5 0.30000000000000004 Inf"


def test_root_of_a_negative_fails_where_it_is_used(tcl):
    script = "list [expr {sqrt(-1) > 1}] [catch {expr {sqrt(-1)}} m] $m"
    assert tcl(script) == "0 1 {domain error: argument not in valid range}"


def test_infinity_less_infinity_fails(tcl):
    assert tcl.error("expr {Inf-Inf > 1}") == "domain error: argument not in valid range"


def test_big_integers_round_outwards(tcl):
    script = "list [expr {ceil(2**53+1)}] [expr {floor(2**53+3)}] [expr {sqrt(10**400)}]"
    assert tcl(script) == "9007199254740994.0 9007199254740994.0 1e+200"


def test_bare_word_is_explained(tcl):
    with pytest.raises(TclError) as raised:
        tcl("expr {2*pi}")
    assert (
        raised.value.message
        == 'invalid bareword "pi"\nin expression "2*pi";\nshould be "$pi" or "{pi}" or "pi(...)" or ...'
    )


def test_leading_zero_is_octal(tcl):
    with pytest.raises(TclError) as raised:
        tcl("expr {08+1}")
    assert (
        raised.value.message == 'invalid bareword "08"\nin expression "08+1";\nshould be "$08" or "{08}" or '
        '"08(...)" or ... (invalid octal number?)'
    )


def test_decimal_comma_is_refused(tcl):
    assert tcl.error("expr {1,5}") == 'unexpected "," outside function argument list\nin expression "1,5"'


def test_condition_needs_both_branches(tcl):
    assert tcl.error("expr {(1 ? 2)}") == 'missing operator ":" at _@_\nin expression "(1 ? 2_@_)"'


def test_function_needs_its_argument(tcl):
    assert tcl.error("expr {pow(2,)}") == 'missing function argument at _@_\nin expression "pow(2,_@_)"'


def test_long_expression_is_cut(tcl):
    with pytest.raises(TclError) as raised:
        tcl("expr {1 + 2 + 3 + 4 + 5 + 6 + 7 + 8 9 + 10 + 11 + 12 + 13 + 14 + 15}")
    assert (
        raised.value.message
        == 'missing operator at _@_\nin expression "...3 + 4 + 5 + 6 + 7 + 8 _@_9 + 10 + 11 + 12 + 13 ..."'
    )


def test_a_doubled_sign_reads_as_text_would_without_braces(tcl):
    assert tcl("set b -2; set a -$b; list [expr $a**3] [expr 1-$a] [expr $a*0.5] [catch {expr {$a*2}}]") == "8 -1 1.0 1"
