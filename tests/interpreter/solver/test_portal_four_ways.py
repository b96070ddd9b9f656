"""The example portal against slope-deflection, the sway buckling equation and the combined mechanism."""

from math import sqrt, tan
from pathlib import Path

from pytest import approx
from scipy.optimize import brentq, minimize_scalar

EXAMPLE = Path(__file__).parents[3] / "examples" / "portal_four_ways.tcl"
EI, MP, HEIGHT, SPAN, WIND, ON_COLUMN, ON_BEAM = 2e4, 200.0, 4.0, 8.0, 50.0, 600.0, 20.0


def combined_mechanism(x):
    """With the beam's hinge at x from the windward knee."""
    return MP * (2 + 2 * SPAN / (SPAN - x)) / (WIND * HEIGHT + ON_BEAM * SPAN * x / 2)


def sway_stiffness(factor):
    """Of a knee: a column that is free to sway, and half the beam, pinned at midspan and softened by its thrust."""
    thrust = WIND / 2 + ON_BEAM * SPAN**2 / (4 * HEIGHT * (2 + HEIGHT / SPAN))
    u, v = HEIGHT * sqrt(factor * (ON_COLUMN + ON_BEAM * SPAN / 2) / EI), SPAN / 2 * sqrt(factor * thrust / EI)
    return u / tan(u) / HEIGHT + v**2 / (1 - v / tan(v)) / (SPAN / 2)


def test_the_four_answers_match_hand_methods(run):
    first, second, critical, plastic = run(EXAMPLE.read_text(), "list $first $second $critical $plastic")
    ratio = HEIGHT / SPAN
    sway = WIND * HEIGHT**3 / (12 * EI) * (3 * ratio + 2) / (6 * ratio + 1)
    buckling = brentq(sway_stiffness, 6, 15)
    # The hand methods leave out the members' stretch, which is worth under 1%.
    assert first == approx(sway, rel=1e-2)
    assert critical == approx(buckling, rel=1e-2)
    assert second == approx(sway / (1 - 1 / buckling), rel=1e-2)
    assert plastic == approx(minimize_scalar(combined_mechanism, bounds=(1, 7)).fun, rel=1e-7)
    assert "Plastic hinges" in run.out
