"""Naming the units of a model, and converting a quantity."""

import math

from dsl.errors import TclError
from dsl.values import Value, as_number, to_float
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, query
from interpreter.declaration.arguments import Word
from interpreter.declaration.dimensions import FORCE, LENGTH, Dimension, Units, tidy
from interpreter.declaration.quantities import NO_UNITS, quantity_of, unit_of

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
    """Name the model's units, as `units` does, and define Tcl variables for other units.

    Variables such as kip, kN, in, ft, mm, ksi, MPa, g and pi are set to their sizes in the model's units. A variable
    that already has a value keeps it.
    """
    F, L, T = _size(force, _FORCES), _size(length, _LENGTHS), _size(time, {**_TIMES, "s": 1.0})
    families = ((_FORCES, F), (_LENGTHS, L), (_TIMES, T), (_STRESSES, F / L**2), ({"g": _GRAVITY}, L / T**2))
    variables = {name: size / unit for sizes, unit in families for name, size in sizes.items()} | {"pi": math.pi}
    for name, value in variables.items():
        if not context.tcl.call(["info", "exists", name]):
            context.tcl.set(name, tidy(value) if name != "pi" else value)
    context.domain.units = {"force": force, "length": length, "time": time, "temperature": temp}
    context.domain.unit_system = Units((force, length, time), (F, L, T))
    context.domain.changed()


def _base_unit(name: str, usual: dict[str, float], dimension: Dimension, word: int) -> float:
    """The usual ones do without Pint, which is slow to load."""
    if name in usual:
        return usual[name]
    try:
        unit = unit_of(name)
    except TclError as error:
        raise TclError(error.message, error.hint, word=word) from None
    if unit.dimension != dimension:
        cause = f'units needs {dimension.noun} here, but "{name}" is {unit.dimension.noun}'
        raise TclError(cause, f"Give the force and then the length. This may be {', '.join(usual)}.", word=word)
    return unit.size


@command("units", extension=True, example="units kN m")
def units(context: Context, force: str = "", length: str = "") -> Value:
    """Name the model's units of force and length. With no arguments, return them.

    Time is in seconds, and the unit of mass follows from the other three. After this command, any number in a command
    may have a unit, as in 200GPa, 20ft or -2kip/ft, and Kingpost converts it. Tables, plots and the report show the
    units. `wipe` forgets them.
    """
    domain, before = context.domain, context.unit_system
    if not force:
        return [*before.names[:2]] if before else ""
    if not length:
        raise TclError("units takes a force and a length", "For example: units kN m")
    sizes = _base_unit(force, _FORCES, FORCE, 1), _base_unit(length, _LENGTHS, LENGTH, 2), 1.0
    has_numbers = domain.nodes or domain.materials or domain.solid_materials or domain.sections or domain.series
    if before and has_numbers and not all(map(math.isclose, before.sizes, sizes)):
        cause = f"the model is already in {before.names[0]} and {before.names[1]}, and its numbers are not converted"
        raise TclError(cause, "Give each number its own unit, as in 20ft, or start again with `wipe`.")
    domain.units = {"force": force, "length": length, "time": "s", "temperature": ""}
    domain.unit_system = Units((force, length, "s"), sizes)
    domain.changed()
    return ""


@query("quantity", extension=True, shown={"-to": "unit"}, example="quantity 20ft -to m")
def quantity(context: Context, value: Word, *, to: str | None = None) -> float:
    """Convert a number that has a unit, such as 20ft, to the model's units or to the unit of -to.

    A number with no unit is taken to be in the model's units. So -to can also convert a result.
    """
    system, target = context.unit_system, None if to is None else unit_of(to)
    if as_number(value) is not None:
        if target is None:
            return to_float(value)
        if system:
            return tidy(to_float(value) * system.size_of(target.dimension) / target.size)
    elif target:
        given = quantity_of(value)
        if given.dimension != target.dimension:
            raise TclError(f'"{value}" is {given.dimension.noun}, but {to} is {target.dimension.noun}', word=1)
        return tidy(given.size / target.size)
    elif system:
        return quantity_of(value).in_units(system)
    raise TclError("quantity needs the model's units", NO_UNITS)
