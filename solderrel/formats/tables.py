"""The one table reader: delimited text and .xlsx, as people really save them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import filterfalse, islice
from pathlib import Path
from typing import Self

import numpy as np

from solderrel.arrays import Array
from solderrel.errors import InputError, quote
from solderrel.formats import headings, numerals
from solderrel.formats.archives import main_member
from solderrel.formats.ignored import ignored
from solderrel.formats.sheets import SHEET, HeaderTest, choose_sheets
from solderrel.formats.spreadsheets import is_spreadsheet
from solderrel.formats.stray_rows import MOST_LINES_TRIED, stray_rows
from solderrel.formats.table_layout import (
    SAMPLED_LINES,
    TableLayout,
    find_layout,
    header_layout,
    is_comment,
    is_new_header,
    split_line,
)
from solderrel.formats.table_records import (
    MAX_CELLS,
    Record,
    check_cells,
    check_lines,
    check_rows,
    split_records,
    too_large,
    too_many_cells,
)
from solderrel.formats.text import MEGABYTE, decode, read_bytes
from solderrel.frozen import frozen
from solderrel.notices import Notice

MAX_TABLE_BYTES = 50 * MEGABYTE
_TELLING_CELLS = 3
_REMEMBERED_CELLS = 10_000


@frozen
class TextTable:
    """Rows of text, each as wide as the header; a table without one has blank headings."""

    path: Path
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    lines: tuple[int, ...]
    """The line of the file on which each row starts."""
    preamble: tuple[str, ...]
    """The lines above the header."""
    separator: str
    sheets: tuple[str, ...] = ()
    """Each row's sheet, if several were joined."""
    notices: tuple[Notice, ...] = ()
    """What the file holds outside the table. Every reader passes these on."""
    later_headers: tuple[int, ...] = ()
    """The line of each header below the first."""

    def find(self, *aliases: str) -> int | None:
        """Return the column headed by the earliest alias that occurs, however it is spelt.

        Case, punctuation and a unit in brackets do not count. Two such columns that differ
        are an error.
        """
        spelt = [headings.spellings(heading) for heading in self.header]
        for alias in filter(None, map(headings.plain, aliases)):
            for form in (0, 1):
                found = [column for column, forms in enumerate(spelt) if forms[form] == alias]
                if any(self.texts(other) != self.texts(found[0]) for other in found[1:]):
                    names = dict.fromkeys(quote(self.header[n]) for n in (found[0], found[-1]))
                    how = "both headed" if len(names) == 1 else "alike:"
                    raise InputError(
                        f"columns {found[0] + 1} and {found[-1] + 1} are {how} "
                        + " and ".join(names),
                        "Rename or remove one.",
                        file=self.path,
                    )
                if found:
                    return found[0]
        return None

    def require(self, *aliases: str) -> int:
        """Return the column that `find` finds, or raise an error that lists the headings."""
        column = self.find(*aliases)
        if column is None:
            present = ", ".join(quote(heading) for heading in self.header[:20] if heading)
            raise InputError(
                f"has no column {quote(aliases[0])}; "
                + (f"its columns are {present}" if present else "it has no header row"),
                f"Head the column {' or '.join(map(quote, aliases[:3]))}.",
                file=self.path,
            )
        return column

    def unit(self, column: int) -> str:
        """Return what a column's heading has in brackets."""
        return headings.bracketed(self.header[column])

    def texts(self, column: int) -> list[str]:
        """Return a column's cells."""
        return [row[column] for row in self.rows]

    def numbers(self, column: int, *, blanks: bool = False, small: bool = False) -> Array:
        """Return a column's finite numbers; with ``blanks``, an empty cell is NaN.

        Set ``small`` where values are not written with thousands marks, so that ``1,200``
        is surely 1.2.
        """
        return self.parse_numbers(self.texts(column), column, blanks=blanks, small=small)

    def parse_numbers(
        self, cells: Sequence[str], column: int, *, blanks: bool = False, small: bool = False
    ) -> Array:
        """Do as `numbers` with a column's cells that the caller has stripped of their units."""
        decimal = self._decimal_mark(cells, column, small)
        distinct = {cell: numerals.number(cell, decimal) for cell in set(cells)}
        values = np.array([distinct[cell] for cell in cells], dtype=float)
        for row in np.flatnonzero(np.isnan(values)).tolist():
            if cells[row] or not blanks:
                cause = f"{quote(cells[row])} is not a number" if cells[row] else "is empty"
                raise self.error(row, column, cause, "Write a number, or remove the row.")
        return values

    def where(self, keep: Iterable[object]) -> Self:
        """Return the table of the rows for which ``keep`` is true."""
        kept = [row for row, wanted in enumerate(keep) if wanted]
        return replace(
            self,
            rows=tuple(self.rows[row] for row in kept),
            lines=tuple(self.lines[row] for row in kept),
            sheets=self.sheets and tuple(self.sheets[row] for row in kept),
        )

    def without(self, dropped: Iterable[object], advice: str) -> Self:
        """Return the table less the rows for which ``dropped`` is true, with a notice of them."""
        drops = list(dropped)
        names = [
            f"{self.lines[row]} ({quote(next(filter(None, self.rows[row]), ''))})"
            for row, drop in enumerate(drops)
            if drop
        ]
        said = ignored(self.path, self._row_noun, names, advice)
        return replace(self.where(not drop for drop in drops), notices=self.notices + said)

    def ignored_columns(
        self,
        read: Iterable[int | None],
        advice: str = "",
        *,
        doubt: bool = False,
        code: str = "ignored",
    ) -> tuple[Notice, ...]:
        """Return a notice of the columns that hold something and are not among those ``read``."""
        unread = sorted(set(range(len(self.header))) - set(read))
        names = [self._column_name(column) for column in unread if any(self.texts(column))]
        return ignored(self.path, "column", names, advice, doubt=doubt, code=code)

    def place(self, row: int, column: int | None = None) -> str:
        """Name a row, or a cell, as its user would look for it."""
        sheet = f"sheet {quote(self.sheets[row])}, " if self.sheets else ""
        line = f"{sheet}{self._row_noun} {self.lines[row]}"
        return line if column is None else f"{line}, column {self._column_name(column)}"

    def error(self, row: int, column: int | None, cause: str, fix: str = "") -> InputError:
        """Return an error that names the file, line and column."""
        return InputError(cause, fix, file=self.path, place=self.place(row, column))

    @property
    def _row_noun(self) -> str:
        return "row" if self.separator == SHEET else "line"

    def _column_name(self, column: int) -> str:
        return quote(self.header[column]) if self.header[column] else str(column + 1)

    @cached_property
    def _marks_elsewhere(self) -> set[str]:
        return numerals.proven_marks(cell for row in self.rows[:SAMPLED_LINES] for cell in row)

    def _decimal_mark(self, cells: Sequence[str], column: int, small: bool) -> str:
        if self.separator == SHEET and not any("," in cell for cell in cells):
            return "."
        distinct = set(cells)
        marks, ambiguous = (
            numerals.proven_marks(distinct),
            set(filter(numerals.is_ambiguous, distinct)),
        )
        doubtful = [row for row, cell in enumerate(cells) if cell in ambiguous]
        written = {"," if "," in cells[row] else "." for row in doubtful}
        if small:
            marks |= written
        if len(marks) > 1:
            row = next(
                row
                for row, cell in enumerate(cells)
                if numerals.proven_marks([cell]) == {","} or (cell in ambiguous and "," in cell)
            )
            how = "a decimal comma" if "," in cells[row] else "points for thousands"
            raise self.error(
                row,
                column,
                f"{quote(cells[row])} has {how}, but other rows have a decimal point",
                "Write the whole column one way.",
            )
        if marks or not doubtful:
            return marks.pop() if marks else "."
        if len(written) == 1 and (decimal := self._by_context(cells, written.pop())):
            return decimal
        cell = cells[doubtful[0]]
        raise self.error(
            doubtful[0],
            column,
            f"the mark in {quote(cell)} may stand for thousands or for decimals",
            f"Write {cell[:-4]}{cell[-3:]} or {cell[:-4]}.{cell[-3:]}0, and likewise below.",
        )

    def _by_context(self, cells: Sequence[str], written: str) -> str:
        """Return the decimal mark of a column whose every mark has three digits after it."""
        elsewhere, grouped = self._marks_elsewhere, numerals.marks_thousands(cells)
        if written == ",":
            if grouped or elsewhere == {"."}:
                return "."
            return "," if elsewhere == {","} else ""
        if elsewhere == {"."}:
            return "."
        if self.separator == ";" or elsewhere:
            return "," if grouped else ""
        return "" if grouped else "."


def read_table(
    path: Path,
    *,
    expect: Iterable[str] = (),
    limit: int = MAX_TABLE_BYTES,
    join: bool = False,
    suits: HeaderTest | None = None,
) -> TextTable:
    """Read the table in a text file or workbook, gzipped, zipped or not.

    ``expect`` lists headings that may occur: the header is the line that holds most of them.
    With none found, it is the line of words above the first values. The rows under a later
    header are put in the columns of the first. So are those of other sheets, if the user names
    them or ``join`` is set. Sheets whose header ``suits`` come before all others.
    """
    content = read_bytes(path, limit=limit)
    unzipped, unread = main_member(content, path, limit=limit)
    table = parse_table(
        content if unzipped is None else unzipped, path, expect=expect, join=join, suits=suits
    )
    return replace(table, notices=(*unread, *table.notices))


def parse_table(
    content: bytes,
    path: Path,
    *,
    expect: Iterable[str] = (),
    join: bool = False,
    suits: HeaderTest | None = None,
) -> TextTable:
    """Do as `read_table` with content that is already read."""
    expected = frozenset(filter(None, map(headings.plain, expect)))
    if is_spreadsheet(content):
        sheets, unread = choose_sheets(content, path, expected, join=join, suits=suits)
        first = sheets[0]
        body = _Body(path, first.layout, expected, notices=list(unread))
        for sheet in sheets:
            start = sheet.layout.first_row
            body.sheet = sheet.name if len(sheets) > 1 else ""
            body.start(sheet.layout.header, start)
            body.add(enumerate(sheet.rows[start:], start + 1))
        above = first.rows[: first.layout.header_line]
        return body.table([" ".join(filter(None, row)) for row in above], above)
    text = decode(content, path)
    check_rows(text.count("\n"), path)
    lines = text.split("\n")
    check_lines(lines, path)
    layout = find_layout(lines, expected)
    check_cells(text, layout.separator, path)
    body = _Body(path, layout, expected)
    body.start(layout.header, layout.first_row)
    body.add(split_records(lines[layout.first_row :], layout.first_row, layout.separator, path))
    preamble = lines[: layout.header_line]
    return body.table(preamble, [split_line(line, layout.separator) for line in preamble])


@dataclass
class _Body:
    """Gathers the rows under one header after another, in the columns of the first."""

    path: Path
    layout: TableLayout
    expected: frozenset[str]
    notices: list[Notice] = field(default_factory=list)
    sheet: str = ""
    _header: list[str] = field(default_factory=list)
    _columns: list[int] = field(default_factory=list)
    """Where each column under the latest header belongs."""
    _is_reordered: bool = False
    _rows: list[tuple[str, int, tuple[str, ...]]] = field(default_factory=list)
    _beside: list[str] = field(default_factory=list)
    _comments: list[Record] = field(default_factory=list)
    _later_headers: list[int] = field(default_factory=list)
    _cells: int = 0

    def start(self, header: Sequence[str], line: int) -> None:
        """Begin the rows under a header that ends at a line."""
        if not self._rows and not self._header:
            self._header = list(header)
        try:
            self._columns = headings.places(header, self._header)
        except InputError as error:
            place = f"sheet {quote(self.sheet)}" if self.sheet else f"line {line}"
            raise error.at(file=self.path, place=place) from None
        self._is_reordered = self._columns != list(range(len(self._columns)))
        self._header += [
            heading
            for heading, column in zip(header, self._columns, strict=True)
            if column >= len(self._header)
        ]

    def add(self, records: Iterable[Record]) -> None:
        """Keep the rows of values among some records."""
        known = self.expected | {headings.spellings(heading)[1] for heading in self._header}
        is_heading = lru_cache(_REMEMBERED_CELLS)(lambda cell: headings.spellings(cell)[1] in known)
        under_header = False
        for line, cells in records:
            if not under_header and "".join(cells).isdigit():
                self._keep(line, cells)
                continue
            if not any(cells):
                continue
            if is_comment(cells):
                if len(self._comments) < MOST_LINES_TRIED:
                    self._comments.append((line, cells))
                continue
            # Looking at every cell of every row would take too long.
            leading = filterfalse(str.isdigit, islice(filter(None, cells), _TELLING_CELLS))
            if any(map(is_heading, leading)) and is_new_header(cells, self._header, self.expected):
                latest, under_header = (cells, line), True
                continue
            if under_header:
                joined = header_layout([latest[0], cells], 0, self.layout.separator)
                self.start(joined.header, latest[1])
                self._later_headers.append(latest[1])
                under_header = False
                if joined.first_row > 1:
                    continue
            self._keep(line, cells)

    def _keep(self, line: int, cells: Sequence[str]) -> None:
        width = len(self._columns) or len(cells)
        if any(cells[width:]):
            # A cell beside a sheet's table cannot have shifted the others.
            if self.layout.separator != SHEET:
                raise too_many_cells(line, width).at(file=self.path)
            self._beside += [quote(cell) for cell in cells[width:] if cell]
        placed = tuple(cells[:width])
        if self._is_reordered:
            by_column = dict(zip(self._columns, cells, strict=False))
            placed = tuple(by_column.get(column, "") for column in range(len(self._header)))
        self._cells += len(cells)
        if self._cells > MAX_CELLS:
            raise too_large(self.path)
        if any(placed):
            self._rows.append((self.sheet, line, placed))

    def table(self, preamble: Iterable[str], above: Sequence[Sequence[str]]) -> TextTable:
        """Return the table, given the lines above its header both whole and as cells."""
        width = len(self._header) or max((len(cells) for *_, cells in self._rows), default=0)
        check_rows(len(self._rows), self.path, width)
        undivided = ((line, cells) for _, line, cells in self._rows if not any(cells[1:]))
        strays = stray_rows(
            self.path,
            self.layout.separator,
            [cells for *_, cells in self._rows[:MOST_LINES_TRIED]],
            above=[(n, row) for n, row in enumerate(above, 1) if not is_comment(row)],
            comments=self._comments,
            undivided=list(islice(undivided, MOST_LINES_TRIED)),
        )
        return TextTable(
            path=self.path,
            header=tuple(self._header) or ("",) * width,
            rows=tuple(cells + ("",) * (width - len(cells)) for _, _, cells in self._rows),
            lines=tuple(line for _, line, _ in self._rows),
            preamble=tuple(filter(None, map(str.strip, preamble))),
            separator=self.layout.separator,
            sheets=tuple(sheet for sheet, *_ in self._rows) if self.sheet else (),
            notices=(
                *self.notices,
                *strays,
                *ignored(self.path, "cell", self._beside, "A column needs a heading."),
            ),
            later_headers=tuple(self._later_headers),
        )
