"""The dwells and ramp of each counted cycle, measured on the record.

Around each extreme, the record is followed until it crosses the middle of the cycle's range. The
cycle is the trapezoid that spends as long in the outer tenth of the range, and as long between
there and the middle. A record of trapezoids so gives back its own dwells and ramps.
"""

import numpy as np

from solderrel.arrays import Array, Indices, Mask
from solderrel.frozen import frozen

BAND = 0.1
LEAST_DWELL_PER_RAMP = 0.05
"""Assumed: even a sharp peak gets some dwell, for several models take its logarithm."""


@frozen
class CycleTiming:
    hot_dwell: Array
    cold_dwell: Array
    ramp: Array


class _Crossings:
    """Finds, for many starting samples at once, the next one that reaches a level."""

    def __init__(self, values: Array, *, upward: bool) -> None:
        extreme = np.maximum if upward else np.minimum
        self._reaches = np.greater_equal if upward else np.less_equal
        self._tiers = [values]
        """Each tier holds the extremes of the pairs in the one before."""
        while (below := self._tiers[-1]).size > 1:
            tier, odd = below[0::2].copy(), below[1::2]
            extreme(tier[: odd.size], odd, out=tier[: odd.size])
            self._tiers.append(tier)

    def next(self, start: Indices, level: Array, direction: Indices) -> tuple[Indices, Mask]:
        """Return the samples, and whether each was found; if not, it is the record's end."""
        tiers, place = self._tiers, start.copy()
        height = np.where(self._reaches(tiers[0][start], level), 0, -1)
        rising = np.flatnonzero(height < 0)
        for number, tier in enumerate(tiers):
            if not rising.size:
                break
            own = place[rising]
            sibling = own ^ 1
            hit = (sibling - own == direction[rising]) & (sibling < tier.size)
            hit &= self._reaches(tier.take(sibling, mode="clip"), level[rising])
            place[rising] = np.where(hit, sibling, sibling >> 1)
            height[rising[hit]] = number
            rising = rising[~hit]
        for number in range(height.max(initial=0), 0, -1):
            falling = np.flatnonzero(height >= number)
            tier, onward = tiers[number - 1], direction[falling]
            nearer = np.minimum(2 * place[falling] + (onward < 0), tier.size - 1)
            place[falling] = nearer + onward * ~self._reaches(tier[nearer], level[falling])
        found = height >= 0
        return np.where(found, place, (tiers[0].size - 1) * (direction > 0)), found


def time_cycles(
    times: Array, values: Array, *, hot: Indices, cold: Indices, closed: bool
) -> CycleTiming:
    """Measure the cycles whose extremes are the samples ``hot`` and ``cold``.

    A smaller cycle that stays on one side of the middle does not end a dwell. In a ``closed``
    record the last sample is the first again.
    """
    up, down = _Crossings(values, upward=True), _Crossings(values, upward=False)
    margin = BAND * (values[hot] - values[cold])
    top, bottom = values[hot] - margin, values[cold] + margin
    middle, last = (values[hot] + values[cold]) / 2, values.size - 1

    def crossing_time(sample: Indices, toward: Indices, level: Array) -> Array:
        other = np.clip(sample + toward, 0, last)
        change = values[other] - values[sample]
        share = np.divide(level - values[sample], change, np.zeros(level.size), where=change != 0)
        return times[sample] + share * (times[other] - times[sample])

    def both_ways(values: Array) -> Array:
        return values[: hot.size] + values[hot.size :]

    # Each extreme is followed forwards and backwards in one search.
    direction, middle = np.repeat([1, -1], hot.size), np.tile(middle, 2)
    edge = last * (direction > 0)
    dwells, ramps, legs = [], np.zeros(hot.size), np.zeros(hot.size)
    for extreme, near, own, opposite in ((hot, top, up, down), (cold, bottom, down, up)):
        extreme, near = np.tile(extreme, 2), np.tile(near, 2)
        start = np.where(closed & (extreme == edge), last - edge, extreme)
        arrival, found = opposite.next(start, middle, direction)
        departure, _ = own.next(arrival, near, -direction)
        left = crossing_time(departure, direction, near)
        between = np.abs(crossing_time(arrival, -direction, middle) - left)
        ramp = np.where(found, between / (0.5 - BAND), 0.0)
        dwells.append(both_ways(np.abs(left - times[start]) - BAND * ramp))
        ramps += both_ways(ramp)
        legs += both_ways(found.astype(float))
    ramp = ramps / legs
    hot_dwell, cold_dwell = (np.maximum(dwell, LEAST_DWELL_PER_RAMP * ramp) for dwell in dwells)
    return CycleTiming(hot_dwell, cold_dwell, ramp)
