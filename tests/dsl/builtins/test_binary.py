"""The `binary` command. The tables hold what tclsh 8.6.13 gives."""

import pytest

RESULTS = [
    ("binary encode hex [binary format {c s S i I W} -1 258 258 1 1 -2]", "ff020101020100000000000001fffffffffffffffe"),
    ("binary encode hex [binary format {R Q r2} 1.5 -0.1 {1 1e300}]", "3fc00000bfb999999999999a0000803fffff7f7f"),
    ("binary encode hex [binary format {a3 A3 b5 B* h3 H2} a b 10101 101 abc 1f]", "61000062202015a0ba0c1f"),
    ("binary encode hex [binary format {a2 x2 X3 a @6} ab z]", "617a00000000"),
    ("binary scan [binary format q* {0.1 2.5}] q* values; set values", "0.1 2.5"),
    (r'binary scan \xff\xff\x01 {c cu X2 su} a b c; set r "$a $b $c"', "-1 255 65535"),
    (r'binary scan "ab \0" {A* @0 H3 @0 b4} a b c; set r "$a $b $c"', "ab 616 1000"),
    ("binary scan abc {s s} a b", "1"),
    ("binary encode base64 -maxlen 4 -wrapchar | kingpost", "a2lu|Z3Bv|c3Q="),
    ("binary decode base64 a2luZ3Bvc3Q=", "kingpost"),
    ("binary decode hex {6b 69}", "ki"),
]
ERRORS = [
    ("binary format z 1", 'bad field specifier "z"'),
    ("binary format c2 1", "number of elements in list does not match count"),
    ("binary format i 1.5", 'expected integer but got "1.5"'),
    ("binary format b 2", 'expected binary string but got "2" instead'),
    ("binary scan a a", "not enough arguments for all format specifiers"),
    ("binary decode hex xx", 'invalid hexadecimal digit "x" at position 0'),
]


@pytest.mark.parametrize(("script", "result"), RESULTS)
def test_result_is_that_of_tclsh(tcl, script, result):
    assert tcl(script) == result


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_error_is_that_of_tclsh(tcl, script, message):
    assert tcl.error(script) == message
