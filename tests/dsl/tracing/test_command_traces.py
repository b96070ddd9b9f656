"""Each script is run by tclsh too. `log` notes each call of a trace, and `try_` each result."""

import pytest

PRELUDE = """
set log {}
# tclsh gives a second leave trace the result of the first one, so that is made the command's own.
proc log args {lappend ::log $args; lindex $args end-1}
proc try_ script {log [catch {uplevel 1 $script} result] $result}
proc fail args {error "not now"}
proc g x {expr {$x + 1}}
proc f {x args} {set y [g $x]; if {$y > 2} {return big}; incr y}
set all {enter leave enterstep leavestep}
"""
SCRIPTS = [
    "trace add command f {rename delete} log; rename f h; log [trace info command h]; rename h {}",
    "trace add command f delete log; proc f {} {}; log [trace info command f]; rename f {}",
    "trace add command f {rename delete} {apply {{a b op} {log [namespace which $a]}}}; rename f {}",
    "trace add command f rename {log 1}; trace add command f rename {log 2}; rename f n::h",
    "trace add command f {rename delete} fail; rename f h; rename h {}; info commands h",
    "trace add command f delete log; trace remove command f delete log; rename f {}",
    "namespace eval n {proc p {} {}}; trace add command n::p delete log; namespace delete n",
    "trace add command f rename {rename h k ;#}; rename f h; lmap name {f h k} {info commands $name}",
    "trace add command f delete log; interp alias {} f {} list",
    "trace add execution f {enter leave} log; f 1 {a b}; f 5",
    "trace add execution f {enter leave} log; try_ f; try_ {::f x}",
    "trace add execution f {enter leave} {log 1}; trace add execution f {enter leave} {log 2}; f 1",
    "trace add execution f $all log; f 1; f 5; g 1",
    "trace add execution f $all {log 1}; trace add execution f $all {log 2}; f 1",
    "trace add execution f $all {log f}; trace add execution g $all {log g}; f 1",
    "trace add execution f leavestep log; try_ {f x}",
    "proc r n {if {$n} {r [incr n -1]}}; trace add execution r $all log; r 2",
    "proc p {} {foreach i {1 2} continue; for {set i 0} {$i < 2} {incr i} break}; trace add execution p $all log; p",
    "proc p {} {expr {abs(-1)}}; trace add execution p enterstep log; p",
    "trace add execution f enter fail; try_ {f 1}",
    "trace add execution f leave fail; try_ {f 1}",
    "trace add execution f enterstep fail; try_ {f 1}; g 1",
    "trace add execution f enter {log [f 0]}; f 1",
    "trace add execution g enter log; trace add execution f enter {log [g 7]}; f 1",
    "trace add execution f enter {proc f x {return new} ;#}; f 1",
    "trace add execution f enter {rename f {} ;#}; try_ {f 1}",
    "trace add execution f enter log; rename f h; h 1; proc h x {}; h 1",
    "trace add execution f $all log; trace remove execution f enter log; "
    "log [trace info execution f] [trace info command f]",
    "trace add execution f $all log; trace remove execution f $all log; f 1",
    "trace add execution f enter {apply {args {log [uplevel 1 {info level}]}}}; proc p {} {f 1}; p",
    "trace add execution f enter log; list [info args f] [info procs f] [info body f]",
    "trace add execution incr {enter leave} log; f 1",
    "trace add execution expr leave log; trace add execution set enter log; f 1",
    "trace add execution f enter log; interp alias {} h {} f 1; h 2",
    "trace add execution f enter log; proc p {} {tailcall f 1}; p",
    "trace add execution f leave log; lsort -command {apply {{a b} {f 0}}} {a b}",
    "namespace eval n {namespace export p; proc p x {}; namespace ensemble create}; "
    "trace add execution n::p enter log; n p 1",
    "namespace eval n {namespace export p; proc p x {}}; namespace import n::p; "
    "trace add execution n::p enter log; p 1",
    "for {set i 0} {$i < 700} {incr i} {if {$i == 698} {trace add execution f $all log}; f [expr {$i % 3}]}",
    "for {set i 0} {$i < 700} {incr i} {if {$i == 698} {trace add execution set enter log}; set x [f 0]}",
    *(f"try_ {{trace add command {words}}}" for words in ("f {} c", "nothing rename c", "f enter c", "f")),
    *(f"try_ {{trace {words}}}" for words in ("add execution f {} c", "add execution f x c", "info execution nothing")),
]


@pytest.mark.parametrize("script", SCRIPTS)
def test_traces_are_called_as_in_tclsh(tcl, fresh_tclsh, script):
    whole = f"{PRELUDE}\nlog [{script}]\njoin $log \\n"
    assert tcl(whole) == fresh_tclsh(whole)
