"""A section with more resultants, each resisted by a uniaxial material of its own."""

from dataclasses import dataclass, replace

from interpreter.sections.base import Layout, Section, Slot


@dataclass(frozen=True, eq=False)
class Aggregator(Section):
    additions: tuple[Slot, ...]
    base: Section | None = None

    def layout(self, ndm: int) -> Layout:
        base = self.base.layout(ndm) if self.base else Layout(())
        return replace(base, slots=base.slots + self.additions)
