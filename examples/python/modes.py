"""The modes of a three-storey space frame with rigid floors, and its response to a spectrum. Units: kN, m, t."""

import math

from kingpost import ops

CORNERS, STOREYS, HEIGHT = [(0.0, 0.0), (8.0, 0.0), (8.0, 5.0), (0.0, 5.0)], 3, 3.2
E, G = 28e6, 11.5e6
COLUMN, BEAM = (0.2, E, G, 0.005, 0.0027, 0.0042), (0.18, E, G, 0.0037, 0.0054, 0.0014)
MASS, CENTRE, MODES = 40.0, (4.6, 2.8), 4

ops.wipe()
ops.model("basic", "-ndm", 3, "-ndf", 6)
ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)
for level in range(STOREYS + 1):
    corners = [10 * level + n for n in (1, 2, 3, 4)]
    for tag, (x, y) in zip(corners, CORNERS, strict=True):
        ops.node(tag, x, y, level * HEIGHT)
    if level == 0:
        ops.fixZ(0.0, 1, 1, 1, 1, 1, 1)
        continue
    for tag, following in zip(corners, corners[1:] + corners[:1], strict=True):
        ops.element("elasticBeamColumn", 100 + tag, tag - 10, tag, *COLUMN, 1)
        ops.element("elasticBeamColumn", 200 + tag, tag, following, *BEAM, 2)
    floor = 10 * level
    ops.node(floor, *CENTRE, level * HEIGHT, "-mass", MASS, MASS, 0.0, 0.0, 0.0, MASS * (8**2 + 5**2) / 12)
    ops.fix(floor, 0, 0, 1, 1, 1, 0)
    ops.rigidDiaphragm(3, floor, *corners)

ops.constraints("Transformation")
eigenvalues = ops.eigen(MODES)
shares = ops.modalProperties("-return")

ops.timeSeries("Path", 1, "-time", 0.0, 0.1, 0.4, 1.0, 4.0, "-values", 3.0, 7.5, 7.5, 3.0, 0.75)
roof = []
for mode, eigenvalue in enumerate(eigenvalues, 1):
    along_x, along_y = shares["partiMassRatiosMX"][mode - 1], shares["partiMassRatiosMY"][mode - 1]
    # The sign of a shape is arbitrary, and a ratio is not.
    ratio = ops.nodeEigenvector(10, mode, 1) / ops.nodeEigenvector(30, mode, 1)
    print(f"Mode {mode}: period {2 * math.pi / math.sqrt(eigenvalue):.7g} s, first floor over roof {ratio:.7g}")
    print(f"  mass along x {along_x:.7g}%, along y {along_y:.7g}%")
    ops.responseSpectrumAnalysis(1, 1, "-mode", mode)
    roof.append(ops.nodeDisp(30, 1))
print(f"Roof displacement along x, by SRSS: {math.hypot(*roof):.7g} m")
