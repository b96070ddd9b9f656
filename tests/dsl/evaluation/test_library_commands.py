"""Commands that libraries lean on: aliases, additions to the built-in ensembles, and prefixes."""

import pytest

ADD = "namespace ensemble configure dict -map [linsert [namespace ensemble configure dict -map] 0 or ::tcl::dict::or]"
SCRIPTS = [
    "list [interp alias {} twice {} string repeat ab] [twice 2] [interp alias {} twice] [interp aliases]",
    "interp alias {} put {} set x; proc p {} {put 3; set x}; list [p] [info exists x]",
    "interp alias {} f {} g; proc g {} {return outer}; namespace eval n {proc g {} {return inner}; f}",
    "namespace eval n {interp alias {} a {} list; interp alias {} m::b {} list}; list [info commands ::a] [n::m::b 1]",
    "interp alias {} a {} list 1; rename a b; list [b 2] [interp alias {} a] [interp alias {} a {}] [info commands b]",
    "interp alias {} stop {} break; foreach i {1 2} {stop}; set i",
    "interp alias {} a {} b; interp alias {} b {} a",
    "interp alias {} a {} nothing; a",
    "interp alias {} a {}",
    "interp alias other a {} list",
    "list [interp issafe] [interp exists {}] [interp exists a] [interp slaves] [interp recursionlimit {}]",
    "list [interp eval {} set x 1] [info coroutine]",
    "list [::tcl::string::length abc] [::tcl::dict::get {a 1} a] [namespace ensemble exists dict]",
    "dict get [namespace ensemble configure string -map] length",
    f"proc ::tcl::dict::or {{d k}} {{size $d}}; {ADD}; dict set d a 1; list [dict or $d b] [dict get $d a]",
    "namespace eval n {foreach p {shear moment axial torque} {proc $p {} {}}}; info procs n::*",
    *(f"tcl::prefix {action} {{apa bepa bear}} {start}" for action in ("all", "longest", "match") for start in "abc"),
    "tcl::prefix match -exact -message part {apa bepa} a",
    "tcl::prefix match -error {} {apa bepa} c",
    "catch {tcl::prefix match -error {-errorcode MINE} {apa bepa} c} m; set m",
]


@pytest.mark.parametrize("script", SCRIPTS)
def test_they_agree_with_tclsh(tcl, tclsh, script):
    script = f"list [catch {{{script}}} result] $result"
    assert tcl(script) == tclsh(script)[1]
