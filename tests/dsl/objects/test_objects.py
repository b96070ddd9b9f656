"""Each script is run by tclsh too, after these classes have been defined."""

import pytest

PRELUDE = """
set log {}
oo::class create Member {
    variable length loads
    constructor {{l 1}} {set length $l; lappend ::log made}
    destructor {lappend ::log [list gone $length]}
    method length {} {return $length}
    method load {name args} {set loads($name) $args; array size loads}
    method kind {} {return member}
    method Hidden {} {list [self] [self class] [self method]}
    method show {} {my Hidden}
    method fill name {upvar 1 $name v; set v $length}
}
oo::class create Beam {
    superclass Member
    constructor l {next [expr {2*$l}]}
    method kind {} {list beam [self next] {*}[next]}
    method fill name {next $name}
}
oo::class create Column {superclass Member; method kind {} {list column {*}[next]}}
oo::class create Steel {method kind {} {list steel {*}[next]}}
Beam create b 3
"""
SCRIPTS = [
    *("b length", "b kind", "b show", "b Hidden", "b nothing", "b", "b length 1", "b load", "b fill x; set x"),
    *("Beam create c", "Beam create b 1", "Beam create", "Beam nothing", "oo::class new", "b destroy 1"),
    "b load dead 1 2; b load live 3",
    "list [[Member new 5] length] [[Member new] length] [b length]",
    *(f"{end}; info commands b" for end in ("b destroy", "rename b {}", "Member destroy", "proc b {} {}")),
    "rename b c; set s [c show]; c destroy; list $s [info commands c]",
    "set n [info object namespace b]; b destroy; namespace exists $n",
    "namespace eval n {list [Member create m] [m show]}",
    "namespace eval n {oo::class create A; oo::class create B {superclass A}}; info class superclasses n::B",
    "oo::class create Both {superclass Beam Column}; [Both new 1] kind",
    "oo::class create Both {superclass Beam Column; method kind {} {nextto Column}}; [Both new 1] kind",
    "oo::objdefine b {mixin Steel; method kind {} {list own {*}[next]}}; b kind",
    "oo::define Member mixin Steel; list [b kind] [info class mixins Member] [info object isa typeof b Steel]",
    "oo::define Member superclass Beam",
    "oo::define Member method kind {} next; b kind",
    "oo::define Member {method Log args {lappend ::log [self target]; my length; next {*}$args}; filter Log}; b show",
    "oo::define Member {export Hidden; unexport length}; list [b Hidden] [catch {b length} m] $m",
    "oo::define Member {renamemethod length span; deletemethod show}; list [b span] [info object methods b -all]",
    "oo::define Member {forward size my length; forward pair list 1}; list [b size] [b pair 2]",
    "oo::define Member method unknown {name args} {list $name $args}; b what 1 2",
    "oo::define Member self method unit {} {my new 1}; [Member unit] length",
    "oo::define Beam method grow {} {my variable length; incr length; set [my varname length]}; b grow",
    "oo::define Beam method peek {} {info exists length}; b peek",
    "oo::define Member method own length {set length}; list [b own 9] [b length]",
    "oo::objdefine b export eval; b eval {set length}",
    "oo::define Beam method me {} {my eval self}; b me",
    "oo::objdefine b class Column; b kind",
    "b load a 1; oo::copy b c; c load d 2; list [c length] [c load e] [b load f]",
    "oo::define Beam constructor l {next $l; error no}; list [catch {Beam create c 1} m] $m [info commands c]",
    "oo::class create Meta {superclass oo::class; method hello {} {self}}; Meta create K; list [K hello] [K create k]",
    "oo::object create o; oo::objdefine o {variable n; method add {} {incr n}}; o add; o add",
    "oo::define Member method sum n {expr {$n ? $length + [my sum [expr {$n - 1}]] : 0}}; b sum 200; b sum 200",
    "oo::define Member method loop {} {my loop}; b loop",
    *(f"info object {words}" for words in ("class b", "class b Member", "vars b", "class nothing", "isa object no")),
    *(f"info object isa {kind} Beam" for kind in ("object", "class", "metaclass")),
    *(f"info class {what} Member" for what in ("constructor", "destructor", "subclasses", "variables", "instances")),
    *(
        "lsort [info class methods Member]",
        "info class methods Beam -all -private",
        "info class definition Member load",
    ),
    *("package require TclOO", "oo::define nothing {}"),
]


def test_a_helper_can_be_added_before_the_first_class(tcl):
    tcl("proc oo::Helpers::me {} {uplevel 1 self}; oo::class create A {method name {} me}; A create a")
    assert tcl("a name") == "::a"


@pytest.mark.parametrize("script", SCRIPTS)
def test_objects_behave_as_in_tclsh(tcl, tclsh, script):
    whole = f"{PRELUDE}\nlist [catch {{{script}}} result] $result $log"
    assert (False, tcl(whole)) == tclsh(whole)
