"""Fills vfo's database, and keeps the numbers of its files."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import openseespy.opensees as ops
import vfo.vfo as vfo
from models import block, keep, plane_frame, save, set_up, slab, space_frame

for model in (plane_frame, space_frame, slab, block):
    model()
    name = model.__name__
    vfo.createODB(name, "push", Nmodes=2)
    if model is plane_frame:
        vfo.saveFiberData2D(name, "push", 1, 1)
    set_up()
    assert ops.analyze(2) == 0
    ops.wipe()
    for file in sorted(Path(f"{name}_ODB").rglob("*.out")):
        numbers = np.array(file.read_text().split(), dtype=float)
        keep(file.as_posix(), np.abs(numbers) if "ModeShape" in file.name else numbers)
vfo.plot_fiberResponse2D("plane_frame", "push", 1, 1)
keep("fiber plot", plt.gca().lines[0].get_xydata())
save()
