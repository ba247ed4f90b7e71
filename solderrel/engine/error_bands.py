"""From a model's error, as the deviation of ln(life), to the factors of a 90 % range."""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch
from solderrel.engine.cycles import Cycles
from solderrel.notices import Topic

Z_90 = 1.645
"""Standard deviations to each side that hold 90 %."""
GENTLEST_TESTED_SWING = 100.0
UNTESTED_EFFECT_ERROR = 0.4
"""Assumed, for each effect on life that no test checks or that a model leaves out."""

DATA_SHEET_ERRORS = {"srs": 2.15, "engelmaier": 1.63, "engelmaier-stress": 1.69}
"""Root-mean-square ln error of the published models on the shipped tests; see docs/accuracy.md."""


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


def described_or_data_sheet(
    parts: PartBatch, cycles: Cycles, model: str, own_band: tuple[Real, Real] | None
) -> tuple[Real, Real]:
    """Return a published model's own band, or the wider one that it has on assumed geometry."""
    if own_band:
        return own_band
    parts.warn(
        "assumed-geometry",
        f"With expansion or joint size filled in by rule, {model} misses most published tests by "
        "more than a factor of 2, and its range is that wide. State cte and joint.height.",
        topic=Topic.LEVEL_OF_LIFE,
    )
    return range_factors(np.hypot(DATA_SHEET_ERRORS[model], extrapolation_error(cycles.swing)))
