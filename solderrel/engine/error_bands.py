"""From a model's error, as the deviation of ln(life), to the factors of a 90 % range."""

import numpy as np

from solderrel.arrays import Array, Real

Z_90 = 1.645
"""Standard deviations to each side that hold 90 %."""
GENTLEST_TESTED_SWING = 100.0
UNTESTED_EFFECT_ERROR = 0.4
"""Assumed, for each effect on life that no test checks or that a model leaves out."""


def range_factors(deviation: Real) -> tuple[Array, Array]:
    """Return the low and high factors on life."""
    high = np.exp(Z_90 * deviation)
    return 1 / high, high


def widened(factor: Real, deviation: Real) -> Array:
    """Return a low or high factor on life with a further, independent error."""
    reach = np.log(factor)
    return np.exp(np.copysign(np.hypot(reach, Z_90 * deviation), reach))


def extrapolation_error(swing: Real) -> Array:
    """Return the error of going below the tested swings, assumed from how far the published
    Norris-Landzberg sets part there."""
    return 0.7 * np.log(np.maximum(GENTLEST_TESTED_SWING / swing, 1.0))
