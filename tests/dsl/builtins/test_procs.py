"""Expected values are from tclsh 8.6.13."""

EXPORTS_F = "namespace eval a {namespace export f; proc f x {return <$x>}}"


def test_defaults_and_args(tcl):
    assert tcl("proc f {a {b 2} args} {list $a $b $args}; list [f 1] [f 1 3 4 5]") == "{1 2 {}} {1 3 {4 5}}"


def test_usage_shows_the_parameters(tcl):
    assert tcl.error("proc f {a {b 2} args} {}; f") == 'wrong # args: should be "f a ?b? ?arg ...?"'


def test_parameter_is_no_element(tcl):
    assert tcl.error("proc f {a(1)} {}") == 'formal parameter "a(1)" is an array element'


def test_apply_runs_in_a_namespace(tcl):
    assert tcl("namespace eval a {}; apply {x {list $x [namespace current]} a} 1") == "1 ::a"


def test_rename_wraps_a_builtin(tcl):
    assert tcl("rename set old; proc set {n v} {uplevel [list old $n <$v>]}; set a 1") == "<1>"


def test_tailcall_does_not_nest(tcl):
    assert tcl("proc f {n s} {if {!$n} {return $s}; tailcall f [expr {$n-1}] [incr s $n]}; f 3000 0") == "4501500"


def test_tailcall_runs_in_the_callers_frame(tcl):
    assert tcl("proc f {} {tailcall set v 1}; proc g {} {f; set v}; g") == "1"


def test_tailcall_resolves_in_the_procs_namespace(tcl):
    tcl(EXPORTS_F)
    assert tcl("proc a::g {} {tailcall f 1}; a::g") == "<1>"


def test_endless_recursion_is_caught(tcl):
    assert tcl.error("proc f {} f; f") == "too many nested evaluations (infinite loop?)"
