"""Expected values are from tclsh 8.6.13."""

import io

from dsl import Interp


def test_names_come_in_the_order_of_tclsh(tcl):
    assert tcl("for {set i 1} {$i <= 14} {incr i} {set a($i) 0}; array names a") == "1 2 3 4 5 6 7 8 9 10 11 12 13 14"


def test_element_that_is_set_again_moves(tcl):
    assert tcl("array set a {a 1 e 2 i 3}; unset a(a); set a(a) 4; array get a") == "a 4 i 3 e 2"


def test_unset_by_pattern(tcl):
    assert tcl("array set a {W1 1 W2 2 C1 3}; array unset a W*; list [array size a] [array names a]") == "1 C1"


def test_linked_element_is_not_listed_until_set(tcl):
    assert tcl("upvar 0 a(k) v; set n [array size a]; set v 1; list $n [array get a]") == "0 {k 1}"


def test_link_survives_unset(tcl):
    assert tcl("set a(k) 1; upvar 0 a(k) v; unset a(k); set v 2; array get a") == "k 2"


def test_empty_array_exists(tcl):
    assert tcl("array set a {}; list [array exists a] [info exists a] [array exists b] [array size b]") == "1 1 0 0"


def test_names_by_mode(tcl):
    assert tcl("array set a {a* 1 ab 2}; list [array names a -exact a*] [array names a -regexp b$]") == "a* ab"


def test_search_gives_each_name(tcl):
    script = "array set a {x 1 y 2}; set s [array startsearch a]; lmap _ {1 2 3} {array nextelement a $s}"
    assert tcl(script) == "x y {}"


def test_new_element_ends_a_search(tcl):
    assert (
        tcl.error("set a(1) 1; set s [array startsearch a]; set a(2) 2; array anymore a $s")
        == 'couldn\'t find search "s-1-a"'
    )


def test_scalar_is_refused(tcl):
    assert tcl.error("set a 1; array set a {k v}") == "can't set \"a(k)\": variable isn't array"


def test_parray_sorts_and_aligns():
    out = io.StringIO()
    Interp(stdout=out).run("array set a {b 1 aaa 2}; parray a")
    assert out.getvalue() == "a(aaa) = 2\na(b)   = 1\n"
