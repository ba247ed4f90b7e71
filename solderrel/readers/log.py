"""Temperature logs as loggers write them, and TMY3 and EPW weather files."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from solderrel.arrays import Mask
from solderrel.design.temperature_log import TemperatureLog
from solderrel.errors import InputError, quote
from solderrel.formats.long_tables import open_long_table, split_blocks
from solderrel.formats.temperature_units import temperature_unit
from solderrel.formats.text import MEGABYTE
from solderrel.formats.timestamps import DATE_ORDERS, NO_DATE
from solderrel.notices import Notice
from solderrel.readers.logs.clock import SHORTEST_STEP, check_span, timed
from solderrel.readers.logs.columns import Column, survey
from solderrel.readers.logs.faults import doubts, error_codes
from solderrel.readers.logs.histograms import check_not_histogram
from solderrel.readers.logs.order import in_time_order
from solderrel.readers.logs.rows import EPW_MISSING, Head, RowReader, Rows, read_head
from solderrel.readers.logs.scale import to_kelvin
from solderrel.readers.logs.temperature_choice import (
    check_one_sensor,
    choose_temperature,
    unit_column,
)
from solderrel.readers.logs.time_choice import time_columns
from solderrel.units import YEAR

MAX_LOG_BYTES = 1024 * MEGABYTE
_OUTDOORS = Notice(
    "log-weather",
    "This is outdoor air. A board in a box, in the sun or under power, swings further.",
)


def read_log(
    path: Path,
    *,
    column: str | None = None,
    unit: str | None = None,
    date_order: str | None = None,
    time_unit: str | None = None,
    interval: float | None = None,
    progress: Callable[[float], None] = lambda _: None,
) -> TemperatureLog:
    """Read a log, asking by an error for whatever the file leaves open.

    ``column`` is a heading or a number from 1; ``unit`` is C, F or K; ``date_order`` is dmy, mdy
    or ymd; ``time_unit`` is that of a column of elapsed time; ``interval`` [s] spaces the rows
    evenly, whatever times they hold.
    """
    unit, date_order = _checked_choices(unit, date_order, interval)
    notices: list[Notice] = []
    try:
        table = open_long_table(path, limit=MAX_LOG_BYTES, progress=progress)
        head = read_head(table.head)
        temperature, times, units = _choose_columns(head, column, interval, notices)
        interval = interval or head.epw_interval
        blocks = split_blocks(table, head.layout.separator, head.layout.first_row)
        rows = RowReader(head.layout, temperature, times, units).read(blocks)
        total = rows.lines.size
        if interval:
            rows.times[:] = np.arange(total) * interval
        if head.epw_interval and not column:
            rows.values[rows.values >= EPW_MISSING] = np.nan
        rows = _readable(rows, notices)
        unit, unit_origin = to_kelvin(rows, unit, temperature, head, notices)
        faulty = error_codes(rows.values, unit, rows.lines)
        rows = _drop(rows, faulty, "with an error code for a temperature", notices)
        samples, clock = timed(rows, times, date_order, time_unit)
        del rows
        time_of_day = not clock.dated and any(part.has_clock for part in times)
        samples = in_time_order(samples, notices, dated=clock.dated, time_of_day=time_of_day)
        check_span(samples.times)
    except InputError as error:
        raise error.at(file=path) from None
    start = samples.times[0]
    weather = [_OUTDOORS] if head.epw_interval or clock.weather else []
    return TemperatureLog(
        path=path,
        times=samples.times - start,
        temperatures=samples.values,
        column=temperature.name,
        unit=unit,
        unit_origin=unit_origin,
        time_column=" + ".join(part.name for part in times) or None,
        date_order=clock.date_order,
        first_sample=str(np.datetime64(int(start), "s")) if clock.start_is_known else None,
        rows_dropped=total - samples.times.size,
        notices=(*notices, *doubts(samples.values, samples.lines), *weather),
    )


def _checked_choices(
    unit: str | None, date_order: str | None, interval: float | None
) -> tuple[str | None, str | None]:
    known = temperature_unit(unit) if unit else None
    if unit and not known:
        raise InputError(f"{quote(unit)} is not a unit of temperature", "Use C, F or K.")
    if date_order and date_order.lower() not in DATE_ORDERS:
        raise InputError(f"{quote(date_order)} is not a date order", "Use dmy, mdy or ymd.")
    if interval is not None and not SHORTEST_STEP <= interval <= YEAR:
        raise InputError("the interval is not plausible", 'Write it like "10 min".')
    return known, date_order and date_order.lower()


def _choose_columns(
    head: Head, wanted: str | None, interval: float | None, notices: list[Notice]
) -> tuple[Column, list[Column], Column | None]:
    columns = survey(head.layout.header, head.rows)
    times = time_columns(columns)
    check_not_histogram(columns, times, None)
    temperature = choose_temperature(columns, times, wanted, notices)
    check_one_sensor([each for each in columns if each not in times], temperature)
    if interval or head.epw_interval:
        times = []
    else:
        check_not_histogram(columns, times, temperature)
        if not times or temperature in times:
            raise InputError(
                "has no column of dates or elapsed time",
                'Give the time between rows, like --interval "10 min".',
            )
    return temperature, times, unit_column(columns, temperature)


def _readable(rows: Rows, notices: list[Notice]) -> Rows:
    garbled = np.isinf(rows.values)
    # Cells such as ">85" may be the very peaks, so many of them cannot just be dropped.
    if garbled.sum() > max(1, garbled.size / 50):
        raise InputError(
            f"{garbled.sum():,} of {garbled.size:,} temperatures cannot be read as numbers",
            "Write them like -12.5, or empty the cells that hold no reading.",
            place=f"line {rows.lines[np.argmax(garbled)]}",
        )
    rows = _drop(rows, ~np.isfinite(rows.values), "with no temperature", notices)
    untimed = np.isnan(rows.times)
    if np.any(rows.dates != NO_DATE):
        untimed |= rows.dates == NO_DATE
    # A few lines of totals may follow a table; more than that is a format that was not understood.
    if untimed[: -min(8, untimed.size // 2) or None].sum() > untimed.size / 50:
        raise InputError(
            f"{untimed.sum():,} of {untimed.size:,} rows hold a time that cannot be read",
            'Write times like 2024-03-31 14:05:00, or add --interval "10 min", or so.',
            place=f"line {rows.lines[np.argmax(untimed)]}",
        )
    return _drop(rows, untimed, "with no readable time", notices)


def _drop(rows: Rows, dropped: Mask, reason: str, notices: list[Notice]) -> Rows:
    number = int(np.count_nonzero(dropped))
    if dropped.size - number < 2:
        raise InputError(
            f"holds {'one reading' if dropped.size > number else 'no readings'}",
            "A log needs at least two; check --column.",
        )
    if not number:
        return rows
    line = rows.lines[np.argmax(dropped)]
    amount = f"{number:,} rows {reason}, the first" if number > 1 else f"1 row {reason},"
    notices.append(Notice("log-rows-dropped", f"Dropped {amount} at line {line}."))
    return rows.without(dropped)
