"""The names by which OpenSees 3.8.0 changes constants, as trials of each type show. It ignores any other."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from interpreter.declaration.difference import Difference
from interpreter.elements.bearing.bearing import Bearing
from interpreter.elements.frame.elastic.member import TIMOSHENKO, ElasticFrame
from interpreter.elements.frame.force_beam_column import ForceBeamColumn
from interpreter.elements.frame.section_frames import SectionFrame
from interpreter.elements.parameters.constants import Constant, field, item, mirrored, remade
from interpreter.elements.parameters.differences import (
    CONSTANT_CHANGED_IN_PART,
    FORCE_MEMBER_MIDWAY,
    HARDENING_MIDWAY,
    STEEL02_MIDWAY,
)
from interpreter.elements.truss.bar import Truss
from interpreter.sections.beam.elastic import ElasticSection

Names: TypeAlias = Mapping[str, Constant]


def _names(same: str = "", **others: str | Constant) -> dict[str, Constant]:
    """`same` has those that are the names of their fields."""
    named = {name: name for name in same.split()} | others
    return {name: field(constant) if isinstance(constant, str) else constant for name, constant in named.items()}


def _yield_stress(constant: str | Constant) -> dict[str, Constant]:
    return _names(Fy=constant, fy=constant, sigmaY=constant)


def _envelopes(positive: list[Constant], negative: list[Constant], stress: str, strain: str) -> dict[str, Constant]:
    """From the stress and the strain of each point in turn: mom2p, rot2n, or for both sides mom2."""
    labels = [f"{name}{point}" for point in range(1, 8) for name in (stress, strain)]
    return {
        **{f"{label}p": constant for label, constant in zip(labels, positive, strict=False)},
        **{f"{label}n": constant for label, constant in zip(labels, negative, strict=False)},
        **{label: mirrored(*sides) for label, *sides in zip(labels, positive, negative, strict=False)},
    }


def _hysteretic(positive: list[Constant], negative: list[Constant], yield_stress: str) -> dict[str, Constant]:
    names = _envelopes(positive, negative, "mom", "rot")
    return names | _names(Fy=names[yield_stress], fy=names[yield_stress])


def _fields(pattern: str, letters: str, points: int) -> list[Constant]:
    return [field(pattern.format(letter, point + 1)) for point in range(points) for letter in letters]


def _stress_at(strain: str, sign: int) -> Constant:
    return Constant(lambda law: sign * law.E * abs(getattr(law, strain)), lambda law, stress: {strain: stress / law.E})


def _keeping_yield_stresses(law: Any, E: float) -> dict[str, float]:
    ratio = law.E / E if E else 1.0
    return {"E": E, "epsyP": law.epsyP * ratio, "epsyN": law.epsyN * ratio}


def _negative_modulus(law: Any) -> float:
    return float(law.E if law.Eneg is None else law.Eneg)


_PUSHED, _PULLED = _stress_at("epsyN", -1), _stress_at("epsyP", 1)
_STEEL = _names("b a1 a2 a3 a4", E="E0") | _yield_stress("Fy")
_DAMPER = _names("K", E="K", C="Cd", eta="Cd")
_PINCHING = _envelopes(_fields("eP{}{}", "fd", 4), _fields("eN{}{}", "fd", 4), "f", "d")
_BAR = _names(A="area", rho="mass")
_BY_TYPE: dict[str, Names] = {
    "Elastic": _names(
        "eta",
        E=Constant(lambda law: law.E, lambda law, E: {"E": E, "Eneg": None}),
        Epos=Constant(lambda law: law.E, lambda law, E: {"E": E, "Eneg": _negative_modulus(law)}),
        Eneg=Constant(_negative_modulus, lambda law, E: {"Eneg": E}),
    ),
    "ENT": _names("E", a="A", b="B"),
    "ElasticPP": _names(E=Constant(lambda law: law.E, _keeping_yield_stresses))
    | _names(Fyp=_PULLED, fyp=_PULLED, Fyn=_PUSHED, fyn=_PUSHED)
    | _yield_stress(mirrored(_PULLED, _PUSHED)),
    "ElasticPPGap": _names("E Fy gap", k="E", fy="Fy"),
    "Hardening": _names("E Hiso Hkin", H_iso="Hiso", H_kin="Hkin") | _yield_stress("sigmaY"),
    "Steel01": _STEEL,
    "Steel02": _STEEL | _names("R0 cR1 cR2", sig0="sigInit"),
    "Concrete01": _names(fc="fpc", epsco="epsc0", fcu="fpcu", epscu="epsU"),
    "BoucWen": _names("alpha ko n gamma beta Ao deltaA deltaNu deltaEta"),
    "Hysteretic": _hysteretic(_fields("{}{}p", "se", 3), _fields("{}{}n", "se", 3), "mom1p"),
    "HystereticPoly": _names("kb"),
    "Pinching4": _names("rDispP rForceP uForceP rDispN rForceN uForceN")
    | {name: constant for name, constant in _PINCHING.items() if name[-1] in "pn"},
    "Viscous": _names("C minVel", Alpha="alpha"),
    "ViscousDamper": _DAMPER,
    "BilinearOilDamper": _DAMPER | _names("Fr p LGap"),
    "InitStrainMaterial": _names(epsInit="eps0"),
    "InitStressMaterial": _names("sig0"),
    "ElasticIsotropic": _names("E nu rho", v="nu"),
    "ElasticOrthotropic": _names("Ex Ey Ez Gxy Gyz Gzx rho", vxy="nuxy", vyz="nuyz", vzx="nuzx"),
    "J2Plasticity": _names("K G", mu="G"),
    "DruckerPrager": _names(shearModulus="G", bulkModulus="K"),
    "WFSection2d": _names("d tw bf tf"),
    "RCSection2d": _names("d b Atop", cover="coverDepth"),
    "RCCircularSection": _names("d", cover="coverDepth", As="Ab"),
    "truss": _BAR,
    "corotTruss": _names(A="area"),
    "ElasticMembranePlateSection": _names("E nu h rho"),
    "PressureIndependMultiYield": _names(
        shearModulus="refShearModul", bulkModulus="refBulkModul", cohesion="cohesi", frictionAngle="frictionAng"
    ),
    **dict.fromkeys(("quad", "quad8n", "quad9n", "tri31", "tri6n"), _names("pressure")),
}
# What OpenSees calls these constants in one type, and ignores in others.
_LIKEWISE: dict[str, Names] = {
    "Concrete02": _BY_TYPE["Concrete01"],
    "corotTruss": _BAR,
    "Steel4": _names(E="E0") | _yield_stress("Fy"),
}
# These do not hand a name on to their materials or sections, and nor do bearings.
_PASS_NOTHING_ON = "Series", "Fatigue", "bbarQuad", "MVLEM", "mixedBeamColumn", "Joint2D", "beamColumnJoint"
# By type: the names, or None for all, after which OpenSees keeps something that it had found from the old value.
_KEPT_FROM_BEFORE: dict[str, tuple[str, ...] | None] = {
    **dict.fromkeys(("SSPquad", "SSPbrick", "ShellMITC4", "ASDShellQ4"), ("E", "nu", "v", "h", "K", "G", "mu")),
    **dict.fromkeys(("InitStrainMaterial", "InitStressMaterial"), ("E",)),
    **dict.fromkeys(("HystereticPoly", "HystereticSM", "PressureIndependMultiYield")),
    "Pinching4": tuple(name for name in _PINCHING if name[-1] == "n"),
}


def _shear_factor(area: str) -> Constant:
    return Constant(lambda own: getattr(own, area) / (own.A or 1.0), lambda own, factor: {area: factor * own.A})


def _keeping_shear_factors(section: ElasticSection, A: float) -> dict[str, float]:
    return {"A": A, "Avy": A * section.Avy / (section.A or 1.0), "Avz": A * section.Avz / (section.A or 1.0)}


def _of_section(constant: Constant) -> Constant:
    return Constant(
        lambda member: constant.read(member.section),
        lambda member, value: {"section": remade(member.section, constant.changes(member.section, value))},
    )


def _hinge_lengths(at_i: bool, at_j: bool) -> Constant:
    def changes(member: Any, length: float) -> dict[str, Any]:
        i, j = member.integration.lengths
        return {"integration": remade(member.integration, {"lengths": (length if at_i else i, length if at_j else j)})}

    return Constant(lambda member: member.integration.lengths[not at_i], changes)


_AREA = Constant(lambda section: section.A, _keeping_shear_factors)
_SHEAR_Y, _SHEAR_Z = _shear_factor("Avy"), _shear_factor("Avz")
_SECTION = _names("E Iz Iy G J", A=_AREA, I="Iz", alpha=_SHEAR_Y, alphaY=_SHEAR_Y, alphaZ=_SHEAR_Z)
_MEMBER = {name: _of_section(each) for name, each in _names("E A Iz Iy G J Avy Avz", I="Iz", Jx="J").items()}
_MEMBER["rho"] = field("mass")
_MODIFIERS = {f"K{n}": item("about_z", place) for place, n in enumerate((11, 33, 44))}
_HINGES = _names(lpI=_hinge_lengths(True, False), lpJ=_hinge_lengths(False, True), lp=_hinge_lengths(True, True))


def _only(names: Names, chosen: str) -> tuple[Names, Names]:
    return {name: names[name] for name in chosen.split()}, names


def _of_elastic_member(member: ElasticFrame) -> tuple[Names, Names]:
    in_space = member.nodes[0].ndm == 3
    if member.is_extension:
        return _MEMBER, {}
    if member.spelling == TIMOSHENKO:
        return _only(_MEMBER, "E A G Iz Avy" + " Iy J Avz" * in_space)
    if member.modifiers and not in_space:
        return _only(_MEMBER | _MODIFIERS, "E A I K11 K33 K44")
    return _only(_MEMBER, "E A Iz Iy G J" if in_space else "E A I rho")


def opensees_names(owner: Any) -> tuple[Names, Names]:
    """Those that OpenSees obeys for this material, section or element, and others that it uses for such constants."""
    if isinstance(owner, ElasticFrame):
        return _of_elastic_member(owner)
    if isinstance(owner, ElasticSection):
        in_shear = (" alphaY alphaZ" if owner.ndm == 3 else " G alpha") * bool(owner.Avy or owner.Avz)
        return _only(_SECTION, ("E A Iz Iy G J" if owner.ndm == 3 else "E A I") + in_shear)
    if isinstance(owner, SectionFrame):
        names = _names(rho="mass") | (_HINGES if getattr(owner.integration, "lengths", None) else {})
        return {} if passes_nothing_on(owner) else names, names
    if isinstance(owner, Truss) and owner.material.is_section:
        return _only(_BAR, "rho")[0], {}
    if owner.type_name == "HystereticSM":
        positive = [item("posEnv", n) for n in range(len(owner.posEnv))]
        negative = [item("negEnv", n) for n in range(len(owner.negEnv))]
        return _hysteretic(positive, negative, "mom1"), {}
    return _BY_TYPE.get(owner.type_name, {}), _LIKEWISE.get(owner.type_name, {})


def passes_nothing_on(owner: Any) -> bool:
    return owner.type_name in _PASS_NOTHING_ON or isinstance(owner, Bearing)


def differences_after(owner: Any, name: str, is_analysed: bool) -> Iterator[Difference]:
    """Where OpenSees obeys the name in this record or in its parts, and still gives other numbers."""
    kind = owner.type_name
    if (names := _KEPT_FROM_BEFORE.get(kind, ())) is None or name in names:
        yield CONSTANT_CHANGED_IN_PART
    if is_analysed and kind == "Steel02" and name in ("E", "R0", "cR1", "cR2"):
        yield STEEL02_MIDWAY
    if is_analysed and kind == "Hardening" and name in ("E", "Hiso", "H_iso"):
        yield HARDENING_MIDWAY
    if is_analysed and isinstance(owner, ForceBeamColumn):
        yield FORCE_MEMBER_MIDWAY
