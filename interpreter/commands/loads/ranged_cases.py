"""The forms of `loadCase` that have a range."""

from dataclasses import dataclass
from typing import Literal

from dsl.errors import TclError
from interpreter.commands.analysis.spectrum import DampingRatio, listed_spectrum
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.loads.patterns import defining_case
from interpreter.declaration.arguments import Count, NotNegative, Positive, PositiveDof, Script
from interpreter.domain.ranges import Moving, Range, Route, Spectrum
from interpreter.domain.series import TimeSeries

_SPECTRUM = {"-spectrum": "direction", "-damping": "ratio ...", "-mode": "n"}


def _define(context: Context, name: str, own: Range) -> None:
    with defining_case(context, name):
        pass
    context.domain.ranges[name] = own


@command(
    "loadCase",
    extension=True,
    shown={"-moving": "{P1 s1 P2 ...}", "-along": "{member ...}", "-lane": "w"},
    example="loadCase truck -moving {35 1.2 145} -lane 9.3 -along 2",
)
def moving_case(
    context: Context,
    name: str,
    *,
    moving: tuple[NotNegative, ...],
    along: tuple[int, ...],
    lane: NotNegative = 0.0,
    up: Literal["x", "y", "z"] | None = None,
) -> None:
    """Define a moving load: a vehicle that travels along a path of members.

    P1, P2 and so on are its downward axle loads, and s1, s2 and so on are the spacings between them. It travels in both
    directions, and may be partly off the path. -lane is a uniform load, which is placed wherever it makes a result
    worse.

    Down is -y in a plane model and -z in a 3D model, unless -up names another axis. Each result of this case has a
    least and a greatest value, which `envelope` returns.
    """
    from interpreter.solver.ranges.path import legs_of

    if len(moving) % 2 == 0 and (moving or not lane):
        cause = f"-moving has {len(moving)} numbers, and needs axle loads with one spacing between each two"
        raise TclError(cause, "For example: -moving {35 4.3 145 4.3 145}")
    route = Route(along, up)
    legs_of(context.domain, route)
    _define(context, name, Moving(moving[::2], moving[1::2], lane, route))


@command("loadCase", extension=True, shown={"-patterned": "loads"}, example="loadCase live -patterned { load 2 5 0 0 }")
def patterned_case(context: Context, name: str, *, patterned: Script) -> None:
    """Define a patterned load: each load command in the braces is on or off, whichever is worse for a result."""
    with defining_case(context, name, is_patterned=True):
        context.tcl.eval(patterned)


@dataclass(frozen=True)
class Combining:
    scale: Positive = 1.0
    mode: Count | None = None
    combine: Literal["SRSS", "CQC"] = "CQC"
    damping: tuple[DampingRatio, ...] = ()


@command("loadCase", extension=True, shown=_SPECTRUM, example="loadCase quake -spectrum 1 -Tn {0 0.5 4} -Sa {4 10 1}")
def spectrum_case(
    context: Context,
    name: str,
    *,
    spectrum: PositiveDof,
    Tn: tuple[NotNegative, ...],
    Sa: tuple[float, ...],
    how: Combining,
) -> None:
    """Define a load case from a response spectrum, with the periods -Tn and the accelerations -Sa.

    The responses of the modes that `eigen` found are combined, and the result acts with either sign. The options are
    those of responseSpectrumAnalysis. Here, the default of -combine is CQC, and -scale does scale the spectrum.
    """
    _define(context, name, Spectrum(listed_spectrum(Tn, Sa), spectrum, how.scale, how.mode, how.combine, how.damping))


@command("loadCase", extension=True, shown=_SPECTRUM, example="loadCase quake -spectrum 1 -series 1")
def series_case(context: Context, name: str, *, spectrum: PositiveDof, series: TimeSeries, how: Combining) -> None:
    """The same, with the spectrum in a time series."""
    _define(context, name, Spectrum(series, spectrum, how.scale, how.mode, how.combine, how.damping))
