"""Force-based members that soften. Recorded values are from the OpenSees 3.8.0 executable."""

import numpy as np
import pytest
from pytest import approx

FRAME = """
    model basic -ndm 2 -ndf 3
    foreach k {0 1 2} { node [expr 10*$k+1] 0 [expr 3.2*$k]; node [expr 10*$k+2] 6 [expr 3.2*$k] }
    fix 1 1 1 1; fix 2 1 1 1
    uniaxialMaterial Concrete02 1 -36e3 -0.004 -28e3 -0.014 0.2 2e3 1e6
    uniaxialMaterial Concrete01 2 -30e3 -0.002 0 -0.006
    uniaxialMaterial Steel02 3 420e3 200e6 0.01 18 0.925 0.15
    section Fiber 1 {
        patch rect 1 12 1 -0.185 -0.16 0.185 0.16
        patch rect 2 12 1 -0.225 0.16 0.225 0.2; patch rect 2 12 1 -0.225 -0.2 0.225 -0.16
        patch rect 2 2 1 -0.225 -0.16 -0.185 0.16; patch rect 2 2 1 0.185 -0.16 0.225 0.16
        layer straight 3 4 3.14e-4 0.185 -0.16 0.185 0.16; layer straight 3 4 3.14e-4 -0.185 -0.16 -0.185 0.16
    }
    geomTransf PDelta 1; geomTransf Linear 2
    foreach {e i j t} {1 1 11 1  2 2 12 1  3 11 21 1  4 12 22 1  5 11 12 2  6 21 22 2} {
        element forceBeamColumn $e $i $j 5 1 $t
    }
    pattern Plain 1 Linear {
        foreach n {11 12 21 22} {load $n 0 -200 0}; eleLoad -ele 5 6 -type -beamUniform -15
    }
    constraints Plain; numberer RCM; system BandGeneral; test NormDispIncr 1e-8 30; algorithm Newton
    integrator LoadControl 0.1; analysis Static; analyze 10; loadConst -time 0
    pattern Plain 2 Linear {load 11 1 0 0; load 21 2 0 0}
"""
# Pinched sections, which Newton's method does not get through when the column first swings back.
COLUMN = """
    model basic -ndm 2; node 1 0 0; node 2 0 3.2; fix 1 1 1 1; mass 2 20 20 0; geomTransf PDelta 1
    uniaxialMaterial Hysteretic 1 159.25 0.0053084 183.14 0.027032 100.83 0.29313 \\
        -159.25 -0.0053084 -183.14 -0.027032 -100.83 -0.29313 0.7 0.5 0 0 0
    uniaxialMaterial Elastic 2 4e6; section Aggregator 1 2 P 1 Mz; element forceBeamColumn 1 1 2 7 1 1
    pattern Plain 1 Linear {load 2 0 -600 0}
    test NormDispIncr 1e-8 30; algorithm Newton; integrator LoadControl 1; analysis Static; analyze 1
    loadConst -time 0; wipeAnalysis; rayleigh 0.4 0 0.001 0
    timeSeries Path 9 -dt 0.15 -values {0 -0.25 5.42 -0.37 -0.03 -1.5 0.34}; pattern UniformExcitation 2 1 -accel 9
    test NormDispIncr 1e-8 30; algorithm Newton; integrator Newmark 0.5 0.25; analysis Transient
"""


@pytest.mark.parametrize(("steps", "factor"), [(20, 89.922824), (60, 89.922341), (90, 89.922223), (120, 89.922281)])
def test_concrete_frame_is_pushed_as_far_as_in_opensees(run, steps, factor):
    assert run(FRAME, f"integrator DisplacementControl 21 1 {0.18 / steps}; analyze {steps}") == 0
    assert run("getTime") == approx(factor)


def test_newton_wanders_through_a_hard_step_as_in_opensees(run):
    assert run(FRAME, "integrator DisplacementControl 21 1 0.002; analyze 74") == 0
    assert "second try" not in run.err
    assert run("testNorms")[:10] == approx(
        [
            2.80109e-05,
            3.01156e-05,
            2.44379e-05,
            4.58699e-05,
            2.59188e-05,
            2.74358e-05,
            2.77271e-05,
            2.74456e-05,
            2.79897e-05,
            2.68823e-05,
        ],
        rel=1e-4,
    )


def test_member_that_needs_a_second_try_is_in_equilibrium_and_says_that_opensees_may_differ(run):
    run(COLUMN)
    along = np.array(run("eleResponse 1 integrationPoints")) / 3.2
    for _ in range(40):
        assert run("analyze 1 0.02") == 0
        _, near, far = run("basicForce 1")
        assert run("eleResponse 1 section force")[1::2] == approx((along - 1) * near + along * far, abs=1e-6)
    assert "second try" in run.err
    assert "OpenSees" in run.err


CANTILEVERS = """
    model basic -ndm 2; geomTransf Linear 1; uniaxialMaterial Steel02 1 400e3 200e6 0.02 18 0.925 0.15
    section Fiber 1 {patch rect 1 16 1 -0.1 -0.05 0.1 0.05}
    proc cantilevers {loads} {
        pattern Plain 1 Linear {}
        foreach P $loads {
            incr e; node $e $e 0; node [expr 100+$e] $e 2; fix $e 1 1 1
            element forceBeamColumn $e $e [expr 100+$e] 5 1 1; load [expr 100+$e] $P -100 0
        }
        test NormDispIncr 1e-12 30; algorithm Newton; integrator LoadControl 0.25; analysis Static; analyze 4
    }
"""


@pytest.mark.parametrize("loads", ["230", "1 230", "1 230 2 210 3", "220 1 1 1 1 1 230 200 190"])
def test_a_member_yields_alike_whichever_others_iterate_with_it(run, loads):
    assert run(CANTILEVERS, f"cantilevers {{{loads}}}") == 0
    assert run(f"nodeDisp {101 + loads.split().index('230')} 1") == approx(0.1085403875, rel=1e-8)


def test_in_motion_the_sections_carry_the_member_forces_although_they_skip_slight_corrections(run):
    run(CANTILEVERS, "cantilevers 230; loadConst -time 0; mass 101 5 5 0; pattern Plain 2 Constant {load 101 -300 0 0}")
    assert run("wipeAnalysis; test NormDispIncr 1e-12 30; analysis Transient; analyze 50 0.002") == 0
    axial, moment, _ = run("basicForce 1")
    assert run("eleResponse 1 section 1 force") == approx([axial, -moment], rel=1e-7)


@pytest.mark.parametrize("load", [190, 215, 225])
def test_a_static_step_leaves_the_sections_nothing_to_make_up(run, load):
    # A step of size 0 would make it up alone, which Steel02 can take for a reversal.
    assert run(CANTILEVERS.replace("1e-12", "1e-8"), f"cantilevers {load}") == 0
    assert run("eleResponse 1 section 1 force")[1] == approx(-2 * load, rel=1e-13, abs=0)


def test_a_bowing_member_converges_as_soon_as_in_opensees(run):
    run("""model basic -ndm 2; node 1 0 0; node 2 0 200; fix 1 1 1 1; geomTransf PDelta 1
        section Elastic 1 29000 50 2200; element forceBeamColumnCBDI 1 1 2 1 "Legendre 1 4"
        pattern Plain 1 Constant {load 2 10 -2600 0}; test NormDispIncr 1e-12 6; algorithm Newton""")
    assert run("integrator Newmark 0.5 0.25; analysis Transient; analyze 1 1") == 0
