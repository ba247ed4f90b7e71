"""Tables of millions of rows, read a block at a time into arrays of cells."""

import codecs
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, islice
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from solderrel.arrays import Indices, Mask
from solderrel.errors import InputError
from solderrel.formats.archives import main_member
from solderrel.formats.sheets import Worksheet, choose_sheets
from solderrel.formats.spreadsheets import is_spreadsheet
from solderrel.formats.table_layout import BLANKS, NO_SEPARATOR, SAMPLED_LINES
from solderrel.formats.table_records import MAX_LINE_LENGTH, check_lines
from solderrel.formats.tables import MAX_TABLE_BYTES
from solderrel.formats.text import MEGABYTE, decode, encoding_of, read_blocks
from solderrel.frozen import frozen
from solderrel.notices import Notice

Cells: TypeAlias = NDArray[np.uint8]
"""One column: the bytes of a cell in each row, padded with zeros."""

MAX_LONG_ROWS = 20_000_000
WIDEST_CELL = 64
_MAX_UNZIPPED_BYTES = 400 * MEGABYTE
_NEWLINE, _QUOTE, _HASH, _SPACE, _TAB = b'\n"# \t'


@frozen
class LongTable:
    """A file's first lines as text, and all its lines, those too, as blocks of bytes."""

    head: list[str]
    blocks: Iterator[bytes]
    count_rows: Callable[[], int]
    """Counts the lines that are not empty, in a quick pass of its own."""
    sheets: tuple[str, ...] = ()
    """Those of a workbook that were read, one below the other."""
    notices: tuple[Notice, ...] = ()


class RowBlock:
    """Some rows of a table, less comments and empty lines."""

    def __init__(self, content: bytes, lines_above: int, separator: str, first_row: int) -> None:
        self._bytes = np.frombuffer(content + bytes(WIDEST_CELL), dtype=np.uint8)
        data = self._bytes[: len(content)]
        newlines = data == _NEWLINE
        ends = np.flatnonzero(newlines)
        starts = np.concatenate(([0], ends[:-1] + 1))
        marks = np.zeros(data.size, dtype=bool)
        if separator == BLANKS:
            marks = (data == _SPACE) | (data == _TAB)
        elif separator != NO_SEPARATOR:
            marks = data == separator.encode()[0]
        if _QUOTE in content:
            marks &= ~_quoted(data, starts, ends)
        self._ends = np.flatnonzero(marks | newlines)
        self._starts = np.concatenate(([0], self._ends[:-1] + 1))
        if separator == BLANKS:
            filled = (self._ends > self._starts) | newlines[self._ends]
            self._starts, self._ends = self._starts[filled], self._ends[filled]
        last = np.flatnonzero(newlines[self._ends])
        first = np.concatenate(([0], last[:-1] + 1))
        numbers = np.arange(lines_above + 1, lines_above + 1 + ends.size)
        filled_lines, hashed = (numbers > first_row) & (ends > starts), data[starts] == _HASH
        rows = filled_lines & ~hashed
        self._content, self._line_ends, self._lines_above = content, ends, lines_above
        self._separator = separator
        self.comments: Indices = numbers[filled_lines & hashed]
        """The numbers of the lines that start with a hash."""
        self._first, self._last = first[rows], last[rows]
        self.lines: Indices = numbers[rows]
        """The line number of each row, from 1."""
        self.last_line = lines_above + ends.size
        self.widest = int((self._last - self._first).max(initial=0)) + 1
        """The most cells in any row."""

    def text(self, line: int) -> str:
        """Return a line by its number; one outside the block is empty."""
        index = line - self._lines_above - 1
        if not 0 <= index < self._line_ends.size:
            return ""
        start = self._line_ends[index - 1] + 1 if index else 0
        return plain_text(self._content[start : self._line_ends[index]])

    def below(self, line: int) -> "RowBlock":
        """Return the rows below a line."""
        return RowBlock(self._content, self._lines_above, self._separator, line)

    def cells(self, column: int, *, with_next: bool = False) -> Cells:
        """Return a column, or two as one cell; a row that stops short of it has an empty cell."""
        starts = self._starts[np.minimum(self._first + column, self._last)]
        ends = self._ends[np.minimum(self._first + (column + with_next), self._last)]
        lengths = (ends - starts) * (self._first + column <= self._last)
        width = int(np.clip(lengths.max(initial=0), 1, WIDEST_CELL))
        # As single items, the windows are copied twice as fast.
        windows = sliding_window_view(self._bytes, width).view(f"V{width}")
        cells = windows[starts].view(np.uint8)
        if lengths.min(initial=width) < width:
            cells *= np.arange(width) < lengths[:, None]
        return cells


def open_long_table(path: Path, *, limit: int, progress: Callable[[float], None]) -> LongTable:
    """Start to read a text file or workbook, zipped or not. A sheet comes separated by tabs."""
    content = None

    @cache
    def count_rows() -> int:
        if content:
            return sum(map(_rows_in, _pieces(content)))
        return sum(map(_rows_in, read_blocks(path, limit=limit))) if path.is_file() else 0

    source = read_blocks(path, limit=limit, progress=progress)
    source = _measured_early(source, path, limit, count_rows)
    start = next(source, b"")
    sheets: list[Worksheet] = []
    unread: tuple[Notice, ...] = ()
    if is_spreadsheet(start):
        packed = _whole(chain([start], source), path)
        content, unread = main_member(packed, path, limit=min(limit, _MAX_UNZIPPED_BYTES))
        if content is None or is_spreadsheet(content):
            sheets, other_sheets = choose_sheets(content or packed, path, join=True)
            unread += other_sheets
            content = _as_text(sheets)
        source = _pieces(content)
        start = next(source, b"")
    decode(start[: MEGABYTE // 16], path)  # Refuses an empty or binary file.
    blocks = _whole_lines(_single_bytes(chain([start], source), encoding_of(start)), path)
    first = b"".join(islice(blocks, 2)) or b"\n"  # A last line with no end comes on its own.
    head = [plain_text(line) for line in first.split(b"\n", SAMPLED_LINES)[:-1]]
    check_lines(head, path)
    names = tuple(sheet.name for sheet in sheets)
    return LongTable(head, chain([first], blocks), count_rows, names, unread)


def split_blocks(table: LongTable, separator: str, first_row: int) -> Iterator[RowBlock]:
    """Yield the rows below the first ``first_row`` lines."""
    lines_above = 0
    for content in table.blocks:
        block = RowBlock(content, lines_above, separator, first_row)
        yield block
        lines_above = block.last_line
        if lines_above > MAX_LONG_ROWS / 20 and table.count_rows() - first_row > MAX_LONG_ROWS:
            raise too_many_rows(MAX_LONG_ROWS)


def plain_text(content: bytes) -> str:
    """Decode a line or a cell of a long table."""
    content = content.replace(b"\0", b"")
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def as_cells(texts: Sequence[str]) -> Cells:
    """Return texts in the form of a block's column."""
    encoded = np.array([text.encode()[:WIDEST_CELL] for text in texts], dtype=np.bytes_)
    return encoded.view(np.uint8).reshape(len(texts), encoded.itemsize)


def _measured_early(
    blocks: Iterator[bytes], path: Path, limit: int, measure: Callable[[], object]
) -> Iterator[bytes]:
    """Unpacking is far faster than parsing, so learn first whether a large gzip file fits."""
    total = 0
    for block in blocks:
        total += len(block)
        if total > limit / 64 and path.is_file() and total > path.stat().st_size:
            measure()
        yield block


def _pieces(content: bytes) -> Iterator[bytes]:
    return (content[at : at + MEGABYTE] for at in range(0, len(content), MEGABYTE))


def _rows_in(block: bytes) -> int:
    """Count the lines that are not empty."""
    data = np.frombuffer(block, dtype=np.uint8)
    ends = np.flatnonzero(data == _NEWLINE)
    return int(np.count_nonzero(np.diff(ends, prepend=-3) > 2))


def too_many_rows(limit: int) -> InputError:
    """Return the error for a log that is too long."""
    return InputError(
        f"holds more than {limit:,} rows, the limit for a log",
        "Keep every second row, or a shorter time.",
    )


def _quoted(data: NDArray[np.uint8], starts: Indices, ends: Indices) -> Mask:
    """Mark what stands between quotes. A stray quote reaches no further than its own line."""
    inside = np.logical_xor.accumulate(data == _QUOTE)
    carried = np.concatenate(([False], inside[ends[:-1]]))
    return inside ^ np.repeat(carried, ends - starts + 1) if carried.any() else inside


def _whole(source: Iterable[bytes], path: Path) -> bytes:
    content = bytearray()
    for block in source:
        content += block
        if len(content) > MAX_TABLE_BYTES:
            raise InputError(
                f"holds more than {MAX_TABLE_BYTES // MEGABYTE} MB, the limit for a workbook or a "
                "zip archive",
                "Give the table as CSV, plain or gzipped.",
                file=path,
            )
    return bytes(content)


def _as_text(sheets: Sequence[Worksheet]) -> bytes:
    first, *others = sheets
    head, rows = first.rows[: first.layout.first_row], list(first.rows)
    for sheet in others:
        repeats = sheet.rows[: len(head)] == head
        rows += [[]] * len(head) + sheet.rows[len(head) :] if repeats else sheet.rows
    lines = ("\t".join(" ".join(cell.replace('"', "").split()) for cell in row) for row in rows)
    return "\n".join(lines).encode()


def _single_bytes(blocks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    """Recode to UTF-8 all but 8-bit text, whose digits and separators are the same already."""
    if encoding == "utf-8":
        return iter(blocks)
    decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
    return (decoder.decode(block).lstrip("\ufeff").encode() for block in blocks)


def _whole_lines(blocks: Iterable[bytes], path: Path) -> Iterator[bytes]:
    rest = b""
    for block in blocks:
        content = rest + block
        held = b"\r" if content.endswith(b"\r") else b""
        if b"\r" in content:
            content = content.removesuffix(held).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        end = content.rfind(b"\n") + 1
        rest = content[end:].strip(b"\0\x1a") + held
        if len(rest) > MAX_LINE_LENGTH:
            check_lines([plain_text(line) for line in content.split(b"\n")], path)
        if end:
            yield content[:end]
    if rest:
        yield rest.removesuffix(b"\r") + b"\n"
