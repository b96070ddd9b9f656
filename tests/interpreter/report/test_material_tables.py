import json
from pathlib import Path

import pytest
from pytest import approx

from interpreter.commands import all_commands

DEFINED = """
model basic -ndm 2 -ndf 3; node 1 0 0; node 2 3 0; fix 1 1 1 1; element frame 1 1 2 -E 900 -A 1 -I 1
uniaxialMaterial Concrete01 1 -30 -0.002 -6 -0.005; uniaxialMaterial Elastic 2 200
uniaxialMaterial MinMax 3 2 -max 0.05
nDMaterial ElasticIsotropic 1 30 0.2
section Elastic 1 200 2 3; section Elastic 2 200 2 3 80 0.5
section Fiber 3 -noCentroid {patch rect 1 4 2 0 0 2 3; layer straight 2 3 0.1 0 0 0 3; fiber 1 1 0.2 2}
section Aggregator 4 2 Vy 3 T -section 3
section WFSection2d 5 2 4 0.1 2 0.5 2 1
"""
FORMS = [form for name in ("uniaxialMaterial", "nDMaterial", "section") for form in all_commands()[name].all_forms()]


def test_each_material_has_its_arguments_by_name(report):
    page = report(DEFINED)
    assert page.rows("Materials: Concrete01") == [{"tag": 1, "fpc": -30, "epsc0": -0.002, "fpcu": -6, "epsU": -0.005}]
    assert page.rows("Materials: MinMax") == [{"tag": 3, "material": 2, "min": -1e16, "max": 0.05}]
    assert page.rows("nD materials: ElasticIsotropic") == [{"tag": 1, "E": 30, "nu": 0.2, "rho": 0}]


def test_each_section_has_its_arguments_by_name(report):
    page = report(DEFINED)
    assert page.rows("Sections: Elastic") == [
        {"tag": 1, "E": 200, "A": 2, "Iz": 3, "G": "", "alphaY": ""},
        {"tag": 2, "E": 200, "A": 2, "Iz": 3, "G": 80, "alphaY": 0.5},
    ]
    assert page.rows("Sections: Fiber") == [{"tag": 3, "noCentroid": "yes"}]
    assert page.rows("Sections: Aggregator") == [{"tag": 4, "materials": "2 3", "codes": "Vy T", "section": 3}]


def test_fibers_are_summed_by_material_and_not_again_for_an_aggregator(report):
    assert report(DEFINED).rows("Fibers by material") == [
        {"section": 3, "material": 1, "type": "Concrete01", "fibers": 8, "area": approx(2 * 3)},
        {"section": 3, "material": 2, "type": "Elastic", "fibers": 4, "area": approx(3 * 0.1 + 0.2)},
        {"section": 5, "material": 2, "type": "Elastic", "fibers": 4, "area": approx(2 * 2 * 0.5 + 3 * 0.1)},
    ]


def test_hundreds_of_materials_are_one_table_that_says_where_it_is_cut_and_show_saves_whole(report):
    many = "for {set n 10} {$n < 609} {incr n} {uniaxialMaterial Elastic $n $n}; show materials -json all.json"
    page = report(DEFINED + many)
    assert len(page.rows("Materials: Elastic")) == 100 and "Of 600 rows, these are the first 100" in page.text("Model")
    saved = {table["title"]: table["rows"] for table in json.loads(Path("all.json").read_text())}
    assert len(saved["Materials: Elastic"]) == 600


@pytest.mark.parametrize("form", FORMS, ids=lambda form: form.name)
def test_every_type_has_a_row_under_its_own_name_and_an_entry_in_valid_json(run, form):
    run(f"model basic -ndm {max(form.dimensions, default=3)}; nDMaterial ElasticIsotropic 1 30 0.2")
    run("uniaxialMaterial Elastic 1 200e6; uniaxialMaterial Elastic 2 100e6", form.example)
    run("show materials -json tables.json; print -JSON -file model.json")
    tables = json.loads(Path("tables.json").read_text())
    [title] = [table["title"] for table in tables for row in table["rows"] if row.get("tag") == 9]
    assert title.endswith(f": {form.name.split()[1]}")
    model = json.loads(Path("model.json").read_text(), parse_constant=pytest.fail)["StructuralAnalysisModel"]
    assert [entry["name"] for entries in model["properties"].values() for entry in entries].count("9") == 1
