"""Further columns of a log: the sun's irradiance, the power, and a part's own temperature."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array
from solderrel.design.mission import FULL_SUN
from solderrel.design.power import Powering
from solderrel.design.temperature_log import TemperatureLog
from solderrel.errors import InputError, located, quote
from solderrel.formats.long_tables import open_long_table, split_blocks
from solderrel.formats.temperature_units import stated_unit
from solderrel.notices import Doubt, Notice
from solderrel.readers.log import MAX_LOG_BYTES
from solderrel.readers.logs.columns import LogColumn, survey
from solderrel.readers.logs.faults import error_codes, out_of_range_doubts, spike_notices
from solderrel.readers.logs.head import EPW_MISSING_SUN, Head, read_head
from solderrel.readers.logs.rows import RowReader, Rows
from solderrel.readers.logs.scale import to_kelvin
from solderrel.readers.logs.sections import LogSection
from solderrel.readers.logs.temperature_choice import is_other_quantity, named_column
from solderrel.readers.logs.time_choice import time_columns
from solderrel.words import percent, some_of

_GLOBAL_SUN = re.compile(r"^(?:ghi|g ?h|global horizontal.*)\b")
_ANY_SUN = re.compile(r"irradian|solar rad|insolation|pyranometer|globalstrahlung|\bw m[2²]")
_OTHER_SUN = re.compile(
    r"\b(?:dni|dhi|etrn?|direct|diffuse|clear ?sky|source|uncert|flag|uv|illum|lx|lux)"
)
_LEAST_NOON_SUN, _MOST_SUN = 30.0, 2 * FULL_SUN
_MOST_MISSING = 0.05
_OVERLOAD = 1.25
"""A share of full power beyond which the column is taken to be in some other unit."""


def with_irradiance(log: TemperatureLog) -> TemperatureLog:
    """Return a log with the sun on a level surface."""
    column, head, rows = _read(log, _sun_column)
    if head.epw_interval:
        rows.values[rows.values >= EPW_MISSING_SUN] = np.nan
    rows.values[rows.values < -_LEAST_NOON_SUN] = np.nan
    sun, notices = _at_samples(log, rows, column)
    if not _LEAST_NOON_SUN <= sun.max() <= _MOST_SUN:
        raise InputError(
            f"{quote(column.name)} peaks at {sun.max():g}, which is no irradiance in W/m2",
            "Full sun is about 1000 W/m2: convert the column, or give another weather file.",
            file=log.path,
        )
    return replace(log, irradiance=np.maximum(sun, 0.0), notices=(*log.notices, *notices))


def with_power(log: TemperatureLog, power: Powering) -> TemperatureLog:
    """Return a log with the share of full power that one of its columns holds."""
    column, _, rows = _read(log, lambda columns: named_column(columns, columns, power.column))
    readings, notices = _at_samples(log, rows, column)
    share = readings / (power.full or (100.0 if "%" in column.heading + column.suffix else 1.0))
    if share.max() > _OVERLOAD or share.min() < 1 - _OVERLOAD or share.max() <= 0:
        raise InputError(
            f"{quote(column.name)} runs from {readings.min():g} to {readings.max():g}, which is "
            "no share of full power",
            "Give 0 to 1, or head the column with %; or state the reading at full power, as in "
            f"power = {{ column = {quote(power.column)}, full = {abs(readings).max():g} }}.",
            file=log.path,
        )
    return replace(log, power=np.maximum(share, 0.0), notices=(*log.notices, *notices))


def part_temperatures(log: TemperatureLog, name: str) -> tuple[TemperatureLog, Array]:
    """Return another column of temperatures as a log of its own, and at each sample of the first.

    With no unit it has that of the first.
    """
    column, head, rows = _read(log, lambda columns: named_column(columns, columns, name))
    if is_other_quantity(column):
        cause = f"{quote(column.name)} holds no temperatures"
        raise InputError(cause, "Name the column of the part's own sensor.", file=log.path)
    notices = out_of_range_doubts(rows.values, rows.lines)
    if (readable := np.isfinite(rows.values)).any():
        rows = rows.without(~readable)
        given = None if column.temperature_unit else log.unit
        with located(file=log.path):
            unit, _ = to_kelvin(rows, given, column, head, notices)
            rows.values[error_codes(rows.values, unit, rows.lines)] = np.nan
    kelvin, missing = _at_samples(log, rows, column)
    assert log.lines is not None
    is_read = np.isin(log.lines, rows.lines[np.isfinite(rows.values)])
    times, lines = log.times[is_read], log.lines[is_read]
    own = replace(
        log,
        times=times - times[0],
        temperatures=kelvin[is_read],
        lines=lines,
        column=column.name,
        notices=(*notices, *missing, *spike_notices(kelvin[is_read], lines)),
    )
    return own, kelvin


def has_column(log: TemperatureLog, name: str) -> bool:
    """Return whether a heading or a number names one column of a log."""
    head = read_head(open_long_table(log.path, limit=MAX_LOG_BYTES, progress=_unseen).head)
    columns = survey(head.layout.header, head.rows)
    try:
        named_column(columns, columns, name)
    except InputError:
        return False
    return True


def _unseen(_: float) -> None:
    """Reading one more column shows no progress."""


def _read(
    log: TemperatureLog, choose: Callable[[Sequence[LogColumn]], LogColumn]
) -> tuple[LogColumn, Head, Rows]:
    with located(file=log.path):
        table = open_long_table(log.path, limit=MAX_LOG_BYTES, progress=_unseen)
        head = read_head(table.head)
        columns = survey(head.layout.header, head.rows)
        column = choose(columns)
        unit = column.temperature_unit or stated_unit(head.preamble)
        times = time_columns(columns) if log.time_column else []
        section = LogSection(head.layout.header, column, times, None, unit)
        is_last = column.index == len(head.layout.header) - 1
        head = replace(head, has_decimal_commas=head.has_decimal_commas and is_last)
        blocks = split_blocks(table, head.layout.separator, head.layout.first_row)
        return column, head, RowReader(head, section, log.unit, column.suffix).read(blocks)


def _sun_column(columns: Sequence[LogColumn]) -> LogColumn:
    usable = [each for each in columns if not _OTHER_SUN.search(each.words)]
    found = [each for each in usable if _GLOBAL_SUN.search(each.words)] or [
        each for each in usable if _ANY_SUN.search(each.words)
    ]
    if not found:
        raise InputError(
            "has no irradiance, which the sun's rise and power that follows the sun both need",
            'Give a TMY3 or EPW weather file, or add a column headed "GHI (W/m2)".',
        )
    if len(found) > 1:
        raise InputError(
            f"has several columns of irradiance: {some_of([quote(c.name) for c in found])}",
            'Head the one that falls on the product "GHI (W/m2)".',
        )
    return found[0]


def _at_samples(log: TemperatureLog, rows: Rows, column: LogColumn) -> tuple[Array, list[Notice]]:
    """Return a column at the log's own samples, with its few blanks filled from each side."""
    assert log.lines is not None
    by_line = np.full(max(log.lines.max(), rows.lines.max(initial=0)) + 1, np.nan)
    by_line[rows.lines] = rows.values
    values = by_line[log.lines]
    known = np.isfinite(values)
    if known.all():
        return values, []
    missing, first = 1 - known.mean(), f"line {log.lines[np.argmin(known)]}"
    if missing > 0.5:
        raise InputError(
            f"{quote(column.name)} holds no reading in {percent(missing, 2)} of the rows",
            "Write numbers in it; for on and off, 1 and 0.",
            file=log.path,
            place=first,
        )
    message = (
        f"{quote(column.name)} holds no reading in {percent(missing, 2)} of the rows, first at "
        f"{first}; they were filled from their neighbours."
    )
    notice = (
        Doubt("log-column-gaps", f"{message} Its peaks may be missing: give a whole column.")
        if missing > _MOST_MISSING
        else Notice("log-column-filled", message)
    )
    return np.interp(log.times, log.times[known], values[known]), [notice]
