import subprocess
import sys
from pathlib import Path

import pytest

from dsl.errors import TclError

LONG = "set s [string repeat a 60000000]; "
MANY = "set s [lrepeat 6000000 a]; "


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        pytest.param("if 1 {" * 300 + "}" * 300, "too many nested braces", id="braces"),
        pytest.param("list " + "[list " * 7000 + "]" * 7000, "too many nested evaluations", id="brackets"),
        ("proc f {} f; f", "too many nested evaluations"),
        (LONG + "set s $s$s", "limit is 100,000,000"),
        (LONG + "append s $s", "limit is 100,000,000"),
        (LONG + "join [list $s $s]", "limit is 100,000,000"),
        (LONG + "split $s {}", "max length of a Tcl list"),
        ("set s a; time {set s [list $s $s]} 60; string length $s", "limit is 100,000,000"),
        ("set s a; time {set s [dict create a $s b $s]} 60; string length $s", "limit is 100,000,000"),
        (MANY + "concat $s $s", "max length of a Tcl list"),
        (MANY + "list {*}$s {*}$s", "max length of a Tcl list"),
        ("set n 3; while 1 {set n [expr {$n*$n}]}", "262,144 bits"),
        ("expr {[string repeat 9 100000] + 1}", "262,144 bits"),
    ],
)
def test_a_script_past_a_limit_is_refused_at_its_line(tcl, script, cause):
    with pytest.raises(TclError) as caught:
        tcl(script)
    assert caught.value.report().startswith("test.tcl:1:") and cause in caught.value.report()


def test_a_file_past_the_limit_is_not_run(tcl):
    with Path("big.tcl").open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(TclError, match="limit of 100,000,000 bytes"):
        tcl("source big.tcl")


def test_brackets_nest_as_deep_as_calls(tcl):
    assert tcl("list " + "[list " * 1000 + "a" + "]" * 1000) == "a"


def test_array_size_follows_elements_that_are_set_and_unset_through_links(tcl):
    steps = ["set a(1) 1", "upvar 0 a(2) b", "set b 1", "unset b", "upvar 0 a(1) c", "unset c", "set c 1", "unset a(1)"]
    assert [tcl(f"{step}; array size a") for step in steps] == [*"11211010"]


ENDLESS = [
    "proc p {a b} {lsort -command p {1 2}}; p 1 2",
    "set s {switch -exact -- a a $s}; eval $s",
    "set s {dict for {k v} {1 2} $s}; eval $s",
    "set s {if 0 {} elseif 1 $s}; eval $s",
    "set s {[subst $s]}; subst $s",
    "namespace ensemble create -command e -map {a {e a}}; e a",
    "namespace eval n {namespace export e; namespace ensemble create -command e -map {a {::e a}}}; "
    "namespace import n::e; e a",
    "proc p {} {tailcall if 1 p}; p",
    "interp alias {} a {} if 1 a; a",
    "proc p args {trace add variable x write p; foreach x 1 {}}; p",
    "proc p {} p; trace add execution p {enter leave enterstep} list; p",
    "proc u args {package require a}; package unknown u; package require a",
]
ON_A_SMALL_STACK = """
import sys, threading
from dsl import Interp

def run():
    for script in sys.argv[1:]:
        print(Interp().run(f"catch {{{script}}} message; set message"), flush=True)

threading.stack_size(2 * 2**20)
threading.Thread(target=run).start()
"""


def test_endless_recursion_is_an_error_on_a_stack_of_two_megabytes():
    root = Path(__file__).parents[2]
    done = subprocess.run([sys.executable, "-c", ON_A_SMALL_STACK, *ENDLESS], cwd=root, capture_output=True, text=True)
    endings = [line.rpartition(": ")[2] for line in done.stdout.splitlines()]
    assert endings == ["too many nested evaluations (infinite loop?)"] * len(ENDLESS)
