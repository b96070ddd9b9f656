"""Runs opstool's tools, and keeps the numbers of its databases."""

import numpy as np
import openseespy.opensees as ops
import opstool
from models import block, fiber_section, keep, plane_frame, save, set_up, slab, solve, space_frame, start, wall

IS_KINGPOST = hasattr(ops, "session")


def fill_database(name, kinds, *step):
    database = opstool.post.CreateODB(name, fiber_ele_tags="all" if "FiberSection" in kinds else None)
    for _ in range(2):
        assert ops.analyze(1, *step) == 0
        database.fetch_response_step()
    database.save_response()
    found = {kind: opstool.post.get_element_responses(name, kind, print_info=False) for kind in kinds}
    for kind, responses in {"Node": opstool.post.get_nodal_responses(name, print_info=False), **found}.items():
        for response, values in responses.items():
            if kind == "Shell" and response.startswith(("Stresses", "Strains")):
                values = values[..., :3]  # OpenSeesPy 3.8.0 swapped the two shears through the thickness
            if (name, response) == ("plane_frame", "sectionDeformations"):
                # OpenSeesPy does not tell opstool the Iz of a plane elastic member, so its curvature is a guess there.
                curvature = responses["sectionForces"].sel(eleTags=2)[..., 1] / (30e6 * 1.6e-3)
                assert np.allclose(values.sel(eleTags=2)[..., 1], curvature, rtol=1e-5, atol=0) == IS_KINGPOST
                values = values.sel(eleTags=[1, 3])
            keep(f"{name} {kind} {response}", values)


FRAME = "Frame", "Truss", "Link", "FiberSection"
for model, kinds in (
    (plane_frame, FRAME),
    (space_frame, FRAME),
    (wall, ["Plane"]),
    (slab, ["Shell"]),
    (block, ["Solid"]),
):
    model()
    set_up()
    fill_database(model.__name__, kinds)

solve(space_frame)
ops.loadConst("-time", 0.0)
ops.rayleigh(0.2, 0.0, 0.0, 0.0)
ops.timeSeries("Path", 2, "-dt", 0.02, "-values", 0.0, 3.0, -2.0, 1.0)
ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
set_up("Transient")
fill_database("shaken", ["Truss"], 0.02)

space_frame()
ops.rayleigh(0.2, 0.0, 0.001, 0.0)
for matrix in ("m", "c", "k", "ki"):
    keep(f"{matrix} with penalties", opstool.pre.get_mck(matrix, ("Penalty", 1e7, 1e8)))
keep("k in RCM order", opstool.pre.get_mck("k", ["Transformation"], numberer_args=["RCM"]))
keep("gravity", [*opstool.pre.create_gravity_load(direction="Z").values()])
opstool.post.save_eigen_data("modes", 3)
properties, vectors = opstool.post.get_eigen_data("modes")
keep("modal properties", np.abs(properties)[:, :14])
keep("modes", np.abs(vectors))

plane_frame()
set_up()
pushover = opstool.anlys.SmartAnalyze("Static", testTol=1e-9)
for step in pushover.static_split([0.01, -0.005], 0.005):
    assert pushover.StaticAnalyze(2, 1, step) == 0
pushover.close()
keep("pushover", [ops.getTime(), *ops.nodeDisp(3)])
set_up("Transient")
history = opstool.anlys.SmartAnalyze("Transient", testTol=1e-9)
for _ in history.transient_split(5):
    assert history.TransientAnalyze(0.01) == 0
history.close()
keep("history", ops.nodeDisp(3))

start(3, 6)
ops.remove("loadPattern", 1)
ops.remove("timeSeries", 1)
fiber_section("-GJ", 2e4)
bending = opstool.anlys.MomentCurvature(1, axial_force=-200.0)
bending.analyze("z", max_phi=0.03, incr_phi=0.004)
keep("curvatures", bending.get_phi())
keep("moments", bending.get_M())
keep("fibers", bending.get_fiber_data())
save()
