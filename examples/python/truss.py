"""A Pratt truss of four panels, loaded along its bottom chord. Units: kN, m."""

from kingpost import ops

PANELS, WIDTH, HEIGHT = 4, 3.0, 2.5
AREA, E, LOAD = 0.002, 200e6, 40.0

ops.wipe()
ops.model("basic", "-ndm", 2, "-ndf", 2)
bottom, top = range(1, PANELS + 2), range(12, 11 + PANELS)
for tag in bottom:
    ops.node(tag, (tag - 1) * WIDTH, 0.0)
for tag in top:
    ops.node(tag, (tag - 11) * WIDTH, HEIGHT)
ops.fix(bottom[0], 1, 1)
ops.fix(bottom[-1], 0, 1)

chords = [(tag, tag + 1) for tag in [*bottom[:-1], *top[:-1]]]
posts = [(tag - 10, tag) for tag in top]
diagonals = [(1, 12), (12, 3), (3, 14), (14, 5)]
ops.uniaxialMaterial("Elastic", 1, E)
for tag, ends in enumerate(chords + posts + diagonals, 1):
    ops.element("Truss", tag, *ends, AREA, 1)

ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
for tag in bottom[1:-1]:
    ops.load(tag, 0.0, -LOAD)

ops.constraints("Plain")
ops.numberer("RCM")
ops.system("BandSPD")
ops.algorithm("Linear")
ops.integrator("LoadControl", 1.0)
ops.analysis("Static")
ops.analyze(1)

ops.reactions()
print(f"Deflection at midspan: {ops.nodeDisp(3, 2):.7g} m")
print(f"Reactions: {ops.nodeReaction(1, 2):.7g} and {ops.nodeReaction(5, 2):.7g} kN")
for tag in ops.getEleTags():
    print(f"Bar {tag}, nodes {ops.eleNodes(tag)}: {round(ops.basicForce(tag)[0], 9) + 0:.7g} kN")
