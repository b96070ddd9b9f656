"""Naming the units of a model."""

import math

from dsl.errors import TclError
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command

# In newtons, metres and seconds.
_POUND, _INCH, _GRAVITY = 4.4482216152605, 0.0254, 9.80665
_FORCES = {"lb": _POUND, "lbf": _POUND, "kip": 1e3 * _POUND, "kips": 1e3 * _POUND, "N": 1.0, "kN": 1e3, "MN": 1e6}
_LENGTHS = {"in": _INCH, "inch": _INCH, "ft": 12 * _INCH, "feet": 12 * _INCH, "mm": 1e-3, "cm": 1e-2, "m": 1.0}
_TIMES = {"sec": 1.0, "msec": 1e-3}
_STRESSES = {
    "Pa": 1.0,
    "kPa": 1e3,
    "MPa": 1e6,
    "psi": _POUND / _INCH**2,
    "ksi": 1e3 * _POUND / _INCH**2,
    "psf": _POUND / (12 * _INCH) ** 2,
    "ksf": 1e3 * _POUND / (12 * _INCH) ** 2,
}


def _size(name: str, sizes: dict[str, float]) -> float:
    for unit, size in sizes.items():
        if unit.lower() == name.lower():
            return size
    raise TclError(f'defaultUnits does not know the unit "{name}"', f"Use one of {', '.join(sizes)}.", near=name)


@command(
    "defaultUnits",
    synonyms={f"-{name.capitalize()}": f"-{name}" for name in ("force", "length", "time", "temp")},
    example="defaultUnits -force kN -length m -time sec -temp C",
)
def default_units(context: Context, *, force: str, length: str, time: str = "sec", temp: str = "") -> None:
    """Name the model's units, for `print -JSON`. Nothing is converted.

    Variables such as kip, kN, in, ft, mm, ksi, MPa, g and pi get their sizes in these units, unless they have values.
    """
    F, L, T = _size(force, _FORCES), _size(length, _LENGTHS), _size(time, {**_TIMES, "s": 1.0})
    families = ((_FORCES, F), (_LENGTHS, L), (_TIMES, T), (_STRESSES, F / L**2), ({"g": _GRAVITY}, L / T**2))
    variables = {name: size / unit for sizes, unit in families for name, size in sizes.items()} | {"pi": math.pi}
    for name, value in variables.items():
        if not context.tcl.call(["info", "exists", name]):
            context.tcl.set(name, float(f"{value:.15g}") if name != "pi" else value)
    context.domain.units = {"force": force, "length": length, "time": time, "temperature": temp}
    context.domain.changed()
