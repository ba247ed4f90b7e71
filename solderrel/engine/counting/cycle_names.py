"""A counted cycle, named by what it is: ``yearly, −17 to 36 °C``."""

from functools import lru_cache

import numpy as np

from solderrel.arrays import Array
from solderrel.units import DAY, HOUR, MINUTE, ZERO_CELSIUS

_WORDS = ("brief", "hourly", "daily", "weekly", "monthly", "yearly")
_LONGEST = (20 * MINUTE, 6 * HOUR, 3 * DAY, 14 * DAY, 100 * DAY)


def cycle_names(durations: Array, colds: Array, hots: Array) -> list[str]:
    """Name cycles by their duration [s] and their two ends [K]. A name taken gets a number."""
    tenths = hots - colds < 2
    ends = (
        np.where(tenths, np.round(celsius, 1), np.round(celsius)).tolist()
        for celsius in (colds - ZERO_CELSIUS, hots - ZERO_CELSIUS)
    )
    kinds = np.searchsorted(_LONGEST, durations, side="right").tolist()
    names, taken = [], dict[str, int]()
    for name in map(_name, kinds, *ends):
        taken[name] = rank = taken.get(name, 0) + 1
        names.append(name if rank == 1 else f"{name} ({rank})")
    return names


@lru_cache(maxsize=1 << 15)
def _name(kind: int, cold: float, hot: float) -> str:
    return f"{_WORDS[kind]}, {cold:zg} to {hot:zg} °C".replace("-", "−")
