"""The three-parameter Weibull fit: nothing fails before a failure-free time.

With exact failures the likelihood grows without limit as that time nears the first failure and
beta falls below 1. The estimate is therefore the local peak short of it (Smith 1985), and there
may be none. Bounds are likelihood-ratio bounds over all three parameters, within that peak's hill.
"""

from itertools import pairwise

import numpy as np

from solderrel.arrays import Array
from solderrel.frozen import frozen
from solderrel.stats.life_data import LifeData
from solderrel.stats.weibull_fit import WeibullFit, determines_shape

FEWEST_DISTINCT_FAILURES = 4
_SHARES_OF_FIRST_FAILURE = 1 - np.geomspace(1, 1e-4, 49)
_SLICES_FOR_BOUNDS = 9


@frozen
class ThresholdFit:
    """``shifted`` is the two-parameter fit of the time past ``failure_free``."""

    data: LifeData
    failure_free: float
    shifted: WeibullFit
    hill_end: float

    @property
    def beta(self) -> float:
        return self.shifted.beta

    @property
    def log_likelihood(self) -> float:
        return self.shifted.log_likelihood

    def times(self, fractions: Array) -> Array:
        return self.failure_free + self.shifted.times(fractions)

    def time_bounds(self, fractions: Array, drop: float) -> Array:
        slices = self._slices(drop)
        return _widest([start + fit.time_bounds(fractions, left) for start, fit, left in slices])

    def beta_bounds(self, drop: float) -> Array:
        return _widest([fit.beta_bounds(left) for _, fit, left in self._slices(drop)])

    def failure_free_bounds(self, drop: float) -> Array:
        from scipy.optimize import brentq

        def margin(start: float) -> float:
            return _log_likelihood(start, self.data) - self.log_likelihood + drop

        low = 0.0 if margin(0.0) >= 0 else brentq(margin, 0.0, self.failure_free)
        if margin(self.hill_end) >= 0:
            return np.array([low, self.data.first_failure])
        return np.array([low, brentq(margin, self.failure_free, self.hill_end)])

    def _slices(self, drop: float) -> list[tuple[float, WeibullFit, float]]:
        """Return fits across the likely failure-free times, each with the drop that it has left."""
        low, high = np.minimum(self.failure_free_bounds(drop), self.hill_end)
        # The bounds change fastest near the ends, so the slices crowd there.
        spacing = (1 - np.cos(np.linspace(0, np.pi, _SLICES_FOR_BOUNDS))) / 2
        starts = {
            float(first + share * (last - first))
            for first, last in pairwise((low, self.failure_free, high))
            for share in spacing
        }
        fits = {start: WeibullFit(self.data.after(start)) for start in starts}
        return [
            (start, fit, max(drop + fit.log_likelihood - self.log_likelihood, 0.0))
            for start, fit in fits.items()
        ]


def fit_threshold(data: LifeData) -> ThresholdFit | None:
    """Return the three-parameter fit, or None where the data do not determine one."""
    from scipy.optimize import minimize_scalar

    starts = data.first_failure * _SHARES_OF_FIRST_FAILURE
    if len(set(data.failed_by[~data.survived])) < FEWEST_DISTINCT_FAILURES or not all(
        determines_shape(data.after(start)) for start in starts
    ):
        return None
    falling = np.diff([_log_likelihood(start, data) for start in starts]) < 0
    if not falling.any():
        return None
    top = int(np.argmax(falling))
    rising_again = np.flatnonzero(~falling[top:])
    hill_end = starts[top + rising_again[0]] if rising_again.size else starts[-1]
    best = minimize_scalar(
        lambda start: -_log_likelihood(start, data),
        bounds=(starts[max(top - 1, 0)], starts[top + 1]),
        method="bounded",
        options={"xatol": 1e-8 * data.first_failure},
    )
    start = float(best.x) if -best.fun > _log_likelihood(0.0, data) else 0.0
    return ThresholdFit(data, start, WeibullFit(data.after(start)), float(hill_end))


def _log_likelihood(start: float, data: LifeData) -> float:
    return WeibullFit(data.after(start)).log_likelihood


def _widest(bounds: list[Array]) -> Array:
    return np.array([np.min(bounds, axis=0)[0], np.max(bounds, axis=0)[1]])
