"""Which `set` a value takes the place of."""

import re
from pathlib import Path

PAGE = (Path(__file__).parents[3] / "docs" / "sweep.md").read_text(encoding="utf-8")


def test_the_first_set_of_the_global_is_overridden_wherever_it_is(project):
    cases = re.findall(r"^\| `(.*)` \| (\d+)\b", PAGE, re.M)
    assert len(cases) == 7
    cases += [
        ("source defaults.tcl; incr x", "6"),
        ("set y [set x 1]; incr x $y", "10"),
        ("set ::x 1", "5"),
        ("set name x; set $name 1", "5"),
        ("proc f {} {upvar x y; set y 1}; f", "5"),
        ("unset -nocomplain x; set x 1", "5"),
        ("set x 1; set x 2", "2"),
        ("foreach n {1 2} {set x $n; lappend all $x}; set x [join $all {}]", "52"),
        ("# a listing\n" + "set other 1\n" * 300 + "set x 1\n", "5"),
    ]
    project.write({"defaults.tcl": "set x 1", **{f"{number}.tcl": text for number, (text, _) in enumerate(cases)}})
    numbers = ",".join(map(str, range(len(cases))))
    swept = project.sweep(f"--set case={numbers} x=5 --collect x", "source $case.tcl")
    assert swept["final x"] == [value for _, value in cases]
    assert "warning" not in swept.err


def test_elements_and_variables_of_namespaces_can_be_set(project):
    script = "set p(a) 1; set p(b) 2; namespace eval n {set v 3}; set sum(1,2) [expr $p(a) + $p(b) + $n::v]"
    assert project.sweep("--set p(a)=10 n::v=300 --collect sum(1,2)", script)["sum(1,2)"] == ["312"]


def test_a_value_that_is_never_read_is_warned_of_with_its_cause(project):
    script = """set used 1; set replaced 1; set replaced 2
        proc main {} {set own 1}; main
        if {$used == 2} {puts $sometimes}
        puts $replaced[info exists typo]
    """
    swept = project.sweep("--set used=1,2 sometimes=1 typo=1 own=1 replaced=1", script)
    warnings = dict(re.findall(r"never uses the value of --set (\w+)\. (.*)", swept.err))
    assert warnings.keys() == {"typo", "own", "replaced"}
    assert "spelling" in warnings["typo"] and "another value" in warnings["replaced"]
    assert "model.tcl:2" in warnings["own"] and "global own" in warnings["own"]
