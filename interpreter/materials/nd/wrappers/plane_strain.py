"""A material with no strain out of its plane: PlaneStrain."""

from interpreter.declaration.records import declared
from interpreter.materials.nd.base import PLANE_STRAIN, NDMaterial
from interpreter.materials.nd.wrappers.wrapper import Wrapper


@declared(
    "nDMaterial PlaneStrain",
    aliases=("PlaneStrainMaterial",),
    class_name="PlaneStrainMaterial",
    example="nDMaterial PlaneStrain 9 1",
)
class PlaneStrain(Wrapper):
    """Use a 3D material in plane strain, even in an element that asks for PlaneStress."""

    material: NDMaterial

    only_in = PLANE_STRAIN
