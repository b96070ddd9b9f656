"""A material with no stress through the thickness: PlateFiber."""

from collections.abc import Iterator

from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.nd.base import PLATE_FIBER, NDMaterial, Use
from interpreter.materials.nd.wrappers.wrapper import Wrapper

IN_A_PLANE_ELEMENT = Difference(
    "A `PlateFiber` material that yields in a plane element",
    "gives stresses that are not those of plane stress",
    "gives those of plane stress",
    "use `nDMaterial PlaneStress`",
)


@declared(
    "nDMaterial PlateFiber",
    aliases=("PlateFiberMaterial",),
    class_name="PlateFiberMaterial",
    example="nDMaterial PlateFiber 9 1",
)
class PlateFiber(Wrapper):
    """Use a 3D material as a layer of a shell, where there is no normal stress through the thickness."""

    material: NDMaterial

    only_in = PLATE_FIBER

    def differences_in(self, use: Use) -> Iterator[Difference]:
        yield from super().differences_in(use)
        if use.formulation != PLATE_FIBER and not self.is_linear:
            yield IN_A_PLANE_ELEMENT
