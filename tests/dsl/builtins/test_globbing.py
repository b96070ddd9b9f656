"""Finding files by pattern. The tables hold what tclsh 8.6.13 gives."""

import pytest

SETUP = r"""
file mkdir d/e x
foreach name {d/f.txt g.txt h.dat .hidden} {set f [open $name w]; puts -nonewline $f $name; close $f}
"""
RESULTS = [
    ("lsort [glob *]", "d g.txt h.dat x"),
    ("lsort [glob .*]", ". .. .hidden"),
    ("lsort [glob *.{txt,d{at,oc}}]", "g.txt h.dat"),
    ("lsort [glob {[a-g]*} ?.dat]", "d g.txt h.dat"),
    ("lsort [glob */]", "d/ x/"),
    ("lsort [glob */*]", "d/e d/f.txt"),
    ("lsort [glob ./d/../g.*]", "./d/../g.txt"),
    ("lsort [glob -directory d *]", "d/e d/f.txt"),
    ("lsort [glob -dir d/ -tails *]", "e f.txt"),
    ("glob -path d/f .*", "d/f.txt"),
    ("glob -path d/f -tails .*", "f.txt"),
    ("glob -join d *.txt", "d/f.txt"),
    ("lsort [glob -types f *]", "g.txt h.dat"),
    ("lsort [glob -types {d r} *]", "d x"),
    ("glob -nocomplain -- -none none/*", ""),
    ("file mkdir {a[1]/b}; list [glob -directory {a[1]} *] [glob -path {a[} *]", "{{a[1]/b}} {{a[1]}}"),
]
ERRORS = [
    ("glob *.none", 'no files matched glob pattern "*.none"'),
    ("glob a b", 'no files matched glob patterns "a b"'),
    ("glob -tails *", '"-tails" must be used with either "-directory" or "-path"'),
    ("glob -directory", 'missing argument to "-directory"'),
    ("glob -all *", 'bad option "-all": must be -directory, -join, -nocomplain, -path, -tails, -types, or --'),
    (r"glob a\{", "unmatched open-brace in file name"),
]


@pytest.mark.parametrize(("script", "expected"), RESULTS)
def test_matches_are_as_in_tclsh(tcl, script, expected):
    tcl(SETUP)
    assert tcl(script) == expected


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_errors_are_worded_as_in_tclsh(tcl, script, message):
    tcl(SETUP)
    assert tcl.error(script) == message
