"""The constants of an elastic cross-section."""

from dataclasses import dataclass

from interpreter.sections.base import Section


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
