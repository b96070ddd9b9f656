"""The `format` command. The tables hold what tclsh 8.6.13 gives."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dsl import Interp
from dsl.errors import TclError
from dsl.values import to_text
from tests.platforms import WINDOWS

RESULTS = [
    (
        "format {%5d|%-5d|%+.3e|%g|%10.2f|%-4s|%%} 1 2 1234.5 1e-5 3.14159 a",
        "    1|2    |+1.234e+03|1e-05|      3.14|a   |%",
    ),
    ("format {%.0f %.0f %g %#g} 2.5 3.5 1e6 1", "2 4 1e+06 1.00000"),
    ("format {%s %s} 1.50 [expr {1e20}]", "1.50 1e+20"),
    ("format {%2$s %1$s %2$s} a b", "b a b"),
    ("format {%*d|%.*f} -4 3 2 1.005", "3   |1.00"),
    ("format {%#x %#o %#b %X %c} 255 8 5 255 233", "0xff 010 0b101 FF é"),
    (
        "format {%x %u %hd %d %lld} -1 -1 70000 18446744073709551617 18446744073709551617",
        "ffffffffffffffff 18446744073709551615 4464 1 18446744073709551617",
    ),
    ("format {%05d|%-05d|%8.3d|%05s|%08.2f|%06f} -3 3 4 a -1.5 Inf", "-0003|00003|     004|0000a|-0001.50|   inf"),
    ("format %d 010 spare", "8"),
]
ERRORS = [
    ("format %d 1.5", 'expected integer but got "1.5"'),
    ("format %f abc", 'expected floating-point number but got "abc"'),
    ("format %f NaN", "floating point value is Not a Number"),
    ("format {%d %d} 1", "not enough arguments for all format specifiers"),
    ("format {%1$d %d} 1", 'cannot mix "%" and "%n$" conversion specifiers'),
    ("format {%2$d} 1", '"%n$" argument index out of range'),
    ("format %y 1", 'bad field specifier "y"'),
    ("format %5 1", "format string ended in middle of field specifier"),
]


@pytest.mark.parametrize(("script", "result"), RESULTS)
def test_result_is_that_of_tclsh(tcl, script, result):
    assert tcl(script) == result


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_error_is_that_of_tclsh(tcl, script, message):
    assert tcl.error(script) == message


@pytest.mark.parametrize("arguments", ["%2000000000d 1", "%.2000000000f 1", "%*s 2000000000 a"])
def test_a_huge_field_is_refused(tcl, arguments):
    with pytest.raises(TclError, match="max size"):
        tcl(f"format {arguments}")


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(
    st.from_regex(r"%[-+ #0]{0,3}[1-9]?(\.[0-9])?", fullmatch=True),
    st.tuples(st.sampled_from(["d", "i", "u", "o", "x", "X", "b", "hd", "lld", "llx", "s"]), st.integers())
    | st.tuples(st.sampled_from("feEgG"), st.floats(allow_nan=False)),
)
def test_fields_agree_with_tclsh(tclsh, field, kind_and_value):
    kind, value = kind_and_value
    # Windows' tclsh cuts a whole number to 32 bits unless it is told `l`. Ours has 64 on every platform.
    size = "l" * (WINDOWS and kind in "diuoxXb")
    ours, theirs = (f"format {{{field}{each}{kind}}} {value}" for each in ("", size))
    assert to_text(Interp().run(ours)) == tclsh(theirs)[1]
