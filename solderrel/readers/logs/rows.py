"""A log's rows as arrays: its chosen columns from top to bottom."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solderrel.arrays import Array, Indices, Mask
from solderrel.errors import InputError
from solderrel.formats.cell_shapes import read_numbers, shape_text, shapes
from solderrel.formats.long_tables import MAX_LONG_ROWS, Cells, RowBlock, too_many_rows
from solderrel.formats.numerals import marks_thousands, proven_marks
from solderrel.formats.table_records import too_many_cells
from solderrel.formats.temperature_units import temperature_unit
from solderrel.formats.timestamps import NO_DATE, date_codes, packed_clock, read_stamps
from solderrel.frozen import frozen
from solderrel.readers.logs.head import Head
from solderrel.readers.logs.sections import LogSection, next_section
from solderrel.units import DAY, HOUR, MINUTE

UNITS = ("", "C", "F", "K")
_FEWEST_CALENDAR_PARTS = 4
_MOST_SECTIONS = 200
_ALARM_MARK = re.compile(r"(?i) *[(\[]?(?:[*!]+|h|l|hi|lo|high|low|alarm)[)\]]?$")
"""What a logger adds to the very readings that matter most."""
_OUT_OF_RANGE = re.compile(
    r"(?i)[<>≤≥].*|\+{3,}|[-+]{0,9} ?"
    r"(?:over|under|out ?of ?range|ovf|ovr|o\.?l\.?|hi(?:gh)?|low?|h{3,}|l{3,}|überlauf)"
    r"(?:[ _-]?(?:range|flow|load))?"
)


@frozen
class Rows:
    """Each row that is not blank. A value or time that cannot be read is NaN."""

    lines: Indices
    values: Array
    """Infinite where a cell holds digits, yet no number; minus infinity if it is out of range."""
    units: NDArray[np.int8]
    """An index into `UNITS`, for a unit that the row itself gives."""
    times: Array
    """Seconds since midnight, or the number that a column of elapsed time holds."""
    dates: NDArray[np.int32]

    def without(self, dropped: Mask) -> "Rows":
        """Return the other rows. They are moved up in place, which spoils this object."""
        kept = ~dropped
        size = np.count_nonzero(kept)
        for array in vars(self).values():
            array[:size] = array[kept]
        return Rows(*(array[:size] for array in vars(self).values()))


@dataclass
class RowReader:
    """Reads the chosen columns from block after block."""

    head: Head
    section: LogSection
    given_unit: str | None
    other_suffix: str = ""
    """What may follow the numbers of a column that holds no temperatures."""
    _decimal: str | None = field(default=None, init=False)
    _sections: int = field(default=1, init=False)
    _units_differ: bool = field(default=False, init=False)

    def read(self, blocks: Iterable[RowBlock]) -> Rows:
        pieces: list[list[NDArray[np.generic]]] = [[], [], [], [], []]
        total, first_unit = 0, self.section.unit
        for block in blocks:
            for arrays in self._read_sections(block):
                for piece, array in zip(pieces, arrays, strict=True):
                    piece.append(array)
            total += block.lines.size
            if total > MAX_LONG_ROWS or block.last_line > 2 * MAX_LONG_ROWS:
                raise too_many_rows(MAX_LONG_ROWS)
        # Each list is let go as soon as it is joined, to keep the peak of memory low.
        rows = Rows(*(np.concatenate(pieces.pop(0)) for _ in range(len(pieces))))  # type: ignore[arg-type]
        if self._units_differ:
            rows.units[rows.units == 0] = UNITS.index(first_unit or self.given_unit or "")
        _fill_dates(rows)
        return rows

    def _read_sections(self, block: RowBlock) -> Iterator[list[NDArray[np.generic]]]:
        while True:
            arrays, filled = self._read_block(block)
            _, values, _, times, _ = arrays
            untimed = np.isnan(times) if self.section.times else np.isnan(values)
            following = next_section(
                block, block.lines[untimed], self.section, self.head.layout.separator
            )
            if following:
                filled &= block.lines < following[0]
            self._check_width(block, filled & np.isfinite(values))
            yield [array[filled] for array in arrays]
            if not following:
                return
            self._start(*following)
            block = block.below(following[0])

    def _start(self, line: int, section: LogSection) -> None:
        self._sections += 1
        if self._sections > _MOST_SECTIONS:
            cause = f"changes its header more than {_MOST_SECTIONS} times, the limit"
            raise InputError(cause, "Give all rows the same columns.", place=f"line {line}")
        if section.unit != self.section.unit and not section.units:
            if not (section.unit and self.section.unit) and not self.given_unit:
                raise InputError(
                    "starts a second table, and only one of the two names its unit",
                    "Add --unit for the other.",
                    place=f"line {line}",
                )
            self._units_differ = True
        self.section = section

    def _read_block(self, block: RowBlock) -> tuple[list[NDArray[Any]], Mask]:
        """Return the arrays of `Rows`, and which rows are not blank."""
        section = self.section
        cells = block.cells(section.temperature.index, with_next=self.head.has_decimal_commas)
        numbers = read_numbers(cells)
        values, units = numbers.values, np.zeros(len(cells), dtype=np.int8)
        if self._units_differ:
            units[:] = UNITS.index(section.unit or self.given_unit or "")
        if section.units:
            for shape, rows in shapes(block.cells(section.units.index)):
                units[rows] = UNITS.index(temperature_unit(shape_text(shape)) or "")
        for written, rows in numbers.suffixes:
            suffix = _ALARM_MARK.sub("", written)
            if unit := temperature_unit(suffix):
                units[rows] = UNITS.index(unit)
            elif suffix not in ("", "°") and written != self.other_suffix:
                values[rows] = np.nan
        times, dates = self._times(block)
        unread = np.flatnonzero(np.isnan(values) & ~np.isnan(times))
        for shape, rows in shapes(cells[unread]):
            if _OUT_OF_RANGE.fullmatch(shape_text(shape)):
                values[unread[rows]] = -np.inf
            elif any(map(str.isdigit, shape_text(shape))) and "#" not in shape:
                values[unread[rows]] = np.inf
        filled = ~np.isnan(values) | (~np.isnan(times) if self.section.times else True)
        if not filled.all():
            filled |= np.any(cells > ord('"'), axis=1)
        return [block.lines.astype(np.int32), values, units, times, dates], filled

    def _check_width(self, block: RowBlock, readable: Mask) -> None:
        """Refuse a row with a number past the header: an unquoted comma has split a cell."""
        width = len(self.section.header) + self.head.has_decimal_commas
        if width and block.widest > width:
            astray = readable & ~np.isnan(read_numbers(block.cells(width)).values)
            if astray.any():
                raise too_many_cells(int(block.lines[np.argmax(astray)]), width)

    def _times(self, block: RowBlock) -> tuple[Array, NDArray[np.int32]]:
        cells = [block.cells(column.index) for column in self.section.times]
        undated = np.zeros(block.lines.size, dtype=np.int32)
        if not cells:
            return np.zeros(block.lines.size), undated
        first = self.section.times[0]
        if (
            first.has_date
            and len(cells) > 1
            and (self.section.times[1].has_clock or not first.has_clock)
        ):
            days = read_stamps(cells[0])
            days.seconds[np.all(cells[0] <= ord('"'), axis=1)] = 0.0  # The date above holds.
            if self.section.times[1].has_clock:
                return days.seconds + read_stamps(_joined(cells[1:])).seconds, days.dates
            digits = max(
                (len(text) for text in self.section.times[1].texts if text.isdigit()), default=0
            )
            return days.seconds + packed_clock(read_numbers(cells[1]).values, digits), days.dates
        if first.has_date or first.has_clock:
            stamps = read_stamps(_joined(cells), minutes_first=first.minutes_first)
            return stamps.seconds, stamps.dates
        if len(cells) == 1:
            return self._elapsed(cells[0]), undated
        parts = [read_numbers(part).values for part in cells]
        if len(parts) < _FEWEST_CALENDAR_PARTS:  # A day's number, its hour and perhaps its minute.
            elapsed = np.dot((DAY, HOUR, MINUTE)[: len(parts)], parts)
            return np.where(parts[1] <= 24, elapsed, np.nan), undated
        year, month, day, *clock_parts = parts
        seconds = sum(
            part * size for part, size in zip(clock_parts, (HOUR, MINUTE, 1.0), strict=False)
        )
        real = (year >= 0) & (year < 1e4) & (month >= 0) & (month < 100) & (day >= 0) & (day < 100)
        codes = date_codes(*(np.where(real, part, 0) for part in (year, month, day)))
        return np.where(real, seconds, np.nan), codes.astype(np.int32)

    def _elapsed(self, cells: Cells) -> Array:
        """Take a mark as a decimal one unless only thousands make the times readable and steady."""
        if self._decimal is None and len(cells):

            def faults(decimal: str) -> tuple[int, int]:
                values = read_numbers(cells, decimal).values
                steps = np.diff(values)
                return int(np.isnan(values).sum()), int(min((steps < 0).sum(), (steps > 0).sum()))

            texts = self.section.times[0].texts
            comma = any("," in text for text in texts)
            grouped = marks_thousands(texts) and proven_marks(texts) <= {"." if comma else ","}
            self._decimal = ("." if comma else ",") if grouped else min(("", ".", ","), key=faults)
        return read_numbers(cells, self._decimal or "").values


def _fill_dates(rows: Rows) -> None:
    """Give a time of day with no date the last one above it, and a day more after each midnight."""
    dated = rows.dates != NO_DATE
    if dated.all() or not dated.any():
        return
    timed = np.flatnonzero(~np.isnan(rows.times))
    last = np.maximum.accumulate(np.where(dated[timed], np.arange(timed.size), 0))
    steps = np.diff(rows.times[timed], prepend=rows.times[timed[:1]])
    backwards = np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0)
    direction = -1 if backwards else 1
    midnights = direction * np.cumsum(direction * steps < -DAY / 2, dtype=np.int64)
    rows.times[timed] += DAY * (midnights - midnights[last])
    rows.dates[timed] = rows.dates[timed[last]]


def _joined(columns: Sequence[Cells]) -> Cells:
    if len(columns) == 1:
        return columns[0]
    return np.hstack([np.pad(cells, ((0, 0), (0, 1))) for cells in columns])
