from pytest import approx


def test_large_curvature_gives_the_plastic_moment(strain):
    modulus = 0.2 * 0.02 * 0.38 + 0.01 * 0.36**2 / 4
    assert strain(2, "section WFSection2d 1 2 0.4 0.01 0.2 0.02 6 2", [0, 10])[0] == approx(
        [0, 400 * modulus], abs=1e-12
    )


def test_tangent_is_the_derivative_of_the_forces(tangent_and_slopes):
    tangent, slopes = tangent_and_slopes(2, "section WFSection2d 1 3 0.4 0.01 0.2 0.02 6 2")
    assert tangent == slopes


def test_fibers_are_numbered_from_the_top(run, strain):
    strain(2, "section WFSection2d 1 1 0.4 0.01 0.2 0.02 2 2", [])
    assert run("eleResponse 1 section fiberData")[::5] == approx([0.195, 0.185, 0.09, -0.09, -0.185, -0.195])


def test_flanges_that_do_not_fit_leave_no_section(run, model):
    model(2)
    assert "two flanges of 0.3 do not fit in a depth of 0.4" in run.error(
        "section WFSection2d 1 1 0.4 0.01 0.2 0.3 2 2"
    )
    run("section WFSection2d 1 1 0.4 0.01 0.2 0.02 2 2")


def test_json_has_its_fibers(entry):
    found = entry(2, "section WFSection2d 1 1 4 0.1 2 0.5 2 1")
    assert found["type"] == "FiberSection2d"
    assert [fiber["coord"][0] for fiber in found["fibers"]] == approx([1.75, 0.75, -0.75, -1.75])
    assert [fiber["area"] for fiber in found["fibers"]] == approx([1, 0.15, 0.15, 1])
