"""A reinforced concrete portal with fiber columns, under gravity and then pushed to 2% drift. Units: kN, m."""

from kingpost import ops

SPAN, HEIGHT = 6.0, 3.5
SIDE, COVER, BAR = 0.45, 0.05, 4.9e-4
CORE, SHELL, STEEL = 1, 2, 3

ops.wipe()
ops.model("basic", "-ndm", 2, "-ndf", 3)
for tag, point in enumerate([(0.0, 0.0), (SPAN, 0.0), (0.0, HEIGHT), (SPAN, HEIGHT)], 1):
    ops.node(tag, *point)
ops.fix(1, 1, 1, 1)
ops.fix(2, 1, 1, 1)

ops.uniaxialMaterial("Concrete01", CORE, -36e3, -0.004, -30e3, -0.015)
ops.uniaxialMaterial("Concrete01", SHELL, -30e3, -0.002, -6e3, -0.006)
ops.uniaxialMaterial("Steel02", STEEL, 420e3, 200e6, 0.015, 18.0, 0.925, 0.15)

outer, inner = SIDE / 2, SIDE / 2 - COVER
ops.section("Fiber", 1)
ops.patch("rect", CORE, 12, 1, -inner, -inner, inner, inner)
ops.patch("rect", SHELL, 12, 1, -inner, -outer, inner, -inner)
ops.patch("rect", SHELL, 12, 1, -inner, inner, inner, outer)
ops.patch("rect", SHELL, 2, 1, -outer, -outer, -inner, outer)
ops.patch("rect", SHELL, 2, 1, inner, -outer, outer, outer)
for y, bars in ((-inner, 4), (0.0, 2), (inner, 4)):
    ops.layer("straight", STEEL, bars, BAR, y, -inner, y, inner)

ops.geomTransf("PDelta", 1)
ops.geomTransf("Linear", 2)
ops.beamIntegration("Lobatto", 1, 1, 4)
ops.element("forceBeamColumn", 1, 1, 3, 1, 1)
ops.element("forceBeamColumn", 2, 2, 4, 1, 1)
ops.element("elasticBeamColumn", 3, 3, 4, 0.24, 26e6, 0.0072, 2)

ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.load(3, 0.0, -600.0, 0.0)
ops.load(4, 0.0, -600.0, 0.0)

ops.constraints("Plain")
ops.numberer("RCM")
ops.system("BandGeneral")
ops.test("NormDispIncr", 1e-10, 30)
ops.algorithm("Newton")
ops.integrator("LoadControl", 0.2)
ops.analysis("Static")
ops.analyze(5)
ops.loadConst("-time", 0.0)

ops.pattern("Plain", 2, 1)
ops.load(3, 1.0, 0.0, 0.0)
ops.integrator("DisplacementControl", 3, 1, 0.02 * HEIGHT / 80)
for step in range(1, 81):
    if ops.analyze(1) != 0:
        raise SystemExit(f"Step {step} did not converge")
    if step % 10 == 0:
        print(f"Drift {ops.nodeDisp(3, 1) / HEIGHT:.2%}: base shear {ops.getLoadFactor(2):.7g} kN")

stress, strain = ops.eleResponse(1, "section", "1", "fiber", str(inner), "0", str(STEEL), "stressStrain")
print(f"Outer bar at the base: stress {stress:.7g} kPa, strain {strain:.7g}")
print(f"Curvature at the base: {ops.sectionDeformation(1, 1, 2):.7g} per m")
