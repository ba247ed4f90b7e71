"""A log's dates, times of day or elapsed times, as seconds."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.errors import InputError, quote
from solderrel.formats.timestamps import NO_DATE
from solderrel.frozen import frozen
from solderrel.readers.logs.columns import LogColumn
from solderrel.readers.logs.dates import order_in_heading, resolve_dates
from solderrel.readers.logs.order import Samples
from solderrel.readers.logs.rows import Rows
from solderrel.units import DAY, TIME, YEAR

SHORTEST_STEP = 1e-4
LONGEST_SPAN = 200 * YEAR
_SPREADSHEET_DAYS_TO_1970 = 25569


@frozen
class Clock:
    """What is known of a log's times, once they are in seconds."""

    dated: bool = False
    date_order: str | None = None
    start_is_known: bool = False
    weather: bool = False


def timed(
    rows: Rows, columns: Sequence[LogColumn], date_order: str | None, time_unit: str | None
) -> tuple[Samples, Clock]:
    samples = Samples(rows.times, rows.values, rows.lines)
    if not columns:
        return samples, Clock()
    first = columns[0]
    if rows.dates[0] != NO_DATE:
        order = date_order or order_in_heading(first.heading)
        dated = resolve_dates(rows.dates, rows.times, rows.lines, order)
        clock = Clock(not dated.typical_year, dated.order, dated.start_is_known, dated.typical_year)
        return replace(samples, times=dated.times), clock
    if first.has_clock or len(columns) > 1:
        return samples, Clock()
    times, is_dated = _elapsed_seconds(rows.times, rows.lines, first, time_unit)
    return replace(samples, times=times), Clock(start_is_known=is_dated)


def _elapsed_seconds(
    numbers: Array, lines: Indices, column: LogColumn, time_unit: str | None
) -> tuple[Array, bool]:
    """Convert elapsed time, or Unix or spreadsheet time stamps, which are dated."""
    low, high = numbers.min(), numbers.max()
    if max(-low, high) > 1e19:
        line = lines[np.argmax(np.abs(numbers))]
        raise InputError("the time is not plausible", "Remove the row.", place=f"line {line}")
    if unit := time_unit or column.time_unit:
        seconds = TIME.to_si(numbers, unit)
        return seconds, bool(seconds.min() > 9e8 and seconds.max() < 4e9)
    for per_second in (1.0, 1e3, 1e6, 1e9):
        if low / per_second > 9e8 and high / per_second < 4e9:
            return numbers / per_second, True
    if low > 32_000 and high < 73_000 and ("date" in column.words or high - low < numbers.size / 2):
        return np.round((numbers - _SPREADSHEET_DAYS_TO_1970) * DAY, 1), True
    raise InputError(
        f"the times in {quote(column.name)} have no unit", "Add --time-unit s, min, h or d."
    )


def check_span(times: Array) -> None:
    span = times[-1] - times[0]
    if not SHORTEST_STEP * (times.size - 1) / 2 <= span <= LONGEST_SPAN:
        raise InputError(
            f"spans {span / DAY:.3g} days in {times.size:,} rows, which is not plausible",
            "Check the times, and --time-unit.",
        )
