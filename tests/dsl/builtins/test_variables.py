"""Expected values are from tclsh 8.6.13."""


def test_upvar_reaches_arrays_and_elements(tcl):
    assert tcl("proc f {} {upvar a b a(2) e; set b(1) x; set e y}; f; list $a(1) $a(2)") == "x y"


def test_upvar_can_be_pointed_elsewhere(tcl):
    assert tcl("proc f {} {foreach n {a b} {upvar $n v; set v $n}}; f; list $a $b") == "a b"


def test_upvar_counts_from_either_end(tcl):
    assert tcl("proc f {} {set v 1; g}; proc g {} {upvar 1 v a; upvar #0 v b; set b [incr a]}; f; set v") == "2"


def test_unset_through_a_link(tcl):
    assert tcl("set a 1; proc f {} {global a; unset a; set a 2}; f; set a") == "2"


def test_uplevel_hides_the_frames_between(tcl):
    assert tcl("proc f {} {uplevel 1 {g}}; proc g {} {upvar v v; set v 1}; f; set v") == "1"


def test_upvar_refuses_an_existing_local(tcl):
    assert tcl.error("proc f v {upvar a v}; f 1") == 'variable "v" already exists'


def test_level_must_exist(tcl):
    assert tcl.error("proc f {} {uplevel 2 {}}; f") == 'bad level "2"'


def test_array_is_no_scalar(tcl):
    script = "set a(1) 1; list [catch {set a} m] $m [catch {incr a} m] $m [catch {set a(2)} m] $m"
    assert (
        tcl(script) == '1 {can\'t read "a": variable is array} 1 {can\'t set "a": variable is array} 1 '
        '{can\'t read "a(2)": no such element in array}'
    )
