import pytest
from pytest import approx

SOLID = "model basic -ndm 3 -ndf 3; nDMaterial ElasticIsotropic 1 1000 0.25 2"
SKEWED = f"""{SOLID}
node 1 0 0 0; node 2 2 0 0; node 3 2 1 0; node 4 0 1 0
node 5 0 0 3; node 6 2 0 3; node 7 2.4 1.2 3.3; node 8 0 1 3
fixZ 0 1 1 1
"""
BRICK = "element stdBrick 1 1 2 3 4 5 6 7 8 1"
HALF_STEP = "integrator LoadControl 0.5; analysis Static; analyze 1"
LOADED = f"{SKEWED} {BRICK} 1 2 3; pattern Plain 1 Linear {{load 7 1 2 3}}; {HALF_STEP}"
CUBE = "1 0 0 0  2 2 0 0  3 2 2 0  4 0 2 0  5 0 0 2  6 2 0 2  7 2 2 2  8 0 2 2"
WEIGHT = "reactions; lmap d {1 2 3} {tcl::mathop::+ {*}[lmap n {1 2 3 4} {nodeReaction $n $d}]}"


def pulled_cube(inside=""):
    """A stress of 10 on the top, whose nodes take 1, 2 or 4 sixteenths of it."""
    shares = zip(range(19, 28), (1, 2, 1, 2, 4, 2, 1, 2, 1), strict=True)
    loads = "; ".join(f"load {node} 0 0 {2.5 * share}" for node, share in shares)
    mesh = f"block3D 2 2 2 1 1 stdBrick 1 {{{CUBE} {inside}}}"
    return f"{SOLID}; {mesh}; fixZ 0 0 0 1; fix 1 1 1 0; fix 3 0 1 0; {loads}; analyze"


@pytest.mark.parametrize("inside", ["", "27 1.2 0.7 1.3  23 0.8 0 1.1  9 0 0 0.6"])
def test_distorted_mesh_in_tension_has_uniform_stress(run, inside):
    run(pulled_cube(inside))
    assert run("eleResponse 3 stresses") == approx([0, 0, 10, 0, 0, 0] * 8, abs=1e-9)
    assert run("eleResponse 3 principalStresses") == approx([10, 0, 0] * 8, abs=1e-9)
    assert run("eleResponse 3 vonMises") == approx([10] * 8)
    assert run("nodeDisp 27") == approx([-0.005, -0.005, 0.02])
    assert run("energy") == approx([0.4, 0.8, -0.4])


def test_skewed_brick_agrees_with_opensees(run):
    assert run(LOADED, "nodeDisp 7") == approx([0.023862179152189092, 0.11248034271835355, -0.02029949493014886])
    second = [0.94859, 0.825, 11.43388, -0.61295, -1.25004, 1.58457]
    assert run("eleResponse 1 material 2 stress") == approx(second, abs=1e-5)
    assert run("eleResponse 1 stresses")[14:37:12] == approx([3.40894, 8.71727], abs=1e-5)
    assert run("eleResponse 1 stress3D6") == approx([0.7615, 0.76349, 5.73532, 0.11692, 3.86535, 1.8961], abs=1e-5)
    assert run("eigen 3") == approx([16.66017969155563, 23.14124714096996, 42.32942879272471])


def test_shaken_brick_agrees_with_opensees(run):
    run(SKEWED, BRICK, "timeSeries Constant 2; pattern UniformExcitation 2 1 -accel 2; rayleigh 0.1 0.01 0 0")
    run("integrator Newmark 0.5 0.25; analysis Transient; analyze 3 0.1")
    assert run("nodeDisp 7") == approx([-0.039906825389749156, -0.0007761144199629698, 0.016737259364323024])


@pytest.mark.parametrize(("load", "factors"), [("-selfWeight 2 3 4", (2, 3, 4)), ("-BrickW", (1, 1, 1))])
def test_weight_loads_scale_the_body_force(run, load, factors):
    run(SKEWED, f"{BRICK} 1 2 3; pattern Plain 1 Linear {{eleLoad -ele 1 -type {load}}}", HALF_STEP)
    assert run(WEIGHT) == approx([-0.5 * 6.75 * b * factor for b, factor in enumerate(factors, 1)])


def test_weight_of_a_brick_with_no_body_force_is_ignored_with_a_warning(run):
    assert run(SKEWED, BRICK, "eleLoad -ele 1 -type -selfWeight 0 0 -1; analyze", WEIGHT) == [0, 0, 0]
    assert "ignores this load" in run.err


def test_results_of_a_brick_are_shown_printed_and_explained(run):
    run(LOADED, "show stresses; show reactions; show loads; show elements; print -ele 1; print -JSON; explain")
    for text in ("Brick stresses", "11.43", "Standard Eight Node Brick", '"bodyForces": [1.0, 2.0, 3.0]'):
        assert text in run.out


def test_flat_brick_is_refused(run):
    assert "zero volume" in run.error(SKEWED, "element stdBrick 1 1 2 3 4 1 2 3 4 1")


def test_block_is_numbered_along_x_then_y_then_z(run):
    run(SOLID, f"block3D 2 1 4 11 21 stdBrick 1 {{{CUBE}}}")
    assert run("list [nodeCoord 12] [nodeCoord 14] [nodeCoord 17]") == [[1, 0, 0], [0, 2, 0], [0, 0, 0.5]]
    assert run("eleNodes 24") == [18, 19, 22, 21, 24, 25, 28, 27]


def test_guide_point_bends_an_edge_of_a_block_into_a_parabola(run):
    run(SOLID, f"block3D 1 1 4 1 1 stdBrick 1 {{{CUBE}  9 -1 0 1}}")
    assert run("lmap n {1 5 9 13 17} {nodeCoord $n 1}") == approx([0, -0.75, -1, -0.75, 0])
