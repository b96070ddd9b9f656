import json
from pathlib import Path

import pytest
from pytest import approx

# A cantilever with L = 2, EA = 300 and EI = 400, and a bar that carries nothing.
MODEL = """
model basic -ndm 2 -ndf 3; node 1 0 0; node 2 2 0; node 3 0 1; fix 1 1 1 1; fix 3 1 1 1
geomTransf Linear 7; uniaxialMaterial Elastic 5 10
element elasticBeamColumn 1 1 2 3 100 4 7; element truss 2 1 3 2 5
pattern Plain 1 Linear {load 2 3 -6 0}
analysis Static; analyze 1
"""


@pytest.mark.parametrize("command", ["print node 2", "print -node 2", "printModel -node {2}"])
def test_a_node_has_its_coordinates_and_displacements(run, command):
    run(MODEL, command)
    assert run.out.startswith("\n Node: 2\n\tCoordinates  : 2 0 \n\tDisps: 0.02 -0.04 -0.03 \n")
    assert run.out.count("Node:") == 1


def test_a_beam_has_its_end_forces(run):
    run(MODEL, "print ele 1")
    assert "ElasticBeam2d: 1\n\tConnected Nodes: 1 2 \n\tCoordTransf: 7\n" in run.out
    assert "\tEnd 1 Forces (P V M): -3 6 12\n" in run.out


def test_flag_1_gives_one_line(run):
    run(MODEL, "print -node -flag 1 2; print -ele -flag 1 2")
    assert run.out == "2  0.02 -0.04 -0.03 \n2  0  0\n"


def test_text_is_appended_to_a_file(run):
    run(MODEL, "print out.txt; print -file out.txt -node 2; print out.txt node 2")
    text = Path("out.txt").read_text()
    assert text.count(" Node: 2\n") == 3
    assert "Nodal Load: 2 load : 3 -6 0" in text
    assert not run.out


def test_json_replaces_its_file(run):
    run(MODEL, "print -JSON -file m.json; print -JSON m.json")
    geometry = json.loads(Path("m.json").read_text())["StructuralAnalysisModel"]["geometry"]
    assert geometry["nodes"][1] == {"name": 2, "ndf": 3, "crd": [2, 0]}
    beam, bar = geometry["elements"]
    assert (beam["type"], beam["Iz"], beam["crdTransformation"]) == ("ElasticBeam2d", 4, "7")
    assert bar == {"name": 2, "type": "Truss", "nodes": [1, 3], "A": 2, "massperlength": 0, "material": "5"}


def test_json_has_the_names_that_opensees_gives_a_material_and_its_constants(run):
    run("model basic -ndm 1; uniaxialMaterial Concrete01 1 -30 -0.002 -6 -0.005; print -JSON -file m.json")
    [found] = json.loads(Path("m.json").read_text())["StructuralAnalysisModel"]["properties"]["uniaxialMaterials"]
    assert {
        "name": "1",
        "type": "Concrete01",
        "fc": -30,
        "epsc": -0.002,
        "fcu": -6,
        "epscu": -0.005,
    }.items() <= found.items()


def test_a_bar_has_its_materials_type_and_arguments_as_the_script_spells_them(run):
    run(MODEL, "uniaxialMaterial MinMax 6 5 -min -1 -max 2; section Elastic 4 1 1 1")
    run("element truss 3 1 3 2 6; element trussSection 4 1 3 4; print -ele 2 3 4")
    assert "Material: Elastic tag: 5 E: 10 eta: 0\n" in run.out
    assert "Material: MinMax tag: 6 material: 5 min: -1 max: 2\n" in run.out
    assert "section: 4\n" in run.out


def test_a_missing_node_is_a_warning(run):
    run(MODEL, "print node 9")
    assert "node 9" in run.err
    assert not run.out


def test_a_file_that_cannot_be_written_is_an_error(run):
    assert "cannot write" in run.error(MODEL, "print -file missing/out.txt")


def test_print_a_gives_the_stiffness_and_print_b_the_unbalance(run):
    assert run(MODEL, "printA -ret") == approx([150, 0, 0, 0, 600, -600, 0, -600, 800])
    assert run("printB -ret") == approx([0, 0, 0], abs=1e-12)
    run("printA -file k.txt; printA -file k.txt")
    assert Path("k.txt").read_text() == "150 0 0 \n0 600 -600 \n0 -600 800 \n"


def test_a_log_has_what_was_printed_and_the_warnings(run):
    run(MODEL, "puts before; logFile a.log -noEcho; puts during; print node 9; logFile b.log; puts after")
    run("logFile b.log -append; puts last")
    first = Path("a.log").read_text()
    assert first.startswith("during\n")
    assert "node 9" in first
    assert "node 9" not in run.err
    assert Path("b.log").read_text() == "after\nlast\n"
    assert run.out == "before\nduring\nafter\nlast\n"
