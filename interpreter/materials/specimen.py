"""One point of a material, to be strained by hand."""

import numpy as np

from interpreter.history import History, Rows
from interpreter.materials.uniaxial import Uniaxial, gather_materials


class Specimen:
    def __init__(self, material: Uniaxial) -> None:
        self._history = History()
        only = np.zeros(1, dtype=np.intp)
        self.point = gather_materials([material], only, Rows(self._history, "specimen", only))
        self.strain = 0.0
        self.point.update(np.zeros(1), np.zeros(1), 0.0)

    def strain_to(self, strain: float, rate: float = 0.0, commit: bool = True) -> None:
        self.point.update(np.array([strain]), np.array([rate]), 0.0)
        self.strain = strain
        if commit:
            self._history.commit()
