"""One point of a material, to be strained by hand."""

import numpy as np

from interpreter.compiled import Program, cell
from interpreter.errors import not_finite
from interpreter.history import History, Rows
from interpreter.materials.uniaxial.base import Uniaxial, gather_materials


class Specimen:
    def __init__(self, material: Uniaxial) -> None:
        self._history = History()
        only = np.zeros(1, dtype=np.intp)
        self.point = gather_materials([material], only, Rows(self._history, "specimen", only))
        self.strain = self._rate = 0.0
        self._strain, self._rates = np.zeros(1), np.zeros(1)
        self._program = Program(self.point.stress_operations(self._strain, self._rates, cell()))
        self._try(0.0, 0.0)

    def _try(self, strain: float, rate: float) -> None:
        self._strain[0], self._rates[0] = strain, rate
        self._program.run()

    def strain_to(self, strain: float, rate: float = 0.0, commit: bool = True) -> None:
        self._try(strain, rate)
        if not np.isfinite([self.point.stress, self.point.tangent]).all():
            self._history.revert()
            self._try(self.strain, self._rate)
            raise not_finite(f"the stress or tangent at a strain of {strain:g}")
        self.strain, self._rate = strain, rate
        if commit and self._history.commit():
            self._try(strain, rate)
