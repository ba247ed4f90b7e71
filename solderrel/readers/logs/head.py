"""The start of a log: the layout of its table, the lines above it and its first rows."""

import re
from dataclasses import replace
from itertools import takewhile

from solderrel.errors import InputError
from solderrel.formats.numerals import is_number
from solderrel.formats.table_layout import (
    BLANKS,
    TableLayout,
    find_layout,
    is_comment,
    is_headed_like,
    split_line,
)
from solderrel.formats.table_records import MAX_COLUMNS
from solderrel.frozen import frozen
from solderrel.readers.logs.columns import aligned
from solderrel.units import HOUR

EPW_MISSING = 99.9
EPW_MISSING_SUN = 9999.0
_EPW_HEADER = ("Year", "Month", "Day", "Hour", "Minute", "Flags", "Dry bulb (C)")
_EPW_SUN = 13
_EPW_FIELDS = 35
_HEADER_WORDS = frozenset(("temperature", "temp", "time", "date", "datetime", "timestamp"))


@frozen
class Head:
    """The start of a log."""

    layout: TableLayout
    preamble: list[str]
    rows: list[list[str]]
    epw_interval: float | None = None
    has_decimal_commas: bool = False
    """Whether the last column's decimal mark is also the separator."""


def read_head(lines: list[str]) -> Head:
    """Find the header, the preamble and the first rows."""
    layout, epw_interval = _epw_layout(lines) or (_table_layout(lines), None)
    split = (split_line(line, layout.separator) for line in lines[layout.first_row :])
    rows = [
        row for row in split if any(row) and not is_comment(row) and tuple(row) != layout.header
    ]
    # Rows under another header may hold other things.
    rows = list(takewhile(lambda row: not is_headed_like(row, layout.header), rows)) or rows
    if not rows:
        raise InputError("holds no readings", "A log needs at least two.")
    if max(len(layout.header), *map(len, rows)) > MAX_COLUMNS:
        raise InputError(f"has more than {MAX_COLUMNS:,} columns", "Keep those that are needed.")
    if layout.separator == BLANKS:
        layout = replace(layout, header=aligned(layout.header, rows[0]))
    if epw_interval:
        rows = [row[: len(_EPW_HEADER)] for row in rows]
    return Head(
        layout, lines[: layout.header_line], rows, epw_interval, _has_decimal_commas(layout, rows)
    )


def _table_layout(lines: list[str]) -> TableLayout:
    """Go by structure, for a preamble may well say Date or Time; by words if that finds none."""
    layout = find_layout(lines)
    if len(layout.header) > 1 or len(lines) > 20:
        return layout
    worded = find_layout(lines, _HEADER_WORDS)
    return worded if worded.matches > 1 else layout


def _epw_layout(lines: list[str]) -> tuple[TableLayout, float] | None:
    """EnergyPlus weather has no column names; its last header line gives the records an hour."""
    for number, line in enumerate(lines[:20]):
        if periods := re.match(
            r'"?DATA PERIODS"?([,;\t])[" ]*\d+[" ]*\1[" ]*([1-9]\d?)', line, re.I
        ):
            unnamed = (
                "Global horizontal (W/m2)" if n == _EPW_SUN else f"field {n + 1}"
                for n in range(len(_EPW_HEADER), _EPW_FIELDS)
            )
            layout = TableLayout(periods[1], (*_EPW_HEADER, *unnamed), 0, number + 1)
            return layout, HOUR / int(periods[2])
    return None


def _has_decimal_commas(layout: TableLayout, rows: list[list[str]]) -> bool:
    """Tell whether the separator has cut in two the last column, the only one with numbers."""
    last = len(layout.header) - 1
    cut = [row for row in rows if len(row) > last + 1]
    return (
        layout.separator == ","
        and last >= 0
        and 2 * len(cut) > len(rows)
        and all(re.fullmatch(r"[-+−]?\d+,\d+", ",".join(row[last:])) for row in cut)
        and not any(is_number(cell) for row in cut for cell in row[:last])
    )
