"""Expected values are from tclsh 8.6.13."""

EXPORTS_F = "namespace eval a {namespace export f; proc f x {return <$x>}}"


def test_exports_are_subcommands(tcl):
    tcl(EXPORTS_F)
    script = "namespace eval a {namespace ensemble create}; list [a f 1] [catch {a f} m] $m"
    assert tcl(script) == '<1> 1 {wrong # args: should be "a f x"}'


def test_map_adds_words(tcl):
    assert tcl("namespace ensemble create -command e -map {twice {::tcl::mathop::* 2}}; e tw 4") == "8"


def test_unknown_subcommand_lists_the_choices(tcl):
    assert (
        tcl.error("namespace ensemble create -command e -subcommands {x y}; e z")
        == 'unknown or ambiguous subcommand "z": must be x, or y'
    )


def test_parameters_come_first(tcl):
    assert tcl("namespace ensemble create -command e -parameters p -map {l ::list}; e 1 l 2") == "1 2"


def test_configure_changes_it(tcl):
    tcl(EXPORTS_F)
    tcl("namespace eval a {namespace ensemble create}; namespace ensemble configure a -map {n ::llength}")
    script = "a n {1 2}"
    assert tcl(script) == "2"
