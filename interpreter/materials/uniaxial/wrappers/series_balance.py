"""Sharing a strain among parts in series so that their stresses are equal.

This is Newton's method on the parts' energy, with their total strain held. A search along each move keeps it from
cycling between branches, and a limit on the move keeps parts with no stiffness from running away.
"""

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel

# A point's search: its step; the longest move allowed; the energy's slope at the move's start; the fraction of the
# move now on trial; and the fractions and slopes that bracket the least energy.
STEP, REACH, FIRST_SLOPE, FRACTION, SHORT, SHORT_SLOPE, LONG, LONG_SLOPE, SEARCH_COLUMNS = range(9)
# A part's move: the strain that it starts from, and its size.
ORIGIN, SIZE = range(2)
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
    whole: Floats,
    shared: Floats,
    initial_tangent: Floats,
    strain: Floats,
    part_strain: Floats,
    search: Floats,
) -> None:
    """Share each step by the committed flexibilities, or by the elastic ones if it unloads."""
    for n in range(len(strain)):
        step, total = strain[n] - whole[n, 0], 0.0
        for i in range(starts[n], starts[n] + counts[n]):
            tangent = max(abs(shared[i, 1]), initial_tangent[i] if step * whole[n, 1] < 0 else 0.0)
            part_strain[i] = _flexibility(tangent, slack * softest[n])
            total += part_strain[i]
        for i in range(starts[n], starts[n] + counts[n]):
            part_strain[i] = shared[i, 0] + step * part_strain[i] / total
        search[n, STEP] = search[n, REACH] = abs(step)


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
def _narrow(search: Floats, n: int, slope: float) -> bool:
    """Choose another fraction of the present move, unless this one is good enough."""
    first, bracketed = search[n, FIRST_SLOPE], search[n, LONG] > 0
    if first == 0 or abs(slope) <= -0.5 * first or (slope < 0 and not bracketed):
        return False
    end = SHORT if slope < 0 else LONG
    search[n, end], search[n, end + 1] = search[n, FRACTION], slope
    secant = search[n, SHORT_SLOPE] / (search[n, SHORT_SLOPE] - search[n, LONG_SLOPE])
    width = search[n, LONG] - search[n, SHORT]
    search[n, FRACTION] = search[n, SHORT] + width * min(max(secant, 0.2), 0.8)
    return bool(width > 1e-14)


@kernel
def _aim(stress: Floats, tangent: Floats, parts: range, least: float, stiffened: bool, moves: Floats) -> float:
    """Set Newton's move, and give the energy's slope along it."""
    common, _ = _common(stress, tangent, parts, least, stiffened)
    slope = excess = 0.0
    loosest = parts.start
    for i in parts:
        moves[i, SIZE] = (common - stress[i]) * _flexibility(abs(tangent[i]) if stiffened else tangent[i], least)
        excess += moves[i, SIZE]
        if abs(tangent[i]) < abs(tangent[loosest]):
            loosest = i
    # Round-off spoils the move of the loosest part, so it takes what the others leave.
    moves[loosest, SIZE] -= excess
    for i in parts:
        slope += (stress[i] - stress[loosest]) * moves[i, SIZE]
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
    moves: Floats,
    search: Floats,
    whole_stress: Floats,
    whole_tangent: Floats,
    trial: float,
) -> int:
    """Move the parts' strains nearer to balance. Gives a point that is not yet in balance, counting from 1, or else 0.

    In late trials it allows for the round-off of parts that are nearly rigid, or that hold large stresses inside.
    """
    unbalanced, lenient = 0, trial > _STRICT_TRIALS
    for n in range(len(starts)):
        parts, least = range(starts[n], starts[n] + counts[n]), slack * softest[n]
        common, _ = _common(stress, tangent, parts, least, True)
        extent, gap, slope = search[n, STEP], 0.0, 0.0
        for i in parts:
            extent += abs(strain[i])
            slope += (stress[i] - common) * moves[i, SIZE]
        tolerance = (1e-9 if lenient else 1e-12) * (abs(common) + softest[n] * extent)
        resolution, balanced = 1e-14 * extent + (1e-15 if lenient else 0.0), True
        for i in parts:
            gap = max(gap, abs(stress[i] - common))
            balanced &= abs(stress[i] - common) <= tolerance + resolution * abs(tangent[i])
        if balanced:
            whole_stress[n], whole_tangent[n] = common, 1 / _common(stress, tangent, parts, least, False)[1]
            continue
        unbalanced = n + 1
        if not _narrow(search, n, slope):
            slope = _aim(stress, tangent, parts, least, False, moves)
            if not slope < 0:  # a part softens faster than the others can unload, so the point snaps
                slope = _aim(stress, tangent, parts, least, True, moves)
            longest, reach = 0.0, max(search[n, REACH], gap / softest[n])
            for i in parts:
                longest = max(longest, abs(moves[i, SIZE]))
            cut = min(1.0, reach / longest)
            for i in parts:
                moves[i, ORIGIN], moves[i, SIZE] = strain[i], cut * moves[i, SIZE]
            search[n, FRACTION], search[n, REACH] = 1.0, 2 * reach
            search[n, FIRST_SLOPE] = search[n, SHORT_SLOPE] = cut * slope
            search[n, SHORT] = search[n, LONG] = 0.0
        for i in parts:
            strain[i] = moves[i, ORIGIN] + search[n, FRACTION] * moves[i, SIZE]
    return unbalanced
