"""Expected values are from tclsh 8.6.13."""

import pytest


def test_text_sorts_by_code(tcl):
    assert tcl("lsort {10 9 b A}") == "10 9 A b"


def test_numbers_keep_their_spelling(tcl):
    assert tcl("lsort -real {1e1 9.50 -1 0x2}") == "-1 0x2 9.50 1e1"


def test_dictionary_order_reads_numbers(tcl):
    assert tcl("lsort -dictionary {n10 n9 N9 n09 b B}") == "B b N9 n9 n09 n10"


def test_sort_is_stable_in_both_directions(tcl):
    assert tcl("lsort -decreasing -integer -index 0 {{1 a} {2 b} {1 c}}") == "{2 b} {1 a} {1 c}"


def test_unique_keeps_the_last(tcl):
    assert tcl("lsort -unique -index 0 {{1 a} {2 b} {1 c}}") == "{1 c} {2 b}"


def test_stride_moves_groups(tcl):
    script = "list [lsort -stride 2 -index 1 -real {a 3 b 1}] [lsort -stride 2 -indices {b 1 a 2}]"
    assert tcl(script) == "{b 1 a 3} {2 3 0 1}"


def test_command_compares(tcl):
    assert tcl("proc by {s a b} {expr {$s*($a-$b)}}; lsort -command {by -1} {2 10 1}") == "10 2 1"


def test_short_sublist_is_named(tcl):
    assert tcl.error("lsort -index 2 {{a b}}") == 'element 2 missing from sublist "a b"'


def test_bad_number_is_named(tcl):
    assert tcl.error("lsort -integer {1 2.0}") == 'expected integer but got "2.0"'


def test_command_may_give_only_true_or_false(tcl):
    assert tcl("lsort -command ::tcl::mathop::> {2 10 1}") == "1 2 10"


@pytest.mark.parametrize("options", ["", "-decreasing", "-unique", "-unique -decreasing -indices", "-index 0"])
def test_a_command_is_asked_what_tclsh_asks_it(tcl, tclsh, options):
    script = f"""
        proc by {{a b}} {{lappend ::asked $a $b; expr {{$a % 5 - $b % 5}}}}
        list [lsort {options} -command by {{7 3 12 9 4 20 1 8 15 6 2}}] $asked
    """
    assert tcl(script) == tclsh(script)[1]
