"""Modes of vibration, as tables and as OpenSees' dictionary of modal properties."""

from __future__ import annotations

import numpy as np

from dsl.values import Value
from interpreter.arrays import Floats
from interpreter.elements.nodes import RX, displacement_name
from interpreter.output.tables.table import Cell, Column, Table
from interpreter.solver.modal.participation import Participation

OPENSEES_NAMES = ("MX", "MY", "MZ", "RMX", "RMY", "RMZ")


def _by_mode(values: Floats) -> list[list[Cell]]:
    return [[n, *(x if np.isfinite(x) else None for x in row)] for n, row in enumerate(values.tolist(), 1)]


def _by_direction(modes: Participation, title: str, values: Floats, scales: Floats, note: str) -> Table:
    columns = [Column(displacement_name(d), scale) for d, scale in zip(modes.directions, scales.tolist(), strict=True)]
    return Table(title, ["mode", *columns], _by_mode(values), [note])


def _frequencies(modes: Participation) -> Table:
    values = np.column_stack([modes.periods, modes.omegas / (2 * np.pi), modes.omegas, modes.eigenvalues])
    notes = ["A mode with no period is a rigid-body motion, or is unstable."] * (not modes.omegas.all())
    return Table("Modes", ["mode", "period", "frequency", "omega", "eigenvalue"], _by_mode(values), notes)


def summary(modes: Participation) -> list[Table]:
    """Periods, and the share of the mass in each direction that has any."""
    shares = modes.percentages[:, modes.free_mass > 0]
    names = [displacement_name(d) for d, mass in zip(modes.directions, modes.free_mass, strict=True) if mass > 0]
    rows = [*_by_mode(shares), ["sum", *shares.sum(axis=0).tolist()]]
    note = "In per cent of the mass that is free to move."
    note += " Rotations are about its centre." * bool(modes.free_mass[np.array(modes.directions) >= RX].any())
    return [
        _frequencies(modes),
        Table("Participating mass", ["mode", *(Column(n, 100.0) for n in names)], rows, [note]),
    ]


def report(modes: Participation) -> list[Table]:
    free, percent = modes.free_mass, np.full(len(modes.directions), 100.0)
    centre = ", ".join(f"{x:.6g}" for x in modes.centre)
    masses = Table(
        "Mass",
        ["of", *map(displacement_name, modes.directions)],
        [["all nodes", *modes.total_mass.tolist()], ["free nodes", *free.tolist()]],
        [f"Rotations are about the centre of the free mass, at ({centre})."],
    )
    share = "In per cent of the free mass."
    tables = (
        (
            "Participation factors",
            modes.factors,
            np.abs(modes.factors).max() * percent / 100,
            "They go with the scale of the shapes.",
        ),
        ("Participating mass", modes.masses, free, "The effective mass of each mode."),
        ("Participating mass, cumulative", modes.masses.cumsum(axis=0), free, "Of this mode and those below it."),
        ("Mass ratios", modes.percentages, percent, share),
        ("Mass ratios, cumulative", modes.percentages.cumsum(axis=0), percent, share),
    )
    return [_frequencies(modes), masses, *(_by_direction(modes, *table) for table in tables)]


def properties(modes: Participation) -> dict[str, Value]:
    """Under OpenSees' keys."""
    found = {
        "eigenLambda": modes.eigenvalues,
        "eigenOmega": modes.omegas,
        "eigenFrequency": modes.omegas / (2 * np.pi),
        "eigenPeriod": modes.periods,
        "totalMass": modes.total_mass,
        "totalFreeMass": modes.free_mass,
        "centerOfMass": modes.centre,
    }
    for key, values in (
        ("partiFactor", modes.factors),
        ("partiMass", modes.masses),
        ("partiMassesCumu", modes.masses.cumsum(axis=0)),
        ("partiMassRatios", modes.percentages),
        ("partiMassRatiosCumu", modes.percentages.cumsum(axis=0)),
    ):
        found |= {key + OPENSEES_NAMES[d]: column for d, column in zip(modes.directions, values.T, strict=True)}
    return {"domainSize": len(modes.centre), **{key: (values + 0.0).tolist() for key, values in found.items()}}
