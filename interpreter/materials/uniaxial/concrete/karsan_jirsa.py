"""Unloading and reloading on one line, to the plastic strain of Karsan and Jirsa (1969). Compression is negative.

A point's state has the `min_strain` that it has reached, and the line's `plastic_strain` and `unloading_slope`.
"""

from interpreter.compiled import kernel
from interpreter.materials.uniaxial.point_law import NO_STEP, State


@kernel
def plastic_share(eta: float) -> float:
    """The plastic strain after a strain of `eta`, both as shares of the strain at the peak."""
    return eta * (0.145 * eta + 0.13) if eta < 2 else 0.707 * (eta - 2) + 0.834


@kernel
def stays_inside(last: State, trial: State, strain: float) -> bool:
    """Whether the step falls short of the envelope. If so, it is taken."""
    step, slope = strain - last.strain, last.unloading_slope
    stress = last.stress + slope * step
    if abs(step) < NO_STEP:
        trial.strain = last.strain
    elif strain > last.plastic_strain or stress > 0:
        trial.stress, trial.tangent = 0.0, 0.0
    elif strain > last.min_strain:
        trial.stress = max(stress, slope * (strain - last.plastic_strain)) if step < 0 else stress
        trial.tangent = slope
    else:
        return False
    return True


@kernel
def reach_envelope(
    last: State, trial: State, strain: float, envelope: float, envelope_slope: float, plastic: float, Ec: float
) -> None:
    """Take a step to the envelope, and lay the line from there to the `plastic` strain."""
    stress = last.stress + last.unloading_slope * (strain - last.strain)
    # Unloading is never stiffer than first loading.
    if strain - plastic < envelope / Ec:
        slope = envelope / (strain - plastic)
    else:
        slope, plastic = Ec, strain - envelope / Ec
    trial.min_strain, trial.plastic_strain, trial.unloading_slope = strain, plastic, slope
    # The stress lags behind an envelope that rises more steeply than the reloading line.
    trial.stress, trial.tangent = (envelope, envelope_slope) if envelope >= stress else (stress, slope)
