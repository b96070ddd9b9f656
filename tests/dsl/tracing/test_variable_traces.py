"""Each script is run by tclsh too. `log` notes each call of a trace, and `try_` each result."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dsl import TclError

PRELUDE = """
set log {}
proc log args {lappend ::log $args; list}
proc try_ script {log [catch {uplevel 1 $script} result] $result}
proc twice {name index op} {upvar 1 $name v; if {$index eq ""} {set v $v$v} else {set v($index) $v($index)$v($index)}}
proc fill {name index op} {upvar 1 $name v; if {$index eq ""} {set v 7} else {set v($index) 7}}
proc drop {name index op} {uplevel 1 [list unset $name]}
proc fail args {error "not now"}
set all {array read write unset}
"""
USES = [
    *("set V", "set V 2", "list $V $V", "expr {$V * $V}", "expr $V * $V", "expr {$V + [set V 3] + $V}", "incr V"),
    *("append V a", "append V a b", "append V", "lappend V a b", "lappend V", "lset V 0 a", "info exists V"),
    *("unset V", "unset -nocomplain V", "foreach V {1 2} {}", "lassign {1 2} V", "catch {list 1} V", "scan 5 %d V"),
    *("regexp a a V", "regsub a a b V", "binary scan a a V", "subst {$V}", "expr {0 && $V}", "list n$V"),
]
DICT_USES = [
    *("dict set x a 2", "dict unset x a", "dict incr x a", "dict append x a b", "dict lappend x a b"),
    *("dict update x a y {incr y}", "dict with x {incr a}"),
]
ARRAY_USES = [
    *("array get a", "array names a", "array size a", "array exists a", "array set a {k 2 m 3}", "array unset a k*"),
    *(
        "array unset a",
        "unset a",
        "set a",
        "set a 1",
        "set a(new)",
        "info exists a(new)",
        "unset a(new)",
        "incr a(new)",
    ),
    "upvar 0 a(k) y; set y 5",
]
SCRIPTS = [
    "trace add variable x write {log 1}; trace add variable x write {log 2}; set x 1",
    "trace add variable a(k) write {log element}; trace add variable a write {log array}; set a(k) 1",
    "trace add variable x $all log; try_ {set x}; log [info exists x] [info vars x]; try_ {unset x}; set x 1",
    "trace add variable a $all log; try_ {set a(k)}; try_ {array names a}; try_ {info exists a(k)}; set a(k) 1",
    "trace add variable a(k) $all log; log [array exists a] [array size a] [array names a]; set a(k) 0; array get a",
    "array set a {k 1 m 2}; foreach n {a a(k) a(m)} {trace add variable $n unset [list log $n]}; unset a",
    "trace variable x rwu log; set x 1; set x; log [trace vinfo x] [trace info variable x]; unset x",
    "trace variable x w log; trace vdelete x w log; set x 1; log [trace vinfo x]",
    "trace add variable x {read write} log; trace remove variable x write log; set x 1; trace info variable x",
    "set x 4; trace add variable x write log; trace remove variable x write log; log [incr x]",
    "trace add variable x write log; trace add variable x write {trace remove variable x write log ;#}; set x 1",
    "trace add variable x write log; trace add variable x write {trace add variable x write fail ;#}; set x 1",
    "trace add variable x write log; proc p {} {global x; set x 1; upvar #0 x y; set y 2; set ::x 3}; p",
    "proc p {} {set y 1; trace add variable y unset {log [info level]}; return 5}; log [p]",
    "proc p {} {set y(k) 1; trace add variable y(k) unset log; error no}; try_ p",
    "proc q n {upvar $n v; trace add variable v unset log}; proc p {} {q y; log between}; p",
    "trace add variable x unset log; proc p {} {global x; trace add variable x write log}; p; set x 1",
    "namespace eval n {variable v 1; trace add variable v $all log}; incr n::v; namespace delete n",
    "set x 1; trace add variable x unset {set x 2 ;#}; unset x; log $x [trace info variable x]",
    "set x 1; trace add variable x unset fail; try_ {unset x}",
    "trace add variable x write {break ;#}; try_ {set x 1}",
    "trace add variable x write {}; log [set x 1]",
    "trace add variable x write {apply {args {log [uplevel 1 {info level}]}}}; proc p {} {set ::x 1}; p",
    "trace add variable a write {apply {{n k op} {log $k; set ::a(other) 1}}}; set a(k) 1",
    "trace add variable a array {array set a {k 1} ;#}; log [array get a]",
    "trace add variable a array fail; try_ {array size a}",
    "set x 1; trace add variable x array log; array exists x",
    "trace add variable x write log; try_ {upvar 0 y x}",
    "set x 1; trace add variable x write log; try_ {set x(1) 2}; try_ {set x(1)}; try_ {trace variable x(1) r a}",
    *(f"try_ {{trace {words}}}" for words in ("", "x", "add", "add x", "add variable", "info", "info variable")),
    *(f"try_ {{trace add variable {words}}}" for words in ("x {} c", "x r c", "no::x read c")),
    *(f"try_ {{trace {words}}}" for words in ("variable x q c", "variable x", "vinfo", "info variable a b")),
]


def agree(tcl, fresh_tclsh, script):
    whole = f"{PRELUDE}\nlog [{script}]\njoin $log \\n"
    assert tcl(whole) == fresh_tclsh(whole)


@pytest.mark.parametrize("script", SCRIPTS)
def test_traces_are_called_as_in_tclsh(tcl, fresh_tclsh, script):
    agree(tcl, fresh_tclsh, script)


@pytest.mark.parametrize("trace", ["$all log", "write twice", "read fill", "write fail", "read fail", "write drop"])
@pytest.mark.parametrize(("name", "traced"), [("x", "x"), ("a(k)", "a(k)"), ("a(k)", "a")])
def test_each_command_that_uses_a_variable_calls_its_traces(tcl, fresh_tclsh, name, traced, trace):
    # These fail if the variable goes half way through, and tclsh words that otherwise.
    uses = [use for use in USES if trace != "write drop" or not ("append V a b" in use or "[set V" in use)]
    start = f"unset -nocomplain x a; set {name} 1; trace add variable {traced} {trace}"
    agree(tcl, fresh_tclsh, "\n".join(f"{start}; log {{{use}}}; try_ {{{use.replace('V', name)}}}" for use in uses))


@pytest.mark.parametrize("trace", ["$all log", "write fail"])
def test_dict_calls_traces(tcl, fresh_tclsh, trace):
    start = f"unset -nocomplain x; set x {{a 1}}; trace add variable x {trace}"
    agree(tcl, fresh_tclsh, "\n".join(f"{start}; log {{{use}}}; try_ {{{use}}}" for use in DICT_USES))


@pytest.mark.parametrize("traced", ["a", "a(k)"])
@pytest.mark.parametrize("trace", ["$all log", "read fill", "read fail", "write fail"])
def test_array_calls_traces(tcl, fresh_tclsh, traced, trace):
    start = f"unset -nocomplain a; array set a {{k 1 j 0}}; trace add variable {traced} {trace}"
    agree(tcl, fresh_tclsh, "\n".join(f"{start}; log {{{use}}}; try_ {{{use}}}" for use in ARRAY_USES))


STEPS = [
    *(use.replace("V", name) for use in USES[:8] + USES[13:16] for name in ("x", "a(k)")),
    *(use for use in ARRAY_USES if "upvar" not in use),
    *(f"trace {how} variable {name} $all log" for how in ("add", "add", "remove") for name in ("x", "a", "a(k)")),
]


@settings(max_examples=20, suppress_health_check=[HealthCheck.function_scoped_fixture], derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(STEPS), min_size=8, max_size=20))
def test_any_sequence_of_uses_agrees_with_tclsh(tcl, fresh_tclsh, steps):
    tcl("unset -nocomplain x a")
    agree(tcl, fresh_tclsh, "\n".join(f"log {{{step}}}; try_ {{{step}}}" for step in steps))


@pytest.mark.parametrize("wrapper", ["%s", "proc main {} {%s}; main"])
@pytest.mark.parametrize("name", ["i", "x", "a", "::g"])
def test_a_trace_that_is_set_in_a_hot_loop_misses_nothing(tcl, fresh_tclsh, name, wrapper):
    loop = """set x 0; set ::g 1; for {set i 0} {$i < 700} {incr i} {
        if {$i == 500} {trace add variable NAME {read write} log}
        if {$i == 503} {trace remove variable NAME {read write} log}
        set x [expr {$x + $i * $::g}]; set a(1) [expr $x*$x]; set ::g [expr {$a(1) % 7 + $i}]; list n$i [expr {2*$i}]
    }; set x"""
    agree(tcl, fresh_tclsh, wrapper % loop.replace("NAME", name))


def test_a_failing_trace_names_its_own_line_and_that_of_the_use(tcl):
    with pytest.raises(TclError) as caught:
        tcl("proc fixed args {\n  error {it is a constant}\n}\ntrace add variable g write fixed\nset g 10")
    assert caught.value.report().startswith('test.tcl:5:1: can\'t set "g": it is a constant')
    assert caught.value.hint == "The write trace on g failed at test.tcl:2."
