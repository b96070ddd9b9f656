"""Draws with opsvis, and keeps the coordinates of what it drew."""

import matplotlib.pyplot as plt
import numpy as np
import openseespy.opensees as ops
import opsvis
from models import keep, plane_frame, save, solve, space_frame, wall


def keep_lines(name, signed=True):
    lines = [line for axes in plt.gcf().axes for line in axes.lines]
    points = np.hstack([np.array(getattr(line, "get_data_3d", line.get_data)(), dtype=float) for line in lines])
    # A mode's sign is free, so only the number of its points is kept.
    keep(name, points if signed else np.zeros(points.shape))
    plt.close("all")


for model, diagram, forces in (
    (plane_frame, opsvis.section_force_diagram_2d, "N V M"),
    (space_frame, opsvis.section_force_diagram_3d, "N Vy Vz T My Mz"),
):
    solve(model)
    name = model.__name__
    opsvis.plot_model()
    keep_lines(f"{name} model")
    opsvis.plot_load()
    keep_lines(f"{name} loads")
    opsvis.plot_reactions()
    keep_lines(f"{name} reactions")
    opsvis.plot_defo()
    keep_lines(f"{name} deformed")
    for force in forces.split():
        if force == "Vy":
            ops.remove("element", 5)  # in space, opsvis draws only N for a truss
        keep(f"{name} extremes of {force}", diagram(force, 0.01)[:2])
        keep_lines(f"{name} {force}")
    ops.wipeAnalysis()
    ops.eigen(2)
    opsvis.plot_mode_shape(2)
    keep_lines(f"{name} mode", signed=False)

solve(wall)
keep("stresses", opsvis.sig_out_per_node())
for draw, quantity in ((opsvis.plot_stress, "sxx"), (opsvis.plot_strain, "exx")):
    draw(quantity)
    contours = plt.gcf().axes[0].collections[0]
    keep(f"contours of {quantity}", [contours.zmin, contours.zmax])
    plt.close("all")
opsvis.plot_defo()
keep_lines("wall deformed")

section = [
    ["section", "Fiber", 7, "-GJ", 1e4],
    ["patch", "rect", 2, 4, 2, -0.2, -0.1, 0.2, 0.1],
    ["layer", "straight", 1, 3, 5e-4, 0.16, -0.06, 0.16, 0.06],
]
opsvis.fib_sec_list_to_cmds(section)
opsvis.plot_fiber_section(section)
keep("fibers drawn", len(plt.gca().patches))
assert ops.classType("section", 7) == "FiberSection2d"
save()
