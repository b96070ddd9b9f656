"""The stabilised single-point brick of McGann, Arduino and Mackenzie-Helnwein (2015): SSPbrick."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats
from interpreter.declaration.difference import Difference
from interpreter.elements.base import ElementLoad
from interpreter.elements.batch import Batch
from interpreter.elements.continuum.commands import declare_brick
from interpreter.elements.continuum.integration import inverted, strain_matrix_of
from interpreter.elements.continuum.shapes import monomials
from interpreter.elements.continuum.single_point import PART_OF_ITS_BODY_FORCE, PRESENT_TANGENT, SinglePoint
from interpreter.elements.continuum.volume import Brick, Volume, VolumeBatch
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.solid_loads import BRICK_EXAMPLE, BrickWeight

UNFELT_BRICK_WEIGHT = Difference(
    "`-BrickW` on an `SSPbrick`",
    "ignores it, so the body force acts in full from the first step",
    "scales the body force by it",
    "use `-selfWeight 1 1 1`",
)

UNEVEN_BRICK = Difference(
    "An `SSPbrick` that tapers or twists in more than one way",
    "integrates its hourglass stiffness, mass and weight by one rule",
    "uses another rule. The results usually differ by less than 1%",
    "use bricks that are prisms, or `bbarBrick`",
)

# The amounts of r s, s t, r t and r s t in a brick's shape, from the places of its nodes.
_DISTORTIONS = monomials("rs st rt rst", Brick.shape.nodes)[0].T / 8
# As a share of its size. It allows for coordinates that were written with few digits.
_EVEN = 1e-4
# Three Gauss points along each axis, which integrate the stabilisation exactly.
_POINTS, _WEIGHTS = (np.array([*itertools.product(each, repeat=3)]) for each in np.polynomial.legendre.leggauss(3))
# The four hourglass modes, and then three enhanced ones that let the brick bend without shear.
_MODES = monomials("rs st rt rst rr ss tt", _POINTS)[1]
_HOURGLASS, _TWIST, _ENHANCED = slice(0, 12), slice(9, 12), slice(12, 21)


@dataclass(slots=True, eq=False, repr=False)
class SSPbrick(Brick):
    """A brick with one integration point, which does not lock in bending or in plastic flow.

    Its stiffness in bending stays elastic, so a coarse mesh overestimates a collapse load. Its mass is lumped. Its
    arguments are those of stdBrick.
    """

    type_name = "SSPbrick"
    class_tags: ClassVar[dict[str, int]] = {"SSPbrick": 121}
    title = "SSPbrick"
    has_consistent_mass = False

    def initial_stiffness_difference(self) -> Difference | None:
        return None if self.material.is_linear else PRESENT_TANGENT

    def batch_type(self) -> type[Batch[Any]]:
        return SSPbrickBatch

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        yield from Brick.differences_among(elements, analysis)
        places = np.array([[node.position for node in brick.nodes] for brick in elements])
        has = np.abs(_DISTORTIONS @ places).max(axis=2) > _EVEN * np.ptp(places, axis=1).max(axis=1, keepdims=True)
        yield UNEVEN_BRICK, itertools.compress(elements, (has.sum(axis=1) > 1) | has[:, 3])

    def differences_under(self, load: ElementLoad) -> Iterator[Difference]:
        if isinstance(load, BrickWeight):
            yield UNFELT_BRICK_WEIGHT


declare_brick(
    "element SSPbrick",
    SSPbrick,
    PART_OF_ITS_BODY_FORCE,
    aliases=("SSPBrick",),
    differences={"...": PART_OF_ITS_BODY_FORCE},
    example=BRICK_EXAMPLE.replace("stdBrick", "SSPbrick"),
)


class SSPbrickBatch(VolumeBatch, SinglePoint[Volume]):
    """Where the method leaves a choice, for a brick that is no parallelepiped, this follows OpenSees' results."""

    hourglass_terms = "rs st rt rst"

    @cached_property
    def _volumes(self) -> Floats:
        """At the 27 points, less the part that varies linearly across the brick."""
        jacobian, places = self.centre_jacobians(), self.places[:, None]
        determinant, inverse = inverted(jacobian)
        # Along any one natural axis the Jacobian matrix is linear, and so this is its slope at the centre.
        changes = self.shape.at(np.eye(3))[1] @ places - jacobian[:, None]
        slopes = determinant[:, None] * np.einsum("nij,naji->na", inverse, changes)
        whole = inverted(self.shape.at(_POINTS)[1] @ places)[0]
        return np.asarray((whole - slopes @ _POINTS.T) * _WEIGHTS.prod(axis=1) * self.sense[:, None])

    def assume_strains(self) -> None:
        super().assume_strains()
        even = self.volume / 8
        self.tributary = even + (self._volumes @ self.shape.at(_POINTS)[0] - even) / 8

    def modal_stiffness(self, elasticity: Floats) -> Floats:
        """All gradients are by the Jacobian at the centre. The mode r s t only shears, and is not enhanced."""
        inverse, whole = inverted(self.centre_jacobians())[1], np.zeros((len(elasticity), 21, 21))
        for slopes, volume in zip(_MODES, self._volumes.T, strict=True):
            strains = strain_matrix_of(inverse @ slopes, self.formulation.kept)
            strains[:, :3, _TWIST] = 0.0
            whole += strains.swapaxes(1, 2) @ (elasticity * volume[:, None, None]) @ strains
        whole[:, _TWIST, _ENHANCED] = whole[:, _ENHANCED, _TWIST] = 0.0
        relief = np.linalg.solve(whole[:, _ENHANCED, _ENHANCED], whole[:, _ENHANCED, _HOURGLASS])
        return np.asarray(whole[:, _HOURGLASS, _HOURGLASS] - whole[:, _HOURGLASS, _ENHANCED] @ relief)
