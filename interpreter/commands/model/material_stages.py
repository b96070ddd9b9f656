"""Soil that is elastic under gravity, and plastic afterwards."""

from collections.abc import Mapping
from copy import copy
from typing import Any

from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Tag
from interpreter.errors import ModelError
from interpreter.materials.nd.base import NDMaterial


def _remade(user: Any, staged: Mapping[NDMaterial, NDMaterial]) -> Any:
    """An element or a wrapper, with the new record of its material. An element keeps its state."""
    user = copy(user)
    user.material = staged[user.material]
    return user


@command(
    "updateMaterialStage",
    shown={"-stage": "stage", "-parameter": "tag"},
    example="nDMaterial PressureIndependMultiYield 9 2 1.5 6e4 3e5 37 0.1; updateMaterialStage -material 9 -stage 0",
)
def update_material_stage(context: Context, *, material: Tag, stage: int, parameter: Tag | None = None) -> None:
    """Make a soil material elastic (stage 0 or 2) or plastic (stage 1).

    The change applies to the elements that use the material, and to those that are added later. The soil keeps its
    stress. Stage 2 keeps the moduli that the soil has at that time.

    A soil starts at stage 0. As in OpenSees, this command changes nothing unless an element already uses the material.
    -parameter has no effect.
    """
    domain = context.domain
    soil = domain.solid_materials.get(material)
    if soil is None or not soil.stages:
        cause = f"nDMaterial {material} has no stages" if soil else f"there is no nDMaterial {material}"
        context.warn(f"{cause}, so updateMaterialStage has no effect")
        return
    if stage not in soil.stages:
        raise ModelError(f"nDMaterial {material} has no stage {stage}", "Stage 0 is elastic, and stage 1 is plastic.")
    if stage == soil.stage:
        return
    # Where a parameter has changed it, an element has its own copy.
    laws = [*domain.solid_materials.values(), *domain.nd_materials_in_use()]
    staged = {law: law.at_stage(stage) for law in laws if law.tag == material}
    for other in laws:
        if getattr(other, "material", None) in staged:
            staged[other] = _remade(other, staged)
    users = [each for each in domain.elements.values() if any(used in staged for used, _ in each.nd_materials())]
    if not users:
        context.warn(f"no element uses nDMaterial {material} yet, so it stays at stage {soil.stage}, as in OpenSees")
        return
    for element in users:
        if getattr(element, "material", None) not in staged:
            cause = f"element {element.tag} has nDMaterial {material} in its section, where a stage cannot be changed"
            raise ModelError(cause, "Model soil with plane elements or bricks.")
    domain.solid_materials.update({tag: staged.get(law, law) for tag, law in domain.solid_materials.items()})
    domain.elements.update({element.tag: _remade(element, staged) for element in users})
    domain.changed(structure=True)
