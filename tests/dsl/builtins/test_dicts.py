"""Expected values are from tclsh 8.6.13."""


def test_keys_keep_their_order(tcl):
    assert tcl("set d {b 1 a 2}; dict set d b 3; dict unset d a; dict set d c 4") == "b 3 c 4"


def test_nested_set_leaves_a_copy_alone(tcl):
    script = "dict set d a b 1; set c $d; set in [dict get $d a]; dict set d a b 2; list $c $in $d"
    assert tcl(script) == "{a {b 1}} {b 1} {a {b 2}}"


def test_lappend_leaves_a_copy_alone(tcl):
    assert tcl("dict lappend d k 1; set c $d; dict lappend d k 2; list $c $d") == "{k 1} {k {1 2}}"


def test_failed_set_changes_nothing(tcl):
    assert tcl("set d {a  1}; list [catch {dict set d a b 2} m] $m $d") == "1 {missing value to go with key} {a  1}"


def test_missing_key_is_named(tcl):
    assert tcl.error("dict get {a {b 1}} a c") == 'key "c" not known in dictionary'


def test_exists_never_fails(tcl):
    assert tcl("list [dict exists {a {b 1}} a b] [dict exists {a 1} a b] [dict exists odd a]") == "1 0 0"


def test_with_writes_back(tcl):
    assert tcl("set d {s {E 1 A 2}}; dict with d s {incr E; unset A}; set d") == "s {E 2}"


def test_update_writes_back_after_an_error(tcl):
    assert tcl("set d {a 1}; catch {dict update d a x b y {set y 2; error no}}; set d") == "a 1 b 2"


def test_map_and_filter(tcl):
    script = "list [dict map {k v} {a 1 b 2} {incr v}] [dict filter {a 1 b 2} script {k v} {expr {$v > 1}}]"
    assert tcl(script) == "{a 2 b 3} {b 2}"


def test_merge_lets_the_last_win(tcl):
    assert tcl("dict merge {a 1 b 2} {a 3}") == "a 3 b 2"
