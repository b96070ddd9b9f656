"""The JSON entries are those of the OpenSees 3.8.0 executable."""

import pytest

CONCRETE = "{patch rect 4 8 4 -0.2 -0.1 0.3 0.2; layer straight 3 3 6e-4 -0.15 -0.05 -0.12 0.15}"


@pytest.mark.parametrize(
    ("ndm", "section"),
    [
        (2, f"section Fiber 2 {CONCRETE}; section Aggregator 1 3 Vy -section 2"),
        (2, "section Aggregator 1 4 P 3 Mz"),
        (3, f"section Fiber 2 -GJ 5.0 {CONCRETE}; section Aggregator 1 3 Vy -section 2"),
    ],
)
def test_tangent_is_the_derivative_of_the_forces(tangent_and_slopes, ndm, section):
    tangent, slopes = tangent_and_slopes(ndm, section)
    assert tangent == slopes


def test_zero_length_section_tells_its_axes(run, strain):
    strain(2, "section Aggregator 1 1 P 1 Mz", [])
    run("element zeroLengthSection 2 1 2 1 -orient 0 2 0 -1 0 0")
    assert [run(f"eleResponse 2 {axis}axis") for axis in "xyz"] == [[0, 1, 0], [-1, 0, 0], [0, 0, 1]]


def test_json_names_the_materials_and_the_section(entry):
    alone = {"type": "SectionAggregator", "materials": ["1", "2"], "dof": ["Vy", "T"]}
    assert entry(2, "section Aggregator 1 1 Vy 2 T") == alone
    assert entry(2, "section Elastic 3 1 1 1; section Aggregator 1 1 Vy 2 T -section 3") == alone | {"section": "3"}
