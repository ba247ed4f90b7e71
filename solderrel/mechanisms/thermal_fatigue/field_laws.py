"""Below the tested swings nobody knows which law holds, so a range draws on several of them."""

from collections.abc import Callable

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.constant_sets import exponent_constants, norris_landzberg_constants
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import BUILT_IN
from solderrel.catalog.solders import metals_of
from solderrel.design.load import Load
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import LifeError, range_factors
from solderrel.engine.lives import Lives, Step
from solderrel.physics.acceleration import NorrisLandzbergConstants, norris_landzberg_factor
from solderrel.physics.engelmaier import fatigue_exponent
from solderrel.units import DAY, MINUTE, ZERO_CELSIUS

GENTLEST_TESTED_SWING = 100.0
TEST_TO_TEST_ERROR = 0.3
"""Fitted: the root-mean-square ln error of the iFIT chain on 11 published pairs of test cycles."""
_QUARTER = 15 * MINUTE
REFERENCE = Cycles.of(
    [Load("test", ZERO_CELSIUS - 40, ZERO_CELSIUS + 125, _QUARTER, _QUARTER, _QUARTER, power="off")]
)
"""The commonest cycle of the published tests."""

_ERROR_PER_LOG_FACTOR = 0.3
"""Assumed: how the error between tests grows with the logarithm of the ratio of their lives."""
_FULLY_IN_THE_FIELD = 60.0
"""Assumed: the laws' disagreement counts in full at this swing, and not at all at a tested one."""
_FARTHEST = (1 / 4, 16.0)
"""About how far the laws lie from the default model at a daily 20 K. They part without limit as
the swing vanishes, but none was made for that, and finite elements find such joints elastic."""
_GENTLEST_EXTRAPOLATED_SWING = 20.0
_SRS = NorrisLandzbergConstants(1.55, 0.19, 0.0)
"""Fitted to the median of ``srs`` on ten parts, in 36 cycles of 20 to 60 K; rms 0.2 in ln."""
_TYPICAL_TEST_LIFE = 2000.0
"""Engelmaier's law needs one. From 500 to 8,000 cycles moves its daily factor by about 15 %."""
_SHORTEST_TIME = 0.1


def field_share(swing: Real) -> Array:
    """Return 0 for a swing that tests cover, rising to 1 for one that only the field has."""
    reach = np.log(GENTLEST_TESTED_SWING / np.maximum(swing, 1e-9))
    return np.clip(reach / np.log(GENTLEST_TESTED_SWING / _FULLY_IN_THE_FIELD), 0.0, 1.0)


def duration_of(cycles: Cycles) -> Array:
    """Return the time [s] that a cycle takes, which is what a law means by its frequency."""
    duration = cycles.hot_dwell + cycles.cold_dwell + 2 * cycles.ramp
    with np.errstate(divide="ignore"):
        period = DAY / cycles.per_day
    # With no ramp stated the cycle fills its period; but a rare cycle is not a slow one.
    idle = np.where((cycles.per_day > 0) & (cycles.ramp_is_assumed > 0), np.minimum(period, DAY), 0)
    return np.minimum(np.maximum(duration, idle), period)


def rival_factors(solder: Entry, cycles: Cycles, carried: Array) -> Array:
    """Return each law's life over a model's, on a new last axis.

    ``carried`` is the model's life over the same part's in the `REFERENCE` cycle. Pan's law is
    for SnAgCu alone; any other solder takes Norris and Landzberg's twice.
    """
    is_sac = metals_of(solder) == ("Sn", "Ag", "Cu")
    laws = (
        _empirical(_SRS, cycles, lambda each: each.hot_dwell + each.ramp),
        _engelmaier("engelmaier-sac" if is_sac else "engelmaier-tin-lead", cycles),
        carried,
        _published("norris-landzberg", cycles),
        _published("coffin-manson", cycles),
        _published("norris-landzberg-pan" if is_sac else "norris-landzberg", cycles),
    )
    factors = np.stack(np.broadcast_arrays(*laws), axis=-1) / carried[..., None]
    return np.clip(factors, *_FARTHEST) ** field_share(cycles.swing)[..., None]


def rival_steps(rivals: Array) -> list[Step]:
    """Return the span of the laws, for a reviewer."""
    rule = "of six, from -40..125 C, over this life"
    return [
        Step("least_law_factor", "Life by the most cautious law", rule, rivals.min(axis=-1)),
        Step("most_law_factor", "Life by the most hopeful law", "likewise", rivals.max(axis=-1)),
    ]


def extrapolation_error(swing: Real) -> Array:
    """Return the error of going below the tested swings, for a model that names no rival laws.

    It is assumed from how far the published Norris-Landzberg sets part there.
    """
    held = np.clip(swing, _GENTLEST_EXTRAPOLATED_SWING, GENTLEST_TESTED_SWING)
    return 0.7 * np.log(GENTLEST_TESTED_SWING / held)


def carried_range(*, life_ratio: Real, swing: Real, test_swing: float) -> tuple[Array, Array]:
    """Return the low and high factors of a 90 % range, from the life over the tested life.

    A test takes away a model's error in the level of life, but not its error in going down to
    swings gentler than any test's.
    """
    gentler = extrapolation_error(swing) - extrapolation_error(test_swing)
    carrying = np.maximum(_ERROR_PER_LOG_FACTOR * _log_size(life_ratio), gentler)
    return range_factors(np.hypot(TEST_TO_TEST_ERROR, carrying))


def anchored_error(lives: Lives, swing: Real, in_test: Lives, test_swing: float) -> LifeError:
    """Return the error that is left once a model's lives are scaled to a test.

    The rival laws hold the way to the field. The level errs by the steps that they do not hold:
    from the tested design to this one, and from one chamber cycle to another.
    """
    if lives.reference_cycles is None or in_test.reference_cycles is None:
        ratio = lives.cycles / in_test.cycles
        return LifeError(*carried_range(life_ratio=ratio, swing=swing, test_swing=test_swing))
    design = lives.reference_cycles / in_test.reference_cycles
    in_field = field_share(swing)
    direct = _log_size(lives.cycles / in_test.cycles / design)
    to_reference = _log_size(in_test.cycles / in_test.reference_cycles)
    cycle = (1 - in_field) * direct + in_field * (1 - field_share(test_swing)) * to_reference
    steps = _ERROR_PER_LOG_FACTOR * np.hypot(_log_size(design), cycle)
    low, high = range_factors(np.hypot(TEST_TO_TEST_ERROR, steps))
    return LifeError(low, high, np.divide(lives.rivals, in_test.rivals))


def _log_size(ratio: Real) -> Array:
    return np.abs(np.log(np.where(np.isfinite(ratio), ratio, 1.0)))


def _published(name: str, cycles: Cycles) -> Array:
    entry = BUILT_IN.entry("constants", name)
    constants = norris_landzberg_constants(entry)
    by_dwell = "timing" in entry.inputs and entry["timing"] == "hot-dwell"
    return _empirical(constants, cycles, (lambda each: each.hot_dwell) if by_dwell else duration_of)


def _empirical(
    constants: NorrisLandzbergConstants, cycles: Cycles, time_of: Callable[[Cycles], Array]
) -> Array:
    test, field = time_of(REFERENCE), time_of(cycles)
    return norris_landzberg_factor(
        range_ratio=cycles.swing / REFERENCE.swing,
        frequency_ratio=test / np.maximum(field, _SHORTEST_TIME),
        field_peak=cycles.hot,
        test_peak=REFERENCE.hot,
        constants=constants,
    )


def _engelmaier(name: str, cycles: Cycles) -> Array:
    constants = exponent_constants(BUILT_IN.entry("constants", name))
    test, field = (
        fatigue_exponent(
            mean_temperature=each.mean,
            dwell=np.maximum((each.hot_dwell + each.cold_dwell) / 2, MINUTE),
            constants=constants,
        )
        for each in (REFERENCE, cycles)
    )
    reversals = 2 * _TYPICAL_TEST_LIFE
    return (reversals**test * cycles.swing / REFERENCE.swing) ** (1 / field) / reversals
