import pytest


@pytest.fixture
def warnings(tcl):
    said = []
    tcl.interp.warn = lambda message, site: said.append((site.line, message))
    return said


@pytest.mark.parametrize(
    ("script", "result"),
    [
        ("list –ndf −1.5 1e−3", "-ndf -1.5 1e-3"),
        ("set\xa0a\xa05", "5"),
        ("if {1}\xa0{set a −2}\xa0else\xa0{}", "-2"),
        ("\xa0\xa0# it's \"open [\nset a 1", "1"),
        ("set a 5; expr $a–2", "3"),
        ("set a 5; expr {$a\xa0− [llength {1 2}]*−1}", "7"),
        ("set a 5; expr –$a", "-5"),
        ("set a “two words; # – kept”", "two words; # – kept"),
        ('set a “mixed ends"', "mixed ends"),
        ("set a “x [format “%d” −3] y”", "x -3 y"),
        ("set a b; expr {$a eq “b”}", "1"),
        ("proc f {a\xa0b} {return “$a $b”}; f 1 2", "1 2"),
        ("tcl::mathop::+ {*}{1\xa0−2 –3}", "-4"),
        ('set a "−5"; incr a', "-4"),
        ('set d 2; set a "Series –dt $d –factor 3"', "Series -dt 2 -factor 3"),
        ("switch b {\n\xa0\xa0a {set r 1}\n\xa0\xa0b\xa0{set r 2}\n}", "2"),
        ("list\xa01\xa0100\xa0200", "1 100 200"),
    ],
)
def test_pasted_characters_are_read_as_meant_with_one_warning(tcl, warnings, script, result):
    assert tcl(f"# line one\n{script}") == result
    first = next(number for number, line in enumerate(script.split("\n"), 2) if not line.isascii())
    assert [line for line, _ in warnings] == [first]


@pytest.mark.parametrize(
    ("script", "result"),
    [
        ('set a "he said “no” – twice\xa0over"', "he said “no” – twice\xa0over"),
        ("set a {storeys 1–5, “as built”}", "storeys 1–5, “as built”"),
        ('set a 1; set b "$a–5"', "1–5"),
        ("set a frame–2.tcl", "frame–2.tcl"),
        ("# “a” – b\xa0c\nset a 1 ;# –1 “x”\n", "1"),
        ('if 1 {\n    # –1\n    set a "x – “y” z"\n}', "x – “y” z"),
        ('format %s "−5"', "−5"),
        ("llength [list 12\xa0500 0]", "2"),
    ],
)
def test_strings_comments_and_names_stay_as_written(tcl, warnings, script, result):
    assert tcl(script) == result
    assert not warnings
