"""A section with more resultants, each resisted by a uniaxial material of its own: Aggregator."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from dsl.errors import TclError
from dsl.values import to_int, to_text
from interpreter.declaration.arguments import Script, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.forms import form
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import CODES, Code, Layout, Section, Slot


@declared("section Aggregator", class_name="SectionAggregator")
class Aggregator(Section):
    """Each material resists the resultant that its code names. They come after the resultants of `section`."""

    materials: tuple[Uniaxial, ...]
    codes: tuple[str, ...]
    section: Section | None = None

    def layout(self, ndm: int) -> Layout:
        base = self.section.layout(ndm) if self.section else Layout(())
        return replace(base, slots=(*base.slots, *map(Slot, self.codes, self.materials)))

    def words(self, ndm: int = 0) -> Iterable[Any]:
        base = ("-section", self.section) if self.section else ()
        return self.type_name, *zip(self.materials, self.codes, strict=True), *base

    def json(self) -> dict[str, Any]:
        base = {"section": self.section} if self.section else {}
        return {"type": self.class_name, **base, "materials": self.materials, "dof": self.codes}


@form(
    "section Aggregator",
    aliases=("AddDeformation",),
    shown={"-section": "tag", "more": "..."},
    example="section Aggregator 9 1 P 2 Mz",
)
def aggregator(
    builder: Builder, tag: Tag, material: Uniaxial, code: Code, *more: Script, section: Section | None = None
) -> None:
    """A section in which each force or moment follows its own uniaxial material.

    Give pairs of a material and the name of a force or moment. With -section, these are added to the forces and moments
    of another section.
    """
    codes = [to_text(word) for word in more[1::2]]
    rule = f"each material is followed by one of {', '.join(CODES)}"
    if not set(codes) <= set(CODES):
        raise TclError(f"section {tag}: {rule}")
    if len(more) % 2:
        builder.warn(f'section {tag} has no use for "{to_text(more[-1])[:60]}", and ignores it: {rule}')
        more = more[:-1]
    materials = [builder.find("uniaxialMaterial", to_int(word)) for word in more[::2]]
    builder.define(tag, Aggregator((material, *materials), (code, *codes), section))
