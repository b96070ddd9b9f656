"""A material with no stress out of its plane: PlaneStress."""

from interpreter.declaration.records import declared
from interpreter.materials.nd.base import PLANE_STRESS, NDMaterial
from interpreter.materials.nd.wrappers.wrapper import Wrapper


@declared(
    "nDMaterial PlaneStress",
    aliases=("PlaneStressMaterial",),
    class_name="PlaneStressMaterial",
    example="nDMaterial PlaneStress 9 1",
)
class PlaneStress(Wrapper):
    """Use a 3D material in plane stress, even in an element that asks for PlaneStrain."""

    material: NDMaterial

    only_in = PLANE_STRESS
