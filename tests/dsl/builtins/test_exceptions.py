"""Expected values are from tclsh 8.6.13."""


def test_catch_gives_each_code(tcl):
    assert tcl("lmap s {list {error x} return break continue {return -level 0 -code 7}} {catch $s}") == "0 1 2 3 4 7"


def test_error_sets_its_code(tcl):
    script = "catch {error a b {C D}} m o; list $m $errorCode $errorInfo [dict get $o -errorcode]"
    assert tcl(script) == "a {C D} b {C D}"


def test_errorline_counts_within_the_script(tcl):
    assert tcl("catch {list\nerror x} m o; dict get $o -errorline") == "2"


def test_return_code_acts_in_the_caller(tcl):
    assert tcl("proc f {} {return -code break}; foreach x {1 2} {f}; set x") == "1"


def test_return_leaves_several_levels(tcl):
    assert tcl("proc f {} {return -level 2 a}; proc g {} {f; return b}; g") == "a"


def test_return_code_return_leaves_two(tcl):
    assert tcl("proc f {} {return -code return a}; proc g {} {f; return b}; g") == "a"


def test_options_raise_the_error_again(tcl):
    script = "proc f {} {catch {throw {A B} x} m o; return -options $o $m}; list [catch f m] $m $errorCode"
    assert tcl(script) == "1 x {A B}"


def test_own_options_arrive(tcl):
    assert tcl("proc f {} {return -code error -step 4 x}; catch f m o; dict get $o -step") == "4"


def test_trap_matches_a_prefix(tcl):
    assert tcl("try {expr {1/0}} trap {POSIX} {} {list a} trap {ARITH DIVZERO} m {list b $m}") == "b {divide by zero}"


def test_handlers_fall_through(tcl):
    assert tcl("try {break} on break {} - on continue {} {list left}") == "left"


def test_finally_runs_on_return(tcl):
    assert tcl("proc f {} {try {return a} finally {set ::done 1}}; list [f] $done") == "a 1"


def test_unhandled_error_passes_finally(tcl):
    assert tcl.error("try {error a} on ok {} {} finally {list b}") == "a"
