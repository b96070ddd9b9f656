"""A building with three yielding storeys, under a made-up ground motion. It writes two files. Units: kN, m, t."""

import math

import numpy as np

from kingpost import ops

MASS, STIFFNESS, STRENGTHS = 60.0, 45e3, [520.0, 430.0, 260.0]
DT, DAMPING = 0.01, 0.05

ops.wipe()
ops.model("basic", "-ndm", 1, "-ndf", 1)
ops.node(0, 0.0)
ops.fix(0, 1)
for storey, strength in enumerate(STRENGTHS, 1):
    ops.node(storey, 0.0, "-mass", MASS)
    ops.uniaxialMaterial("Steel01", storey, strength, STIFFNESS, 0.04)
    ops.element("zeroLength", storey, storey - 1, storey, "-mat", storey, "-dir", 1, "-doRayleigh", 1)

first, second = map(math.sqrt, ops.eigen(2))
ops.rayleigh(2 * DAMPING * first * second / (first + second), 0.0, 2 * DAMPING / (first + second), 0.0)

times = np.arange(0.0, 8.0, DT)
ground = 4.0 * times * np.exp(1 - times) * (np.sin(9.0 * times) + 0.5 * np.sin(23.0 * times))
ops.timeSeries("Path", 1, "-dt", DT, "-values", *ground)
ops.pattern("UniformExcitation", 1, 1, "-accel", 1)

ops.recorder("Node", "-file", "roof.out", "-precision", 10, "-time", "-node", 3, "-dof", 1, "disp")
ops.recorder("EnvelopeElement", "-file", "drifts.out", "-precision", 10, "-ele", 1, 2, 3, "deformation")

ops.wipeAnalysis()
ops.constraints("Plain")
ops.numberer("Plain")
ops.system("BandGeneral")
ops.test("NormDispIncr", 1e-12, 30)
ops.algorithm("Newton")
ops.integrator("Newmark", 0.5, 0.25)
ops.analysis("Transient")

steps, base_shear = 0, 0.0
while ops.getTime() < 10.0:
    if ops.analyze(1, DT) != 0:
        raise SystemExit(f"No convergence at {ops.getTime():.2f} s")
    steps += 1
    base_shear = max(base_shear, abs(ops.eleForce(1, 1)))
ops.wipe()

time, roof = np.loadtxt("roof.out").T
peak = np.abs(roof).argmax()
print(f"First period {2 * math.pi / first:.7g} s; {steps} steps")
print(f"Roof: peak {roof[peak]:.7g} m at {time[peak]:.2f} s, and {roof[-1]:.7g} m at the end")
print("Peak storey drifts:", *(f"{drift:.7g}" for drift in np.loadtxt("drifts.out")[2]), "m")
print(f"Peak base shear: {base_shear:.7g} kN")
