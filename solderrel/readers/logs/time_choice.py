"""Which columns of a log hold its times."""

from collections.abc import Sequence

import numpy as np

from solderrel.formats.headings import plain, spellings
from solderrel.readers.logs.columns import LogColumn

_DAY_OF_YEAR = ("doy", "dayofyear", "jday", "julianday")
_CALENDAR_PARTS = (
    ("year", "yr", "yyyy"),
    ("month", "mo", "mm"),
    ("day", "dy", "dd"),
    ("hour", "hr", "hh"),
    ("minute", "min", "mn"),
    ("second", "sec", "ss"),
)


def time_columns(columns: Sequence[LogColumn]) -> list[LogColumn]:
    """Return the columns that together give each row's time; none if there are none."""
    dates = [column for column in columns if column.has_date]
    # A stamp that never changes, such as the start of the run, is the last choice.
    dates.sort(key=lambda column: column.has_clock and len(set(column.texts)) == 1)
    clocks = [column for column in columns if column.has_clock and not column.has_date]
    # A sheet gives a bare date the time 00:00:00.
    whole = [c for c in dates if c.has_clock and not all(_at_midnight(text) for text in c.texts)]
    if whole or (dates and not clocks):
        chosen = (whole or dates)[:1]
        if not whole and (hours := _headed(columns, _CALENDAR_PARTS[3])):
            return [*chosen, hours]
        several_a_day = 2 * len(set(chosen[0].texts)) < len(chosen[0].texts)
        if not whole and several_a_day and (timed := _elapsed(columns)) and timed[0].heading:
            return timed if timed[0].time_unit or timed[0].numbers[0] > 1e6 else chosen + timed
    elif clocks:
        chosen = dates[:1] + clocks[:1]
    else:
        parts = [_headed(columns, aliases) for aliases in _CALENDAR_PARTS]
        if all(parts[:4]):
            return [part for part in parts[: parts.index(None) if None in parts else 6] if part]
        day = parts[2] or _headed(columns, _DAY_OF_YEAR)
        if (
            day
            and parts[3]
            and not (parts[1] or np.any(day.numbers % 1))
            and parts[3].numbers.max() <= 24
        ):
            return [part for part in (day, parts[3], parts[4]) if part]
        return _elapsed(columns)
    following = columns[chosen[-1].index + 1 :][:1]
    return chosen + [c for c in following if c.texts and {*map(plain, c.texts)} <= {"am", "pm"}]


def _at_midnight(text: str) -> bool:
    return text.endswith(" 00:00:00")


def _headed(columns: Sequence[LogColumn], aliases: Sequence[str]) -> LogColumn | None:
    headed = (c for c in columns if c.numbers.size and spellings(c.heading)[1] in aliases)
    return next(headed, None)


def _elapsed(columns: Sequence[LogColumn]) -> list[LogColumn]:
    numeric = [column for column in columns if column.numbers.size]
    timed = sorted(
        (column for column in numeric if column.is_time), key=lambda column: not column.time_unit
    )
    if not timed and len(numeric) > 1 and numeric[0].heading in ("", "t"):
        return numeric[:1] if np.all(np.diff(numeric[0].numbers) > 0) else []
    return timed[:1]
