"""The command of ConfinedConcrete01, whose options stand among its numbers."""

from __future__ import annotations

from collections import deque
from typing import Annotated, Any

from dsl.errors import TclError
from dsl.values import Value, to_text
from interpreter.declaration.arguments import BadWord, Tag, Word, choice, is_option, read_real
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import form
from interpreter.materials.uniaxial.concrete.confined_concrete01 import ConfinedConcrete01

LOOSE_ENVELOPE = Difference(
    "`ConfinedConcrete01` with a `-tol` above 1e-5, or a `-maxNumIter` below 100",
    "stops early in its search for the confining pressure",
    "finds the pressure to round-off",
    "leave those options out",
)
_LENGTHS = {"C": "L1", "R": "L1 L2", "S1": "L1", "S3": "L1", "S4a": "L1 L2 L3", "S4b": "L1 L2", "S5": "L1"}
_HOOPS = "phis S fyh Es0 haRatio mu"
# The numbers that follow each of the last options.
_OPTIONS = {
    "-internal": _HOOPS,
    "-wrap": "cover Am Sw ful Es0w",
    "-gravel": "",
    "-silica": "",
    "-tol": "tol",
    "-maxNumIter": "maxNumIter",
    "-epscuLimit": "epscuLimit",
    "-stRatio": "stRatio",
}
_MAY_BE_ZERO = "haRatio", "cover", "nu", "tol"


class _Words:
    """Those that are still to be read."""

    def __init__(self, builder: Builder, subject: str, words: tuple[Value, ...]) -> None:
        self._builder, self._subject, self.left = builder, subject, deque(words)

    def error(self, cause: str, remedy: str = "") -> TclError:
        return TclError(f"{self._subject}: {cause}", remedy or "`help ConfinedConcrete01` lists its arguments.")

    def option(self, *options: str) -> str:
        word = to_text(self.left.popleft()) if self.left else ""
        for option in options:
            if word.lower() == option.lower():
                return option
        raise self.error(f"expected {' or '.join(options)}" + (f', not "{word[:60]}"' if word else " next"))

    def numbers(self, names: str) -> tuple[float, ...]:
        """As in OpenSees, stresses and strains may have either sign."""
        return tuple(self._number(name) for name in names.split())

    def _number(self, name: str) -> float:
        if not self.left or is_option(self.left[0]):
            raise self.error(f"{name} is missing")
        word = self.left.popleft()
        try:
            number = read_real(self._builder, word)
        except BadWord as bad:
            raise self.error(f'{name} must be {bad.expected}, not "{to_text(word)[:60]}"', bad.hint) from None
        number = abs(number) if name in ("epscu", "epscuLimit", "fyh", "ful") else number
        if number < 0 or (number == 0 and name not in _MAY_BE_ZERO):
            raise self.error(f"{name} must be {'0 or more' if name in _MAY_BE_ZERO else 'greater than 0'}")
        if number > 1 and name in ("epscu", "epscuLimit", "gamma", "haRatio"):
            raise self.error(f"{name} must be 1 or less, not {number:g}")
        return number


@form(
    "uniaxialMaterial ConfinedConcrete01",
    example="uniaxialMaterial ConfinedConcrete01 9 S1 -30 26081 -epscu -0.03 -varub 300 10 100 300 206000 0 1000 16",
    shown={
        "words": "-epscu epscu|-gamma gamma -nu nu|-varub|-varnoub L1 ?L2? ?L3? phis S fyh Es0 haRatio mu phiLon "
        + " ".join(f"?{f'{option} {numbers}'.strip()}?" for option, numbers in _OPTIONS.items())
    },
)
def confined_concrete01(
    builder: Builder,
    tag: Tag,
    sec_type: Annotated[str, choice(*_LENGTHS, "S2")],
    fpc: float,
    Ec: float,
    *words: Word,
) -> None:
    """Concrete whose envelope follows from its hoops and wraps (Braga, Gigliotti and Laterza 2006). It needs MPa.

    The core is round (C), rectangular (R), or square with one hoop (S1) or several (S3, S4a, S4b, S5). S2 is not
    supported. L1 is its width or diameter, to the centre of the hoops. R also takes its shorter side, S4a the two sides
    of the inner hoops, and S4b their one side. The hoops have the diameter phis and the spacing S. Their steel has the
    yield stress fyh, the modulus Es0, the hardening ratio haRatio and the ductility mu. -internal gives other values
    for the inner hoops. phiLon is the diameter of the longitudinal bars.

    The concrete carries nothing after the strain epscu, or once its stress has fallen to the share gamma of its peak.
    That strain is sought up to -epscuLimit, which is 0.05. Poisson's ratio is nu, or it grows with the strain: up to
    0.5 with -varub, and without bound with -varnoub. -stRatio is the strength in the member over the cylinder strength
    fpc. -gravel and -silica are for concrete with gravel in place of crushed stone, and with silica fume.

    -wrap adds strips of the area Am and the modulus Es0w at the spacing Sw, outside the cover. As in OpenSees, their
    strength ful has no effect. -tol and -maxNumIter have none, because the envelope is found to round-off.
    """
    given = _Words(builder, f"uniaxialMaterial {tag}", words)
    if sec_type == "S2":
        raise given.error("ConfinedConcrete01 with the section S2 is not supported", f"It has {', '.join(_LENGTHS)}.")
    if fpc == 0 or Ec == 0:
        raise given.error("fpc and Ec must not be 0")
    ultimate = given.option("-epscu", "-gamma")[1:]
    fields: dict[str, Any] = {ultimate: given.numbers(ultimate)[0]}
    nu = given.option("-nu", "-varub", "-varnoub")
    fields["nu"] = given.numbers("nu")[0] if nu == "-nu" else nu
    lengths, hoops, (phi_lon,) = (given.numbers(names) for names in (_LENGTHS[sec_type], _HOOPS, "phiLon"))
    if max(lengths) > lengths[0]:
        raise given.error("L1 must be the greatest of the lengths", "Give the longer side of the core first.")
    options = {}
    while given.left:
        option = given.option(*_OPTIONS)
        options[option] = given.numbers(_OPTIONS[option])
    if options.get("-tol", (0,))[0] > 1e-5 or options.get("-maxNumIter", (100,))[0] < 100:
        builder.differs(LOOSE_ENVELOPE, f"uniaxialMaterial {tag}")
    for name, option in (("epscu_limit", "-epscuLimit"), ("st_ratio", "-stRatio")):
        fields |= {name: options[option][0]} if option in options else {}
    fields |= {"internal": options.get("-internal"), "wrap": options.get("-wrap")}
    fields |= {"gravel": "-gravel" in options, "silica": "-silica" in options}
    builder.define(tag, ConfinedConcrete01(sec_type, fpc, Ec, lengths=lengths, hoops=hoops, phi_lon=phi_lon, **fields))
