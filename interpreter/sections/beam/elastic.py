"""The constants of an elastic cross-section."""

from dataclasses import dataclass

from interpreter.sections.base import Layout, Section, Slot


@dataclass(frozen=True)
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
