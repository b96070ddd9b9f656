"""Modes of an unsymmetric tangent. They need be neither real nor orthogonal, and a run says when they are not."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from interpreter.arrays import Floats, times, transposed_times
from interpreter.solver.equations.system import System
from interpreter.solver.linalg.storage import Solve

# Real, or complex if they come from an unsymmetric matrix.
Numbers: TypeAlias = NDArray[Any]
# Eigenvalues that are closer than this share of their size count as one that is repeated.
_REPEATED = 1e-6
_SLIGHT = 1e-3
# An imaginary part as a share of its eigenvalue, and the cosine between two modes, that are worth a warning.
_COMPLEX, _OBLIQUE = 1e-3, 1e-2


def asymmetry(system: System, solve: Solve, loads: Floats) -> float:
    """The share of the deflection under some loads that comes from the skew part of the tangent, by their energies."""
    constraints, deflection = system.constraints, solve(loads)
    full = constraints.expand(deflection)
    halves = [(times(k, full[dofs]) - transposed_times(k, full[dofs])) / 2 for dofs, k in system.blocks()]
    skew_forces = constraints.reduce(system.structure.assemble(halves))
    work, skew_work = abs(float(loads @ deflection)), abs(float(skew_forces @ solve(skew_forces)))
    return float(np.sqrt(skew_work / work)) if work and (skew_work or not skew_forces.any()) else np.inf


def real_modes(
    values: Numbers,
    vectors: Numbers,
    mass_times: Callable[[Floats], Floats],
    warn: Callable[[str], None],
    skew: float = 0.0,
) -> tuple[Floats, Floats]:
    """The real parts of the eigenvalues, in ascending order, and a real shape of unit modal mass for each.

    A complex pair gives two shapes that span the plane of its motion. Those of one eigenvalue are made orthogonal.
    So are those of close eigenvalues if the asymmetry, `skew`, is slight: it would mix them out of all proportion.
    """
    close = max(_REPEATED, skew / _OBLIQUE if skew < _SLIGHT else 0.0)
    order = np.lexsort((-values.imag, values.real))
    values, vectors = values[order], vectors[order]
    shapes = np.where(values.imag[:, None] < 0, vectors.imag, vectors.real)
    momenta = np.zeros_like(shapes)
    for n, shape in enumerate(shapes):
        size = sum(part @ mass_times(part) for part in (vectors[n].real, vectors[n].imag))
        for same in np.flatnonzero(np.abs(values.real[:n] - values.real[n]) <= close * abs(values[n])):
            shape -= (momenta[same] @ shape) * shapes[same]
            if shape @ mass_times(shape) < _REPEATED**2 * size:
                # A repeated eigenvalue can have only one shape, which is then given twice.
                shape[...] = shapes[same]
                break
        shape /= np.sqrt(shape @ mass_times(shape))
        momenta[n] = mass_times(shape)
    cosines = np.abs(np.triu(momenta @ shapes.T, 1))
    if len(complex_ones := np.flatnonzero(np.abs(values.imag) > _COMPLEX * np.abs(values))):
        value = values[complex_ones[0]]
        warn(
            f"the tangent stiffness is unsymmetric, and eigenvalue {complex_ones[0] + 1} is complex, {value.real:.6g}"
            f" ± {abs(value.imag):.3g}i: without damping that mode grows as it vibrates. Its real part is given"
        )
    elif cosines.max() > _OBLIQUE:
        first, second = divmod(int(cosines.argmax()), len(cosines))
        warn(
            f"the tangent stiffness is unsymmetric, and modes {first + 1} and {second + 1} are not orthogonal: their"
            f" cosine is {cosines.max():.2g}. Modal masses, modalDamping and response spectra take it as 0"
        )
    return values.real.copy(), shapes
