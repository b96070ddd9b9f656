"""A slider on a flat surface."""

from typing import ClassVar

from interpreter.declaration.arguments import Positive
from interpreter.elements.bearing.bearing import SYNTAX
from interpreter.elements.bearing.slider import Slider
from interpreter.elements.declaring import declared_element


@declared_element(
    "element flatSliderBearing",
    nodes="i j",
    example="frictionModel Coulomb 8 0.08; element flatSliderBearing 9 2 3 8 4e4 -P 1 -T 2 -My 2 -Mz 2",
    **SYNTAX,
)
class FlatSliderBearing(Slider):
    """A sliding bearing: a slider at node j, on a flat surface at node i.

    Before it slides, its stiffness in shear is kInit. In tension it lifts off. -P is the material along its axis, and
    -Mz the material in bending. In a 3D model, also give -T and -My.

    Local x runs from node i to node j, unless -orient gives it. -shearDist is where the surface lies, as a fraction of
    the length from node i. The default is 0. Node i takes the P-Delta moment. -mass is the total mass. -iter has no
    effect, because the shear is found to round-off.

    Follow the response `frictionModel` with normalForce, velocity, frictionForce or COF. Both forces are 0 while the
    slider is lifted off. OpenSees then repeats their last values.
    """

    k_init: Positive

    class_tags: ClassVar[dict[str, int]] = {"FlatSliderSimple2d": 92, "FlatSliderSimple3d": 93}
