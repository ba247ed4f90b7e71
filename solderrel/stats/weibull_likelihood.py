"""The Weibull log-likelihood of exact, surviving and read-out data, and the search for its peak.

It is written in the straight line of a probability plot, ``ln H = level + beta * x``, where H is
the cumulative hazard and x is ln(time) less a central value. In ``level`` and ``beta`` the
log-likelihood is concave for every kind of censoring (Burridge 1981), so Newton's method with
step halving reaches the one peak from any start, whatever the unit of time.
"""

from collections.abc import Callable

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.stats.life_data import LifeData

_MAX_PASSES = 400
_CONVERGED_GAIN = 1e-13
_LARGEST_EXPONENT = 300.0
_LONGEST_STEP = 20.0


@frozen
class LikelihoodPoint:
    """Lines, with the log-likelihood of each, its two slopes and its three second derivatives."""

    level: Array
    beta: Array
    value: Array
    slopes: Array
    curvatures: Array


class Likelihood:
    """The log-likelihood of one data set, for many lines at once."""

    def __init__(self, data: LifeData) -> None:
        self.failures = data.failures
        log_seen = np.log(data.last_seen[~data.survived])
        self.centre = float(log_seen @ data.count[~data.survived]) / self.failures

        aged = data.last_good > 0
        self._good = np.log(data.last_good[aged]) - self.centre
        self._good_moments = (data.count[aged] * self._good ** np.arange(3)[:, None]).T

        exact = data.exact
        self._exact_count = float(data.count[exact].sum())
        self._exact_sum = float((np.log(data.failed_by[exact]) - self.centre) @ data.count[exact])

        found = data.read_out
        self._found = np.log(data.failed_by[found]) - self.centre
        self._found_count = data.count[found]
        with np.errstate(divide="ignore"):
            self._width = np.log(data.failed_by[found] / data.last_good[found])

        self._seen = np.concatenate([self._good, self._found[np.isinf(self._width)]])
        self._seen_count = np.concatenate([data.count[aged], data.count[found & ~aged]])

    def time_at(self, log_hazard: Real, point: LikelihoodPoint) -> Array:
        """Return when a line reaches a cumulative hazard."""
        with np.errstate(over="ignore"):
            return np.exp(self.centre + (log_hazard - point.level) / point.beta)

    def at(self, level: Array, beta: Array) -> LikelihoodPoint:
        exponent = level[..., None] + beta[..., None] * self._good
        hazards = np.exp(np.minimum(exponent, _LARGEST_EXPONENT)) @ self._good_moments
        total, first, second = hazards[..., 0], hazards[..., 1], hazards[..., 2]
        exact, exact_sum = self._exact_count, self._exact_sum
        terms = np.array(
            [
                exact * (np.log(beta) + level - self.centre) + (beta - 1) * exact_sum - total,
                exact - total,
                exact / beta + exact_sum - first,
                -total,
                -first,
                -exact / beta**2 - second,
            ]
        )
        if self._found.size:
            terms += self._read_out_terms(level[..., None], beta[..., None]) @ self._found_count
        return LikelihoodPoint(level, beta, terms[0], terms[1:3], terms[3:])

    def peak(self) -> LikelihoodPoint:
        """Return the most likely line. The data must determine one."""

        def newton_step(point: LikelihoodPoint) -> Array:
            (by_level, by_beta), (levels, mixed, betas) = point.slopes, point.curvatures
            step = np.array(
                [mixed * by_beta - betas * by_level, mixed * by_level - levels * by_beta]
            )
            return step / (levels * betas - mixed**2)

        beta = np.asarray(4 / max(float(np.ptp(self._seen)), 0.1))
        return self._climb(self._matching_level(beta), beta, newton_step)

    def peak_with_beta(self, beta: Real) -> LikelihoodPoint:
        """Return the most likely line of each given slope."""
        beta = np.asarray(beta, float)
        direction = np.array([np.ones_like(beta), np.zeros_like(beta)])
        return self._climb_along(direction, self._matching_level(beta), beta)

    def peak_through(
        self, log_time: Array, log_hazard: Array, *, near_beta: float
    ) -> LikelihoodPoint:
        """Return the most likely line through each given point of the probability plot."""
        x = log_time - self.centre
        beta = np.minimum(near_beta, 3 / np.maximum(self._seen.max() - x, 1e-9))
        return self._climb_along(np.array([-x, np.ones_like(x)]), log_hazard - beta * x, beta)

    def _read_out_terms(self, level: Array, beta: Array) -> Array:
        """Return ln(1 - exp(-gain)), for the hazard gained between read-outs, and derivatives."""
        width = np.minimum(self._width, _LARGEST_EXPONENT / beta)
        log_gain = level + beta * self._found + np.log(-np.expm1(-beta * width))
        gain = np.exp(np.clip(log_gain, -_LARGEST_EXPONENT, np.log(_LARGEST_EXPONENT)))
        value = np.log(-np.expm1(-gain)) + np.minimum(log_gain + _LARGEST_EXPONENT, 0)
        slope = gain / np.expm1(gain)
        bend = slope * (1 - gain - slope)
        excess = width / np.expm1(beta * width)
        x = self._found + excess
        betas = bend * x**2 - slope * excess * (excess + width)
        return np.array([value, slope, slope * x, bend, bend * x, betas])

    def _matching_level(self, beta: Array) -> Array:
        """Return the level that expects as many failures as were seen: exact without read-outs."""
        top = self._seen.max()
        exposure = np.exp(beta[..., None] * (self._seen - top)) @ self._seen_count
        return np.asarray(np.log(self.failures / exposure) - beta * top)

    def _climb_along(self, direction: Array, level: Array, beta: Array) -> LikelihoodPoint:
        weights = np.array([direction[0] ** 2, 2 * direction[0] * direction[1], direction[1] ** 2])

        def newton_step(point: LikelihoodPoint) -> Array:
            bend = np.maximum(-(weights * point.curvatures).sum(axis=0), 1e-100)
            return direction * (direction * point.slopes).sum(axis=0) / bend

        return self._climb(level, beta, newton_step)

    def _climb(
        self, level: Array, beta: Array, newton_step: Callable[[LikelihoodPoint], Array]
    ) -> LikelihoodPoint:
        point = self.at(level, beta)
        share = np.ones_like(point.value)
        for _ in range(_MAX_PASSES):
            step = newton_step(point)
            # Beta stays positive, and a nearly flat stretch throws the search only so far.
            reach = np.maximum(
                np.maximum(-step[1] / 0.9, step[1] / _LONGEST_STEP) / point.beta,
                np.abs(step[0]) / (_LONGEST_STEP + np.abs(point.level)),
            )
            step = step * share / np.maximum(reach, 1)
            noise = _CONVERGED_GAIN * (1 + np.abs(point.value))
            moving = (step * point.slopes).sum(axis=0) > noise
            trial = self.at(np.asarray(point.level + step[0]), np.asarray(point.beta + step[1]))
            better = trial.value >= point.value - noise
            if not np.all(better):
                step = np.where(better, step, 0)
                trial = self.at(np.asarray(point.level + step[0]), np.asarray(point.beta + step[1]))
            point, share = trial, np.where(better, 1.0, share / 4)
            if not np.any(moving):
                break
        return point
