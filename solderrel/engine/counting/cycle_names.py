"""A counted cycle, named by what it is: ``yearly, −17 to 36 °C``."""

from bisect import bisect
from collections import Counter

from solderrel.arrays import Array
from solderrel.units import DAY, HOUR, MINUTE, ZERO_CELSIUS

_WORDS = ("brief", "hourly", "daily", "weekly", "monthly", "yearly")
_LONGEST = (20 * MINUTE, 6 * HOUR, 3 * DAY, 14 * DAY, 100 * DAY)


def cycle_names(durations: Array, colds: Array, hots: Array) -> list[str]:
    """Name cycles by their duration [s] and their two ends [K]. A name taken gets a number."""
    names, taken = [], Counter[str]()
    for duration, cold, hot in zip(durations.tolist(), colds.tolist(), hots.tolist(), strict=True):
        digits = int(hot - cold < 2)
        ends = f"{cold - ZERO_CELSIUS:z.{digits}f} to {hot - ZERO_CELSIUS:z.{digits}f}"
        name = f"{_WORDS[bisect(_LONGEST, duration)]}, {ends.replace('-', '−')} °C"
        taken[name] += 1
        names.append(name if taken[name] == 1 else f"{name} ({taken[name]})")
    return names
