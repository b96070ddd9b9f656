"""Modal properties and response spectra."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

# Two equal storeys, whose shapes are made of the golden ratio.
STOREYS = """
model basic -ndm 1 -ndf 1
node 0 0; node 1 1 -mass 2; node 2 2 -mass 2; fix 0 1
uniaxialMaterial Elastic 1 200
element truss 1 0 1 1 1; element truss 2 1 2 1 1
eigen 2
"""
GOLDEN = (1 + math.sqrt(5)) / 2
OMEGAS = np.array([10 / GOLDEN, 10 * GOLDEN])
SHAPES = np.array([[1, GOLDEN], [1, -1 / GOLDEN]])
FACTORS = SHAPES.sum(axis=1) / (SHAPES**2).sum(axis=1)
PEAKS = SHAPES * (3 * FACTORS / OMEGAS**2)[:, None]
LEVEL = "responseSpectrumAnalysis 1 -Tn {0 9} -Sa {3 3}"
PORTAL = """
model basic -ndm 2 -ndf 3
node 1 0 0; node 2 0 100; node 3 150 120; node 4 150 0; fix 1 1 1 1; fix 4 1 1 0
mass 2 0.05 0.02 3; mass 3 0.04 0.04 2
geomTransf Linear 1
foreach {tag i j} {1 1 2 2 2 3 3 4 3} {element elasticBeamColumn $tag $i $j 10 3000 200 1 -mass 3e-4}
eigen 2
"""
GRAVITY = "pattern Plain 1 Linear {load 2 0 -5 0; eleLoad -ele 2 -type -beamUniform -0.03}; analyze"


@pytest.mark.parametrize(
    ("key", "in_opensees"),
    [
        ("eigenPeriod", [1.17139054, 0.114198112]),
        ("totalMass", [0.201398238, 0.171398238, 1411.93356]),
        ("totalFreeMass", [0.168398238, 0.138398238, 813.128573]),
        ("centerOfMass", [71.8823902, 111.661871]),
        ("partiFactorMX", [1.00415231, 0.00986908189]),
        ("partiMassRMZ", [0.335739465, 535.789335]),
        ("partiMassRatiosCumuMY", [0.000258216039, 50.3832971]),
    ],
)
def test_modal_properties_are_those_of_opensees(run, key, in_opensees):
    assert np.abs(run(PORTAL, f"dict get [modalProperties -unorm -return] {key}")) == approx(in_opensees)


def test_report_goes_to_the_screen_or_a_file_only_when_asked(run):
    run(PORTAL, "modalProperties; modalProperties -file modes.txt")
    assert run.out == ""
    run("modalProperties -print")
    assert "1411.93" in run.out
    assert "1411.93" in Path("modes.txt").read_text(encoding="utf-8")


def test_show_modes_gives_periods_and_shares_of_the_mass(run):
    run(STOREYS, "show modes")
    for value in (*(2 * math.pi / OMEGAS), *(50 * FACTORS * SHAPES.sum(axis=1))):
        assert f"{value:.6g}" in run.out


def test_modes_of_a_model_whose_mass_has_changed_are_called_out_of_date(run):
    run(STOREYS, "rayleigh 0.1 0 0 0; modalProperties")
    assert run.err == ""
    run("mass 2 5; modalProperties")
    assert "out of date" in run.err


@pytest.mark.parametrize(
    "command",
    [LEVEL, "responseSpectrumAnalysis 1 -Tn 0 9 -Sa 3 3", "responseSpectrumAnalysis 7 1", f"{LEVEL} -combine CQC"],
)
def test_recorders_get_a_row_for_each_mode(run, command):
    run(STOREYS, "timeSeries Constant 7 -factor 3; recorder Node -file u.out -precision 12 -node 1 2 -dof 1 disp")
    run(command)
    assert np.loadtxt("u.out") == approx(PEAKS)


def test_one_mode_stays_for_queries_and_takes_the_spectrum_at_its_period(run):
    run(STOREYS, "responseSpectrumAnalysis 1 -Tn {0 3} -Sa {0 9} -mode 1")
    assert run("nodeReaction 0 1") == approx(-200 * PEAKS[0, 0] * 2 * math.pi / OMEGAS[0])


def test_srss_combines_the_forces_and_not_the_displacements(run):
    force = run(STOREYS, f"{LEVEL} -combine SRSS -query {{eleResponse 2 axialForce}}")
    assert force == approx(200 * np.linalg.norm(np.diff(PEAKS)))
    assert run("nodeDisp 2 1") == 0


def test_cqc_follows_der_kiureghian(run):
    r, zeta = OMEGAS[0] / OMEGAS[1], 0.2
    rho = 8 * zeta**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * zeta**2 * r * (1 + r) ** 2)
    found = run(STOREYS, f"{LEVEL} -combine CQC -damping 0.2 -query {{list [nodeDisp 1] [nodeDisp 2]}}")
    assert found == approx(np.sqrt((PEAKS**2).sum(axis=0) + 2 * rho * PEAKS.prod(axis=0)))


def test_tables_hold_the_combined_values(run):
    run(STOREYS, f"{LEVEL} -combine SRSS -json all.json", f"{LEVEL} -combine SRSS")
    for values in (PEAKS[:, 1], 200 * PEAKS[:, 0], 200 * np.diff(PEAKS)):
        assert f"{np.linalg.norm(values):.6g}" in run.out
    assert "Reactions, by SRSS" in json.dumps(json.loads(Path("all.json").read_text()))


def test_combination_leaves_out_gravity_and_keeps_its_results(run):
    query = f"{LEVEL} -combine CQC -query {{eleForce 2}}"
    unloaded, under_gravity = run(PORTAL, query), run(GRAVITY, "eleForce 2")
    assert run(query) == approx(unloaded)
    assert run("eleForce 2") == approx(under_gravity)


def test_nonlinear_model_is_combined_on_its_tangent_and_does_not_yield(run):
    run(STOREYS.replace("Elastic 1 200", "Steel01 1 0.5 200 0.01"))
    assert run(f"{LEVEL} -combine SRSS -query {{nodeReaction 0 1}}") == approx(200 * np.linalg.norm(PEAKS[:, 0]))


def test_model_that_leaves_its_tangent_is_not_combined(run):
    assert "leaves its tangent" in run.error(
        STOREYS.replace("Elastic 1 200", "Elastic 1 200 0 50"), f"{LEVEL} -combine SRSS"
    )


def test_spectrum_that_stops_short_of_a_period_is_pointed_out(run):
    run(STOREYS, "timeSeries Path 1 -time {0 0.5} -values {3 3}; responseSpectrumAnalysis 1 1")
    assert "0 at the period 1.017 of mode 1" in run.err


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (f"{LEVEL} -mode 3", "mode 3 has not been found"),
        (f"{LEVEL} -query {{nodeDisp 2}}", "need -combine"),
        (f"{LEVEL} -combine CQC -damping 0.1 0.1 0.1", "3 ratios for 2 modes"),
        (f"{LEVEL} -combine SRSS -query {{list word}}", "must return numbers"),
        (f"{LEVEL} -combine SRSS -query {{if {{[nodeDisp 2 1]}} slip; list 1}}", "slip"),
        ("responseSpectrumAnalysis 2 -Tn 0 1 -Sa 1 1", "no direction 2"),
        ("responseSpectrumAnalysis 1 -Tn 0 1 -Sa 1", "one -Tn for each -Sa"),
    ],
)
def test_bad_request_is_refused_and_moves_nothing(run, command, cause):
    assert cause in run.error(STOREYS, command)
    assert run("nodeDisp 2 1") == 0


@pytest.mark.parametrize("command", [LEVEL, "modalProperties", "show modes"])
def test_modes_must_be_found_first(run, command):
    assert "Call `eigen n` first" in run.error(STOREYS.replace("eigen 2", ""), command)
