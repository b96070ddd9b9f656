"""Expected values are from tclsh 8.6.13."""

EXPORTS_F = "namespace eval a {namespace export f; proc f x {return <$x>}}"


def test_names_count_from_the_current_namespace(tcl):
    assert tcl("namespace eval a {namespace eval b {list [namespace current] [namespace parent]}}") == "::a::b ::a"


def test_existing_global_is_used(tcl):
    assert tcl("set x 1; namespace eval a {set x 2; set y 3}; list $x $a::y [info exists y]") == "2 3 0"


def test_unset_global_is_not_used(tcl):
    assert tcl("set x 1; unset x; namespace eval a {set x 2}; list [info exists x] $a::x") == "0 2"


def test_variable_shadows_a_global(tcl):
    assert tcl("set x 1; namespace eval a {variable x; set x 2}; list $x $a::x") == "1 2"


def test_import_follows_redefinition(tcl):
    tcl(EXPORTS_F)
    assert tcl("namespace import a::*; proc a::f x {return new}; list [f 1] [namespace origin f]") == "new ::a::f"


def test_import_follows_renaming(tcl):
    tcl(EXPORTS_F)
    assert tcl("namespace import a::*; rename a::f a::g; list [f 1] [namespace origin f]") == "<1> ::a::g"


def test_import_goes_with_its_namespace(tcl):
    tcl(EXPORTS_F)
    assert tcl("namespace import a::f; namespace delete a; list [info commands f] [namespace exists a]") == "{} 0"


def test_forget_removes_an_import(tcl):
    tcl(EXPORTS_F)
    assert tcl("namespace import a::f; namespace forget a::*; info commands f") == ""


def test_import_does_not_overwrite(tcl):
    tcl(EXPORTS_F)
    assert tcl.error("proc f {} {}; namespace import a::f") == 'can\'t import command "f": already exists'


def test_path_is_searched(tcl):
    tcl(EXPORTS_F)
    assert tcl("namespace eval b {namespace path ::a; list [f 1] [namespace which f]}") == "<1> ::a::f"


def test_code_remembers_its_namespace(tcl):
    tcl(EXPORTS_F)
    assert tcl("{*}[namespace eval a {namespace code f}] {x y}") == "<x y>"


def test_upvar_links_to_a_namespace(tcl):
    assert tcl("namespace eval a {variable v 1}; apply {{} {namespace upvar a v w; incr w}}; set a::v") == "2"


def test_names_split_at_the_last_colons(tcl):
    assert tcl("list [namespace qualifiers ::a:::b] [namespace tail ::a:::b] [namespace tail a::]") == "::a b {}"


def test_children_are_listed_in_full(tcl):
    assert tcl("namespace eval a::b {}; namespace eval a::c {}; lsort [namespace children a]") == "::a::b ::a::c"


def test_unknown_handles_missing_commands(tcl):
    assert tcl("namespace eval a {namespace unknown {list missing}; nothing 1}") == "missing nothing 1"


def test_usage_has_the_name_that_was_called(tcl):
    tcl(EXPORTS_F)
    assert tcl.error("a::f") == 'wrong # args: should be "a::f x"'
