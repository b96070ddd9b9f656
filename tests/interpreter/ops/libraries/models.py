"""Small OpenSeesPy models for the scripts beside this file, and the way in which those save their numbers."""

import json

import numpy as np
import openseespy.opensees as ops

FOUND = {}


def keep(name, values):
    """The shape, the greatest size, and a weighted sum that changes if any value changes its sign or its place."""
    values = np.nan_to_num(np.asarray(values, dtype=float))
    weights = 1 + np.sin(np.arange(values.size))
    total = weights @ values.ravel() / max(values.size, 1) ** 0.5
    FOUND[name] = [list(values.shape), *(float(f"{n:.7g}") for n in (np.abs(values).max(initial=0), total))]


def save():
    with open("found.json", "w") as file:
        file.write("{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in FOUND.items()) + "\n}\n")


def start(ndm, ndf):
    ops.wipe()
    ops.model("basic", "-ndm", ndm, "-ndf", ndf)
    ops.uniaxialMaterial("Steel01", 1, 350e3, 200e6, 0.02)
    ops.uniaxialMaterial("Elastic", 2, 30e6)
    ops.nDMaterial("ElasticIsotropic", 3, 30e6, 0.2, 2.4)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)


def fiber_section(*options):
    ops.section("Fiber", 1, *options)
    ops.patch("rect", 2, 3, 2, -0.2, -0.15, 0.2, 0.15)
    ops.layer("straight", 1, 2, 5e-4, -0.16, -0.1, -0.16, 0.1)
    ops.layer("straight", 1, 2, 5e-4, 0.16, -0.1, 0.16, 0.1)
    ops.beamIntegration("Lobatto", 1, 1, 3)


def plane_frame():
    start(2, 3)
    for tag, x, y in ((1, 0, 0), (2, 0, 3), (3, 5, 3), (4, 5, 0), (5, 5, 0), (6, 9, 4)):
        ops.node(tag, float(x), float(y), "-mass", 2.0, 3.0, 0.1)
    ops.fix(1, 1, 1, 1)
    ops.fix(5, 1, 1, 1)
    ops.fix(6, 1, 1, 0)
    fiber_section()
    ops.geomTransf("PDelta", 1)
    ops.geomTransf("Linear", 2, "-jntOffset", 0.2, 0.0, -0.3, 0.0)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    ops.element("elasticBeamColumn", 2, 2, 3, 0.12, 30e6, 1.6e-3, 2, "-mass", 0.3)
    ops.element("dispBeamColumn", 3, 4, 3, 1, 1)
    ops.element("zeroLength", 4, 5, 4, "-mat", 2, 2, 2, "-dir", 1, 2, 3)
    ops.element("Truss", 5, 1, 3, 1e-4, 1)
    ops.element("elasticBeamColumn", 6, 3, 6, 0.002, 30e6, 1.6e-3, 1)
    ops.load(2, 300.0, -20.0, 5.0)
    ops.eleLoad("-ele", 2, "-type", "-beamUniform", -12.0, 1.0)
    ops.eleLoad("-ele", 6, "-type", "-beamUniform", -8.0)


def space_frame():
    start(3, 6)
    for tag, *place in ((1, 0, 0, 0), (2, 0, 0, 3), (3, 4, 1, 3), (4, 4, 1, 0), (5, 4, 3, 3), (6, 2, 2, 3)):
        ops.node(tag, *map(float, place), "-mass", 2.0, 3.0, 4.0, 0.1, 0.2, 0.3)
    ops.fixZ(0.0, 1, 1, 1, 1, 1, 1)
    ops.fix(6, 0, 0, 1, 1, 1, 0)
    fiber_section("-GJ", 2e4)
    ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
    ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    ops.element("elasticBeamColumn", 2, 2, 3, 0.12, 30e6, 12e6, 2e-3, 1.6e-3, 9e-4, 2, "-mass", 0.3, "-cMass")
    ops.element("dispBeamColumn", 3, 4, 3, 1, 1)
    ops.element("twoNodeLink", 4, 3, 5, "-mat", *[2] * 6, "-dir", 1, 2, 3, 4, 5, 6, "-orient", 1.0, 0.0, 0.0)
    ops.element("Truss", 5, 1, 3, 1e-4, 1)
    ops.rigidDiaphragm(3, 6, 2)
    ops.load(5, 30.0, 20.0, -40.0, 0.0, 1.0, 2.0)
    ops.eleLoad("-ele", 2, "-type", "-beamUniform", 2.0, -12.0)


def grid_of_nodes(*heights):
    for level, z in enumerate(heights):
        for n in range(6):
            ops.node(10 * level + n + 1, float(n // 2), n % 2 * (1 + n / 10), *z)


def wall():
    start(2, 2)
    grid_of_nodes(())
    ops.fixX(0.0, 1, 1)
    ops.element("quad", 1, 1, 3, 4, 2, 0.2, "PlaneStress", 3)
    ops.element("quad", 2, 3, 5, 6, 4, 0.2, "PlaneStress", 3)
    ops.load(6, 20.0, -100.0)


def slab():
    start(3, 6)
    grid_of_nodes([0.0])
    ops.fixX(0.0, 1, 1, 1, 1, 1, 1)
    ops.section("PlateFiber", 1, 3, 0.2)
    ops.section("ElasticMembranePlateSection", 2, 30e6, 0.2, 0.2, 2.4)
    ops.element("ShellMITC4", 1, 1, 3, 4, 2, 1)
    ops.element("ShellDKGQ", 2, 3, 5, 6, 4, 2)
    ops.load(6, 20.0, 10.0, -100.0, 0.0, 0.0, 0.0)


def block():
    start(3, 3)
    grid_of_nodes([0.0], [0.8])
    ops.fixX(0.0, 1, 1, 1)
    ops.element("stdBrick", 1, 1, 3, 4, 2, 11, 13, 14, 12, 3)
    ops.element("stdBrick", 2, 3, 5, 6, 4, 13, 15, 16, 14, 3)
    ops.load(16, 20.0, 10.0, -100.0)


def set_up(kind="Static"):
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-11, 30)
    ops.algorithm("Newton")
    ops.integrator(*(("LoadControl", 0.5) if kind == "Static" else ("Newmark", 0.5, 0.25)))
    ops.analysis(kind)


def solve(model):
    model()
    set_up()
    assert ops.analyze(2) == 0
