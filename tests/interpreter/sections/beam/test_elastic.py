"""The JSON entries are those of the OpenSees 3.8.0 executable."""

import numpy as np
import pytest
from pytest import approx


@pytest.mark.parametrize(
    ("ndm", "constants", "rigidities"),
    [
        (2, "2 3 5", [6, 10]),
        (2, "2 3 5 7 0.5", [6, 10, 10.5]),
        (3, "2 3 5 7 11 13", [6, 10, 14, 143]),
        (3, "2 3 5 7 11 13 0.5 0.25", [6, 10, 16.5, 14, 8.25, 143]),
    ],
)
def test_stiffness_is_the_products_of_the_constants(strain, ndm, constants, rigidities):
    assert strain(ndm, f"section Elastic 1 {constants}", [])[1] == approx(np.diag(rigidities))


def test_tangent_is_the_derivative_of_the_forces(tangent_and_slopes):
    tangent, slopes = tangent_and_slopes(3, "section Elastic 1 3e4 0.15 0.003 0.001 1e4 0.002")
    assert tangent == slopes


@pytest.mark.parametrize(
    ("ndm", "constants", "name", "more"),
    [
        (2, "", "ElasticSection2d", {}),
        (2, "4 0.5", "ElasticShearSection2d", {"G": 4, "Avy": 1}),
        (3, "4 5 6", "ElasticSection3d", {"G": 5, "Jx": 6, "Iy": 4}),
        (3, "4 5 6 0.5 0.25", "ElasticShearSection3d", {"G": 5, "Avy": 1, "Avz": 0.5, "Jx": 6, "Iy": 4}),
    ],
)
def test_json_has_the_type_and_keys_of_opensees(entry, ndm, constants, name, more):
    """But for G with shear in the plane, where OpenSees prints E."""
    assert entry(ndm, f"section Elastic 1 1 2 3 {constants}") == {"type": name, "E": 1, "A": 2, "Iz": 3, **more}
