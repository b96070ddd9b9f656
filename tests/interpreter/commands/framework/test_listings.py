"""A long listing gives what the same lines give when they run as plain Tcl."""

import io
import re
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from interpreter import Session, TclError
from interpreter.commands.framework.listing_scan import NUMBER, scan

SPELLINGS = ("{:.3f}", "{:.17g}", "{:.18e}", "{:+.2E}", "{:.0f}", "{:.0f}.", "{!r}")


def truss_lines(seed, bays=60):
    random, lines = Random(seed), ["model basic -ndm 2 -ndf 2", "uniaxialMaterial Elastic 1 2e8"]

    def spelt(number):
        return random.choice(SPELLINGS).format(number)

    for n in range(1, bays):
        lines.append(f"node {n}\t{spelt(5.0 * n + random.random())}  {spelt(-3.0 * (n % 2))}")
        lines += [f"element truss {2 * n + k} {n - k} {n} {spelt(1.5)} 1 -rho {spelt(2.0)}" for k in (1, 2) if n > k]
        lines += [f" load {n} 0 {spelt(-1.25)} ;# é {n}", f"mass {n} 1 2;"]
        lines += random.sample(["", "# node 1 2 3", "set x 1.50", f"fix {n} 0 0", "getNodeTags"], 2)
    return [*lines, "fix 1 1 1", "fix 2 1 1"]


def outcome(lines, is_long, piece=700):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("dsl.evaluation.closures.LONG_LISTING", 0 if is_long else 10**9)
        patch.setattr("interpreter.commands.framework.listings._PIECE", piece)
        said = io.StringIO()
        session = Session(said, said)
        try:
            ending = session.run("\n".join([*lines, ""]), "m.tcl")
        except TclError as error:
            ending = error.report()
    domain = session.context.domain
    nodes = [(node.tag, repr(node.position), str(node.site)) for node in domain.nodes.values()]
    elements = [(e.tag, [n.tag for n in e.nodes], repr(e.properties()), str(e.site)) for e in domain.elements.values()]
    loads = [loads.nodal for loads in domain.all_loads()]
    return ending, said.getvalue(), nodes, elements, repr((loads, domain.masses, domain.supports))


@given(seed=st.integers(0, 10**6), piece=st.integers(1, 20_000))
def test_the_model_and_its_lines_are_the_same(seed, piece):
    lines = truss_lines(seed)
    assert outcome(lines, True, piece) == outcome(lines, False)


@pytest.mark.parametrize(
    "fault",
    [
        "element truss 900 1 777 1.5 1 -rho 2",
        "element truss 900 1 2 -1.5 1 -rho 2",
        "element truss 900.5 1 2 1.5 1 -rho 2",
        "element truss 9 1 2 1.5 1 -rho 2",
        "element truss 900 2 2 1.5 1 -rho 2",
        "node 7 1.0 2.0",
        "node 900 08 1",
        "node 900 1e999 1",
        "mass 3 -1 2",
        "rename node gone",
        "wipe",
        "model basic -ndm 3",
    ],
)
def test_a_mistake_or_a_change_late_in_it_has_the_same_effect(fault):
    lines = truss_lines(1)
    lines.insert(len(lines) - 40, fault)
    quick = outcome(lines, True)
    assert quick == outcome(lines, False) and re.search(r"m\.tcl:\d+", quick[0] + quick[1])


def test_only_the_first_of_many_like_lines_run_as_plain_tcl(monkeypatch):
    session = Session()
    session.run("model basic -ndm 2")
    monkeypatch.setattr("dsl.evaluation.closures._plain_words", lambda text, offset: ())
    session.run("".join(f"node {n} {n}.5 0\n" for n in range(1, 30_001)))
    assert session.node_tags().tolist() == [*range(22, 30_001)]


@given(word=st.from_regex(r"[-+]?\d{0,18}\.?\d{0,18}([eE][-+]?\d{0,3})?", fullmatch=True, alphabet="0123456789+-.eE"))
def test_a_number_is_read_as_python_reads_it(word):
    scanned = scan(f"node {word} 1\n")
    if word and scanned.shapes[0][1] == NUMBER:
        assert scanned.values[0] == float(word)


def test_random_reals_are_rounded_rightly():
    random = Random(0)
    words = [f"{random.uniform(-1, 1) * 10 ** random.randint(-25, 25):.{random.randint(0, 17)}e}" for _ in range(5000)]
    assert [value for (value,) in scan("".join(f"x {word}\n" for word in words)).words_of(0)] == [*map(float, words)]
