"""Tables of time at temperature, which look like logs and hold no cycles."""

import re
from collections.abc import Sequence

import numpy as np

from solderrel.errors import InputError
from solderrel.readers.logs.columns import LogColumn


def check_not_histogram(
    columns: Sequence[LogColumn], times: Sequence[LogColumn], temperature: LogColumn | None
) -> None:
    """Refuse a table of time spent at each temperature."""
    if len(times) > 1 or any(column.has_date or column.has_clock for column in times):
        return
    band = re.compile(r"\d.*(?:-|–|\.\.|\bto\b).*\d|^[<>≤≥]")
    banded = any(
        column.names_temperature or column.temperature_unit
        for column in columns
        if 2 * sum(bool(band.search(text)) for text in column.texts) > len(column.texts)
        and not column.numbers.size
    )
    if banded or (temperature and _is_histogram(columns, times, temperature)):
        raise InputError(
            "is a histogram of time at temperature, which holds no cycles: the same hours could "
            "be one swing or a thousand",
            "Give the record in time order, or write the cycles as [[load]] tables in a profile.",
        )


def _is_histogram(
    columns: Sequence[LogColumn], times: Sequence[LogColumn], temperature: LogColumn
) -> bool:
    levels = temperature.numbers
    if levels.size < 2 or np.unique(levels).size < levels.size:
        return False
    in_order = abs(np.sign(np.diff(levels)).sum()) == levels.size - 1
    if not times:
        shares = re.compile(r"%|percent|share|fraction|count|frequency|distribution|samples")
        return in_order and any(shares.search(c.words) for c in columns if c is not temperature)
    steps = np.diff(times[0].numbers)
    first = temperature.index < times[0].index
    if not steps.size:
        return False
    if not (np.all(steps > 0) or np.all(steps < 0)):
        return bool(in_order or first)
    spent = re.search(r"\bat\b|spent|duration|\bper\b|total|%", times[0].words)
    return bool(in_order and (spent or (first and times[0].numbers.min() > 0 and np.ptp(steps))))
