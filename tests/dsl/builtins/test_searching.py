"""Expected values are from tclsh 8.6.13."""


def test_default_is_glob_on_text(tcl):
    assert tcl("list [lsearch {ab cd} c*] [lsearch {1.0 1} 1] [lsearch -real {1.0 1} 1] [lsearch a b]") == "1 1 1 -1"


def test_exact_compares_numbers(tcl):
    assert tcl("lsearch -exact -real {2 1.0 1} 1") == "1"


def test_all_inline_not(tcl):
    assert tcl("lsearch -all -inline -not -regexp {W14 C8 W24} {^W\\d+}") == "C8"


def test_start_and_nocase(tcl):
    assert tcl("lsearch -start 1 -nocase {a b A} a") == "2"


def test_sorted_finds_the_first(tcl):
    assert tcl("lsearch -sorted -integer {1 2 2 2 10} 2") == "1"


def test_bisect_finds_the_interval(tcl):
    assert tcl("lmap t {-1 0 0.7 9} {lsearch -bisect -real {0 0.5 1.0} $t}") == "-1 0 1 2"


def test_subindices_give_a_path(tcl):
    assert tcl("lsearch -all -index 1 -subindices {{a x} {b y} {c x}} x") == "{0 1} {2 1}"
