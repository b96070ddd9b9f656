import numpy as np
import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedTangents, each, recorded, respond, start


def strain_a_bar(run, strains, *responses):
    """Some responses of a bar of material 9, at each strain."""
    run(f"""
        node 1 0; node 2 1; node 3 2; fix 1 1
        uniaxialMaterial Elastic 7 1; element truss 1 1 2 1 9; element truss 2 1 3 1 7
        timeSeries Path 1 -dt 1 -values {{0 {" ".join(map(str, strains))} 0}}
        pattern Plain 1 1 {{sp 2 1 1.0}}
        constraints Transformation; test NormDispIncr 1e-9 9; integrator LoadControl 1; analysis Static
    """)
    query = " ".join(f"[eleResponse 1 material {response}]" for response in responses)
    return np.array([run(f"analyze 1; concat {query}") for _ in strains])


class TestRecorded(RecordedTangents):
    histories = recorded("Fatigue")
    tolerance = 1e-7

    def repeats(self, again, committed):
        """It may break as it commits."""
        return again[0] == approx(committed[0], rel=1e-12)


@each(recorded("Fatigue"))
def test_damage_and_failure_are_those_of_opensees(run, history):
    start(run, *history.materials)
    damage, failure = strain_a_bar(run, history["strain"], "damage", "failure").T
    assert damage == approx(history["damage"], abs=1e-8)
    assert failure.tolist() == history["failure"].tolist()


def test_cycles_of_one_range_last_the_life_of_coffin_and_manson(run):
    # (0.02 / 0.101)^(1 / -0.5) is 25.5 cycles, which the 52nd half cycle passes.
    start(run, "Elastic 1 100", "Fatigue 9 1 -E0 0.101 -m -0.5")
    stresses = [respond(run, 0.01 * (-1) ** half)[0] for half in range(53)]
    assert np.abs(stresses) == approx([1] * 52 + [0], abs=1e-7)


def test_cycles_and_range_gives_the_counted_cycle_and_the_open_ones(run):
    start(run, "Elastic 1 100", "Fatigue 9 1 -E0 1000")
    assert strain_a_bar(run, [10, -8, 6, -4, 2], "cyclesAndRange")[-1] == approx([1, 10, 0.5, 10, 0.5, 18])


def test_damage_is_read_through_another_wrapper(run):
    start(run, "Elastic 1 100", "Fatigue 2 1 -E0 100 -m -1", "MinMax 9 2 -max 50")
    assert strain_a_bar(run, [1, 3, -4, 0], "damage")[-1] == approx(0.5 * 2 / 100)


def test_a_broken_bar_sheds_its_force_in_the_next_step(run):
    start(run, "Elastic 1 100", "Fatigue 9 1 -max 1")
    run("""
        node 1 0; node 2 1; fix 1 1; element truss 1 1 2 1 9; element truss 2 1 2 1 1
        pattern Plain 1 Linear {load 2 150}
        test NormDispIncr 1e-9 9; algorithm Newton; integrator LoadControl 1; analysis Static
    """)
    assert [run("analyze 1; nodeDisp 2 1") for _ in range(3)] == approx([0.75, 1.5, 4.5])


@pytest.mark.parametrize(("options", "cause"), [("-m 0", "-m must not be 0"), ("-min 1 -max -1", "less than -max")])
def test_fatigue_refuses_what_has_no_meaning(run, options, cause):
    assert cause in run.error("uniaxialMaterial Elastic 1 1", f"uniaxialMaterial Fatigue 9 1 {options}")


@pytest.mark.parametrize("option", ["-m 0.458", "-Dmax 2", "-e0 0.1", "-D_max 0.5"])
def test_fatigue_warns_of_a_doubtful_option(run, option):
    start(run, "Elastic 1 1", f"Fatigue 9 1 {option}")
    assert option.split()[0] in run.err


def test_a_bar_carries_nothing_from_the_step_in_which_it_breaks(run):
    model = """
        model basic -ndm 1; node 1 0; node 2 1; fix 1 1
        uniaxialMaterial Elastic 1 100; uniaxialMaterial Fatigue 2 1 -max 0.015
        element truss 1 1 2 1 2
        pattern Plain 1 Linear { sp 2 1 0.01 }
        analysis Static
    """
    assert run(model, "analyze 1; basicForce 1") == pytest.approx(1.0)
    assert abs(run("analyze 1; basicForce 1")) < 1e-6
