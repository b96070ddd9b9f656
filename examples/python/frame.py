"""A frame of two storeys and two bays under gravity and wind, with P-Delta columns. Units: kN, m."""

from kingpost import ops

LINES, LEVELS = [0.0, 6.0, 11.0], [0.0, 4.0, 7.5]
E = 200e6
COLUMN, BEAM = (0.009, E, 1.4e-4), (0.007, E, 2.3e-4)
GRAVITY, WIND = 28.0, 15.0

ops.wipe()
ops.model("basic", "-ndm", 2, "-ndf", 3)
for level, y in enumerate(LEVELS):
    for line, x in enumerate(LINES, 1):
        ops.node(10 * level + line, x, y)
ops.fixY(0.0, 1, 1, 1)

ops.geomTransf("PDelta", 1)
ops.geomTransf("Linear", 2)
beams = []
for floor in (10, 20):
    for line in (1, 2, 3):
        ops.element("elasticBeamColumn", 100 + floor + line, floor - 10 + line, floor + line, *COLUMN, 1)
    for bay in (1, 2):
        beams.append(200 + floor + bay)
        ops.element("elasticBeamColumn", beams[-1], floor + bay, floor + bay + 1, *BEAM, 2)

ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.eleLoad("-ele", *beams, "-type", "-beamUniform", -GRAVITY)
ops.load(11, WIND, 0.0, 0.0)
ops.load(21, WIND / 2, 0.0, 0.0)

ops.constraints("Plain")
ops.numberer("RCM")
ops.system("BandGeneral")
ops.test("NormDispIncr", 1e-12, 20)
ops.algorithm("Newton")
ops.integrator("LoadControl", 0.25)
ops.analysis("Static")
ops.analyze(4)

ops.reactions()
print(f"Sway of the floors: {ops.nodeDisp(11, 1):.7g} and {ops.nodeDisp(21, 1):.7g} m")
for tag in ops.getFixedNodes():
    print(f"Reaction at node {tag}:", *(f"{force:.7g}" for force in ops.nodeReaction(tag)))
for tag in beams:
    _, _, left, _, _, right = ops.eleResponse(tag, "localForce")
    print(f"End moments of beam {tag}: {left:.7g} and {right:.7g} kN m")
