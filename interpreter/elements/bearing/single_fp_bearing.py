"""The friction pendulum: a slider in a spherical dish (Zayas, Low and Mahin 1987)."""

from dataclasses import KW_ONLY
from typing import Any, ClassVar

from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.elements.bearing.bearing import SYNTAX
from interpreter.elements.bearing.slider import Slider
from interpreter.elements.declaring import declared_element

PLANE_SHEAR_DISTANCE = Difference(
    "`-shearDist` on a singleFPBearing in the plane",
    "ignores it",
    "puts the dish there",
    "leave it out, and put node i at the dish",
)


@declared_element(
    "element singleFPBearing",
    nodes="i j",
    aliases=("singlePFBearing", "SFPBearing", "SPFBearing"),
    unsupported=("-inclVertDisp",),
    example="frictionModel Coulomb 8 0.08; element singleFPBearing 9 2 3 8 2.2 4e4 -P 1 -T 2 -My 2 -Mz 2",
    **SYNTAX,
)
class SingleFPBearing(Slider):
    """A friction pendulum bearing: a slider at node j, in a dish with the radius Reff at node i.

    Before it slides, its stiffness in shear is kInit. While it slides, the stiffness is its normal force divided by
    Reff. The slider does not rise as it moves.

    In a plane model, -kFactUplift is the fraction of its stiffness that the iterations use while it is lifted off. The
    other options are those of flatSliderBearing.
    """

    Reff: Positive
    k_init: Positive
    _: KW_ONLY
    k_fact_uplift: NotNegative = 1e-6

    class_tags: ClassVar[dict[str, int]] = {"SingleFPSimple2d": 96, "SingleFPSimple3d": 97}

    @property
    def curvature(self) -> float:
        return 1 / self.Reff

    @property
    def lifted_stiffness(self) -> float:
        return self.k_fact_uplift if self.ndm == 2 else super().lifted_stiffness

    def check(self, builder: Builder) -> None:
        super().check(builder)
        if self.ndm == 2 and self.shear_dist and self.length:
            builder.differs(PLANE_SHEAR_DISTANCE, f"element {self.tag}")

    def json_constants(self) -> dict[str, Any]:
        return {**super().json_constants(), "Reff": self.Reff}
