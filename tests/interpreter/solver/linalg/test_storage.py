"""Each way of storing the matrix, reached by a model of the size and shape that calls for it."""

import subprocess
import sys
from itertools import product
from pathlib import Path
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import interpreter


def chain(count, stiffness=100):
    return f"""model basic -ndm 1; node 0 0; fix 0 1
    for {{set n 1}} {{$n <= {count}}} {{incr n}} {{ node $n $n; element spring $n [expr {{$n - 1}}] $n {stiffness} }}"""


def hub(count):
    """Node 1 is joined to all others, so no numbering gives a narrow band."""
    return f"""model basic -ndm 1; node 0 0; fix 0 1; node 1 1; element spring 1 0 1 100
    for {{set n 2}} {{$n <= {count}}} {{incr n}} {{ node $n $n; element spring $n 1 $n 50 }}"""


def storage(run):
    return run.session.context.state.system.storage.name


@pytest.mark.parametrize(
    ("model", "name", "flexibility"),
    [
        (chain(20), "dense", 20 / 100),
        (chain(600), "skyline", 20 / 100),
        (chain(600, 100) + "; uniaxialMaterial Elastic 1 -9; element truss 999 0 20 20 1", "skyline", 1 / (5 - 9)),
        (hub(20), "dense", 1 / 100 + 1 / 50),
        (hub(700), "sparse", 1 / 100 + 1 / 50),
    ],
    ids=["short chain", "long chain", "indefinite chain", "small hub", "large hub"],
)
def test_every_storage_gives_the_closed_form(run, model, name, flexibility):
    assert run(model, "load 20 3; analyze; nodeDisp 20") == approx(3 * flexibility, rel=1e-10)
    assert storage(run) == name


@pytest.mark.parametrize("model", [chain(20), chain(600), hub(700)], ids=["dense", "skyline", "sparse"])
def test_every_storage_names_the_part_that_floats(run, model):
    report = run.error(model, "node 901 0; node 902 1; element spring 901 901 902 0.3; load 20 1", "analyze")
    assert "mechanism" in report and "node 901" in report and "node 20" not in report


def test_frame_gets_the_same_answer_from_all_three(run, monkeypatch):
    frame = """wipe; model basic -ndm 2 -ndf 3
    foreach s {1 2 3 4 5 6} { foreach c {1 2 3} { node $s$c [expr {5 * $c}] [expr {3 * $s}] } }
    foreach s {2 3 4 5 6} {
        foreach c {1 2 3} { element frame 1$s$c [expr {$s - 1}]$c $s$c -E 2e8 -A 0.01 -I ${c}e-4 }
        foreach c {1 2} { element frame 2$s$c $s$c $s[expr {$c + 1}] -E 2e8 -A 0.01 -I 2e-4 }
        load ${s}1 $s -9 0
    }
    fix 11 1 1 1; fix 12 1 1 0; fix 13 0 1 0 -angle 20; sp 12 2 -0.01; rigidLink beam 61 63
    analyze; concat {*}[lmap n [getNodeTags] {nodeDisp $n}]"""
    answers = {}
    for limits in (
        {},
        {"equations.system.NUMPY_LIMIT": 0},
        {"linalg.skyline._MOST_HEIGHT": 0, "linalg.dissection._SMALLEST_PART": 6},
    ):
        for name, value in limits.items():
            monkeypatch.setattr(f"interpreter.solver.{name}", value)
        displacements = run(frame)
        answers[storage(run)] = displacements
    assert answers["skyline"] == approx(answers["dense"], rel=1e-9)
    assert answers["sparse"] == approx(answers["dense"], rel=1e-9)


def test_small_model_loads_neither_scipy_nor_llvm():
    program = f"""
import sys
from interpreter import Session
Session().run('''{chain(20)}; uniaxialMaterial Elastic 1 5; element truss 99 0 9 1 1; load 20 1; analyze''')
print(sorted({{"numpy", "scipy", "interpreter.compiled.loader", "matplotlib"}} & set(sys.modules)))
"""
    root = Path(interpreter.__file__).parents[1]
    done = subprocess.run([sys.executable, "-c", program], cwd=root, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "['numpy']"


def lattice(seed, ties):
    """An irregular space frame with its nodes numbered at random, and with floors that are rigid if `ties`."""
    random = Random(seed)
    places = [*product(range(3), range(random.randint(1, 4)), range(random.randint(2, 5)))]
    tags = dict(zip(places, random.sample(range(1, 999), len(places)), strict=True))
    lines = ["wipe; model basic -ndm 3 -ndf 6"]
    lines += [f"node {tag} {4 * x + random.random() * (seed % 2)} {5 * y} {3 * z}" for (x, y, z), tag in tags.items()]
    for (x, y, z), tag in tags.items():
        lines.append(f"load {tag} {random.random()} 1 -2 0 0 1" if z else f"fix {tag} 1 1 1 1 1 1")
        for axis, before in enumerate(((x, y, z - 1), (x - 1, y, z), (x, y - 1, z))):
            if z and before in tags and (axis == 0 or random.random() < 0.7):
                lines.append(f"element frame {tag}{axis} {tags[before]} {tag} -E 9 -G 4 -A 9 -J 1 -Iy 1 -Iz 2")
        if ties and z and (x, y) != (1, 0):
            lines.append(f"rigidDiaphragm 3 {tags[1, 0, z]} {tag}")
    return "\n".join([*lines, "analyze; concat {*}[lmap n [getNodeTags] {nodeDisp $n}]"])


@given(seed=st.integers(0, 10**6), ties=st.booleans(), part=st.integers(1, 60), panel=st.integers(1, 9))
def test_no_numbering_or_dissection_changes_the_answer(run, seed, ties, part, panel):
    script = lattice(seed, ties)
    by_lapack = run(script)
    assert storage(run) == "dense"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("interpreter.solver.equations.system.NUMPY_LIMIT", 0)
        assert run(script) == approx(by_lapack, rel=1e-8, abs=1e-8) and storage(run) == "skyline"
        for name, value in (
            ("linalg.skyline._MOST_HEIGHT", 0),
            ("linalg.dissection._SMALLEST_PART", part),
            ("linalg.panels._MOST_COLUMNS", 7 * panel),
            ("linalg.elimination._LEAST_TASK", 100 * panel),
            ("linalg.elimination._WORTH_HALVING", 10**9 * (panel % 2)),
            ("linalg.dissection._LARGE_PART", part),
        ):
            patch.setattr(f"interpreter.solver.{name}", value)
        assert run(script) == approx(by_lapack, rel=1e-8, abs=1e-8) and storage(run) == "sparse"
        alone = run(script)
        patch.setattr("interpreter.solver.linalg.elimination._WORTH_A_THREAD", 1)
        patch.setenv("OMP_NUM_THREADS", "3")
        assert run(script) == alone


@pytest.mark.parametrize(("model", "name"), [(chain(600), "skyline"), (hub(700), "sparse")], ids=["skyline", "sparse"])
def test_a_zero_on_the_diagonal_is_pivoted_past(run, model, name):
    # Springs of 2 and -2 in series from the ground leave nodes 901 and 902 with the matrix [[0, 2], [2, 0]].
    springs = """node 901 1; node 902 2; uniaxialMaterial Elastic 1 1; uniaxialMaterial Elastic 2 -1
    element truss 901 0 901 2 1; element truss 902 901 902 2 2; element truss 903 0 902 4 1"""
    assert run(model, springs, "load 901 6; load 902 8; analyze; list [nodeDisp 901] [nodeDisp 902]") == approx([4, 3])
    assert storage(run) == name
