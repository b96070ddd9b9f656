"""A cantilever under a couple m per length has M = m (L - x) and no shear, so v = m L³ / 3EI at its tip."""

import pytest
from pytest import approx

PLANE = """model basic -ndm 2 -ndf 3; node 1 0 0; node 2 4 0; fix 1 1 1 1; geomTransf Linear 1
section Elastic 1 1000 2 0.5; section Elastic 2 1000 2 0.5 400 0.8
element {}; pattern Plain 1 Linear {{eleLoad -ele 1 -type -beamUniformMoment 2}}; analyze
"""
SPACE = """model basic -ndm 3 -ndf 6; node 1 0 0 0; node 2 4 0 0; fix 1 1 1 1 1 1 1; geomTransf Linear 1 0 0 1
section Elastic 1 1000 2 0.5 0.25 400 0.3; section Elastic 2 1000 2 0.5 0.25 400 0.3 0.8 0.6
element {}; pattern Plain 1 Linear {{eleLoad -ele 1 -type -beamUniformMoment {} 3 2}}; analyze
"""
EULER = ["elasticBeamColumn 1 1 2 1 1", "forceBeamColumn 1 1 2 5 1 1", "dispBeamColumn 1 1 2 5 1 1"]
MEMBERS = [*EULER, "ElasticTimoshenkoBeam 1 1 2 2 1", "forceBeamColumn 1 1 2 5 2 1"]
TIP = [0, 2 * 64 / 1500, -3 * 64 / 750, 16 / 240, 3 * 16 / 500, 2 * 16 / 1000]


@pytest.mark.parametrize("member", MEMBERS)
def test_a_plane_cantilever_follows_the_closed_form(run, member):
    assert run(PLANE.format(member), "nodeDisp 2") == approx([0, TIP[1], TIP[5]])
    assert run("nodeReaction 1") == approx([0, 0, -8], abs=1e-9)
    assert run("memberForce 1 0.25") == approx([0, 0, 6], abs=1e-9)
    assert run("memberDisp 1 0.5")[1] == approx(2 * (4 * 2**2 / 2 - 2**3 / 6) / 500)


@pytest.mark.parametrize("member", MEMBERS)
def test_a_space_cantilever_follows_the_closed_form(run, member):
    assert run(SPACE.format(member, 1), "nodeDisp 2") == approx(TIP)
    assert run("nodeReaction 1") == approx([0, 0, 0, -4, -12, -8], abs=1e-9)


@pytest.mark.parametrize("member", [MEMBERS[0], MEMBERS[3]])
def test_its_work_is_twice_the_strain_energy(run, member):
    energy = 4**3 / 6 * (1 / 120 + 9 / 250 + 4 / 500)
    assert run(SPACE.format(member, 1), "energy") == approx([energy, 2 * energy, -energy])


@pytest.mark.parametrize("member", MEMBERS[:4])
def test_it_is_exported_as_point_loads_with_the_same_effect(run, tmp_path, member):
    run(SPACE.format(member, 0), "export flat.tcl")
    assert "-type -beamUniformMoment" not in (tmp_path / "flat.tcl").read_text()
    assert run("wipe; source flat.tcl; analyze", "nodeDisp 2") == approx([*TIP[:3], 0, *TIP[4:]], abs=1e-9)


def test_it_is_listed_and_explained(run):
    assert run(SPACE.format(MEMBERS[0], 1), "concat [getEleLoadClassTags] [getEleLoadData]") == [60, 1, 3, 2]
    run("show loads; explain loads")
    assert "uniform couple, local z" in run.out and "f_0(2) = m = 2" in run.out and "f_0(3) = -m = -3" in run.out
