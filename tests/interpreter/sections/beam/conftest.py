import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

MATERIALS = """
uniaxialMaterial Elastic 1 1.0
uniaxialMaterial Steel01 2 400.0 2e5 0.0
uniaxialMaterial Steel02 3 400.0 2e5 0.02
uniaxialMaterial Concrete01 4 -30.0 -0.002 -6.0 -0.006
"""
# Where P, Mz, My and T stand among a node's degrees of freedom, and then Vy.
DOFS = {2: [1, 3, 2], 3: [1, 6, 5, 4, 2]}


@pytest.fixture
def model(run):
    """`model(ndm, script)` starts afresh, with four materials."""
    return lambda ndm, script="": run(f"wipe; model basic -ndm {ndm} -ndf {3 * ndm - 3}; {MATERIALS}; {script}")


@pytest.fixture
def strain(run, model):
    def deform(ndm, section, deformations):
        """Deform section 1 in one step, in a zeroLengthSection. Returns its forces and its tangent."""
        ndf, origin = 3 * ndm - 3, "0 " * ndm
        imposed = dict.fromkeys(range(1, ndf + 1), 0.0) | dict(zip(DOFS[ndm], map(float, deformations), strict=False))
        model(ndm, section)
        run(
            f"node 1 {origin}; node 2 {origin}; fix 1 {'1 ' * ndf}; element zeroLengthSection 1 1 2 1",
            "pattern Plain 1 Linear {" + "".join(f"sp 2 {dof} {value!r};" for dof, value in imposed.items()) + "}",
        )
        assert run("constraints Transformation; analysis Static; analyze 1") == 0
        forces = np.atleast_1d(run("eleResponse 1 section force"))
        return forces, np.reshape(run("eleResponse 1 section stiffness"), (len(forces), -1))

    return deform


@pytest.fixture
def tangent_and_slopes(strain):
    def both(ndm, section):
        """The tangent, and what finite differences of the forces make it."""
        start = np.array([-0.0007, 0.0031, 0.0043, 0.0023, 0.0019])
        forces, tangent = strain(ndm, section, start)
        steps = 1e-8 * np.eye(len(start))[: len(forces)]
        slopes = [(strain(ndm, section, start + h)[0] - strain(ndm, section, start - h)[0]) / 2e-8 for h in steps]
        return tangent, approx(np.transpose(slopes), rel=1e-6, abs=1e-5)

    return both


@pytest.fixture
def entry(run, model):
    def printed(ndm, section):
        """Of section 1 in `print -JSON`, without its name."""
        model(ndm, f"{section}; print -JSON -file model.json")
        whole = json.loads(Path("model.json").read_text(), parse_constant=pytest.fail)["StructuralAnalysisModel"]
        return {each.pop("name"): each for each in whole["properties"]["sections"]}["1"]

    return printed
