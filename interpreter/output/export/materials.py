"""Materials."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from interpreter.declaration.exporter import Word
from interpreter.materials.nd.base import NDMaterial
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.output.export.script import Script


def _flattened(script: Script, items: Iterable[Any]) -> Iterator[Word]:
    for item in items:
        if isinstance(item, tuple):
            yield from _flattened(script, item)
        else:
            yield material_tag(script, item) if isinstance(item, Uniaxial) else item


def material_tag(script: Script, material: Uniaxial) -> int:
    return script.define("uniaxialMaterial", material, [*_flattened(script, material.words())])


def solid_material_tag(script: Script, material: NDMaterial) -> int:
    return script.define("nDMaterial", material, [*material.words()])
