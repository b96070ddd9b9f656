"""Expected values are from tclsh 8.6.13."""


def test_for_obeys_continue_and_break(tcl):
    script = "for {set i 0} {$i < 9} {incr i} {if {$i == 1} continue; if {$i > 3} break; lappend o $i}; set o"
    assert tcl(script) == "0 2 3"


def test_foreach_pads_short_lists(tcl):
    assert tcl("foreach {a b} {1 2 3} c {x} {lappend o $a/$b/$c}; set o") == "1/2/x 3//"


def test_lmap_skips_on_continue(tcl):
    assert tcl("lmap x {1 2 3} {if {$x == 2} continue; expr {$x*$x}}") == "1 9"


def test_if_takes_optional_words(tcl):
    assert tcl("list [if 0 then {list a} elseif no {list b} {list c}] [if 0 {list a}]") == "c {}"


def test_while_tests_each_pass(tcl):
    assert tcl("set i 0; while {[incr i] < 3} {}; set i") == "3"


def test_break_does_not_leave_a_proc(tcl):
    assert tcl.error("proc f {} break; foreach x 1 f") == 'invoked "break" outside of a loop'


def test_if_needs_a_boolean(tcl):
    assert tcl.error('if {"maybe"} {}') == 'expected boolean value but got "maybe"'


def test_if_needs_a_body(tcl):
    assert tcl.error("if 1") == 'wrong # args: no script following "1" argument'
