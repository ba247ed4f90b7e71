"""The unit of a log's readings: stated, or else assumed where nothing speaks against it."""

import re

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.errors import InputError, quote
from solderrel.formats.temperature_units import lines_in_unit, stated_unit, temperature_unit
from solderrel.notices import Doubt, Notice
from solderrel.readers.logs.columns import LogColumn
from solderrel.readers.logs.head import Head
from solderrel.readers.logs.rows import UNITS, Rows
from solderrel.units import DAY, TEMPERATURE, ZERO_CELSIUS

_LOWEST_KELVIN_READING = 200.0
_HOTTEST_USUAL = 150.0
"""Degrees Celsius. Few boards run hotter, and it is only 66 C if the scale is Fahrenheit."""
_WILDEST_READING = 600.0
_CELSIUS_STEPS = (0.1, 0.0625)
_FEWEST_LEVELS = 12
_SAMPLED = 100_000
_LEAST_LEAP = 8.0
_LAG = 4
_MOST_CHANGES_OF_UNIT = 4
_FRACTIONS = re.compile(r"(?i)(?<![\d.±])0[.,]0*1 ?(?:°|º|deg|[CFK]\b)|[x×*/] ?10+(?!\d)|tenths")
_DIVIDE = "Tenths or hundredths of a degree must be divided first."


def to_kelvin(
    rows: Rows, given: str | None, column: LogColumn, head: Head, notices: list[Notice]
) -> tuple[str, str]:
    """Convert the readings in place, and return their main unit and where it came from."""
    if _FRACTIONS.search(column.heading):
        raise InputError(f"{quote(column.heading)} counts in fractions of a degree", _DIVIDE)
    by_row = [UNITS[code] for code in range(1, len(UNITS)) if np.any(rows.units == code)]
    by_row.sort(key=lambda name: int(np.argmax(rows.units == UNITS.index(name))))
    stated = by_row[0] if by_row else column.temperature_unit
    sampled = rows.values[:: 1 + rows.values.size // _SAMPLED]
    unit = given or stated or stated_unit(head.preamble) or _unit_of_extremes(rows.values, head)
    origin = "user" if given else "file" if unit else "default"
    if given and stated and given != stated and len(by_row) < 2:
        message = f"Read in {given} as asked, but the file says {stated}. Mend the wrong one."
        notices.append(Doubt("log-unit", message))
    if not unit:
        unit = _assumed_unit(sampled, head)
        message = (
            f"The file names no unit, so {unit} is assumed. If the readings are in Fahrenheit, "
            "add --unit F: the swings are then 1.8 times smaller."
        )
        notices.append(Notice("log-unit", message))
    if len(by_row) > 1:
        message = f"The unit changes from {by_row[0]} to {by_row[1]}; each row is read in its own."
        notices.append(Notice("log-unit", message))
    # No one unit can overrule rows that are in several.
    others = [(rows.units == UNITS.index(name), name) for name in by_row if len(by_row) > 1]
    converted = [(where, TEMPERATURE.to_si(rows.values[where], name)) for where, name in others]
    rows.values[:] = TEMPERATURE.to_si(rows.values, unit)
    for where, kelvin in converted:
        rows.values[where] = kelvin
    return unit, origin


def unmarked_change_of_unit(times: Array, kelvin: Array, lines: Indices, unit: str) -> list[Doubt]:
    """Find a rare leap from readings to the same ones in Fahrenheit, or back."""
    steps = np.abs(np.diff(kelvin))
    if unit == "K" or steps.max() < _LEAST_LEAP:
        return []
    leaps = np.flatnonzero(steps > steps.max() / 2) + 1
    if leaps.size > _MOST_CHANGES_OF_UNIT:
        return []
    written = (kelvin - TEMPERATURE.to_si(0.0, unit)) * (1.8 if unit == "F" else 1.0)
    bounds = [0, *leaps, kelvin.size]
    for start, leap, end in zip(bounds, leaps, bounds[2:], strict=False):
        sides = [written[start:leap][::-1], written[leap:end]]
        shortest = min(times[leap - 1] - times[start], times[end - 1] - times[leap])
        celsius, fahrenheit = sorted(sides, key=lambda side: side[0])
        after_gap = times[leap] - times[leap - 1] > 2 * (times[-1] - times[0]) / times.size
        if _continues(celsius, (fahrenheit - 32) / 1.8, shortest >= DAY, after_gap):
            return [
                Doubt(
                    "log-unit",
                    f"The readings leap from {written[leap - 1]:.4g} to {written[leap]:.4g} at "
                    f"line {lines[leap]}, as if the unit changed between C and F. All were read "
                    f"in {unit}: put a header that names its unit above each part.",
                )
            ]
    return []


def _continues(first: Array, second: Array, are_long: bool, after_gap: bool) -> bool:
    """Tell whether two records, each read away from where they meet, are halves of one."""
    if min(first.size, second.size) < _FEWEST_LEVELS or not (np.ptp(first) and np.ptp(second)):
        return False
    nearby = max(np.abs(np.diff(side[:4])).max() for side in (first, second))
    meet = abs(first[0] - second[0]) < 1.5 * nearby + 0.3
    if not are_long:
        return bool(meet and nearby < _LEAST_LEAP / 2)
    # A true rise, as when the power comes on, leaves the swings as large as they were.
    moves = [np.abs(side[_LAG:] - side[:-_LAG]).mean() for side in (first, second)]
    same_level = after_gap and abs(first.mean() - second.mean()) < first.std()
    return bool((meet or same_level) and 0.68 * moves[0] < moves[1] < 2 * moves[0])


def _unit_of_extremes(readings: Array, head: Head) -> str | None:
    """A line above the table that gives its highest or lowest reading gives its unit too."""
    ends = readings.min(), readings.max()
    for unit in UNITS[1:]:
        for line in lines_in_unit(head.preamble, unit):
            numbers = np.array(re.findall(r"-?\d+\.?\d*", line)[-1:], dtype=float)
            if re.search("(?i)max|min", line) and np.isin(numbers, ends).any():
                return unit
    return None


def _assumed_unit(readings: Array, head: Head) -> str:
    # Error codes such as -999 or 9999 say nothing of the scale.
    readings = readings[(readings > -_HOTTEST_USUAL) & (readings < _WILDEST_READING)]
    if not readings.size:
        return "C"
    low, high = np.percentile(readings, (2, 98))
    if low > _LOWEST_KELVIN_READING:
        if not np.any(readings % 1):
            cause = (
                f"names no unit, and {low:.0f} to {high:.0f} may be kelvin or tenths of a degree"
            )
            raise InputError(cause, f"Add --unit. {_DIVIDE}")
        return "K"
    in_fahrenheit = [each for each in head.layout.header if temperature_unit(each) == "F"]
    in_fahrenheit += lines_in_unit(head.preamble, "F")
    if high > _HOTTEST_USUAL:
        sign = f"its readings reach {high:.0f}"
    elif in_fahrenheit:
        sign = f"it also has {quote(in_fahrenheit[0])}"
    elif _is_converted_from_celsius(np.unique(readings)):
        sign = "its readings step by 1.8 times a round number"
    else:
        return "C"
    raise InputError(
        f"names no unit, and seems to be in Fahrenheit: {sign}", f"Add --unit F or C. {_DIVIDE}"
    )


def _is_converted_from_celsius(levels: Array) -> bool:
    """A sensor counts in round steps of Celsius, which still show after conversion."""
    celsius = TEMPERATURE.to_si(levels, "F") - ZERO_CELSIUS
    return levels.size >= _FEWEST_LEVELS and any(
        np.abs(celsius - np.round(celsius / step) * step).max() < 0.004 for step in _CELSIUS_STEPS
    )
