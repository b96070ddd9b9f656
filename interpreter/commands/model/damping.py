"""The `damping` command, whose types elements and regions take with -damp."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.dynamics import HARD_FIT, SCALED_FILTERS
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Count, NotNegative, Positive, Tag
from interpreter.domain.damping.base import Damping, Schedule
from interpreter.domain.damping.sec_stif import SecStif
from interpreter.domain.damping.uniform import Uniform
from interpreter.domain.damping.urd import URD
from interpreter.domain.damping.urd_beta import URDbeta

_SYNTAX: dict[str, Any] = {
    "synonyms": {"-factor": "-fact", "-ActivateTime": "-activateTime", "-DeactivateTime": "-deactivateTime"}
}
_WIDEST_RANGE = 1e12


def _define(context: Context, tag: int, damping: Damping, schedule: Schedule) -> None:
    if schedule.deactivate_time <= schedule.activate_time:
        context.warn(f"damping {tag} never acts: its -deactivateTime is not after its -activateTime")
    damping.schedule = schedule
    context.define(tag, damping)
    if schedule.fact and not isinstance(damping, SecStif):
        context.differs(SCALED_FILTERS, f"damping {tag}")


def _check_range(tag: int, frequencies: Iterable[float]) -> None:
    first, *_, last = frequencies = [*frequencies]
    if not all(low < high for low, high in pairwise(frequencies)) or last > _WIDEST_RANGE * first:
        raise TclError(f"damping {tag}: the frequencies must rise, by a factor of at most {_WIDEST_RANGE:g} in all")


def _pairs(tag: int, n: int, numbers: tuple[float, ...]) -> tuple[tuple[float, ...], tuple[float, ...]]:
    if len(numbers) != 2 * n:
        raise TclError(f"damping {tag}: n is {n}, so it takes {2 * n} more numbers, and has {len(numbers)}")
    if min(numbers[::2]) <= 0:
        raise TclError(f"damping {tag}: each frequency must be above 0")
    return numbers[::2], numbers[1::2]


@command("damping Uniform", example="damping Uniform 9 0.05 1 100", **_SYNTAX)
def uniform(
    context: Context, tag: Tag, ratio: NotNegative, freq1: Positive, freq2: Positive, *, schedule: Schedule
) -> None:
    """Damping with nearly the same ratio at all frequencies from freq1 to freq2. An element takes it with -damp.

    The frequencies are in cycles per unit of time. This damping also makes the elements stiffer, especially at high
    frequencies. It acts after -activateTime and before -deactivateTime. -fact scales it by a time series.
    """
    _check_range(tag, (freq1, freq2))
    _define(context, tag, Uniform(ratio, freq1, freq2), schedule)


@command("damping SecStif", aliases=("SecStiff",), example="damping SecStif 9 0.002", **_SYNTAX)
def secant_stiffness(context: Context, tag: Tag, beta: NotNegative, *, schedule: Schedule) -> None:
    """Damping in proportion to the rate of change of an element's forces. An element takes it with -damp.

    The damping force is beta times that rate. In an elastic element, the damping ratio at the circular frequency ω is
    then beta ω / 2. The options are those of `damping Uniform`.
    """
    _define(context, tag, SecStif(beta), schedule)


@command("damping URD", shown={"pairs": "f1 loss1 f2 loss2 ..."}, example="damping URD 9 2 1 0.1 100 0.04", **_SYNTAX)
def rate_dependent(
    context: Context, tag: Tag, n: Count, *pairs: float, tol: Positive = 0.05, schedule: Schedule, print: bool = False
) -> None:
    """Damping that varies with the frequency. An element takes it with -damp.

    Give n pairs of a frequency and its loss factor, which is twice the damping ratio. Kingpost fits filters to these
    pairs, with a relative error of at most -tol. -print shows the filters, as the arguments of `damping URDbeta`.
    """
    frequencies, loss_factors = _pairs(tag, n, pairs)
    if n < 2 or min(loss_factors) < 0:
        raise TclError(f"damping {tag} needs at least 2 pairs, and no loss factor below 0")
    _check_range(tag, frequencies)
    damping = URD(frequencies, loss_factors, tol)
    _define(context, tag, damping, schedule)
    if damping.fitted is None:
        context.warn(f"damping {tag} cannot be fitted to within {tol:g}, so it is right only at the given frequencies")
    if damping.is_hard_to_fit:
        context.differs(HARD_FIT, f"damping {tag}")
    if print:
        rows = [f"{cutoff:.10g} {beta:.10g}" for cutoff, beta in zip(*damping.filters, strict=True)]
        context.print(f"damping URDbeta {tag} {len(rows)} {' '.join(rows)}\n")


@command(
    "damping URDbeta",
    shown={"pairs": "fc1 beta1 fc2 beta2 ..."},
    example="damping URDbeta 9 2 1 0.084 10 0.084",
    **_SYNTAX,
)
def given_filters(context: Context, tag: Tag, n: Count, *pairs: float, schedule: Schedule) -> None:
    """Damping that is given as a sum of n filters. An element takes it with -damp.

    Each filter has a cutoff frequency fc and a factor beta. At the frequency f, the loss factor is Σ 2 beta (f/fc) / (1
    + (f/fc)²).
    """
    _define(context, tag, URDbeta(*_pairs(tag, n, pairs)), schedule)
