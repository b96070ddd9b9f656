"""Sharing a strain among parts in series so that their stresses are equal.

This is Newton's method on the parts' energy, with their total strain held. A search along each move keeps it from
cycling between branches, and a limit on the move keeps parts with no stiffness from running away.
"""

from typing import Any

from interpreter.arrays import Floats, Ints, named
from interpreter.compiled import kernel

# What a point remembers, and what each of its parts does.
WHOLE, PART = named("strain", "stress"), named("strain", "tangent")
# A point's search: its step; the longest move allowed; the energy's slope at the move's start; the fraction of the
# move now on trial; and the fractions and slopes that bracket the least energy.
SEARCH = named("step", "reach", "first_slope", "fraction", "short", "short_slope", "long", "long_slope")
# A part's move: the strain that it starts from, and its length.
MOVE = named("origin", "length")
_STRICT_TRIALS = 20


@kernel
def _flexibility(tangent: float, least: float) -> float:
    return 1 / (tangent if abs(tangent) > least else least)


@kernel
def predict(
    starts: Ints,
    counts: Ints,
    softest: Floats,
    slack: float,
    whole: Any,
    shared: Any,
    initial_tangent: Floats,
    strain: Floats,
    part_strain: Floats,
    moves: Any,
    searches: Any,
) -> None:
    """Share each step by the committed flexibilities, or by the elastic ones if it unloads."""
    for n in range(len(strain)):
        step, total = strain[n] - whole[n].strain, 0.0
        for i in range(starts[n], starts[n] + counts[n]):
            tangent = max(abs(shared[i].tangent), initial_tangent[i] if step * whole[n].stress < 0 else 0.0)
            part_strain[i] = _flexibility(tangent, slack * softest[n])
            total += part_strain[i]
        for i in range(starts[n], starts[n] + counts[n]):
            part_strain[i] = shared[i].strain + step * part_strain[i] / total
            moves[i].length = 0.0
        searches[n].step = searches[n].reach = abs(step)
        searches[n].first_slope = 0.0  # no move has been made yet


@kernel
def _common(stress: Floats, tangent: Floats, parts: range, least: float, stiffened: bool) -> tuple[float, float]:
    """The stress at which the parts' tangents meet, and the sum of their flexibilities."""
    total = weighted = 0.0
    for i in parts:
        flexibility = _flexibility(abs(tangent[i]) if stiffened else tangent[i], least)
        total += flexibility
        weighted += flexibility * stress[i]
    return weighted / total, total


@kernel
def _narrow(search: Any, slope: float) -> bool:
    """Choose another fraction of the present move, unless this one is good enough."""
    first, bracketed = search.first_slope, search.long > 0
    if first == 0 or abs(slope) <= -0.5 * first or (slope < 0 and not bracketed):
        return False
    if slope < 0:
        search.short, search.short_slope = search.fraction, slope
    else:
        search.long, search.long_slope = search.fraction, slope
    secant = search.short_slope / (search.short_slope - search.long_slope)
    width = search.long - search.short
    search.fraction = search.short + width * min(max(secant, 0.2), 0.8)
    return bool(width > 1e-14)


@kernel
def _aim(stress: Floats, tangent: Floats, parts: range, least: float, stiffened: bool, moves: Any) -> float:
    """Set Newton's move, and give the energy's slope along it."""
    common, _ = _common(stress, tangent, parts, least, stiffened)
    slope = excess = 0.0
    loosest = parts.start
    for i in parts:
        moves[i].length = (common - stress[i]) * _flexibility(abs(tangent[i]) if stiffened else tangent[i], least)
        excess += moves[i].length
        if abs(tangent[i]) < abs(tangent[loosest]):
            loosest = i
    # Round-off spoils the move of the loosest part, so it takes what the others leave.
    moves[loosest].length -= excess
    for i in parts:
        slope += (stress[i] - stress[loosest]) * moves[i].length
    return slope


@kernel
def improve(
    starts: Ints,
    counts: Ints,
    softest: Floats,
    slack: float,
    stress: Floats,
    tangent: Floats,
    strain: Floats,
    moves: Any,
    searches: Any,
    whole_stress: Floats,
    whole_tangent: Floats,
    trial: float,
) -> int:
    """Move the parts' strains nearer to balance. Gives a point that is not yet in balance, counting from 1, or else 0.

    In late trials it allows for the round-off of parts that are nearly rigid, or that hold large stresses inside.
    """
    unbalanced, lenient = 0, trial > _STRICT_TRIALS
    for n in range(len(starts)):
        parts, least, search = range(starts[n], starts[n] + counts[n]), slack * softest[n], searches[n]
        common, _ = _common(stress, tangent, parts, least, True)
        extent, gap, slope = search.step, 0.0, 0.0
        for i in parts:
            extent += abs(strain[i])
            slope += (stress[i] - common) * moves[i].length
        tolerance = (1e-9 if lenient else 1e-12) * (abs(common) + softest[n] * extent)
        resolution, balanced = 1e-14 * extent + (1e-15 if lenient else 0.0), True
        for i in parts:
            gap = max(gap, abs(stress[i] - common))
            balanced &= abs(stress[i] - common) <= tolerance + resolution * abs(tangent[i])
        if balanced:
            whole_stress[n], whole_tangent[n] = common, 1 / _common(stress, tangent, parts, least, False)[1]
            continue
        unbalanced = n + 1
        if not _narrow(search, slope):
            slope = _aim(stress, tangent, parts, least, False, moves)
            if not slope < 0:  # a part softens faster than the others can unload, so the point snaps
                slope = _aim(stress, tangent, parts, least, True, moves)
            longest, reach = 0.0, max(search.reach, gap / softest[n])
            for i in parts:
                longest = max(longest, abs(moves[i].length))
            cut = min(1.0, reach / longest)
            for i in parts:
                moves[i].origin, moves[i].length = strain[i], cut * moves[i].length
            search.fraction, search.reach = 1.0, 2 * reach
            search.first_slope = search.short_slope = cut * slope
            search.short = search.long = 0.0
        for i in parts:
            strain[i] = moves[i].origin + search.fraction * moves[i].length
    return unbalanced
