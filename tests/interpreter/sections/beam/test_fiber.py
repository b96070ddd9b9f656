"""Sections against closed forms and finite differences, each in a zeroLengthSection."""

import numpy as np
import pytest
from pytest import approx

MATERIALS = """
uniaxialMaterial Elastic 1 1.0
uniaxialMaterial Steel01 2 400.0 2e5 0.0
uniaxialMaterial Steel02 3 400.0 2e5 0.02
uniaxialMaterial Concrete01 4 -30.0 -0.002 -6.0 -0.006
"""
# Where P, Mz, My and T stand among a node's degrees of freedom, and then Vy.
DOFS = {2: [1, 3, 2], 3: [1, 6, 5, 4, 2]}


def strain(run, ndm, section, deformations):
    """Deform section 1 in one step. Returns its forces and its tangent."""
    ndf, origin = 3 * ndm - 3, "0 " * ndm
    imposed = dict.fromkeys(range(1, ndf + 1), 0.0) | dict(zip(DOFS[ndm], map(float, deformations), strict=False))
    run(
        f"wipe; model basic -ndm {ndm} -ndf {ndf}; {MATERIALS}; {section}",
        f"node 1 {origin}; node 2 {origin}; fix 1 {'1 ' * ndf}; element zeroLengthSection 1 1 2 1",
        "pattern Plain 1 Linear {" + "".join(f"sp 2 {dof} {value!r};" for dof, value in imposed.items()) + "}",
    )
    assert run("constraints Transformation; analysis Static; analyze 1") == 0
    forces = np.array(run("eleResponse 1 section force"))
    return forces, np.reshape(run("eleResponse 1 section stiffness"), (len(forces), -1))


def moments_of_area(run, fibers, options="-noCentroid"):
    return strain(run, 3, f"section Fiber 1 -GJ 7.0 {options} {{{fibers}}}", [])[1]


def test_rectangle_has_the_inertia_of_its_strips(run):
    stiffness = moments_of_area(run, "patch rect 1 10 4 1.0 2.0 4.0 4.0", options="")
    assert stiffness == approx(np.diag([6, 2 * 3**3 / 12 * (1 - 10**-2), 3 * 2**3 / 12 * (1 - 4**-2), 7]))


@pytest.mark.parametrize(
    ("fibers", "area", "y", "z"),
    [
        ("patch quad 1 3 2 0 0 4 0 1 3 0 3", 7.5, 1.4, 1.2),
        ("patch circ 1 5 3 0 0 0 3 0 90", 9 * np.pi / 4, 4 / np.pi, 4 / np.pi),
        ("patch circ 1 8 2 1 2 1 2 0 360", 3 * np.pi, 1, 2),
        ("layer straight 1 3 0.5 1 0 3 6", 1.5, 2, 3),
        ("layer straight 1 1 0.5 1 0 3 6", 0.5, 2, 3),
        ("layer circ 1 5 0.5 1 2 3", 2.5, 1, 2),
        ("layer circ 1 3 0.5 0 0 3 0 180", 1.5, 0, 1),
        ("fiber 2 -3 0.5 1", 0.5, 2, -3),
    ],
)
def test_fibers_have_the_area_and_centroid_of_their_shape(run, fibers, area, y, z):
    assert moments_of_area(run, fibers)[0, :3] == approx([area, -area * y, area * z])


def test_product_of_inertia_couples_the_two_curvatures(run):
    stiffness = moments_of_area(run, "fiber 2 3 1 1; fiber 0 -1 1 1", options="")
    assert stiffness[:3, :3] == approx(np.array([[2, 0, 0], [0, 2, -4], [0, -4, 8]]))


@pytest.mark.parametrize(
    ("section", "modulus"),
    [
        ("section Fiber 1 {patch rect 2 8 1 -0.2 -0.1 0.2 0.1}", 0.2 * 0.4**2 / 4),
        ("section Fiber 1 {patch circ 2 8 3 0 0 0 0.2 0 360}", 4 * 0.2**3 / 3),
        ("section WFSection2d 1 2 0.4 0.01 0.2 0.02 6 2", 0.2 * 0.02 * 0.38 + 0.01 * 0.36**2 / 4),
    ],
)
def test_large_curvature_gives_the_plastic_moment(run, section, modulus):
    assert strain(run, 2, section, [0, 10])[0] == approx([0, 400 * modulus], abs=1e-12)


CONCRETE = "{patch rect 4 8 4 -0.2 -0.1 0.3 0.2; layer straight 3 3 6e-4 -0.15 -0.05 -0.12 0.15}"


@pytest.mark.parametrize(
    ("ndm", "section"),
    [
        (2, f"section Fiber 1 {CONCRETE}"),
        (2, f"section Fiber 1 -noCentroid {CONCRETE}"),
        (2, f"section Fiber 2 {CONCRETE}; section Aggregator 1 3 Vy -section 2"),
        (2, "section Aggregator 1 4 P 3 Mz"),
        (2, "section WFSection2d 1 3 0.4 0.01 0.2 0.02 6 2"),
        (3, f"section Fiber 1 -torsion 3 {CONCRETE}"),
        (3, f"section Fiber 2 -GJ 5.0 {CONCRETE}; section Aggregator 1 3 Vy -section 2"),
        (3, "section Elastic 1 3e4 0.15 0.003 0.001 1e4 0.002"),
    ],
)
def test_tangent_is_the_derivative_of_the_forces(run, ndm, section):
    start = np.array([-0.0007, 0.0031, 0.0043, 0.0023, 0.0019])
    forces, tangent = strain(run, ndm, section, start)
    steps = 1e-8 * np.eye(len(start))[: len(forces)]
    slopes = [(strain(run, ndm, section, start + h)[0] - strain(run, ndm, section, start - h)[0]) / 2e-8 for h in steps]
    assert tangent == approx(np.transpose(slopes), rel=1e-6, abs=1e-5)


def test_fiber_is_found_by_place_material_or_number(run):
    strain(run, 2, "section Fiber 1 {fiber 1 0 1 1; fiber 0.5 0 1 2; fiber -1.5 0 1 2}", [0.0001, 0.001])
    assert run("eleResponse 1 section fiber 0.9 0 stressStrain") == approx([-0.0009, -0.0009])
    assert run("eleResponse 1 section fiber 0.9 0 2 stressStrain") == approx([-80, -0.0004])
    assert run("eleResponse 1 section fiber 2 stress") == approx(320)


def test_wide_flange_numbers_its_fibers_from_the_top(run):
    strain(run, 2, "section WFSection2d 1 1 0.4 0.01 0.2 0.02 2 2", [])
    assert run("eleResponse 1 section fiberData")[::5] == approx([0.195, 0.185, 0.09, -0.09, -0.185, -0.195])


def test_section_with_a_faulty_patch_is_not_defined(run):
    run("model basic -ndm 2 -ndf 3", MATERIALS)
    assert "77" in run.error("section Fiber 1 {fiber 9 0 1 1; patch rect 77 1 1 0 0 1 1}")
    run("section Fiber 1 {fiber 1 0 2 1; fiber -1 0 2 1}; node 1 0 0; node 2 0 0; element zeroLengthSection 1 1 2 1")
    assert run("eleResponse 1 section stiffness") == approx([4, 0, 0, 4])


def test_zero_length_section_tells_its_axes(run):
    strain(run, 2, "section Aggregator 1 1 P 1 Mz", [])
    run("element zeroLengthSection 2 1 2 1 -orient 0 2 0 -1 0 0")
    assert [run(f"eleResponse 2 {axis}axis") for axis in "xyz"] == [[0, 1, 0], [-1, 0, 0], [0, 0, 1]]


@pytest.mark.parametrize(
    ("ndm", "fibers", "numbers"),
    [
        (2, "patch circ 1 8 2 0 0 0.25 0.3 0 360", [8, 11, 2, 2]),
        (3, "patch circ 1 8 2 0 0 0.25 0.3 0 360", [8, 12, 10, 14]),
        (2, "patch rect 1 6 4 -0.225 -0.16 0.225 0.16", [5, 0, 3, 3]),
        (3, "patch rect 1 6 4 -0.225 -0.16 0.225 0.16", [17, 6, 20, 3]),
        (2, "patch quad 1 4 6 -0.3 0.2 -0.3 -0.2 0.3 -0.2 0.3 0.2", [20, 0, 12, 12]),
        (3, "patch quad 1 4 6 -0.3 0.2 -0.3 -0.2 0.3 -0.2 0.3 0.2", [22, 1, 8, 11]),
        (2, "layer circ 1 6 0.01 0 0 0.3", [0, 3, 2, 2]),
        (3, "layer circ 1 6 0.01 0 0 0.3", [0, 3, 1, 4]),
        (2, "layer circ 1 8 0.01 0 0 0.3 22.5 337.5", [0, 3, 2, 2]),
        (3, "layer circ 1 8 0.01 0 0 0.3 22.5 337.5", [7, 3, 1, 5]),
        (2, "layer straight 1 4 0.01 0.3 -0.1 0.3 0.1; layer straight 1 4 0.01 -0.3 -0.1 -0.3 0.1", [0, 4, 0, 0]),
        (3, "layer straight 1 4 0.01 0.3 -0.1 0.3 0.1; layer straight 1 4 0.01 -0.3 -0.1 -0.3 0.1", [2, 6, 3, 0]),
    ],
)
def test_of_two_fibers_equally_near_the_one_is_read_that_opensees_reads(run, ndm, fibers, numbers):
    """The numbers are those of the fibers that the OpenSees 3.8.0 executable read."""
    strain(run, ndm, f"section Fiber 1 -GJ 7.0 {{{fibers}}}", [0.1, 1.0, 0.37][:ndm])
    for place, number in zip(("0.3 0", "-0.3 0", "0 0.3", "0 -0.3"), numbers, strict=True):
        expected = run(f"eleResponse 1 section fiber {number} strain")
        assert run(f"eleResponse 1 section fiber {place} strain") == approx(expected)
        assert run(f"eleResponse 1 section fiber {place} 1 strain") == approx(expected)
