"""A log's dates: whether day or month comes first, decided over the whole column."""

import re

import numpy as np
from numpy.typing import NDArray

from solderrel.arrays import Array, Indices
from solderrel.errors import InputError
from solderrel.formats.timestamps import DATE_ORDERS, calendar, midnights
from solderrel.frozen import frozen
from solderrel.units import DAY, HOUR

_LONGEST_USUAL_STEP = 40 * DAY
_COMMON_YEAR, _LEAP_YEAR = 2001, 2004


@frozen
class Dated:
    times: Array
    """Seconds from 1970."""
    order: str | None
    """None if the dates can be read in one way only, or if the way makes no difference."""
    typical_year: bool
    start_is_known: bool


def order_in_heading(heading: str) -> str | None:
    """Return the order that a heading such as ``Date (MM/DD/YYYY)`` states."""
    found = re.search(r"\b([dmy])\1*[-/.]([dmy])\2*[-/.]([dmy])\3*\b", heading.lower())
    order = "".join(found.groups()) if found else None
    return order if order in DATE_ORDERS else None


def resolve_dates(
    codes: NDArray[np.int32], seconds: Array, lines: Indices, order: str | None
) -> Dated:
    """Join dates to times of day, in the one order that gives real dates and even steps."""
    starts = np.concatenate(([0], np.flatnonzero(codes[1:] != codes[:-1]) + 1))
    days = codes[starts]
    is_open = bool(np.any(days > 0))
    readings = {name: _midnights(days, name) for name in ([order] if order else DATE_ORDERS)}
    real = {name: found for name, (found, _) in readings.items() if not np.isnan(found).any()}
    if not real:
        furthest = max(int(np.argmax(np.isnan(found))) for found, _ in readings.values())
        raise InputError(
            "holds no real date" + (f" when read {DATE_ORDERS[order]}" if order else ""),
            "Check --date-order." if order else "Write all the dates one way, or remove the row.",
            place=f"line {lines[starts[furthest]]}",
        )
    fitting = _most_even(real, starts, seconds) if is_open and len(real) > 1 else list(real)[:1]
    chosen = real[fitting[0]]
    if any(np.any(np.diff(real[name]) != np.diff(chosen)) for name in fitting[1:]):
        spans = (f"{np.ptp(real[name]) / DAY:,.0f} days {DATE_ORDERS[name]}" for name in fitting)
        raise InputError(
            f"the dates can be read in several orders: they span {', or '.join(spans)}",
            f"Add --date-order {' or '.join(fitting)}.",
        )
    typical = readings[fitting[0]][1]
    return Dated(
        times=np.repeat(chosen, np.diff(starts, append=codes.size)) + seconds,
        order=fitting[0] if is_open and len(fitting) == 1 else None,
        typical_year=typical,
        start_is_known=not typical and len({real[name][0] for name in fitting}) == 1,
    )


def _midnights(days: NDArray[np.int32], order: str) -> tuple[Array, bool]:
    """Return each date's time, and whether they form a typical year, with months from several."""
    year, month, day = calendar(days, order)
    jumps = np.flatnonzero(np.diff(year))
    typical = bool(
        jumps.size > 1
        and np.all(np.diff(month * 100 + day) > 0)
        and np.all(day[jumps] >= 28)
        and np.all(day[jumps + 1] == 1)
    )
    if typical:
        leap = np.any((month == 2) & (day == 29))
        year = np.full(year.size, float(_LEAP_YEAR if leap else _COMMON_YEAR))
    return midnights(year, month, day), typical


def _most_even(readings: dict[str, Array], starts: Indices, seconds: Array) -> list[str]:
    """Return the orders under which clearly the fewest changes of date break the usual step."""
    if starts.size == 1:
        return list(readings)
    over_midnight = seconds[starts[1:]] - seconds[starts[1:] - 1]
    within = np.abs(np.diff(seconds[:10_000]))
    within = within[within > 0]
    breaks = {}
    for name, days in readings.items():
        steps = np.abs(np.diff(days) + over_midnight)
        several_a_day = within.size and seconds.size > 1.5 * starts.size
        usual = np.median(within if several_a_day else steps)
        breaks[name] = np.count_nonzero(
            (steps > 5 * usual + HOUR) | (steps > _LONGEST_USUAL_STEP)
        ) + np.count_nonzero(steps > 300 * DAY)
    fewest = min(breaks.values())
    return [name for name, count in breaks.items() if count == fewest or count < 2 * fewest]
