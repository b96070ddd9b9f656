"""An elastic cross-section, by its constants: Elastic."""

from collections.abc import Iterable
from typing import Any

from interpreter.declaration.arguments import NotNegative, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.forms import form
from interpreter.declaration.records import declared
from interpreter.sections.base import Layout, Section, Slot


@declared("section Elastic")
class ElasticSection(Section):
    """A constant that is 0 takes that stiffness away, but a shear area of 0 means no shear deformation."""

    E: float
    A: float = 0.0
    Iz: float = 0.0
    Iy: float = 0.0
    G: float = 0.0
    J: float = 0.0
    Avy: float = 0.0
    Avz: float = 0.0

    def rigidities(self) -> tuple[float, float, float, float, float, float]:
        """EA, EIz, EIy, GJ, G Avy, G Avz."""
        E, G = self.E, self.G
        return E * self.A, E * self.Iz, E * self.Iy, G * self.J, G * self.Avy, G * self.Avz

    def layout(self, ndm: int) -> Layout:
        ea, eiz, eiy, gj, gay, gaz = self.rigidities()
        slots = [("P", ea), ("Mz", eiz), ("Vy", gay), ("My", eiy), ("Vz", gaz), ("T", gj)][: 6 if ndm == 3 else 3]
        return Layout(tuple(Slot(code, law) for code, law in slots if law or code[0] != "V"))

    def arguments(self) -> dict[str, Any]:
        return self._arguments_in(self.ndm) if self.ndm else super().arguments()

    def _arguments_in(self, ndm: int) -> dict[str, float]:
        in_plane = {"E": self.E, "A": self.A, "Iz": self.Iz}
        if ndm != 3:
            return in_plane | ({"G": self.G, "alphaY": self.Avy / self.A} if self.Avy else {})
        in_shear = {"alphaY": self.Avy / self.A, "alphaZ": self.Avz / self.A} if self.Avy or self.Avz else {}
        return in_plane | {"Iy": self.Iy, "G": self.G, "J": self.J} | in_shear

    def words(self, ndm: int = 0) -> Iterable[Any]:
        return self.type_name, *self._arguments_in(ndm or self.ndm).values()

    def json(self) -> dict[str, Any]:
        name = "ElasticShearSection" if self.Avy or self.Avz else "ElasticSection"
        if self.ndm != 3:
            moduli = {"E": self.E, "G": self.G} if self.Avy else {"E": self.E}
            in_shear = {"Avy": self.Avy} if self.Avy else {}
            return {"type": f"{name}2d", **moduli, "A": self.A, **in_shear, "Iz": self.Iz}
        areas = {"A": self.A, "Avy": self.Avy, "Avz": self.Avz} if self.Avy or self.Avz else {"A": self.A}
        return {"type": f"{name}3d", "E": self.E, "G": self.G, **areas, "Jx": self.J, "Iy": self.Iy, "Iz": self.Iz}


@form("section Elastic", dimensions=(1, 2), example="section Elastic 9 200e6 0.01 8e-5")
def plane_section(
    builder: Builder,
    tag: Tag,
    E: NotNegative,
    A: NotNegative,
    Iz: NotNegative,
    G: NotNegative = 0.0,
    alphaY: NotNegative = 0.0,
) -> None:
    """An elastic section in the plane. Its shear area is alphaY × A."""
    builder.define(tag, ElasticSection(E, A, Iz, G=G, Avy=alphaY * A))


@form("section Elastic", dimensions=(3,), example="section Elastic 9 200e6 0.01 8e-5 4e-5 80e6 1e-5")
def space_section(
    builder: Builder,
    tag: Tag,
    E: NotNegative,
    A: NotNegative,
    Iz: NotNegative,
    Iy: NotNegative,
    G: NotNegative,
    J: NotNegative,
    alphaY: NotNegative = 0.0,
    alphaZ: NotNegative = 0.0,
) -> None:
    """An elastic section in space. Its shear areas are alphaY × A and alphaZ × A."""
    builder.define(tag, ElasticSection(E, A, Iz, Iy, G, J, alphaY * A, alphaZ * A))
