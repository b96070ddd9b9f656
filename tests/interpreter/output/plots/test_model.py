from itertools import combinations

import numpy as np
import pytest
from matplotlib.collections import EllipseCollection, PolyCollection
from pytest import approx

from interpreter.output.plots.skeleton import Skeleton
from interpreter.output.plots.style import BLUE, INK, PAPER, RED, TEAL, Look
from interpreter.output.plots.view import View

BAR = "model basic -ndm 2 -ndf 3; node 11 0 0; node 12 4 0; element frame 7 11 12 -E 1 -A 1 -I 1 {}\n"
PLATE = """
model basic -ndm 2 -ndf 2; nDMaterial ElasticIsotropic 1 1000 0.25
block2D 2 1 1 1 quad "0.5 PlaneStress 1" {1 0 0 2 4 0 3 4 1 4 0 1}
fix 1 1 1; fix 4 1 0
"""


def test_a_model_that_cannot_be_solved_is_drawn_with_its_tags_loads_and_axes(plot):
    loads = "load 12 0 -25 3; eleLoad -ele 7 -type -beamUniform -2 0 0 0.5 -6 0; eleLoad -ele 7 -type -misfit 0.01"
    seen = plot(BAR.format(""), loads, "model")
    assert sorted(seen.labels) == sorted(["11", "12", "7", "25", "3", "2", "6", "misfit 0.01", "x", "y"])
    assert seen.place_of("25")[1] > 0
    assert plot("model -labels 0").labels == []
    assert not len(plot("model -loads 0").points(RED)) and not len(plot("model -axes 0").points(TEAL))


def test_an_inclined_roller_stands_on_its_slope(plot):
    seen = plot(BAR.format(""), "fix 12 0 1 0 -angle 30", "model")
    symbol = seen.points(INK, 0.85) - [4, 0]
    axis = symbol[1:3].mean(axis=0)
    assert np.degrees(np.arctan2(axis[1], axis[0])) == approx(-60)


def test_each_kind_of_support_has_a_symbol_of_its_own(plot):
    flags = ("1 1 1", "1 1 0", "0 1 0", "1 0 0", "1 0 1", "0 1 1")
    symbols = [plot("wipe", BAR.format(""), f"fix 11 {each}", "model").points(INK, 0.85) for each in flags]
    assert len({symbol.round(6).tobytes() for symbol in symbols}) == len(flags)
    assert symbols[0][:, 0].max() == approx(0, abs=1e-9)  # the wall is behind the member


def test_a_release_is_a_circle_on_its_own_member(plot):
    ((x, y),) = plot(BAR.format("-release i"), "fix 11 1 1 1", "model").dots(PAPER)
    assert 0 < x < 0.1 and y == approx(0, abs=1e-9)


def test_cases_have_colours_and_a_combination_has_its_factors(plot):
    cases = "loadCase dead {load 12 0 -10 0}; loadCase wind {load 12 4 0 0}; combination both {dead 1.5 wind 2}"
    assert plot(BAR.format(""), cases, "model").keys == ["dead", "wind"]
    seen = plot("model -case both")
    assert seen.keys == ["1.5 × dead", "2 × wind"] and {"15", "8"} <= set(seen.labels)


@pytest.mark.parametrize("words", ["model", "moment", "shear", "axial", "hinges", "moment -labels 500"])
def test_no_label_covers_another_or_leaves_the_page(plot, storeys, words):
    seen = plot(storeys(3, 3), words)
    boxes = seen.label_boxes()
    assert len(boxes) >= 20
    assert not [pair for pair in combinations(boxes, 2) if pair[0].overlaps(pair[1])]
    assert all(seen.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_a_large_frame_is_a_few_artists_with_its_extremes(run, plot, storeys):
    seen = plot(storeys(30, 30), "moment")
    ends = np.array(run("lmap e [getEleTags] {list [lindex [memberForce $e 0] 2] [lindex [memberForce $e 1] 2]}"))
    assert seen.labels == [f"{ends.max():.4g}", f"{ends.min():.4g}"]
    assert len(seen.axes.get_children()) < 40 and "Some labels are left out" in seen.caption


@pytest.mark.parametrize("top, up", [("0 3 0", 1), ("0 0 3", 2)])
def test_a_space_frame_stands_on_its_supports(run, top, up):
    run(f"model basic -ndm 3 -ndf 6; node 1 0 0 0; node 2 {top}; node 3 2 2 2; fix 1 1 1 1 1 1 1")
    run("node 4 1 0 3; fix 4 1 1 1 0 0 0" if up == 1 else "node 4 1 3 0; fix 4 1 1 1 0 0 0")
    view = View(Skeleton(run.session.context.domain), Look())
    assert view(np.eye(3)[up]) == approx(np.cos(np.radians(22)) * 1j)


def test_stress_contours_have_the_stresses_of_statics(run, plot):
    assert "It is 12 everywhere" in plot(PLATE, "load 3 3 0; load 6 3 0; analyze", "stress -component sxx").caption
    assert "It is 12 everywhere" in plot("stress").caption
    assert "vonMises, sxx" in run.error("plot stress -component szx")
    # A couple of 3 on a section of modulus 1/12, in square elements, which are too stiff by a known ratio.
    seen = plot(
        "wipe",
        PLATE.replace("2 1 1 1", "4 1 1 1").replace("fix 4", "fix 6"),
        "load 5 3 0; load 10 -3 0; analyze",
        "stress -component sxx",
    )
    peak = f"{36 / (1 + (1 - 0.25) / 2):.4g}"
    assert seen.labels == [f"max {peak}", f"min -{peak}"]
    assert seen.place_of(f"max {peak}")[1] < 0.5
    assert plot("stress -range 0 10").figure.axes[1].get_ylim() == approx((0, 10))


def test_flat_stresses_are_those_of_the_triangles(run, plot):
    script = """
    model basic -ndm 2 -ndf 2; node 1 0 0; node 2 2 0; node 3 2 1; node 4 0 1; fix 1 1 1; fix 4 1 1
    element cst 1 1 2 3 -E 1000 -nu 0.3 -t 1; element cst 2 1 4 3 -E 1000 -nu 0.3 -t 1; load 3 0 -5; analyze
    """
    seen = plot(script, "stress -flat -component sxx")
    low, high = (run(f"eleResponse {tag} stresses")[0] for tag in (1, 2))
    assert seen.labels == [f"max {high:.4g}", f"min {low:.4g}"]
    assert f"It is {high:.4g} everywhere" in plot("stress -component sxx -ele 2").caption


def test_a_part_is_drawn_alone_with_the_forces_that_it_has_in_the_whole(run, plot, storeys):
    seen = plot(storeys(2, 2), "shear -ele 1")
    assert seen.labels == [f"{run('memberForce 1 0')[1]:.4g}"] and "Only some elements" in seen.caption
    assert sorted(plot("model -at y 7 -loads 0 -axes 0").labels) == ["10", "6", "7", "8", "8"]
    assert plot("deformed -at x 12 -scale 1").points(BLUE)[:, 0].min() > 11.9
    assert "nodes at x = 0, 6 and 12" in run.error("plot moment -at x 5")
    assert "element 99 does not exist" in run.error("plot hinges -ele 99")


def test_a_brick_shows_its_stress_and_only_the_nodes_in_sight(plot):
    script = """
    model basic -ndm 3 -ndf 3; nDMaterial ElasticIsotropic 1 1000 0
    block3D 1 1 1 1 9 stdBrick 1 {1 0 0 0 2 1 0 0 3 1 1 0 4 0 1 0 5 0 0 1 6 1 0 1 7 1 1 1 8 0 1 1}
    fixZ 0 1 1 1; foreach n {5 6 7 8} {load $n 0 0 -2.5}; analyze
    """
    assert "It is −10 everywhere" in plot(script, "stress -component s3").caption
    assert set(plot("model -loads 0").labels) == {*"12456789XYZ"}


def outlines(seen):
    return [
        path.vertices for each in seen.axes.collections if isinstance(each, PolyCollection) for path in each.get_paths()
    ]


@pytest.mark.parametrize("counts", ["4 3", "5 1", "1 5"])
def test_a_rectangular_patch_is_drawn_cell_by_cell(plot, counts):
    fibers = f"patch rect 1 {counts} -3 -1 3 2; layer straight 2 3 0.2 -2 0 -2 1"
    seen = plot(
        "model basic -ndm 2; uniaxialMaterial Elastic 1 1; uniaxialMaterial Elastic 2 1",
        f"section Fiber 4 {{{fibers}}}",
        "section 4",
    )
    corners = np.vstack(outlines(seen))
    assert len(outlines(seen)) == np.prod([*map(int, counts.split())])
    assert [*corners.min(axis=0), *corners.max(axis=0)] == approx([-1, -3, 2, 3])
    (bars,) = (each for each in seen.axes.collections if isinstance(each, EllipseCollection))
    assert np.pi * bars.get_widths() ** 2 / 4 == approx([0.2] * 3)
    assert seen.keys == ["material 1", "material 2"]


@pytest.mark.parametrize("counts, inner", [("8 3", 0), ("12 1", 1.5), ("3 2", 0.5)])
def test_a_circular_patch_is_drawn_sector_by_sector(plot, counts, inner):
    seen = plot(
        "model basic -ndm 2; uniaxialMaterial Elastic 1 1",
        f"section Fiber 4 {{patch circ 1 {counts} 1 0 {inner} 2 0 360}}",
        "section 4",
    )
    radii = np.hypot(*(np.vstack(outlines(seen)) - [0, 1]).T)
    assert [radii.min(), radii.max()] == approx([inner, 2], abs=1e-6)


def test_sparsity_has_the_entries_of_the_stiffness(run, plot, storeys):
    seen = plot(storeys(2, 2), "equalDOF 3 5 1", "sparsity")
    assert np.array_equal(seen.axes.images[0].get_array(), np.abs(run("stiffness")) > 1e-6)
