"""The trilinear brick with a constant change of volume: bbarBrick."""

from dataclasses import dataclass
from typing import Any, ClassVar

from interpreter.elements.batch import Batch
from interpreter.elements.continuum.commands import PART_OF_A_BODY_FORCE, declare_brick
from interpreter.elements.continuum.mean_dilatation import MeanDilatation
from interpreter.elements.continuum.volume import Brick, Volume, VolumeBatch
from interpreter.elements.solid_loads import BRICK_EXAMPLE


@dataclass(slots=True, eq=False, repr=False)
class BbarBrick(Brick):
    """A stdBrick that does not lock when its material flows plastically.

    All its integration points have the same change of volume.
    """

    type_name = "bbarBrick"
    class_tags: ClassVar[dict[str, int]] = {"BbarBrick": 57}
    title = "Volume/Pressure Eight Node BbarBrick"

    def batch_type(self) -> type[Batch[Any]]:
        return BbarBrickBatch


declare_brick(
    "element bbarBrick", BbarBrick, PART_OF_A_BODY_FORCE, example=BRICK_EXAMPLE.replace("stdBrick", "bbarBrick")
)


class BbarBrickBatch(VolumeBatch, MeanDilatation[Volume]):
    pass
