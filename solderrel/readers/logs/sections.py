"""Exports joined into one log: under each later header, where the columns lie and in what unit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Indices
from solderrel.errors import InputError, located, quote
from solderrel.formats.headings import plain, spellings
from solderrel.formats.long_tables import RowBlock
from solderrel.formats.numerals import is_number
from solderrel.formats.table_layout import (
    BLANKS,
    TableLayout,
    header_layout,
    is_headed_like,
    is_in_words,
    split_line,
    uncommented,
)
from solderrel.formats.temperature_units import stated_unit, temperature_unit
from solderrel.frozen import frozen
from solderrel.readers.logs.columns import LogColumn, aligned, survey
from solderrel.readers.logs.dates import order_in_heading
from solderrel.readers.logs.separators import check_one_separator
from solderrel.readers.logs.temperature_choice import named_temperatures

_MOST_LINES_TRIED = 1000
"""In one block. More lines than this without a time are a format that is not understood."""
_LONGEST_PREAMBLE = 60
_LINES_BELOW = 4


@frozen
class LogSection:
    """The columns that are read under one header."""

    header: tuple[str, ...]
    temperature: LogColumn
    times: Sequence[LogColumn]
    units: LogColumn | None
    unit: str | None
    """What the heading or the lines above it state."""

    @property
    def reading(self) -> tuple[object, ...]:
        """All that decides how a row is read."""
        columns = (self.temperature, *self.times, self.units)
        return len(self.header), self.unit, *(column and column.index for column in columns)


def next_section(
    block: RowBlock, unread: Indices, section: LogSection, separator: str
) -> tuple[int, LogSection] | None:
    """Return the line of the first header that changes how rows are read, and how they then are.

    ``unread`` are the lines of the block that hold no reading as the rows are read now.
    """
    lines = np.union1d(unread, block.comments)[:_MOST_LINES_TRIED].tolist()
    check_one_separator(((line, block.text(line)) for line in lines), separator)
    for line, layout in _headers(block, lines, section, separator):
        above = [block.text(n) for n in lines if line - _LONGEST_PREAMBLE < n < line]
        with located(place=f"line {line}"):
            following = _under(layout.header, above, section)
        if following.reading != section.reading:
            return line + layout.first_row - 1, following
    return None


def _headers(
    block: RowBlock, lines: Sequence[int], section: LogSection, separator: str
) -> Iterator[tuple[int, TableLayout]]:
    first = section.header
    for line in lines:
        row = uncommented(split_line(block.text(line), separator), separator)
        if not (is_headed_like(row, first) or is_in_words(row)):
            continue
        texts = (block.text(line + n) for n in range(1, _LINES_BELOW + 1))
        below = [split_line(text, separator) for text in texts]
        if not (is_headed_like(row, first) or _heads_readings(row, below, section.temperature)):
            continue
        layout = header_layout([row, *below], 0, separator)
        rows = [cells for cells in below[layout.first_row - 1 :] if any(cells)]
        # A closing summary is headed too, but has one row; the end of a block hides the rest.
        at_end = line + _LINES_BELOW > block.last_line and is_headed_like(row, first)
        if at_end or (len(rows) > 1 and not any(map(is_in_words, rows[:2]))):
            header = (
                aligned(layout.header, rows[0]) if separator == BLANKS and rows else layout.header
            )
            yield line, replace(layout, header=header)


def _heads_readings(row: Sequence[str], below: Sequence[Sequence[str]], read: LogColumn) -> bool:
    """Tell words that head temperatures, or other numbers that would be taken for them."""
    in_place = slice(read.index, read.index + 1)
    over_numbers = any(row[in_place]) and any(
        is_number(cell) for cells in below for cell in cells[in_place]
    )
    if over_numbers and temperature_unit(row[read.index].strip("()[]")):
        return True
    columns = survey(row, []) if sum(map(bool, row)) > 1 else []
    has_time = any(column.is_time for column in columns)
    return has_time and (over_numbers or bool(named_temperatures(columns)))


def _under(header: tuple[str, ...], above: Sequence[str], earlier: LogSection) -> LogSection:
    """Find the columns of an earlier section under another header."""
    if header == earlier.header:
        stated = None if earlier.temperature.temperature_unit else stated_unit(above)
        return replace(earlier, unit=stated or earlier.unit)
    columns = survey(header, [])
    sole = len(named_temperatures(survey(earlier.header, []))) <= 1 if earlier.header else True
    found = _same(earlier.temperature, columns, named_temperatures(columns) if sole else [])
    unit = found.temperature_unit or stated_unit(above)
    if not unit and plain(found.heading) == plain(earlier.temperature.heading):
        unit = earlier.unit
    times = [_same_time(column, columns) for column in earlier.times]
    units = earlier.units and replace(earlier.units, index=_same(earlier.units, columns, []).index)
    return LogSection(header, found, times, units, unit)


def _same(
    column: LogColumn, columns: Sequence[LogColumn], otherwise: Sequence[LogColumn]
) -> LogColumn:
    whole, name = spellings(column.heading)
    for matches in (
        [each for each in columns if each.index == column.index and each.heading == column.heading],
        [each for each in columns if plain(each.heading) == whole],
        [each for each in columns if spellings(each.heading)[1] == name],
        otherwise,
    ):
        if len(matches) == 1:
            return matches[0]
    raise _other_table(f"no column {quote(column.name)}")


def _same_time(column: LogColumn, columns: Sequence[LogColumn]) -> LogColumn:
    in_place = [each for each in columns if each.index == column.index and each.is_time]
    found = _same(column, columns, in_place or [each for each in columns if each.is_time])
    if found.time_unit != column.time_unit or (
        order_in_heading(found.heading) != order_in_heading(column.heading)
    ):
        raise _other_table(f"{quote(found.name)} for {quote(column.name)}")
    return replace(column, index=found.index)


def _other_table(change: str) -> InputError:
    return InputError(
        f"starts a second table under another header, with {change}",
        "Give both the same headings and units, or keep one table.",
    )
