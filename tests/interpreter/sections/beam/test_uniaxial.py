"""The JSON entries are those of the OpenSees 3.8.0 executable."""

from pytest import approx


def test_its_one_resultant_follows_the_material(strain):
    assert strain(2, "section Uniaxial 1 2 Mz", [0, 0.001])[0] == approx([200])
    assert strain(2, "section Uniaxial 1 2 Mz", [0, 0.01])[0] == approx([400])


def test_json_calls_it_an_aggregator(entry):
    assert entry(2, "section Uniaxial 1 2 Mz") == {"type": "SectionAggregator", "materials": ["2"], "dof": ["Mz"]}
