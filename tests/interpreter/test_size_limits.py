import pytest
from pytest import approx

PLANE = "model basic -ndm 2 -ndf 3; uniaxialMaterial Elastic 1 1"


@pytest.mark.parametrize("patches", ["patch rect 1 5000 5000 0 0 1 1", "time {patch circ 1 1000 600 0 0 0 1} 2"])
def test_a_section_of_too_many_fibers_is_refused(run, patches):
    assert "the limit is 1,000,000" in run.error(PLANE, f"section Fiber 1 {{{patches}}}")


@pytest.mark.parametrize("pair", ["$i [expr $i+1]", "[expr $i+1] $i"])
def test_a_long_chain_of_ties_moves_as_one(run, pair):
    chain = f"""
        model basic -ndm 1 -ndf 1; node 0 -1; fix 0 1; node 3000 0
        for {{set i 2999}} {{$i}} {{incr i -1}} {{node $i 0; equalDOF {pair} 1}}
        uniaxialMaterial Elastic 1 2; element truss 1 0 1 1 1; load 3000 1; analyze
    """
    assert run(chain, "nodeDisp 1500 1") == approx(0.5)
