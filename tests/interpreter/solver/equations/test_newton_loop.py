"""Newton's iterations as one program give what they give one by one, which a print flag asks for."""

import pytest

from interpreter.solver.equations.newton_loop import NewtonLoop

MODEL = """wipe; model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 3 -mass 9 9 0.1; node 3 0 6 -mass 9 9 0.1; fix 1 1 1 1
uniaxialMaterial Steel02 1 355e3 200e6 0.02; section Fiber 1 {patch rect 1 8 1 -0.1 -0.05 0.1 0.05}; geomTransf PDelta 1
element forceBeamColumn 1 1 2 4 1 1; element dispBeamColumn 2 2 3 3 1 1
pattern Plain 1 {Trig 0 99 1.3} {load 3 70 -10 0; eleLoad -ele 2 -type -beamUniform -1}"""
ANALYSES = {
    "static": "integrator LoadControl 0.1; analysis Static; set step {}",
    "Newmark": "rayleigh 0.1 0.002 0 0; integrator Newmark 0.5 0.25; analysis Transient; set step 0.1",
    "HHT": "rayleigh 0 0 0.001 0.002; integrator HHT 0.9; analysis Transient; set step 0.1",
    "TRBDF2": "integrator TRBDF2; analysis Transient; set step 0.1",
}


@pytest.mark.parametrize("analysis", ANALYSES.values(), ids=ANALYSES)
@pytest.mark.parametrize(
    "test", ["NormDispIncr 1e-9 30", "NormUnbalance 1e-6 30", "EnergyIncr 1e-12 30", "NormDispIncr 1e-9 3"]
)
def test_statuses_counts_and_displacements_are_the_same(run, monkeypatch, analysis, test):
    calls, at_once = [], NewtonLoop.run
    monkeypatch.setattr(NewtonLoop, "run", lambda *arguments: calls.append(1) or at_once(*arguments))

    def history(flag):
        run(MODEL, f"test {test} {flag}; algorithm Newton", analysis)
        return [x for _ in range(14) for x in run("list [analyze 1 {*}$step] [testIter] [nodeDisp 3 1]")]

    one_by_one = history(1)
    assert not calls
    assert history(0) == pytest.approx(one_by_one, rel=1e-11) and calls
