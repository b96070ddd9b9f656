"""ShellDKGQ in large displacements, by an updated Lagrangian formulation: ShellNLDKGQ."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from interpreter.arrays import Floats
from interpreter.declaration.difference import Difference
from interpreter.elements.declaring import declared_element
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.shell.kirchhoff import KirchhoffBatch
from interpreter.elements.shell.shell import Kinematics
from interpreter.elements.shell.shell_dkgq import ShellDKGQ
from interpreter.elements.shell_loads import SHELL_EXAMPLE

DAMPED_NLDKGQ = Difference(
    "Rayleigh damping on the stiffness of a `ShellNLDKGQ`",
    "gives wrong motions and forces with betaKinit or betaKcomm, and membrane forces that differ by up to a tenth"
    " with betaK",
    "damps it like any other element",
    "damp only the mass",
)


@declared_element(
    "element ShellNLDKGQ",
    nodes="i j k l",
    class_tag=157,
    aliases=("shellNLDKGQ",),
    dimensions=(3,),
    damped=True,
    example=SHELL_EXAMPLE.format("ShellNLDKGQ"),
)
class ShellNLDKGQ(ShellDKGQ):
    """A ShellDKGQ for large displacements and rotations, with small strains. Its local axes turn with it.

    It needs small steps. As in OpenSees, a step that turns it by the angle θ shortens it by the fraction θ²/2, and this
    error is permanent. A warning says when the error matters. ASDShellQ4 with -corotational has no such error.
    """

    title = "NLDKGQ Non-Locking Four Node Shell "

    @property
    def kinematics(self) -> Kinematics:
        return "updated Lagrangian"

    def batch_type(self) -> type["ShellNLDKGQBatch"]:
        return ShellNLDKGQBatch

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if analysis.stiffness_damping:
            yield DAMPED_NLDKGQ, elements


class ShellNLDKGQBatch(KirchhoffBatch):
    def central_strains(self) -> tuple[Floats, Floats, Floats]:
        """Each element's greatest: that which its steps have added, that of its membrane, and that of bending."""
        assert self._frames
        true, resisted, curvature = self._frames.central_strains()
        return (
            np.abs(true - resisted).max(axis=1),
            np.abs(resisted).max(axis=1),
            curvature.max(axis=1) * self.thickness / 2,
        )
