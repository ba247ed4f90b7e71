"""A life carried from a test to other cycles: the factor over a whole service."""

from dataclasses import replace

import numpy as np

from solderrel.arrays import Array
from solderrel.engine.cycles import Cycles
from solderrel.engine.damage import Damage
from solderrel.units import DAYS_PER_YEAR


def acceleration_factors(field: Cycles, ratios: Array, tests_a_day: float) -> tuple[float, float]:
    """Return the field cycles for each test cycle, and the field days for each day of test.

    ``ratios`` holds each load's life over the life in the test. The factors are means over the
    service life, and leave out the loads that come once.
    """
    repeating, years = replace(field, count=0 * field.count), field.horizon
    cycles, test_cycles = (
        Damage.under(repeating, lives).by(years).item() / years
        for lives in (np.ones_like(ratios), ratios)
    )
    if not test_cycles:
        return np.inf, np.inf
    return cycles / test_cycles, tests_a_day * DAYS_PER_YEAR / test_cycles
