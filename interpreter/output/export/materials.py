"""Materials. The tables go by the names of classes, since importing a nonlinear law loads the compiler."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import astuple, fields
from typing import Any

from interpreter.declaration.exporter import Word, flag
from interpreter.materials.nd.elastic_isotropic import ElasticIsotropic
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.output.export.script import Script

# Records whose fields are the command's arguments, in order.
_IN_ORDER = {
    "BoucWen": "BoucWen",
    "ElasticBilinear": "ElasticBilin",
    "ElasticPlastic": "ElasticPP",
    "Hardening": "Hardening",
    "Multilinear": "MultiLinear",
    "NoTension": "ENT",
    "Steel01": "Steel01",
    "Steel02": "Steel02",
    "Viscous": "Viscous",
    "Yassin": "Concrete02",
}


def _fields(record: Any) -> list[Any]:
    return [getattr(record, field.name) for field in fields(record)]


def _hysteretic(m: Any) -> Iterable[Any]:
    sides = (1, m.tension), (-1, m.compression)
    return "Hysteretic", *((sign * s, sign * e) for sign, side in sides for e, s in side), *_fields(m)[2:]


def _bilin(m: Any) -> Iterable[Any]:
    hardening, (plus, minus), *rest = zip(*map(astuple, m.sides), strict=True)
    # The accelerated reloading, third of the four modes, has no effect on this law.
    energies, exponents = zip(m.strength, m.cap, (0.0, 1.0), m.unloading, strict=True)
    return "Bilin", m.member_stiffness, hardening, plus, -minus, energies, exponents, *rest, m.stiffening


def _imk_bilin(m: Any) -> Iterable[Any]:
    plus, minus = map(astuple, m.sides)
    modes = zip(m.strength, m.cap, m.unloading, strict=True)
    return "IMKBilin", m.stiffness, plus[:-1], minus[:-1], *modes, plus[-1], minus[-1]


_REARRANGED: dict[str, Callable[[Any], Iterable[Any]]] = {
    "Bilin": _bilin,
    "ElasticMultilinear": lambda m: ("ElasticMultiLinear", m.viscosity, "-strain", m.strains, "-stress", m.stresses),
    "Hysteretic": _hysteretic,
    "ImkBilin": _imk_bilin,
    "Maxwell": lambda m: ("ViscousDamper", *_fields(m)[:4], 1, *_fields(m)[4:]),
    "Popovics": lambda m: ("Concrete04", *_fields(m)[: 7 if m.tensile_strength else 4]),
    "SelfCentering": lambda m: ("SelfCentering", *(0.0 if value == math.inf else value for value in _fields(m))),
    "YieldingGap": lambda m: ("ElasticPPGap", *_fields(m)[:4], flag("damage", m.damage)),
}


def _as_declared(material: Any) -> Iterable[Any]:
    return tuple(material.words())


def _flattened(script: Script, items: Iterable[Any]) -> Iterator[Word]:
    for item in items:
        if isinstance(item, tuple):
            yield from _flattened(script, item)
        else:
            yield material_tag(script, item) if isinstance(item, Uniaxial) else item


def material_tag(script: Script, material: Uniaxial) -> int:
    name = type(material).__name__
    items: Iterable[Any] = (
        (_IN_ORDER[name], *_fields(material)) if name in _IN_ORDER else _REARRANGED.get(name, _as_declared)(material)
    )
    return script.define("uniaxialMaterial", material, [*_flattened(script, items)])


def solid_material_tag(script: Script, material: ElasticIsotropic) -> int:
    return script.define("nDMaterial", material, ("ElasticIsotropic", *_fields(material)))
