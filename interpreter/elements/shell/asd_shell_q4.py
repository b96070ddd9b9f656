"""A MITC4 plate with the AGQ6-I membrane of Chen and others (2004), flat or warped: ASDShellQ4."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import KW_ONLY
from typing import Annotated, Any

import numpy as np

from interpreter.arrays import Floats
from interpreter.declaration.arguments import bounded, read_real
from interpreter.declaration.difference import Difference
from interpreter.elements.declaring import declared_element
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.frame.transformations.triads import dot
from interpreter.elements.nodes import RX, RY, UX, UY
from interpreter.elements.shell.batch import ShellBatch
from interpreter.elements.shell.facets import (
    CORNERS,
    DRILLING,
    STRAINS,
    Facets,
    determinant,
    drilling_strains,
    interpolated_strains,
    plane_strains,
    unit,
)
from interpreter.elements.shell.shell import Kinematics, Shell, vector_area
from interpreter.elements.shell.shell_mitc4 import assumed_shear_strains
from interpreter.elements.shell_loads import SHELL_EXAMPLE
from interpreter.elements.topology import Surface
from interpreter.errors import ModelError
from interpreter.sections.shell.base import MEMBRANE, SHEAR

STRAINED_BY_TURNING = Difference(
    "An `ASDShellQ4` with `-noeas` that is not a parallelogram",
    "strains it as it turns in its plane, so that its moments do not balance",
    "lets it turn freely",
    "leave out `-noeas`",
)
LAGGING_STRAINS = Difference(
    "An `ASDShellQ4` that yields",
    "leaves its enhanced strains out of balance, which in long steps can change its membrane forces by a tenth or more",
    "balances them",
    "take small steps",
)
WARPED_AND_COROTATIONAL = Difference(
    "An `ASDShellQ4` with `-corotational` that is warped, or twists far",
    "gives it nodal forces whose moments do not balance",
    "balances them",
    "use a finer mesh",
)
DAMPED_AND_COROTATIONAL = Difference(
    "Rayleigh's betaKcomm on an `ASDShellQ4` with `-corotational`",
    "uses a different matrix for that damping, which can change the motion by a few percent",
    "uses the exact derivative of the element's forces",
    "use betaK or betaKinit",
)

Share = Annotated[float, bounded(read_real, lambda x: 0 <= x <= 1, "from 0 to 1")]
# The penalty on the drilling strain over the stiffness in membrane shear, as OpenSees' matrices show it.
_DRILLING_PENALTY = 0.233


@declared_element(
    "element ASDShellQ4",
    nodes="i j k l",
    class_tag=203,
    dimensions=(3,),
    damped=True,
    unsupported=("-drillingNL",),
    shown={"-local": "x1 x2 x3", "-drillingStab": "weight"},
    example=SHELL_EXAMPLE.format("ASDShellQ4"),
)
class ASDShellQ4(Shell):
    """A four-node shell, which may be thick or thin, and flat or warped. It is accurate in bending in its own plane.

    Its mass is lumped. -corotational allows large rotations. -noeas turns off the enhanced strains, so the membrane is
    bilinear. The rotation about the normal is tied to the membrane at the centre, and with the weight -drillingStab at
    the stations.

    Its local axes are those of ShellMITC4. With -local, the local x axis is the projection of that vector on the shell.
    """

    _: KW_ONLY
    corotational: bool = False
    noeas: bool = False
    drilling_stab: Share = 0.01
    local: tuple[float, float, float] | None = None

    title = "ASDShellQ4"

    @property
    def kinematics(self) -> Kinematics:
        return "corotational" if self.corotational else "linear"

    @property
    def variant(self) -> Hashable:
        return super().variant, self.corotational, self.noeas, self.drilling_stab

    def batch_type(self) -> type[ASDBatch]:
        return ASDBatch

    def surface(self) -> Surface:
        return Surface(self.section.thickness, may_be_warped=True, x_axis=self.local or None)

    def check_shape(self) -> None:
        normal, x = vector_area(self.tag, self.nodes), self.local
        if x and dot(normal, x) ** 2 >= (1 - 1e-12) * dot(normal, normal) * dot(x, x):
            cause = f"the -local vector of element {self.tag} is zero, or at right angles to the shell"
            raise ModelError(cause, "Give a direction in its plane.")

    def _departures(self) -> tuple[float, float]:
        """From a parallelogram and from a plane, as shares of a diagonal."""
        a, b, c, d = np.array([node.position for node in self.nodes])
        twist = (a - b + c - d) / np.linalg.norm(c - a)
        return float(np.linalg.norm(twist)), abs(twist @ unit(np.cross(c - a, d - b)))

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        yield STRAINED_BY_TURNING, (each for each in elements if each.noeas and each._departures()[0] > 1e-4)
        turning = [each for each in elements if each.corotational]
        yield WARPED_AND_COROTATIONAL, (each for each in turning if each._departures()[1] > 1e-3)
        if "betaKcomm" in analysis.stiffness_damping:
            yield DAMPED_AND_COROTATIONAL, turning
        if analysis.is_time_history or not analysis.uses_mass:
            yield LAGGING_STRAINS, (each for each in elements if not (each.noeas or each.section.is_linear))


class _AreaCoordinates:
    """L of each side is the share of the area in the triangle that a point makes with that side."""

    def __init__(self, facets: Facets) -> None:
        areas, sides = facets.areas(), facets.sides()
        self.area = areas.sum(axis=1)[:, None, None]
        # The gradient of each, (sides, elements, 1, 2).
        self.slopes = (sides[..., ::-1] * [-1, 1] / (2 * self.area)).swapaxes(0, 1)[:, :, None]
        stations = facets.shape.values @ facets.plan
        # From the centroid to the four stations and then the centre.
        self.offsets = np.pad(stations, ((0, 0), (0, 1), (0, 0))) - areas[:, None] @ stations / self.area
        # The share of the area in the triangle of the other three nodes, (elements, nodes).
        pairs = np.stack([np.roll(sides, -1, axis=1), np.roll(sides, -2, axis=1)], axis=2)
        self.opposite = determinant(pairs) / (2 * self.area[:, 0])

    def gradient(self, first: Floats, second: Floats) -> Floats:
        """Of the product of two linear functions with these slopes, less its mean, so that it passes the patch test."""
        return np.asarray(
            first * np.vecdot(second, self.offsets)[..., None] + second * np.vecdot(first, self.offsets)[..., None]
        )


class ASDBatch(ShellBatch[ASDShellQ4]):
    lumps_mass = True

    def x_axes(self) -> Floats:
        return np.array([element.local or (0.0, 0.0, 0.0) for element in self.elements])

    def _gradients(self, facets: Facets) -> Floats:
        """Of the shape functions, at the four stations and then the centre, (elements, 5, 2, nodes)."""
        bilinear, areas = facets.gradients(facets.shape.slopes), facets.areas()[..., None, None]
        mean = (bilinear * areas).sum(axis=1, keepdims=True) / areas.sum(axis=1, keepdims=True)
        if self.elements[0].noeas:
            return np.concatenate([bilinear, mean], axis=1)
        coordinates = _AreaCoordinates(facets)
        (L1, L2, L3, L4), g = coordinates.slopes, coordinates.opposite
        hourglass = 3 * CORNERS.prod(axis=1) * g / (1 + g[:, :1] * g[:, 2:3] + g[:, 1:2] * g[:, 3:])
        return np.asarray(mean + coordinates.gradient(L1 - L3, L4 - L2)[..., None] * hourglass[:, None, None])

    def strain_matrices(self, facets: Facets) -> Floats:
        gradients = self._gradients(facets)
        strains = interpolated_strains(facets, gradients[:, :4])
        strains[:, :, SHEAR] = assumed_shear_strains(facets)
        drilling = drilling_strains(gradients, np.vstack([facets.shape.values, np.full(4, 0.25)]))
        share = self.elements[0].drilling_stab
        strains[:, :, DRILLING] = math.sqrt(share) * drilling[:, :4] + math.sqrt(1 - share) * drilling[:, 4:]
        # Rigid arms join the nodes of a warped element to its facet, unless a frame takes out its rigid motion.
        if not self.elements[0].corotational:
            heights = facets.heights[:, None, None]
            strains[..., RX] += heights * strains[..., UY]
            strains[..., RY] -= heights * strains[..., UX]
        return strains

    def enhanced_modes(self, facets: Facets) -> Floats | None:
        """L1 L3 and L2 L4, along x and along y."""
        if self.elements[0].noeas:
            return None
        coordinates = _AreaCoordinates(facets)
        L1, L2, L3, L4 = coordinates.slopes
        gradients = np.stack([coordinates.gradient(L1, L3), coordinates.gradient(L2, L4)], axis=3)[:, :4]
        modes = np.zeros((len(gradients), 4, STRAINS, 4))
        modes[:, :, MEMBRANE] = plane_strains(gradients * np.sqrt(coordinates.area)[..., None]).reshape(-1, 4, 3, 4)
        return modes

    def drilling_stiffness(self, membrane: Floats) -> Floats:
        return _DRILLING_PENALTY * membrane[:, 2, 2]
