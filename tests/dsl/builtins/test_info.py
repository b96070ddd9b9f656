"""Expected values are from tclsh 8.6.13."""

EXPORTS_F = "namespace eval a {namespace export f; proc f x {return <$x>}}"


def test_exists_sees_elements(tcl):
    assert tcl("set a(1) 1; list [info exists a] [info exists a(1)] [info exists a(2)] [info exists b]") == "1 1 0 0"


def test_proc_is_described(tcl):
    script = "proc f {a {b 2}} {set a}; list [info args f] [info body f] [info default f b d] $d [info default f a d]"
    assert tcl(script) == "{a b} {set a} 1 2 0"


def test_level_gives_the_calls(tcl):
    script = "proc f x {g 2}; proc g y {list [info level] [info level 0] [info level -1] [info level 1]}; f 1"
    assert tcl(script) == "2 {g 2} {f 1} {f 1}"


def test_no_level_above_the_top(tcl):
    assert tcl.error("info level 1") == 'bad level "1"'


def test_locals_leave_out_links(tcl):
    assert tcl("proc f a {global g; set b 1; list [lsort [info locals]] [lsort [info vars]]}; f 1") == "{a b} {a b g}"


def test_qualified_pattern_gives_full_names(tcl):
    tcl(EXPORTS_F)
    assert tcl("set a::v 1; list [info procs a::*] [info commands ::a::*] [info vars a::*]") == "::a::f ::a::f ::a::v"


def test_complete_counts_quoting(tcl):
    assert tcl('lmap s [list "a \\{" {a "} {a [} {a {b}c} "a \\\\\\n"] {info complete $s}') == "0 0 0 1 0"


def test_versions_and_functions(tcl):
    script = "list [info tclversion] [lsort [info functions a*]] [info globals tcl_v*]"
    assert tcl(script) == "8.6 {abs acos asin atan atan2} tcl_version"


def test_builtin_has_no_body(tcl):
    assert tcl.error("info body set") == '"set" isn\'t a procedure'
