"""What the materials that break share: a point that has broken keeps a share of its stress, and next to no tangent."""

from interpreter.arrays import Floats
from interpreter.compiled import KernelCall, Operation, kernel
from interpreter.compiled.operations import row_scaled
from interpreter.materials.uniaxial.base import MaterialBatch


@kernel
def _weaken(
    share: Floats, inner_stress: Floats, inner_tangent: Floats, broken_tangent: Floats, stress: Floats, tangent: Floats
) -> None:
    for n in range(len(share)):
        stress[n] = share[n] * inner_stress[n] if share[n] != 0 else 0.0
        tangent[n] = broken_tangent[n] if share[n] < 1 else inner_tangent[n]


def weakened(outer: MaterialBatch, inner: MaterialBatch, share: Floats, residual: float) -> list[Operation]:
    """A point whose share is below 1 has broken, and has the fraction `residual` of its initial tangent."""
    broken_tangent = residual * inner.initial_tangent
    weakening = KernelCall(_weaken, share, inner.stress, inner.tangent, broken_tangent, outer.stress, outer.tangent)
    if outer.viscosity is None or inner.viscosity is None:
        return [weakening]
    return [weakening, row_scaled(outer.viscosity, share, inner.viscosity)]
