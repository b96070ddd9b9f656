"""What sliding bearings share. Node i carries the sliding surface, and node j the slider, which can lift off."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from interpreter.arrays import Floats, Ints, table_of
from interpreter.compiled import KernelCall, Operation, When, cell, kernel
from interpreter.declaration.arguments import Count, NotNegative
from interpreter.elements.batch import Response
from interpreter.elements.bearing.batch import BearingBatch
from interpreter.elements.bearing.bearing import Bearing
from interpreter.elements.bearing.isolator import PLANES
from interpreter.elements.bearing.radial_return import differences_in_slipping, return_to_circle
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.nodes import RX, RY, RZ, UY, UZ
from interpreter.history import Rows
from interpreter.materials.friction.base import FrictionCurve, FrictionModel, friction_coefficient
from interpreter.materials.named_points import State

_FRICTION_WORDS = "frictionModel", "frnMdl", "frictionMdl", "frnModel"
_FRICTION_RESPONSES = {
    **dict.fromkeys(("normalForce", "N", "normalFrc"), "normal_force"),
    **dict.fromkeys(("velocity", "vel"), "speed"),
    **dict.fromkeys(("frictionForce", "Ff", "frnForce", "frnFrc"), "friction_force"),
    **dict.fromkeys(("COF", "frictionCoeff", "mu", "frnCoeff"), "coefficient"),
}


@dataclass(eq=False, repr=False)
class Slider(Bearing):
    friction_model: FrictionModel
    _: KW_ONLY
    shear_dist: float = 0.0
    iter: tuple[Count, NotNegative] = (25, 1e-12)

    if TYPE_CHECKING:
        # A field of each type, whose command has it after others.
        @property
        def k_init(self) -> float: ...

    state = "normal_force", "speed", "friction_force", "coefficient", ("slip", 2)

    @property
    def friction_curve(self) -> FrictionCurve:
        return self.friction_model.curve

    @property
    def curvature(self) -> float:
        """Of the sliding surface."""
        return 0.0

    @property
    def lifted_stiffness(self) -> float:
        """The share of its initial stiffness that the iterations are given while it is off the surface."""
        return 1.0 if self.ndm == 3 else 2.0**-52

    def batch_type(self) -> type[SliderBatch]:
        return SliderBatch

    def initial_state(self) -> Mapping[str, ArrayLike]:
        return {"tangent": self.k_init * np.eye(2), "coefficient": self.friction_curve.slow}

    def second_order(self) -> Floats:
        """The surface takes the moments of the forces on the slip, and node j those on the rotation of its own arm."""
        matrix, sway, arm = np.zeros((3, 2, 6, 2, 6)), np.array([-1, 1]), (1 - self.shear_dist) * self.length
        for shear, rotation, sign in PLANES:
            matrix[0, 0, rotation, :, shear] = sign * sway
            matrix[0, :, rotation, 1, rotation] = arm * sway
        for shear, across, rotation, sign in ((UY, UZ, RY, 1), (UZ, UY, RZ, -1)):
            matrix[shear, 0, RX, :, across] = sign * sway
            matrix[shear, :, RX, 1, rotation] = -arm * sway
        return matrix

    def json_constants(self) -> dict[str, Any]:
        iterations = dict(zip(("maxIter", "tol"), self.iter, strict=True))
        return {"frictionModel": str(self.friction_model.tag), "kInit": self.k_init, **iterations}

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        yield from super().differences_among(elements, analysis)
        yield from differences_in_slipping(elements, analysis, can_lift_off=True)

    @kernel
    def law(self, last: State, trial: State) -> bool:
        """The normal force N = P + shear · slope and the shear = friction + N slope are found in turn."""
        u, rate = trial.deformation, trial.rate
        if trial.compression <= 0:
            trial.normal_force = trial.friction_force = 0.0
            # As in OpenSees, a bearing in the plane that just touches, or whose material takes no tension, stays stuck.
            if trial.compression < 0 or self.ndm == 3:
                trial.slip[0], trial.slip[1] = u[0], u[1]
            return True
        curvature_y, curvature_z = _cut_curvature(self.curvature, u[1]), _cut_curvature(self.curvature, u[0])
        rise = curvature_y * u[0] * rate[0] + curvature_z * u[1] * rate[1]
        slope_y, slope_z = curvature_y * u[0] - trial.tilt[0], curvature_z * u[1] - trial.tilt[1]
        trial.speed = math.sqrt(rate[0] ** 2 + rate[1] ** 2 + rise**2)
        trial.coefficient = friction_coefficient(self.friction_curve, trial.speed)
        normal = trial.compression
        for _ in range(200):
            trial.normal_force, trial.friction_force = normal, trial.coefficient * max(normal, 0.0)
            # The pendulum's stiffness is a part of kInit.
            pendulum_y, pendulum_z = normal * curvature_y, normal * curvature_z
            return_to_circle(last, trial, self.k_init - pendulum_y, self.k_init - pendulum_z, trial.friction_force)
            trial.shear[0] += normal * slope_y
            trial.shear[1] += normal * slope_z
            trial.tangent[0, 0] += pendulum_y
            trial.tangent[1, 1] += pendulum_z
            normal = trial.compression + trial.shear[0] * slope_y + trial.shear[1] * slope_z
            if abs(normal - trial.normal_force) <= 1e-14 * (trial.compression + abs(trial.normal_force)):
                return True
        return False


@kernel
def _cut_curvature(curvature: float, offset: float) -> float:
    """Of the circle in which a plane cuts a sphere, at that offset from its centre."""
    return curvature / math.sqrt(max(1 - (curvature * offset) ** 2, 1e-12))


@kernel
def _lift_off(
    shares: Floats, initial: Floats, held: Floats, strains: Floats, forces: Floats, stiffness: Floats, in_space: bool
) -> int:
    """Unload the bearings that are not in compression, and take their materials back to the `held` strains.

    As in OpenSees, the axial material of one in space is not held. Returns how many there are.
    """
    lifted = 0
    for n in range(len(forces)):
        if forces[n, 0] < 0:
            continue
        lifted += 1
        pulls = forces[n, 0] > 0
        for material in range(0 if pulls and not in_space else 1, strains.shape[1]):
            strains[n, material] = held[n, material]
        for a in range(6):
            forces[n, a] = 0.0
            for b in range(6):
                stiffness[n, a, b] = initial[n, a, b] * (shares[n] if pulls else 1.0)
    return lifted


class SliderBatch(BearingBatch):
    def __init__(self, elements: Sequence[Bearing], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self.feels_rate = True

    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        shares, lifted = table_of(self.elements, "lifted_stiffness").ravel(), cell()
        before = shares, self.initial_basic_stiffness, self.strains.committed
        now = self.strains.trial, self.basic_forces, self.basic_stiffness
        return [
            *super().basic_force_operations(dt),
            KernelCall(_lift_off, *before, *now, self.elements[0].ndm == 3).into(lifted),
            When(lifted, self.material_operations(dt)),
        ]

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        if len(words) > 1 and words[0] in _FRICTION_WORDS and words[1] in _FRICTION_RESPONSES:
            values = self.trial[_FRICTION_RESPONSES[words[1]]]
            return Response([words[1]], lambda: values[rows, None])
        return super().response(rows, words)
