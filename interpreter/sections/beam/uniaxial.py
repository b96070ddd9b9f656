"""A section with one resultant: Uniaxial."""

from typing import Any

from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import Code, Layout, Section, Slot


@declared("section Uniaxial", class_name="SectionAggregator", aliases=("Generic1D",), example="section Uniaxial 9 1 Mz")
class UniaxialSection(Section):
    """A section with only one force or moment, which follows a uniaxial material."""

    material: Uniaxial
    code: Code

    def layout(self, ndm: int) -> Layout:
        return Layout((Slot(self.code, self.material),))

    def json(self) -> dict[str, Any]:
        return {"type": self.class_name, "materials": (self.material,), "dof": (self.code,)}
