"""Expected values are from tclsh 8.6.13."""

import pytest


def test_lindex_follows_a_path(tcl):
    script = "list [lindex {a {b {c d}}} 1 1 0] [lindex {a {b c}} {1 end}] [lindex {a b} 5] [lindex {a  b}]"
    assert tcl(script) == "c c {} {a  b}"


def test_indices_count_from_either_end(tcl):
    assert tcl("lmap i {0 end end-1 1+1 -1} {lindex {a b c} $i}") == "a c b c {}"


def test_ranges_are_clipped(tcl):
    script = "list [lrange {a b c} -5 1] [lrange {a b c} 2 1] [linsert {a b} end-1 x] [lreplace {a b} 5 6 x]"
    assert tcl(script) == "{a b} {} {a x b} {a b x}"


def test_lassign_pads_and_returns_the_rest(tcl):
    assert tcl("list [lassign {1 2 3} a] [lassign 1 b c] $a $b $c") == "{2 3} {} 1 1 {}"


def test_lappend_leaves_a_copy_alone(tcl):
    assert tcl("set a [list 1]; set b $a; lappend b 2; lappend b $b; list $a $b") == "1 {1 2 {1 2}}"


def test_lappend_does_not_extend_a_running_loop(tcl):
    assert tcl("set a [list 1 2]; foreach x $a {lappend a $x}; set a") == "1 2 1 2"


def test_lset_changes_one_row_of_a_repeated_matrix(tcl):
    assert tcl("set m [lrepeat 2 [lrepeat 2 0]]; lset m 0 1 5; lset m 1 0 7") == "{0 5} {7 0}"


def test_lset_leaves_a_row_that_was_taken_out(tcl):
    assert tcl("set m {{1 2}}; lset m 0 0 3; set r [lindex $m 0]; lset m 0 1 4; list $r $m") == "{3 2} {{3 4}}"


def test_lset_leaves_the_text_it_parsed(tcl):
    assert tcl("set a {{1 2} 3}; lset a 0 0 x; lindex {{1 2} 3} 0") == "1 2"


def test_lset_appends_one_past_the_end(tcl):
    assert tcl("set a {1}; lset a end+1 2; lset a 2 0 3") == "1 2 3"


def test_failed_lset_changes_nothing(tcl):
    assert tcl("set a {1  2}; list [catch {lset a 2 1 x} m] $m $a") == "1 {list index out of range} {1  2}"


def test_concat_trims_text_and_joins_lists(tcl):
    script = "list [concat { a } {} {b  c}] [concat [list 1 {2 3}] 4] [concat a [list #b]]"
    assert tcl(script) == "{a b  c} {1 {2 3} 4} {a {#b}}"


def test_split_keeps_empty_fields(tcl):
    script = "list [split a,b\\;,c {,;}] [split {} ,] [split ab {}] [join {1 {2 3}} -]"
    assert tcl(script) == "{a b {} c} {} {a b} {1-2 3}"


def test_lrepeat_refuses_a_negative_count(tcl):
    assert tcl.error("lrepeat -1 a") == 'bad count "-1": must be integer >= 0'


@pytest.mark.parametrize("change", ["lappend m {1 2}", "lset m 0 1 $i", "if 1 {lset m 0 end $i}"])
def test_changes_in_a_loop_copy_nothing(tcl, change):
    seen = set()

    def note(interp, words):
        seen.add((id(interp.get("m")), id(interp.get("m")[0])))
        return ""

    tcl.interp.define("note", note)
    tcl(f"set m [list [list 0 0]]; for {{set i 0}} {{$i < 9}} {{incr i}} {{note; {change}}}")
    assert len(seen) == 1
