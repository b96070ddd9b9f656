import pytest
from hypothesis import given
from hypothesis import strategies as st

STEEL = "-E 2e8 -A 0.01 -I 8e-5"
BEAM = f"node 1 0 0; node 2 8 0; fix 1 1 1 0; fix 2 0 1 0\nelement frame 1 1 2 {STEEL}\n"
BAY = f"""node 1 0 0; node 2 8 0; node 3 0 4; node 4 8 4; fix 1 1 1 1; fix 2 1 1 1; node 5 4 2
element frame 1 1 3 {STEEL}; element frame 2 2 4 {STEEL}; element frame 3 3 4 {STEEL}
element frame 4 1 5 {STEEL}; element frame 5 5 4 {STEEL}
"""


def post(x):
    return f"node 3 {x} 0; node 4 {x} -3; fix 4 1 1 1; element frame 2 4 3 {STEEL}"


@pytest.mark.parametrize(
    "script",
    [
        post(4),
        f"{post(4)}; node 5 4 3; element frame 3 3 5 {STEEL}",
        f"{post(4)}; node 5 4 0; equalDOF 3 5 1 2 3",
        "node 3 4 0; fix 3 1 1 1",
    ],
)
@pytest.mark.parametrize("analysis", ["analyze; analyze", "loadCase a {load 2 1 0 0}; analyze -case a"])
def test_a_node_on_an_undivided_member_gets_one_warning(warned, script, analysis):
    (warning,) = warned(f"{BEAM}{script}\n{analysis}")
    assert warning.startswith("model.tcl:2: warning: node 3 lies on element 1")


def test_a_post_of_a_later_stage_is_found(warned):
    (warning,) = warned(f"{BEAM}analyze; {post(2)}; analyze")
    assert "node 3 lies on element 1" in warning


@pytest.mark.parametrize(
    "script",
    [
        f"{BEAM}node 3 4 0; element frame 2 1 3 {STEEL}; element frame 3 3 2 {STEEL}",
        f"{BEAM}node 3 4 0; rigidLink beam 1 3",
        f"{BEAM}node 3 4 -0.05; node 4 4 -3; fix 4 1 1 1; element frame 2 4 3 {STEEL}",
        f"{BEAM}{post(9)}",
        f"{BAY}element frame 6 2 3 {STEEL}",
        f"{BAY}node 6 4 2; element frame 6 2 6 {STEEL}; element frame 7 6 3 {STEEL}",
    ],
)
def test_parallel_members_crossing_braces_and_tied_nodes_get_none(warned, script):
    assert warned(f"{script}; analyze") == []


@given(end=st.tuples(*[st.integers(-9, 9)] * 3).filter(lambda end: end[0] or end[1]), share=st.floats(0.1, 0.9))
def test_a_post_is_found_whichever_way_the_member_runs_in_space(run, end, share):
    x, y, z = (round(share * coordinate, 4) for coordinate in end)
    section, before = "-E 1 -G 1 -A 1 -Iz 1 -Iy 1 -J 1", len(run.err)
    run(f"""wipe; node 1 0 0 0; node 2 {" ".join(map(str, end))}; node 3 {x} {y} {z}; node 4 {x} {y} -20
        fix 1 1 1 1 1 1 1; fix 4 1 1 1 1 1 1; element frame 1 1 2 {section}; element frame 2 4 3 {section}; analyze""")
    assert "node 3 lies on element 1" in run.err[before:]


def test_a_post_is_found_among_thousands_of_members(run):
    run(f"""node 10 0 0; fix 10 1 1 1
        for {{set n 11}} {{$n < 2500}} {{incr n}} {{
            node $n [expr 8*($n - 10)] 0; fix $n 0 1 0; element frame $n [expr $n - 1] $n {STEEL}
        }}
        {post(8004)}; analyze""")
    assert "node 3 lies on element 1011" in run.err


def fiber_post(ndm, counts, element="forceBeamColumn 1 1 2 3 1 1"):
    zero, fixed, vecxz = ("0", "1 1 1", "1 0 0") if ndm == 3 else ("", "", "")
    return f"""node 1 0 0 {zero}; node 2 0 3 {zero}; fix 1 1 1 1 {fixed}; geomTransf Linear 1 {vecxz}
        uniaxialMaterial Elastic 1 2e8; section Fiber 1 -GJ 1 {{patch rect 1 {counts} -0.1 -0.05 0.1 0.05}}
        element {element}
        element frame 2 1 2 -E 1e6 -G 1e6 -A 1 {"-Iz 1 -Iy 1 -J 1" if ndm == 3 else "-I 1"}; analyze"""


@pytest.mark.parametrize(("ndm", "counts", "axis"), [(2, "1 10", "y"), (3, "1 10", "y"), (3, "10 1", "z")])
def test_a_section_one_fiber_deep_gets_a_warning(warned, ndm, counts, axis):
    (warning,) = warned(fiber_post(ndm, counts, "dispBeamColumn 1 1 2 3 1 1"))
    assert warning.startswith(f"model.tcl:3: warning: section 1 of element 1 has all its fibers at one {axis}")


@pytest.mark.parametrize("script", [fiber_post(2, "10 1"), fiber_post(3, "2 2"), fiber_post(2, "1 1", "truss 1 1 2 1")])
def test_a_section_that_can_bend_or_need_not_gets_none(warned, script):
    assert warned(script) == []
