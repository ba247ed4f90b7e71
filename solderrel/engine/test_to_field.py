"""A life carried from a test to other cycles: the whole factor, and how far off it may be."""

from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.engine.cycles import Cycles
from solderrel.engine.damage import Damage
from solderrel.engine.error_bands import extrapolation_error, range_factors
from solderrel.units import DAYS_PER_YEAR

_TEST_TO_TEST_ERROR = 0.3
"""Fitted: the root-mean-square ln error of the iFIT chain on 11 published pairs of test cycles."""
_ERROR_PER_LOG_FACTOR = 0.3
"""Assumed: how that error grows with the logarithm of the acceleration factor."""


def acceleration_factors(field: Cycles, ratios: Array, tests_a_day: float) -> tuple[float, float]:
    """Return the field cycles for each test cycle, and the field days for each day of test.

    ``ratios`` holds each load's life over the life in the test. The factors are means over the
    service life, and leave out the loads that come once.
    """
    repeating, years = replace(field, count=0 * field.count), _service_years(field)
    cycles, test_cycles = (
        Damage.under(repeating, lives).by(years).item() / years
        for lives in (np.ones_like(ratios), ratios)
    )
    if not test_cycles:
        return np.inf, np.inf
    return cycles / test_cycles, tests_a_day * DAYS_PER_YEAR / test_cycles


def _service_years(field: Cycles) -> float:
    """With no target, they run well into the last phase."""
    days = field.service_days
    return days / DAYS_PER_YEAR if days else max(field.phase_starts, default=0.0) + 10.0


def carried_range(*, life_ratio: Real, swing: Real, test_swing: float) -> tuple[Array, Array]:
    """Return the low and high factors of a 90 % range, from the life over the tested life.

    A test takes away a model's error in the level of life, but not its error in going down to
    swings gentler than any test's.
    """
    distance = np.abs(np.log(np.where(np.isfinite(life_ratio), life_ratio, 1.0)))
    gentler = extrapolation_error(np.maximum(swing, 1e-6)) - extrapolation_error(test_swing)
    carrying = np.maximum(_ERROR_PER_LOG_FACTOR * distance, gentler)
    return range_factors(np.hypot(_TEST_TO_TEST_ERROR, carrying))
