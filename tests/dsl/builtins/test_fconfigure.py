"""The options of a channel. The tables hold what tclsh 8.6.13 gives."""

import pytest

SETUP = r"""
proc holding {bytes {mode r}} {set f [open t wb]; puts -nonewline $f $bytes; close $f; open t $mode}
proc bytes {f} {close $f; read [open t rb]}
proc with {f args} {fconfigure $f {*}$args; return $f}
"""
RESULTS = [
    ("fconfigure stderr", "-blocking 1 -buffering none -buffersize 4096 -encoding utf-8 -eofchar {} -translation lf"),
    (
        "fconfigure [holding a rb]",
        "-blocking 1 -buffering full -buffersize 4096 -encoding binary -eofchar {} -translation lf",
    ),
    ("fconfigure [with [holding a r+] -translation {cr crlf}] -trans", "cr crlf"),
    (r'read [with [holding "a\r\nb\rc"] -translation lf]', "a\r\nb\rc"),
    (r'read [with [holding "a\r\nb\rc"] -translation crlf]', "a\nb\rc"),
    (r'gets [with [holding "a\nb\rc"] -translation cr]', "a\nb"),
    (r"set f [with [open t w] -translation crlf]; puts $f a\nb; bytes $f", "a\r\nb\r\n"),
    (r"set f [with [open t w] -encoding cp1252]; puts -nonewline $f \u20ac\u03b8; bytes $f", "\x80?"),
    ("set f [with [open t w] -buffering line]; puts $f a; expr {[file size t] > 0}", "1"),
    (r'set f [with [holding "a\nb\x1ac"] -eofchar \x1a]; list [gets $f] [gets $f] [eof $f] [tell $f]', "a b 1 3"),
    ('set f [with [holding "a;b"] -eofchar {;}]; list [read $f] [read [with $f -eofchar {}]]', "a {;b}"),
    ("set f [with [open t w] -eofchar Z]; bytes $f", "Z"),
    (r'set f [holding "head\n\xc3\xa9\xff"]; gets $f; read [with $f -translation binary]', "Ã©ÿ"),
    (r"set f [with [open t w+] -encoding unicode]; puts $f a\u03b8\nb; seek $f 0; list [gets $f] [gets $f]", "aθ b"),
]
ERRORS = [
    (
        "fconfigure stdout -colour",
        'bad option "-colour": '
        "should be one of -blocking, -buffering, -buffersize, -encoding, -eofchar, or -translation",
    ),
    ("fconfigure stdout -buffering some", "bad value for -buffering: must be one of full, line, or none"),
    (
        "fconfigure stdout -translation dos",
        "bad value for -translation: must be one of auto, binary, cr, lf, crlf, or platform",
    ),
    ("fconfigure stdout -encoding morse", 'unknown encoding "morse"'),
    ("fconfigure stdout -eofchar {a b c}", "bad value for -eofchar: should be a list of zero, one, or two elements"),
    (
        "fconfigure stdout -buffering none -encoding",
        'wrong # args: should be "fconfigure channelId ?-option value ...?"',
    ),
]


@pytest.mark.parametrize(("script", "expected"), RESULTS)
def test_options_act_as_in_tclsh(tcl, script, expected):
    tcl(SETUP)
    assert tcl(script) == expected


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_errors_are_worded_as_in_tclsh(tcl, script, message):
    tcl(SETUP)
    assert tcl.error(script) == message


def test_a_bad_value_changes_no_option(tcl):
    assert tcl("catch {fconfigure stdout -buffering none -encoding morse}; fconfigure stdout -buffering") == "line"
