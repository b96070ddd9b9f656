from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, recorded


class TestRecorded(RecordedPointByPoint):
    histories = recorded("ElasticPP")


def test_elastic_pp_loaded_exactly_to_yield_is_yielding_in_the_next_step(run):
    run("""
        model basic -ndm 1 -ndf 1; node 1 0; node 2 1; fix 1 1
        uniaxialMaterial ElasticPP 1 100 0.01; element truss 1 1 2 1 1
        uniaxialMaterial Elastic 2 10; element truss 2 1 2 1 2
        pattern Plain 1 Linear {load 2 1.1}; integrator LoadControl 1; algorithm Linear; analysis Static
    """)
    assert run("analyze 2; nodeDisp 2 1") == approx(0.01 + 1.1 / 10)
