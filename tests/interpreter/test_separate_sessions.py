import io

from pytest import approx

from interpreter import Session

SPRING = "model basic -ndm 1; node 1 0; node 2 1; fix 1 1; uniaxialMaterial Elastic 1 $k; element truss 1 1 2 1 1"


def test_two_sessions_share_no_variable_model_analysis_or_output():
    outputs = io.StringIO(), io.StringIO()
    with Session(outputs[0], outputs[0]) as first, Session(outputs[1], outputs[1]) as second:
        first.run("set k 10")
        second.run("set k 40")
        for line in (SPRING, "pattern Plain 1 Linear {load 2 1}", "analysis Static"):
            first.run(line)
            second.run(line)
        first.run("integrator LoadControl 3; rename nodeCoord {}; analyze 1")
        second.run("analyze 1; nodeCoord 2")
        first.run("puts [nodeDisp 2 1]; wipe")
        second.run("puts [nodeDisp 2 1]")
    assert [float(output.getvalue()) for output in outputs] == approx([3 / 10, 1 / 40])
