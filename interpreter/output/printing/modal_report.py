"""The file of `modalProperties`. Scripts read it by heading and by counting lines, so it has OpenSees' layout."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from interpreter.arrays import Floats
from interpreter.output.tables.mode_tables import OPENSEES_NAMES
from interpreter.solver.modal.participation import Participation


def _line(cells: Iterable[str], lead: str = " ") -> str:
    return lead + "".join(f" {cell:>13}" for cell in cells)


def _table(names: Sequence[str], rows: Floats) -> list[str]:
    numbers = [_line(f"{value:g}" for value in row) for row in (np.atleast_2d(rows) + 0.0).tolist()]
    return [_line(names, "#"), _line(["-" * 13] * len(names), "#"), *numbers]


def _by_mode(names: Sequence[str], values: Floats) -> list[str]:
    return _table(["MODE", *names], np.column_stack([np.arange(1, len(values) + 1), values]))


def modal_report(modes: Participation) -> str:
    names, axes = [OPENSEES_NAMES[d] for d in modes.directions], "XYZ"[: len(modes.centre)]
    frequencies = np.column_stack([modes.eigenvalues, modes.omegas, modes.omegas / (2 * np.pi), modes.periods])
    about = "# Rotations are about the centre of the free mass."
    sections = {
        "DOMAIN SIZE": ["# The number of dimensions.", str(len(axes))],
        "EIGENVALUE ANALYSIS": _by_mode(["LAMBDA", "OMEGA", "FREQUENCY", "PERIOD"], frequencies),
        "TOTAL MASS OF THE STRUCTURE": ["# Of all nodes, supports too.", about, *_table(names, modes.total_mass)],
        "TOTAL FREE MASS OF THE STRUCTURE": ["# Of what can move.", about, *_table(names, modes.free_mass)],
        "CENTER OF MASS": ["# Of the mass that can move.", *_table(axes, modes.centre)],
        "MODAL PARTICIPATION FACTORS": [
            "# How much of each shape a unit motion of the ground holds.",
            "# A factor goes with the scale and the sign of its shape.",
            about,
            *_by_mode(names, modes.factors),
        ],
        "MODAL PARTICIPATION MASSES": ["# The effective mass of each mode.", *_by_mode(names, modes.masses)],
        "MODAL PARTICIPATION MASSES (cumulative)": [
            "# Of this mode and those below it.",
            *_by_mode(names, modes.masses.cumsum(axis=0)),
        ],
        "MODAL PARTICIPATION MASS RATIOS (%)": ["# In per cent of the free mass.", *_by_mode(names, modes.percentages)],
        "MODAL PARTICIPATION MASS RATIOS (%) (cumulative)": [
            "# Of this mode and those below it, in per cent.",
            *_by_mode(names, modes.percentages.cumsum(axis=0)),
        ],
    }
    blocks = ["\n".join([f"* {n}. {title}:", *lines, "\n\n"]) for n, (title, lines) in enumerate(sections.items(), 1)]
    return "# MODAL ANALYSIS REPORT\n\n" + "".join(blocks)
