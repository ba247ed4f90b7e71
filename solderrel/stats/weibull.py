"""The two-parameter Weibull distribution. Times are in any one unit; arguments broadcast.

``eta`` is the characteristic life (63.2 % failed) and ``beta`` the shape.
"""

import math

import numpy as np

from solderrel.arrays import Array, Real


def cumulative_hazard(time: Real, *, eta: Real, beta: Real) -> Array:
    """Return ``(time/eta)**beta``, which adds over items in series."""
    with np.errstate(over="ignore"):
        return np.power(np.divide(time, eta), beta)


def fraction_from_hazard(hazard: Real) -> Array:
    """Return the fraction failed at a cumulative hazard."""
    return -np.expm1(np.negative(hazard))


CHARACTERISTIC_FRACTION = float(fraction_from_hazard(1.0))


def hazard_from_fraction(fraction: Real) -> Array:
    """Return the cumulative hazard at which a fraction has failed."""
    return -np.log1p(np.negative(fraction))


def fraction_failed(time: Real, *, eta: Real, beta: Real) -> Array:
    """Return the fraction failed by a time."""
    return fraction_from_hazard(cumulative_hazard(time, eta=eta, beta=beta))


def time_to_fraction(fraction: Real, *, eta: Real, beta: Real) -> Array:
    """Return the time by which a fraction has failed."""
    return eta * np.power(hazard_from_fraction(fraction), np.divide(1, beta))


def eta_from_median(median: Real, *, beta: Real) -> Array:
    """Return the characteristic life that goes with a median life."""
    return median / time_to_fraction(0.5, eta=1.0, beta=beta)


def mean_over_eta(beta: Real) -> Array:
    """Return the mean life as a share of the characteristic life."""
    return np.vectorize(math.gamma, otypes=[float])(1 + np.divide(1, beta))


def series_eta(eta: Real, *, count: Real, beta: Real) -> Array:
    """Return the characteristic life of the first failure among ``count`` equal items."""
    return eta * np.power(count, np.divide(-1, beta))


def eta_lower_bound(time: Real, *, samples: Real, beta: Real, confidence: Real) -> Array:
    """Return the least characteristic life that fits ``samples`` items all reaching ``time``.

    It serves a test with no failure, and one stopped at its first failure: in both, the shortest
    of the lives is known to be ``time`` or more, and that shortest life is itself Weibull.
    """
    return time * np.power(samples / hazard_from_fraction(confidence), np.divide(1, beta))
