"""What the sections share that make their own fibers from a few dimensions."""

from collections.abc import Iterable
from typing import Any

from interpreter.sections.base import Layout, Section
from interpreter.sections.beam.fiber import FiberSection


class StandardFibers(Section):
    """A subclass sets `as_fibers` in its `check`."""

    as_fibers: FiberSection

    def layout(self, ndm: int) -> Layout:
        return self.as_fibers.layout(ndm)

    def words(self, ndm: int = 0) -> Iterable[Any]:
        """It is written as the Fiber section that it stands for."""
        return self.as_fibers.words(ndm)

    def body(self) -> Iterable[Iterable[Any]]:
        return self.as_fibers.body()

    def export_gaps(self, ndm: int) -> tuple[str, ...]:
        return self.as_fibers.export_gaps(ndm)

    def json(self) -> dict[str, Any]:
        return {key: value for key, value in self.as_fibers.json().items() if key != "sectionRepr"}
