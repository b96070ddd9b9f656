"""One point of a material, to be strained by hand."""

import numpy as np

from interpreter.errors import not_finite
from interpreter.history import History, Rows
from interpreter.materials.uniaxial import Uniaxial, gather_materials


class Specimen:
    def __init__(self, material: Uniaxial) -> None:
        self._history = History()
        only = np.zeros(1, dtype=np.intp)
        self.point = gather_materials([material], only, Rows(self._history, "specimen", only))
        self.strain = self._rate = 0.0
        self.point.update(np.zeros(1), np.zeros(1), 0.0)

    def strain_to(self, strain: float, rate: float = 0.0, commit: bool = True) -> None:
        self.point.update(np.array([strain]), np.array([rate]), 0.0)
        if not np.isfinite([self.point.stress, self.point.tangent]).all():
            self._history.revert()
            self.point.update(np.array([self.strain]), np.array([self._rate]), 0.0)
            raise not_finite(f"the stress or tangent at a strain of {strain:g}")
        self.strain, self._rate = strain, rate
        if commit:
            self._history.commit()
