import pytest

NODES = "model basic -ndm 1 -ndf 1; node 1 0; node 2 1; fix 1 1; mass 2 1; uniaxialMaterial Elastic 1 100\n"
TRUSS = "element truss 1 1 2 1 1"
DAMPED = f"{NODES}{TRUSS} -doRayleigh 1\n"
STEPS = "\nanalysis Transient; analyze 1 0.01; analyze 1 0.01"
POST = "node 1 0 0; node 2 0 3; fix 1 1 1 1; element frame 1 1 2 -E 2e8 -A 0.01 -I 8e-5\n"
SPECTRUM = "-Tn {0 4} -Sa {5 5} -combine CQC -query {nodeReaction 1 2}"


@pytest.mark.parametrize(
    ("script", "says"),
    [
        (f"{TRUSS}\nrayleigh 0 0.01 0 0", "-doRayleigh 1"),
        (f"{TRUSS}\nrayleigh 0.1 0 0 0.01", "-doRayleigh 1"),
        ("element twoNodeLink 1 1 2 -mat 1 -dir 1\nrayleigh 0 0 0.01 0", "-doRayleigh."),
        (f"{TRUSS}\nregion 1 -ele 1 -rayleigh 0 0 0.01 0", "-doRayleigh 1"),
        (f"{TRUSS} -doRayleigh 1\nregion 1 -nodeOnly 2 -rayleigh 0 0 0.01 0", "its region has none"),
        (f"{TRUSS} -doRayleigh 1\nregion 1 -eleOnly 1 -rayleigh 0.1 0 0 0", "reaches no mass"),
        (f"{TRUSS}\nrayleigh 0 0 0.01 0\nelement spring 2 1 2 100", "move this line"),
        (f"\nrayleigh 0 0 0.01 0\n{TRUSS}", "none yet"),
    ],
)
def test_damping_that_reaches_nothing_gets_one_warning(warned, script, says):
    (warning,) = warned(NODES + script + STEPS)
    assert warning.startswith("model.tcl:3:")
    assert says in warning


@pytest.mark.parametrize(
    "script",
    [
        f"{DAMPED}element truss 2 1 2 1 1; rayleigh 0.1 0 0.01 0",
        f"{NODES}{TRUSS}; rayleigh 0.1 0 0 0",
        f"{DAMPED}eigen 1; modalDamping 0.05",
        f"{DAMPED}eigen 1; rayleigh 20 0 0 0",
    ],
)
def test_damping_that_acts_and_is_at_most_critical_gets_none(warned, script):
    assert warned(script + STEPS) == []


def test_a_modal_ratio_in_percent_gets_a_warning(warned):
    (warning,) = warned(f"{DAMPED}eigen 1; modalDamping 5{STEPS}")
    assert warning.startswith("model.tcl:3: warning: a damping ratio of 5 is 500% of critical")


@pytest.mark.parametrize("factors", ["100 0 0 0", "0 0 1 0", "50 0.5 0 0"])
def test_rayleigh_damping_in_percent_gets_a_warning(warned, factors):
    # With ω = 10, α / 2ω + β ω / 2 = 5.
    (warning,) = warned(f"{DAMPED}eigen 1; rayleigh {factors}{STEPS}", needs_solution=True)
    assert warning.startswith("model.tcl:3: warning: this damping is 500% of critical")


@pytest.mark.parametrize(
    "script",
    [
        "mass 2 5 0 0\nmass 2 0 5 0",
        "mass 2 5 5 0\nmass 2 3 3 0\nmass 2 2 2 0",
        "mass 2 5 1e-9 0; eigen 1\nmass 2 1e-9 5 0",
    ],
)
def test_a_second_mass_that_loses_the_first_gets_one_warning(warned, script):
    (warning,) = warned(POST + script)
    assert warning.startswith("model.tcl:3: warning: node 2 already has the mass 5")


@pytest.mark.parametrize(
    "script",
    [
        "mass 2 5 0 0; mass 2 5 5 0",
        "mass 2 5 5 0; mass 2 0 0 0",
        "mass 2 1e-9 1e-9 0; mass 2 5 0 0",
        "foreach m {1 2 3} {mass 2 $m 0 0; eigen 1}",
    ],
)
def test_a_mass_that_is_kept_removed_or_varied_gets_none(warned, script):
    assert warned(POST + script) == []


@pytest.mark.parametrize(("masses", "says"), [("5 5 0", "moves 0.0% of the mass"), ("5 0 0", "no mass that is free")])
def test_a_spectrum_whose_modes_miss_the_mass_gets_a_warning(warned, masses, says):
    (warning,) = warned(f"{POST}mass 2 {masses}; eigen 1; responseSpectrumAnalysis 2 {SPECTRUM}", needs_solution=True)
    assert says in warning


def test_modes_taken_one_at_a_time_count_together(warned):
    assert warned(f"{POST}mass 2 5 5 0; eigen 2; responseSpectrumAnalysis 2 -mode 1 {SPECTRUM}") == []


def test_a_spectrum_refuses_damping_in_percent(run):
    report = run.error(f"{POST}mass 2 5 5 0; eigen 2; responseSpectrumAnalysis 2 -damping 5 {SPECTRUM}")
    assert "0.05 for 5%" in report


def test_mass_proportional_damping_reaches_the_mass_of_a_brick(warned):
    corners = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
    nodes = "; ".join(f"node {tag} {x} {y} {z}" for tag, (x, y, z) in enumerate(corners, 1))
    script = f"""model basic -ndm 3 -ndf 3; {nodes}; fixZ 0 1 1 1; nDMaterial ElasticIsotropic 1 100 0.25 1
        element stdBrick 1 1 2 3 4 5 6 7 8 1; rayleigh 0.1 0 0 0"""
    assert warned(script + STEPS) == []
