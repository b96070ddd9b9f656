import numpy as np
import pytest
from pytest import approx

from interpreter.output.plots.style import BLUE

MEMBER = 2.0  # the width of its line
SIMPLE = "model beam; node 1 0; node 2 8; fix 1 1 0; fix 2 1 0; element beam 1 1 2 -E 2e8 -I 1e-4\n"
COLUMN = """
model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 4; fix 1 1 1 0; fix 2 1 0 0
element frame 1 1 2 -E 2e8 -A 0.01 -I 1e-4; load 2 0 -100 0
"""


def test_a_loaded_beam_takes_its_elastic_curve_at_the_stated_scale(plot):
    seen = plot(SIMPLE, "eleLoad -ele 1 -type -beamUniform -10; analyze", "deformed")
    x, y = seen.points(BLUE, MEMBER).T
    assert "Displacements × 30. The greatest is 0.02667, at x/L = 0.50 of element 1" in seen.caption
    assert y == approx(-30 * 10 * x * (8**3 - 16 * x**2 + x**3) / (24 * 2e4), abs=1e-9)
    assert plot("deformed -scale 7").points(BLUE, MEMBER)[:, 1].min() == approx(-7 * 5 * 10 * 8**4 / (384 * 2e4))


def test_the_greatest_displacement_is_found_between_stations(plot):
    seen = plot(SIMPLE, "load 2 0 900; analyze", "deformed")
    assert seen.labels == [f"{900 * 64 / (9 * 3**0.5 * 2e4):.4g}"]
    assert "x/L = 0.58" in seen.caption


def test_a_large_rotation_is_drawn_to_scale_as_the_circle_that_it_is(plot):
    script = """
    model basic -ndm 2 -ndf 3; geomTransf Corotational 1; node 0 0 0; fix 0 1 1 1
    for {set n 1} {$n <= 5} {incr n} {node $n $n 0; element elasticBeamColumn $n [expr {$n - 1}] $n 1e4 1 1 1}
    load 5 0 0 0.5; analyze
    """
    seen = plot(script, "deformed")
    x, y = seen.points(BLUE, MEMBER).T
    # Chords that keep their length make the radius 1% more than EI/M. Straight ones would be 3% inside it.
    radius = 0.5 / np.sin(0.25)
    assert np.hypot(x, y - radius) == approx(radius, rel=0.002)
    assert "to scale" in seen.caption


def test_a_yielded_member_bends_where_it_has_yielded(plot):
    script = """
    model basic -ndm 2 -ndf 3; node 1 0 0; node 2 4 0; fix 1 1 1 0; fix 2 0 1 0; geomTransf Linear 1
    uniaxialMaterial Steel01 1 10 1000 0.01; uniaxialMaterial Elastic 2 1e6; section Aggregator 1 2 P 1 Mz
    element forceBeamColumn 1 1 2 5 1 1
    eleLoad -ele 1 -type -beamPoint -12 0.5; analyze
    """
    x, y = plot(script, "deformed -scale 1").points(BLUE, MEMBER).T
    # Only the middle section yields. It stands for 32/90 of the span, and has 2/10 - 2/1000 of plastic curvature.
    length = 4 * 32 / 90
    assert y.min() == approx(-12 * 4**3 / 48e3 - 0.198 * length * (1 - length / 8), rel=1e-6)
    assert x[y.argmin()] == approx(2)


def test_a_displacement_based_member_is_the_cubic_of_its_ends(run, plot):
    script = """
    model basic -ndm 2 -ndf 3; node 1 0 0; node 2 4 0; fix 1 1 1 1; geomTransf Linear 1
    uniaxialMaterial Steel01 1 10 1000 0.1; uniaxialMaterial Elastic 2 1e6; section Aggregator 1 2 P 1 Mz
    element dispBeamColumn 1 1 2 4 1 1; load 2 0 -4 0; analyze
    """
    x, y = plot(script, "deformed -scale 1").points(BLUE, MEMBER).T
    (_, tip, turn), t = run("nodeDisp 2"), x / 4
    assert tip < -1.5 * 4 * 4**3 / 3000
    assert y == approx(tip * (3 * t**2 - 2 * t**3) + turn * 4 * (t**3 - t**2), abs=1e-9)


@pytest.mark.parametrize("n", [1, 2])
def test_a_pinned_column_buckles_in_sine_waves(plot, n):
    seen = plot(COLUMN, f"buckling {n}")
    x, y = seen.points(BLUE, MEMBER).T
    assert np.abs(x) / np.abs(x).max() == approx(np.abs(np.sin(n * np.pi * y / 4)), abs=0.003)
    assert seen.title == f"Buckling mode {n}: load factor {(n * np.pi) ** 2 * 2e4 / 16 / 100:.5g}"


def test_a_tip_mass_vibrates_in_the_shape_of_a_tip_load(run, plot):
    script = "model beam; node 1 0; node 2 3; fix 1 1 1; element beam 1 1 2 -E 900 -I 1; mass 2 4 0; eigen 1"
    seen = plot(script, "mode 1")
    x, y = seen.points(BLUE, MEMBER).T
    assert y / y[-1] == approx(x**2 * (9 - x) / 54)
    assert f"period {2 * np.pi / 5:.4g}" in seen.title
    assert plot("mode 1 -scale -1").points(BLUE, MEMBER)[-1, 1] == approx(-y[-1])
    assert "eigen 2" in run.error("plot mode 2")
    assert "OUT OF DATE" in plot("mass 2 9 0", "mode").caption


def test_hinges_are_numbered_as_they_form(plot):
    script = "model beam; node 1 0; node 2 8; fix 1 1 1; fix 2 1 0; element beam 1 1 2 -E 2e8 -I 1e-4 -Mp 64"
    seen = plot(script, "eleLoad -ele 1 -type -beamUniform -1", "hinges")
    assert seen.labels[:2] == ["1: λ = 8", f"2: λ = {6 + 4 * 2**0.5:.4g}"]
    assert seen.dots(BLUE)[1] == approx([8 * (2 - 2**0.5), 0], abs=1e-3)
    assert seen.dots(BLUE)[0, 0] < 0.2
