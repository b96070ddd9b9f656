"""`responseSpectrumAnalysis`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal

import numpy as np

from dsl.errors import TclError
from dsl.values import Value, as_number, to_list, to_text
from interpreter.arrays import Floats
from interpreter.commands.analysis.modes import warn_of_old_modes
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.output.presenting import FILES, Output, present
from interpreter.declaration.arguments import Count, NotNegative, PositiveDof, Script, bounded, read_real
from interpreter.domain.series import TimeSeries
from interpreter.elements.nodes import dof_number

_SHOWN = FILES | {"-damping": "ratio ...", "-query": "script", "-mode": "n"}
_OWN = ("-combine", "-query", "-damping", "-csv", "-json", "-all")
_USUAL_DAMPING = 0.05
# The percentage of the mass that seismic codes commonly want the modes to move.
_ENOUGH_MASS = 90.0
DampingRatio = Annotated[float, bounded(read_real, lambda x: 0 <= x <= 1, "a ratio from 0 to 1, such as 0.05 for 5%")]


@dataclass(frozen=True)
class Request:
    scale: float = 1.0
    mode: Count | None = None
    combine: Literal["SRSS", "CQC"] | None = None
    damping: tuple[DampingRatio, ...] = ()
    query: Script = None


@command(
    "responseSpectrumAnalysis",
    aliases=("responseSpectrum",),
    shown=_SHOWN,
    own=_OWN,
    example="eigen 2; responseSpectrumAnalysis 1 1 -combine CQC",
)
def from_series(
    context: Context, series: TimeSeries, direction: PositiveDof, *, request: Request, output: Output
) -> Value:
    """Find each mode's peak response to a spectrum. The time series gives the acceleration against the period.

    The model is moved to each mode's peak in turn, and the recorders write a row. It stays in the last mode, or in the
    mode that -mode chooses. As in OpenSees, -scale has no effect.

    -combine combines the results of the modes, and does not change the model. It returns the combined numbers of a
    -query script. Without a query, it prints tables of displacements, reactions, forces and storeys. For CQC, -damping
    is one ratio for all the modes or one for each. The default is 0.05.
    """
    return _run(context, series, direction, request, output)


@command(
    "responseSpectrumAnalysis",
    shown=_SHOWN,
    own=_OWN,
    example="eigen 2; responseSpectrumAnalysis 1 -Tn {0 0.5 4} -Sa {4 10 1} -combine SRSS -query {nodeDisp 3 1}",
)
def from_lists(
    context: Context,
    direction: PositiveDof,
    *,
    Tn: tuple[NotNegative, ...],
    Sa: tuple[float, ...],
    request: Request,
    output: Output,
) -> Value:
    """The same analysis, with the periods in -Tn and the accelerations in -Sa.

    Outside these periods, the spectrum keeps its first or last value.
    """
    return _run(context, listed_spectrum(Tn, Sa), direction, request, output)


def listed_spectrum(Tn: Sequence[float], Sa: Sequence[float]) -> Callable[[float], float]:
    if not Tn or len(Tn) != len(Sa) or any(later < earlier for earlier, later in pairwise(Tn)):
        raise TclError(f"a spectrum needs one -Tn for each -Sa, in rising order: it has {len(Tn)} and {len(Sa)}")
    return lambda period: float(np.interp(period, Tn, Sa))


def _run(
    context: Context, spectrum: Callable[[float], float], direction: int, request: Request, output: Output
) -> Value:
    if not request.combine and (request.query is not None or request.damping or output.is_complete):
        raise TclError("-query, -damping and the options of tables need -combine", "Add -combine SRSS or -combine CQC.")
    if request.query is not None and output.is_complete:
        raise TclError("a -query returns its values, so there are no tables to save", "Leave one of the two out.")
    peaks = modal_peaks(context, spectrum, direction, request.mode)
    if request.scale != 1:
        context.warn("-scale has no effect, as in OpenSees. Scale the spectrum instead")
    state = context.state
    before = state.checkpoint()
    result = _combine(context, peaks, direction, request, output) if request.combine else ""
    if request.combine and not context.recorders:
        return result
    try:
        for number, peak in peaks.items():
            state.displace(peak, number + 1)
            context.record()
    except BaseException:
        state.restore(before)
        raise
    if request.combine:
        state.restore(before)
    else:
        context.analysis.baseline = context.analysis.baseline or before
    return result


def modal_peaks(
    context: Context, spectrum: Callable[[float], float], direction: int, only: int | None
) -> dict[int, Floats]:
    """The displacements Γ φ Sa / ω², by the mode's number from 0."""
    from interpreter.solver.modal.participation import participation

    modes = participation(context.state)
    count = len(modes.eigenvalues)
    direction = dof_number(modes.directions, direction)
    if direction > len(modes.directions):
        raise TclError(f"the model has no direction {direction}", f"It has 1 to {len(modes.directions)}.")
    if only and only > count:
        raise TclError(f"mode {only} has not been found", f"Call `eigen {only}` first.")
    warn_of_old_modes(context)
    if not modes.free_mass[direction - 1]:
        context.warn(f"the model has no mass that is free to move in direction {direction}, so the response is 0")
    elif (moved := modes.percentages[:, direction - 1].sum()) < _ENOUGH_MASS:
        found = f"the {count} modes found move" if count > 1 else "the one mode found moves"
        cause = f"{found} {moved:.1f}% of the mass in direction {direction}, and the response of the rest is left out"
        context.warn(f"{cause}. Ask `eigen` for more modes, until they move {_ENOUGH_MASS:g}%.")
    peaks = {}
    for n in [only - 1] if only else range(count):
        if modes.eigenvalues[n] <= 0:
            raise TclError(f"mode {n + 1} has no period: it is rigid or unstable", "Check the supports.")
        if not (acceleration := spectrum(period := float(modes.periods[n]))):
            context.warn(f"the spectrum is 0 at the period {period:.4g} of mode {n + 1}. Does it reach that far?")
        peaks[n] = modes.shapes[n] * (modes.factors[n, direction - 1] * acceleration / modes.eigenvalues[n])
    return peaks


def correlation_of(context: Context, chosen: list[int], rule: str | None, damping: Sequence[float]) -> Floats:
    """Between some modes, by their numbers from 0."""
    from interpreter.solver.modal.spectrum import correlations

    state = context.state
    assert state.modes
    count, ratios = len(state.modes.eigenvalues), damping or (_USUAL_DAMPING,)
    if len(ratios) not in (1, count):
        raise TclError(f"-damping has {len(ratios)} ratios for {count} modes", "Give one for all, or one for each.")
    if rule != "CQC":
        return np.eye(len(chosen))
    return correlations(np.sqrt(state.modes.eigenvalues[chosen]), np.resize(ratios, count)[chosen])


def _combine(context: Context, peaks: dict[int, Floats], direction: int, request: Request, output: Output) -> Value:
    from interpreter.commands.queries.storey_queries import combining_storeys, spectrum_storeys
    from interpreter.output.tables.spectrum_tables import combined_tables
    from interpreter.solver.modal import spectrum

    state, correlation = context.state, correlation_of(context, list(peaks), request.combine, request.damping)

    def combine(measure: Callable[[], Floats]) -> Floats:
        return spectrum.combined(spectrum.modal_responses(state, list(peaks.values()), measure), correlation)

    if request.query is None:
        tables = combined_tables(state, combine, str(request.combine))
        present(context, [*tables, *spectrum_storeys(context, direction, combine, str(request.combine))], output)
        return ""
    answers: list[Value] = []

    def measure() -> Floats:
        answers[:] = [context.tcl.eval(request.query)]
        return np.array(_numbers(answers[0]))

    with combining_storeys(context, combine) as storeys:
        peak = combine(measure)
    if storeys.levels:
        # A level is the same in every mode, and stays as it is.
        last = np.array(_numbers(answers[0]))
        peak = np.where((peak == 0) & np.isin(last, [*storeys.levels]), last, peak)
        if all(len(to_list(row)) == 3 for row in to_list(answers[0])) and len(peak) == 3 * len(to_list(answers[0])):
            return [[*row] for row in peak.reshape(-1, 3).tolist()]
    values: list[Value] = peak.tolist()
    return values[0] if len(values) == 1 else values


def _numbers(value: Value) -> list[float]:
    """Those of a list, or of lists within it."""
    if (number := as_number(value)) is not None:
        return [float(number)]
    if (items := to_list(value)) in ([], [to_text(value)]):
        hint = "For example: -query {list [nodeDisp 3 1] [nodeReaction 1 1]}"
        raise TclError(f'the -query must return numbers, not "{to_text(value)[:40]}"', hint)
    return [number for item in items for number in _numbers(item)]
