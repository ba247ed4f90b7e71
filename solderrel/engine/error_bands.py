"""How far a life may be off: an error in its level, and the choice between rival laws."""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from solderrel.arrays import Array, Indices, Real
from solderrel.frozen import frozen
from solderrel.roots import increasing_root
from solderrel.stats.sampling import TAIL

Z_90 = 1.645
"""Standard deviations to each side that hold 90 %."""
UNTESTED_EFFECT_ERROR = 0.4
"""Assumed, for each effect on life that no test checks or that a model leaves out."""
RIVAL_LAWS = 6
"""A model that goes beyond its tests names so many laws for that, all equally likely."""
_Z_OF_END = NormalDist().inv_cdf(1 - TAIL)
_CLOSE_ENOUGH = 1e-4
"""In the logarithm of the odds."""


@frozen
class LifeError:
    """The true life over the predicted one: one of the rival laws, times an error of level."""

    low: Real
    high: Real
    """The factors that bound 90 % of the level's error, which is lognormal to each side."""
    rivals: Real = 1.0
    """The factor by each law, on the last axis."""

    @classmethod
    def joined(cls, errors: Sequence["LifeError"]) -> "LifeError":
        """Return the rows of several errors as one."""
        fields = zip(*((each.low, each.high, each.rivals) for each in errors), strict=True)
        return cls(*map(np.concatenate, fields))

    @property
    def has_rivals(self) -> bool:
        return bool(np.any(np.abs(np.subtract(self.rivals, 1.0)) > 1e-12))

    def level_at(self, scores: Real) -> Array:
        """Return the level's factor at normal scores, which are -1 and 1 at its range's ends."""
        return np.exp(scores * np.where(np.less(scores, 0), -np.log(self.low), np.log(self.high)))

    def of_cases(self, cases: int | slice | Indices) -> "LifeError":
        """Return the rows of some cases."""
        return LifeError(*(np.asarray(each)[cases] for each in (self.low, self.high, self.rivals)))

    def ends(self) -> tuple[Array, Array]:
        """Return the factors that bound 90 % of the whole error."""
        if not self.has_rivals:
            return np.asarray(self.low), np.asarray(self.high)
        return self.quantile(TAIL), self.quantile(1 - TAIL)

    def quantile(self, share: float) -> Array:
        """Return the factor that the truth falls short of, with some chance."""
        level = np.log(self.level_at(NormalDist().inv_cdf(share) / _Z_OF_END))
        if not self.has_rivals:
            return np.exp(level)
        by_law = np.log(self.rivals)
        below, above = (
            _Z_OF_END / np.maximum(np.abs(np.log(end)), 1e-9)[..., None]
            for end in (self.low, self.high)
        )

        def excess(log_factor: Array) -> Array:
            gaps = log_factor[..., None] - by_law
            chance = _normal_chance(gaps * np.where(gaps < 0, below, above)).mean(axis=-1)
            odds = np.log((chance + 1e-300) / (1 - chance + 1e-16) * (1 - share) / share)
            return np.where(np.abs(odds) < _CLOSE_ENOUGH, 0.0, odds)

        least, most = level + by_law.min(axis=-1), level + by_law.max(axis=-1)
        return np.exp(increasing_root(excess, least, most))


def range_factors(deviation: Real) -> tuple[Array, Array]:
    """Return the low and high factors on life."""
    high = np.exp(Z_90 * deviation)
    return 1 / high, high


def widened(factor: Real, deviation: Real) -> Array:
    """Return a low or high factor on life with a further, independent error."""
    reach = np.log(factor)
    return np.exp(np.copysign(np.hypot(reach, Z_90 * deviation), reach))


def _normal_chance(scores: Array) -> Array:
    """The normal distribution within 0.00015 (Page 1977), which spares importing SciPy."""
    return (1 + np.tanh(scores * (0.7988 + 0.035283 * scores * scores))) / 2
