"""A shell of several layers, such as concrete and its reinforcement: LayeredShell."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

from interpreter.declaration.arguments import Count, NotNegative, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.forms import form
from interpreter.declaration.records import declared
from interpreter.errors import ModelError
from interpreter.materials.nd.base import NDMaterial
from interpreter.sections.shell.base import Layer
from interpreter.sections.shell.layers import LayeredSection

_MOST_LAYERS = 1000


@declared("section LayeredShell", class_name="LayeredShellFiberSection")
class LayeredShell(LayeredSection):
    materials: tuple[NDMaterial, ...]
    thicknesses: tuple[float, ...]

    @cached_property
    def layers(self) -> Sequence[Layer]:
        half = sum(self.thicknesses) / 2
        parts = zip(self.materials, self.thicknesses, accumulate(self.thicknesses), strict=True)
        return [Layer(material, top - thickness / 2 - half, thickness) for material, thickness, top in parts]

    def words(self, ndm: int = 0) -> Iterable[Any]:
        return self.type_name, len(self.materials), *zip(self.materials, self.thicknesses, strict=True)

    def json(self) -> dict[str, Any]:
        layers = enumerate(self.layers, 1)
        fibers = [{"layer": n, "thickness": layer.thickness, "material": layer.material} for n, layer in layers]
        return {"type": self.class_name, "totalThickness": self.thickness, "fibers": fibers}


@form(
    "section LayeredShell",
    shown={"layers": "material1 thickness1 material2 thickness2 ..."},
    example="section LayeredShell 9 3 1 0.04 1 0.08 1 0.03",
)
def layered_shell(builder: Builder, tag: Tag, count: Count, *layers: NotNegative) -> None:
    """A shell section made of layers. Give the nDMaterial and the thickness of each, from the bottom up.

    Each layer is evaluated at its middle. If only one material and one thickness are given, that is the thickness of
    the whole shell, which is divided into equal layers. As in OpenSees, the transverse shear has no factor of 5/6.
    """
    if not 3 <= count <= _MOST_LAYERS:
        hint = "Each is sampled at its middle, so n equal layers lack 1/n² of the bending stiffness."
        raise ModelError(f"section {tag} needs from 3 to {_MOST_LAYERS} layers, not {count}", hint)
    if len(layers) == 2:
        layers = (layers[0], layers[1] / count) * count
    tags, thicknesses = layers[: 2 * count : 2], layers[1 : 2 * count : 2]
    if len(thicknesses) < count or any(number % 1 for number in tags):
        hint = "Give the tag of an nDMaterial and then a thickness, for each layer."
        raise ModelError(f"section {tag} has {count} layers, which its {len(layers)} numbers do not describe", hint)
    if not any(thicknesses):
        raise ModelError(f"section {tag} has no thickness")
    builder.define(tag, LayeredShell(tuple(builder.find("nDMaterial", int(each)) for each in tags), thicknesses))
    if len(layers) > 2 * count:
        builder.warn(f"section {tag} has {count} layers, so the numbers after those are ignored, as in OpenSees")
