"""Temperature logs as loggers write them, and TMY3 and EPW weather files."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from solderrel.arrays import Mask
from solderrel.design.temperature_log import TemperatureLog
from solderrel.errors import InputError, located, quote
from solderrel.formats.ignored import ignored
from solderrel.formats.long_tables import open_long_table, split_blocks
from solderrel.formats.sheet_choice import sheet_choice
from solderrel.formats.sheets import several_sheets
from solderrel.formats.table_layout import is_in_words, is_like_values, split_line
from solderrel.formats.temperature_units import stated_unit, temperature_unit
from solderrel.formats.text import MEGABYTE
from solderrel.formats.timestamps import DATE_ORDERS, NO_DATE
from solderrel.notices import Notice, Topic
from solderrel.readers.logs.clock import SHORTEST_STEP, Clock, check_span, timed
from solderrel.readers.logs.columns import survey
from solderrel.readers.logs.faults import error_codes, out_of_range_doubts, spike_notices
from solderrel.readers.logs.head import EPW_MISSING, Head, read_head
from solderrel.readers.logs.histograms import check_not_histogram
from solderrel.readers.logs.order import Samples, in_time_order, overlaps
from solderrel.readers.logs.rows import RowReader, Rows
from solderrel.readers.logs.scale import to_kelvin, unmarked_change_of_unit
from solderrel.readers.logs.sections import LogSection
from solderrel.readers.logs.separators import check_one_separator
from solderrel.readers.logs.temperature_choice import (
    check_one_sensor,
    choose_temperature,
    unit_column,
    unread_columns,
)
from solderrel.readers.logs.time_choice import time_columns
from solderrel.units import DAY, YEAR
from solderrel.words import some_of

MAX_LOG_BYTES = 1024 * MEGABYTE
_OUTDOORS = Notice(
    "log-weather",
    "This is outdoor air. A board in a box, in the sun or under power, swings further: "
    "give --power, --enclosure-rise and --sun-rise.",
    Topic.BARE_AIR,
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
    with located(file=path):
        table = open_long_table(path, limit=MAX_LOG_BYTES, progress=progress)
        head = read_head(table.head)
        check_one_separator(enumerate(table.head, 1), head.layout.separator)
        section, unread = _choose_columns(path, head, column, interval)
        temperature, times = section.temperature, section.times
        interval = interval or head.epw_interval
        blocks = split_blocks(table, head.layout.separator, head.layout.first_row)
        rows = RowReader(head, section, unit).read(blocks)
        total = rows.lines.size
        if interval:
            rows.times[:] = np.arange(total) * interval
        if head.epw_interval:
            rows.values[rows.values >= EPW_MISSING] = np.nan
        timed_lines = rows.lines[~np.isnan(rows.times)]
        rows = _readable(rows, notices)
        unit, unit_origin = to_kelvin(rows, unit, temperature, head, notices)
        faulty = error_codes(rows.values, unit, rows.lines)
        rows = _drop(rows, faulty, "with an error code for a temperature", notices)
        first, last = np.searchsorted(timed_lines, rows.lines[[0, -1]])
        dropped_at_ends = int(first + timed_lines.size - 1 - last)
        samples, clock = timed(rows, times, date_order, time_unit)
        del rows, timed_lines
        notices += _joined_sheets(table.sheets, samples, clock)
        time_of_day = not clock.dated and any(part.has_clock for part in times)
        samples = in_time_order(samples, notices, dated=clock.dated, time_of_day=time_of_day)
        check_span(samples.times)
    notices += unmarked_change_of_unit(samples.times, samples.values, samples.lines, unit)
    start = samples.times[0]
    is_weather = bool(head.epw_interval or clock.weather)
    has_clock = any(part.has_clock for part in times) or clock.dated or clock.start_is_known
    # The other columns of a weather file are known to hold other things.
    notices += [_OUTDOORS] if is_weather else unread
    notices += [*table.notices, *_head_notices(path, head)]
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
        notices=(*notices, *spike_notices(samples.values, samples.lines)),
        rows_dropped_at_ends=dropped_at_ends,
        # An EPW file starts with the first period of a day, stamped at its end.
        time_of_day=float(start + (head.epw_interval or 0.0)) % DAY
        if has_clock or is_weather
        else None,
        is_weather=is_weather,
        lines=samples.lines,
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
    path: Path, head: Head, wanted: str | None, interval: float | None
) -> tuple[LogSection, tuple[Notice, ...]]:
    """Return the columns to read, and a notice of the others unless the user has chosen."""
    columns = survey(head.layout.header, head.rows)
    times = time_columns(columns)
    check_not_histogram(columns, times, None)
    temperature = choose_temperature(columns, times, wanted)
    unread = () if wanted else unread_columns(path, columns, temperature, times)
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
    unit = temperature.temperature_unit or stated_unit(head.preamble)
    units = unit_column(columns, temperature)
    return LogSection(head.layout.header, temperature, times, units, unit), unread


def _head_notices(path: Path, head: Head) -> Iterator[Notice]:
    above = (split_line(line, head.layout.separator) for line in head.preamble)
    early = [str(n) for n, row in enumerate(above, 1) if is_like_values(row, head.rows[0])]
    # In a log of two columns, a setting such as "Started,12:00" looks much like a row.
    if len(early) > 2 and not all(is_in_words(row[:1]) for row in head.rows):
        yield from ignored(path, "line", early, "Move the header above them.", doubt=True)
    if head.has_decimal_commas:
        message = "The last comma of each row is read as a decimal comma, not as a separator."
        yield Notice("log-decimal-commas", message)


def _joined_sheets(sheets: Sequence[str], samples: Samples, clock: Clock) -> list[Notice]:
    """Unasked, join only sheets that follow one another in time: others may be other sensors'."""
    if len(sheets) < 2:
        return []
    if not sheet_choice().wanted and (not clock.start_is_known or overlaps(samples.times)):
        raise several_sheets(sheets)
    names = some_of([quote(name) for name in sheets])
    return [Notice("log-sheets-joined", f"Joined the sheets {names}; lines count on through them.")]


def _readable(rows: Rows, notices: list[Notice]) -> Rows:
    notices += out_of_range_doubts(rows.values, rows.lines)
    garbled = np.isposinf(rows.values)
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
