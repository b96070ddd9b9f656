import math

import pytest

EULER = math.pi**2 * 2e8 * 8e-5 / 8**2


def strut(share, parts=1, kind="PDelta", across=-2, element="frame $n $n $m -E 2e8 -A 1 -I 8e-5 -transf 1"):
    return f"""geomTransf {kind} 1; section Elastic 1 2e8 1 8e-5; node 1 0 0; fix 1 1 1 0
        for {{set n 1}} {{$n <= {parts}}} {{incr n}} {{node [set m [expr $n + 1]] [expr 8.*$n/{parts}] 0
            element {element}; eleLoad -ele $n -type -beamUniform {across}}}
        fix $m 0 1 0; load $m {-share * EULER} 0 0
        integrator LoadControl 0.5; analysis Static; analyze 2"""


@pytest.mark.parametrize("kind", ["PDelta", "Corotational"])
@pytest.mark.parametrize("element", ["elasticBeamColumn $n $n $m 1 2e8 8e-5 1", "forceBeamColumn $n $n $m 3 1 1"])
def test_a_bent_member_at_half_its_euler_load_gets_a_warning(warned, kind, element):
    script = "model basic -ndm 2 -ndf 3; " + strut(0.5, kind=kind, element=element)
    (warning,) = warned(script, needs_solution=True)
    assert warning.startswith("model.tcl:3: warning: element 1 carries 50% of its own Euler load")


def test_a_straight_member_past_its_euler_load_gets_a_warning(warned):
    (warning,) = warned("model basic -ndm 2; " + strut(1.5, across=0), needs_solution=True)
    assert "carries 150%" in warning


def test_a_member_in_space_is_judged_about_its_weak_axis(warned):
    (warning,) = warned(
        f"""node 1 0 0 0; node 2 8 0 0; fix 1 1 1 1 1 0 0; fix 2 0 1 1 0 0 0; geomTransf PDelta 1 0 0 1
        element elasticBeamColumn 1 1 2 1 2e8 8e7 1 8e-5 1 1
        loadCase a {{load 2 {-EULER / 2} 0 0 0 10 0}}; analyze -case a""",
        needs_solution=True,
    )
    assert "carries 50%" in warning


@pytest.mark.parametrize(
    "script", [strut(0.5, parts=4), strut(0.1), strut(-0.5), strut(0.5, kind="Linear"), strut(0.5, across=0)]
)
def test_a_member_that_is_divided_light_first_order_or_straight_gets_none(warned, script):
    assert warned("model basic -ndm 2; " + script) == []


def leaning(bar="truss", kind="PDelta", loads="load 4 0 -400 0", link="truss 3 2 4 1 1"):
    return f"""node 1 0 0; node 2 0 4; fix 1 1 1 1; node 3 5 0; node 4 5 4; fix 3 1 1 1; uniaxialMaterial Elastic 1 2e8
        geomTransf {kind} 1; element elasticBeamColumn 1 1 2 0.01 2e8 8e-5 1; element {link}
        element {bar} 2 3 4 1 1
        load 2 10 0 0; {loads}; analyze"""


def test_a_leaning_column_of_truss_gets_one_warning(warned):
    (warning,) = warned(leaning())
    assert warning.startswith("model.tcl:3: warning: element 2 is a `truss`")
    assert "corotTruss" in warning


def test_so_does_one_that_takes_its_weight_from_a_beam(warned):
    script = leaning(loads="eleLoad -ele 3 -type -beamUniform -10", link="frame 3 2 4 -E 2e8 -A 1 -I 1e-4")
    (warning,) = warned(script, needs_solution=True)
    assert "corotTruss" in warning


@pytest.mark.parametrize(
    "script",
    [
        leaning(bar="corotTruss"),
        leaning(kind="Linear"),
        leaning(loads="load 4 0 400 0"),
        leaning(loads="load 4 0 -400 0; fix 4 1 0 0"),
        leaning(loads="load 4 0 -400 0; element truss 4 1 4 1 1"),
    ],
)
def test_a_bar_that_leans_rightly_hangs_or_is_braced_gets_none(warned, script):
    assert warned(script) == []
