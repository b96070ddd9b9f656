import re

import pytest

from interpreter import ops
from interpreter.commands import all_commands
from interpreter.commands.framework.lacking_types import LACKING_TYPES

MODEL = "model basic -ndm 2; node 1 0 0; node 2 1 0; element frame 1 1 2 -E 1 -A 1 -I 1"


def named(run, script):
    """The types of the script's command that the last line of its error names."""
    hint = run.error(MODEL, script).splitlines()[-1]
    return [word for word in re.findall(r"[\w-]+", hint) if word in all_commands()[script.split()[0]].types]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("uniaxialMaterial ECC01 1", "Concrete02 Concrete04 ConcreteCM"),
        ("uniaxialMaterial Steel01Thermal 1", "Steel01 Steel02 Steel4"),
        ("uniaxialMaterial Maxwell 1", "ViscousDamper BilinearOilDamper Viscous"),
        ("nDMaterial pm4sand 1", "PressureIndependMultiYield DruckerPrager"),
        ("element HDR 2", "elastomericBearingPlasticity elastomericBearingBoucWen ElastomericX"),
        ("element TFP 2", "singleFPBearing flatSliderBearing"),
        ("section RCTBeamSection2d 1", "WFSection2d Fiber"),
        ("integrator KRAlphaExplicit 1", "CentralDifference NewmarkExplicit ExplicitDifference"),
        ("algorithm MillerNewton", "Newton KrylovNewton ModifiedNewton"),
        ("timeSeries MPAcc 1", "Path"),
        ("recorder mpco out", "pvd"),
        ("eleLoad -ele 1 -type -beamThermal 1 2", "-beamTemp"),
    ],
)
def test_a_lacking_type_names_the_nearest_of_its_kind_as_different(run, script, expected):
    assert set(named(run, script)) == set(expected.split())
    message = run.error(script)
    assert "is not supported" in message and "can give different results" in message
    assert f"`help {script.split()[0]}` lists all the types" in message and "Did you mean" not in message


def test_a_type_with_no_relative_is_offered_none_however_it_is_spelt(run):
    assert named(run, "element quadUP 2") == []
    assert "no type for pore pressure" in run.error("element quadUP 2")


@pytest.mark.parametrize(
    ("script", "meant"),
    [
        ("uniaxialMaterial Concret02 1", "Concrete02"),
        ("uniaxialMaterial SteelO1 1", "Steel01"),
        ("uniaxialMaterial Concrete2 1", "Concrete02"),
        ("element forceBeamColum 2", "forceBeamColumn"),
        ("integrator Newmrak 0.5 0.25", "Newmark"),
        ("test NormDispInc 1e-6", "NormDispIncr"),
        ("recorder Nodes", "Node"),
    ],
)
def test_a_misspelling_is_offered_the_one_type(run, script, meant):
    assert named(run, script) == [meant]
    assert f"Did you mean {meant}?" in run.error(script)


def test_a_misspelling_of_an_older_name_is_offered_that_name(run):
    assert "Did you mean nonlinearBeamColumn?" in run.error("element nonlinearBeamColum 2")


def test_a_misspelling_of_a_lacking_type_is_not_offered_ours(run):
    message = run.error("nDMaterial PressureDependMultiYeild 1")
    assert "OpenSees has PressureDependMultiYield, which is not supported" in message and "Did you mean" not in message


def test_another_number_is_another_type(run):
    assert len(named(run, "uniaxialMaterial Concrete09 1")) == 3
    assert "Concrete09 is not supported" in run.error("uniaxialMaterial Concrete09 1")


@pytest.mark.parametrize("script", ["element Zzyzx 2", "element", "section {} 1", f"algorithm {'q' * 5000}"])
def test_a_name_like_no_other_gets_only_the_way_to_the_list(run, script):
    assert named(run, script) == []
    assert f"`help {script.split()[0]}` lists" in run.error(script)


def test_help_explains_a_lacking_type(run):
    assert "nDMaterial PM4Sand is not supported" in run.error("help PM4Sand")


def test_python_is_told_its_own_way_to_the_list():
    with pytest.raises(ops.OpenSeesError, match=r"ops\.help\('uniaxialMaterial'\) lists"):
        ops.uniaxialMaterial("Concrete06", 1)


@pytest.mark.parametrize("family", LACKING_TYPES)
def test_the_list_lacks_only_what_we_lack_and_offers_only_what_we_have(family):
    command, lacks = all_commands()[family], LACKING_TYPES[family]
    lacking = [name for lack in lacks for name in lack.lacking.split()]
    assert [name for name in lacking if command.find_type(name)] == []
    assert len({name.lower() for name in lacking}) == len(lacking)
    assert {name for lack in lacks for name in lack.nearest.split()} <= command.types.keys()
