"""Against closed forms and finite differences. The JSON entries are those of the OpenSees 3.8.0 executable."""

import numpy as np
import pytest
from pytest import approx


def moments_of_area(strain, fibers, options="-noCentroid"):
    return strain(3, f"section Fiber 1 -GJ 7.0 {options} {{{fibers}}}", [])[1]


def test_rectangle_has_the_inertia_of_its_strips(strain):
    stiffness = moments_of_area(strain, "patch rect 1 10 4 1.0 2.0 4.0 4.0", options="")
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
def test_fibers_have_the_area_and_centroid_of_their_shape(strain, fibers, area, y, z):
    assert moments_of_area(strain, fibers)[0, :3] == approx([area, -area * y, area * z])


def test_product_of_inertia_couples_the_two_curvatures(strain):
    stiffness = moments_of_area(strain, "fiber 2 3 1 1; fiber 0 -1 1 1", options="")
    assert stiffness[:3, :3] == approx(np.array([[2, 0, 0], [0, 2, -4], [0, -4, 8]]))


@pytest.mark.parametrize(
    ("section", "modulus"),
    [
        ("section Fiber 1 {patch rect 2 8 1 -0.2 -0.1 0.2 0.1}", 0.2 * 0.4**2 / 4),
        ("section Fiber 1 {patch circ 2 8 3 0 0 0 0.2 0 360}", 4 * 0.2**3 / 3),
    ],
)
def test_large_curvature_gives_the_plastic_moment(strain, section, modulus):
    assert strain(2, section, [0, 10])[0] == approx([0, 400 * modulus], abs=1e-12)


CONCRETE = "{patch rect 4 8 4 -0.2 -0.1 0.3 0.2; layer straight 3 3 6e-4 -0.15 -0.05 -0.12 0.15}"


@pytest.mark.parametrize(
    ("ndm", "section"),
    [
        (2, f"section Fiber 1 {CONCRETE}"),
        (2, f"section Fiber 1 -noCentroid {CONCRETE}"),
        (3, f"section Fiber 1 -torsion 3 {CONCRETE}"),
    ],
)
def test_tangent_is_the_derivative_of_the_forces(tangent_and_slopes, ndm, section):
    tangent, slopes = tangent_and_slopes(ndm, section)
    assert tangent == slopes


def test_fiber_is_found_by_place_material_or_number(run, strain):
    strain(2, "section Fiber 1 {fiber 1 0 1 1; fiber 0.5 0 1 2; fiber -1.5 0 1 2}", [0.0001, 0.001])
    assert run("eleResponse 1 section fiber 0.9 0 stressStrain") == approx([-0.0009, -0.0009])
    assert run("eleResponse 1 section fiber 0.9 0 2 stressStrain") == approx([-80, -0.0004])
    assert run("eleResponse 1 section fiber 2 stress") == approx(320)


def test_section_with_a_faulty_patch_is_not_defined(run, model):
    model(2)
    assert "77" in run.error("section Fiber 1 {fiber 9 0 1 1; patch rect 77 1 1 0 0 1 1}")
    run("section Fiber 1 {fiber 1 0 2 1; fiber -1 0 2 1}; node 1 0 0; node 2 0 0; element zeroLengthSection 1 1 2 1")
    assert run("eleResponse 1 section stiffness") == approx([4, 0, 0, 4])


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
def test_of_two_fibers_equally_near_the_one_is_read_that_opensees_reads(run, strain, ndm, fibers, numbers):
    """The numbers are those of the fibers that the OpenSees 3.8.0 executable read."""
    strain(ndm, f"section Fiber 1 -GJ 7.0 {{{fibers}}}", [0.1, 1.0, 0.37][:ndm])
    for place, number in zip(("0.3 0", "-0.3 0", "0 0.3", "0 -0.3"), numbers, strict=True):
        expected = run(f"eleResponse 1 section fiber {number} strain")
        assert run(f"eleResponse 1 section fiber {place} strain") == approx(expected)
        assert run(f"eleResponse 1 section fiber {place} 1 strain") == approx(expected)


def test_json_has_each_fiber_and_each_shape(entry):
    fibers = "layer straight 1 1 0.5 1 2 1 2; patch rect 2 1 2 0 0 1 1; fiber 3 4 0.25 1"
    assert entry(3, f"section Fiber 1 -GJ 7 {{{fibers}}}") == {
        "type": "FiberSection3d",
        "torsion": 7,
        "fibers": [
            {"coord": [3, 4], "area": 0.25, "material": "1"},
            {"coord": [0.5, 0.25], "area": 0.5, "material": "2"},
            {"coord": [0.5, 0.75], "area": 0.5, "material": "2"},
            {"coord": [1, 2], "area": 0.5, "material": "1"},
        ],
        "sectionRepr": [
            {"type": "quad", "material": 2, "divisions": [1, 2], "vertices": [[0, 0], [1, 0], [1, 1], [0, 1]]},
            {"type": "layerStraight", "material": 1, "area": 0.5, "nReinfBars": 1, "start": [1, 2], "end": [1, 2]},
            {"type": "fiber", "material": 1, "area": 0.25, "coord": [-3, 4]},
        ],
    }


def test_json_in_the_plane_has_no_torsion_and_no_z(entry):
    found = entry(2, "section Fiber 1 -GJ 1 {patch circ 1 2 1 1 2 3 4 0 90; layer circ 2 2 0.5 1 2 3}")
    assert list(found) == ["type", "fibers", "sectionRepr"] and found["type"] == "FiberSection2d"
    assert found["fibers"][0]["coord"] == approx([4.17254, 0], rel=1e-5)
    bars = {"area": 0.5, "nReinfBars": 2, "center": [1, 2], "radius": 3, "angles": [0, 180]}
    assert found["sectionRepr"] == [
        {"type": "circ", "material": 1, "divisions": [1, 2], "center": [1, 2], "radii": [3, 4], "angles": [0, 90]},
        {"type": "layerCirc", "material": 2, **bars},
    ]


@pytest.mark.parametrize(("option", "torsion"), [("-torsion 2", 2e5), ("", None)])
def test_json_has_the_initial_rigidity_in_torsion_or_null_if_it_is_rigid(entry, option, torsion):
    assert entry(3, f"section Fiber 1 {option} {{fiber 3 4 0.25 1}}")["torsion"] == torsion
