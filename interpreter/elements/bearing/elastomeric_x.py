"""A rubber bearing that is given by its sizes, and can cavitate and buckle."""

from interpreter.compiled import kernel
from interpreter.elements.bearing.laminated import Laminated, OnOrOff, deform
from interpreter.elements.declaring import declared_element
from interpreter.materials.named_points import State


@declared_element(
    "element ElastomericX",
    nodes="i j",
    class_tag=152,
    dimensions=(3,),
    example="element ElastomericX 9 2 3 60 0.1 800 2e6 0.1 0.6 0.003 0.01 20",
)
class ElastomericX(Laminated):
    """A round rubber bearing, whose six springs follow from its sizes (Kumar, Whittaker and Constantinou 2014).

    It has n layers of rubber of thickness tr, with steel shims of thickness ts between them. D1 is the diameter of
    the hole, D2 the bonded diameter, and tc the cover, which is added to D2. Gr and Kbulk are the rubber's shear and
    bulk moduli. The shear yields smoothly, to the share alpha of its first stiffness. As in OpenSees, Fy is the force
    of the yielded loop at zero displacement. cd is a dashpot in shear, and `rayleigh` does not damp the bearing.

    x1 x2 x3 is the axial direction, and y1 y2 y3 lies in the local x-y plane. Without them, the axis runs from node i
    to node j, and local y is towards -X.

    Each tag that is 1 adds an effect. tag1: the rubber cavitates in tension, and then hardens with the decay kc. Its
    strength falls by up to the share PhiM, at the rate ac. tag2: the bearing buckles, at a load that falls as it sways.
    tag3: the axial force softens the shear. tag4: the sway softens the axial spring.

    The response Parameters gives the cavitation force, the buckling load, and the axial and shear stiffnesses.
    """

    tag1: OnOrOff = 0
    tag2: OnOrOff = 0
    tag3: OnOrOff = 0
    tag4: OnOrOff = 0

    @property
    def shape_factor(self) -> float:
        return (self.D2 - self.D1) / (4 * self.tr)

    @kernel
    def law(self, last: State, trial: State, time: float, dt: float) -> None:
        deform(self, last, trial)
