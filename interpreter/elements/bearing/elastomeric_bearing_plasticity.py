"""A rubber bearing whose core is elastic and then perfectly plastic."""

from collections.abc import Sequence
from typing import Any, ClassVar

from interpreter.compiled import kernel
from interpreter.elements.bearing.bearing import SYNTAX
from interpreter.elements.bearing.elastomeric import Elastomeric, add_rubber
from interpreter.elements.bearing.radial_return import differences_in_slipping, return_to_circle
from interpreter.elements.declaring import declared_element
from interpreter.elements.differences import Circumstances, Differing
from interpreter.materials.named_points import State


@declared_element(
    "element elastomericBearingPlasticity",
    nodes="i j",
    aliases=("elastomericBearing",),
    example="element elastomericBearingPlasticity 9 2 3 9500 60 0.1 0 2 -P 1 -T 2 -My 2 -Mz 2",
    **SYNTAX,
)
class ElastomericBearingPlasticity(Elastomeric):
    """A rubber bearing that yields in shear. In a 3D model, its two shear forces yield together.

    Its initial stiffness in shear is kInit. After yield, at the shear displacement u, the force is qd + kInit (alpha1 u
    + alpha2 u^mu). -P is the material along its axis, and -Mz the material in bending. In a 3D model, also give -T and
    -My.

    Local x runs from node i to node j, unless -orient gives it. -shearDist is where the shear acts, as a fraction of
    the length from node i. The default is 0.5. Each node takes half of the P-Delta moment. -mass is the total mass.
    """

    class_tags: ClassVar[dict[str, int]] = {"ElastomericBearingPlasticity2d": 85, "ElastomericBearingPlasticity3d": 84}
    state = (("slip", 2),)

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        yield from super().differences_among(elements, analysis)
        yield from differences_in_slipping(elements, analysis, can_lift_off=False)

    @kernel
    def law(self, last: State, trial: State) -> bool:
        return_to_circle(last, trial, self.hysteretic_stiffness, self.hysteretic_stiffness, self.qd)
        add_rubber(self, trial)
        return True
