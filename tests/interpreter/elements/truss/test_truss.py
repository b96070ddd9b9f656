import pytest
from pytest import approx

# L = 5 and EA = 200.
HELD = """
model basic -ndm 2 -ndf 2; node 1 0 0; node 2 3 4; fix 1 1 1; fix 2 1 1
element truss 1 1 2 -E 100 -A 2 -alpha 1e-3 -mass 2
"""


@pytest.mark.parametrize(
    ("response", "wanted"),
    [
        ("axialForce", 10),
        ("basicForce", 10),
        ("deformation", 10 * 5 / 200),
        ("globalForce", [-6, -8, 6, 8]),
        ("localForce", [-10, 0, 10, 0]),
        ("basicStiffness", 200 / 5),
        ("material stress", 5),
        ("material strain", 0.05),
    ],
)
def test_bar_in_tension_reports(run, response, wanted):
    run("model basic -ndm 2 -ndf 2; node 1 0 0; node 2 3 4; fix 1 1 1; fix 2 1 0; uniaxialMaterial Elastic 1 100")
    assert run("element truss 1 1 2 2 1; load 2 0 8; analyze", f"eleResponse 1 {response}") == approx(wanted)


def test_bars_in_one_dimension_add_their_stretches(run):
    run("model basic -ndm 1; node 1 0; node 2 2; node 3 5; fix 1 1")
    run("element truss 1 1 2 -E 100 -A 2; element truss 2 3 2 -E 100 -A 1; load 3 10; analyze")
    assert run("list [nodeDisp 3] [basicForce 2]") == approx([10 * (2 / 200 + 3 / 100), 10])


@pytest.mark.parametrize(("load", "force"), [("-beamTemp 20", -200 * 0.02), ("-misfit -0.1", 200 * 0.1 / 5)])
def test_held_bar_is_stressed_by_heat_and_misfit(run, load, force):
    assert run(HELD, f"eleLoad -ele 1 -type {load}; analyze; basicForce 1") == approx(force)


def test_weight_goes_half_to_each_end_and_varies_the_axial_force(run):
    assert run(HELD, "eleLoad -ele 1 -type -selfWeight 0 -10; analyze; eleForce 1") == approx([0, 50, 0, 50])
    assert run("list [lindex [memberForce 1 0] 0] [lindex [memberForce 1 1] 0]") == approx([-40, 40])


def test_bar_of_a_material_ignores_a_member_load_as_in_opensees(run):
    run(HELD, "uniaxialMaterial Elastic 1 100; element truss 2 1 2 2 1; eleLoad -ele 2 -type -beamUniform -1")
    assert run("analyze; nodeReaction 1") == [0, 0]
    assert "ignores this load" in run.err


def test_bar_refuses_a_couple(run):
    assert "does not bend" in run.error(HELD, "eleLoad -ele 1 -type -beamMoment 1 0.5")


@pytest.mark.parametrize(("load", "stretch"), [(10, 0.1), (-10, -0.025)])
def test_elastic_material_can_be_stiffer_in_compression(run, load, stretch):
    run("model basic -ndm 1; node 1 0; node 2 1; fix 1 1; uniaxialMaterial Elastic 1 100 0 400")
    assert run(f"element truss 1 1 2 1 1; load 2 {load}; analyze; nodeDisp 2") == approx(stretch)


@pytest.mark.parametrize("nodes", ["1 2", "2 1"])
def test_bar_on_a_line_is_stretched_whichever_way_it_runs(run, nodes):
    run("model basic -ndm 1; node 1 0; node 2 2; fix 1 1; uniaxialMaterial Elastic 1 100 0 400")
    run(f"element truss 1 {nodes} 1 1; load 2 1; analysis Static; analyze 1")
    assert run("list [nodeDisp 2 1] [basicForce 1]") == approx([2 / 100, 1])
    assert ("swaps its tension" in run.err) == (nodes == "2 1")
