"""OpenSees' rarer commands and older spellings. Class numbers and orders of values are those of OpenSees 3.8."""

from pathlib import Path

import pytest
from pytest import approx

from interpreter.commands import all_commands
from interpreter.commands.framework.unsupported import NAMES

COLUMN = """
model basic -ndm 2; node 1 0 0; node 2 0 3; fix 1 1 1 1; geomTransf Linear 1
element elasticBeamColumn 1 1 2 2 100 9 1 -alpha 0.01 -depth 0.5
"""
PUSH = "pattern Plain 1 Linear {load 2 6 0 0}; analyze 1"


def test_nothing_that_is_supported_is_listed_as_lacking():
    assert not {*NAMES} & all_commands().keys()


def test_elements_have_the_class_numbers_of_opensees(run):
    run(COLUMN, "uniaxialMaterial Elastic 1 1; section Elastic 7 1 1 1")
    run("element truss 2 1 2 1 1; element corotTruss 3 1 2 1 1; element trussSection 4 1 2 7")
    run("element forceBeamColumn 5 1 2 3 7 1; element dispBeamColumn 6 1 2 2 7 1; element corotTrussSection 7 1 2 7")
    run("element twoNodeLink 8 1 2 -mat 1 -dir 1; node 3 0 0; element zeroLengthSection 9 1 3 7")
    assert run("getEleClassTags") == [3, 12, 14, 13, 73, 62, 15, 86, 20]
    assert run("list [getEleClassTags 5] [sectionTag 5] [sectionTag 6 2]") == [73, [7, 7, 7], 7]


def test_element_loads_are_listed_in_the_order_of_opensees(run):
    loads = ("-beamUniform -3 1", "-beamPoint -8 0.25 2", "-beamUniform -3 1 0.25 0.5 -2 0.5", "-beamTemp 5 6 7 8")
    run(COLUMN, "pattern Plain 1 Linear {}", *(f"eleLoad -ele 1 -type {load}" for load in loads))
    assert run("getEleLoadClassTags 1") == [3, 4, 12, 8]
    assert run("getEleLoadData") == [-3, 1, -8, 2, 0.25, -3, -2, 1, 0.5, 0.25, 0.5, 5, 6, 7, 8]


def test_default_units_size_the_variables_that_are_free(run):
    run("set m 3; defaultUnits -Force kip -Length in -Time sec -Temp F")
    assert run("list $ft $lb $ksi $g $m") == approx([12, 0.001, 1, 386.0886, 3])
    run(COLUMN, "print -JSON")
    assert '"force": "kip", "length": "in"' in run.out


def test_node_starts_with_its_given_motion(run):
    run("model basic -ndm 1; node 1 0; node 2 0 -mass 1 -disp 0.5 -vel 2; fix 1 1")
    run("uniaxialMaterial Elastic 1 4; element zeroLength 1 1 2 -mat 1 -dir 1")
    assert run("list [nodeDisp 2] [nodeVel 2] [basicForce 1]") == [0.5, 2, 0]
    run("integrator Newmark 0.5 0.25; analysis Transient; analyze 1 0.1")
    assert run("nodeDisp 2") == approx(0.5 + 0.1 * 2 / (1 + 4 * 0.1**2 / 4))


@pytest.mark.parametrize(
    ("recorder", "row"),
    [
        ("Node out.txt disp -load -nodes 2 -dof 1 2", [1, 0.06, 0]),
        ("Node out.txt disp -node all -dof 1", [0, 0.06]),
        ("Node -fileAdd out.txt -node 2 -dof 1 disp", [0.06]),
        ("Element 1 -time -file out.txt force", [1, -6, 0, 18, 6, 0, 0]),
        ("Drift out.txt 1 2 1 2", [0.02]),
        ("Drift -file out.txt -time 1 2 1 2", [1, 0.02]),
    ],
)
def test_older_recorders_write_their_rows(run, recorder, row):
    run(COLUMN, f"recorder {recorder}", PUSH, "wipe")
    assert [*map(float, Path("out.txt").read_text().split())] == approx(row, abs=1e-9)
    assert not run.err


@pytest.mark.parametrize("name", ["lib/values.TXT", r"LIB\Values.txt", "lib/../lib/VALUES.txt"])
def test_file_is_read_whatever_its_letter_case_or_slashes(run, name):
    Path("Lib").mkdir()
    Path("Lib/Values.txt").write_text("7 7\n")
    run("proc 7 {x} {return $x}", f"set name {{{name}}}")
    assert run("source $name") == 7
    assert run("gets [open $name]") == [7, 7]
    run(COLUMN, "timeSeries Path 1 -dt 1 -filePath $name; pattern Plain 1 1 {load 2 6 0 0}")
    assert run("integrator LoadControl 0.5; analysis Static; analyze 1; getLoadFactor 1") == 7


def test_name_that_fits_two_files_reads_neither(run):
    Path("Data.tcl").write_text("list 1")
    if Path("DATA.tcl").exists():
        pytest.skip("this file system ignores letter case")
    Path("DATA.tcl").write_text("list 2")
    assert "couldn't read" in run.error("source data.tcl")


def test_material_of_a_bar_may_be_asked_for_by_its_number(run):
    run("model basic -ndm 1; node 1 0; node 2 3; fix 1 1; uniaxialMaterial Elastic 1 100; element truss 1 1 2 2 1")
    assert run("load 2 10; analyze; eleResponse 1 material 1 stress") == approx(5)


def test_section_of_a_bar_answers_beside_a_plain_bar(run):
    run("model basic -ndm 2 -ndf 2; node 1 0 0; node 2 3 0; fix 1 1 1; fix 2 0 1; section Elastic 1 100 6 1")
    run("uniaxialMaterial Elastic 1 100; element truss 1 1 2 2 1; element trussSection 2 1 2 1")
    assert run("load 2 8 0; analyze; eleResponse 2 section force") == approx([6, 0])
