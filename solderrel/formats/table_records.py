"""From the lines of a delimited file to rows of cells, within the limits of a table."""

import csv
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from solderrel.errors import InputError
from solderrel.formats.table_layout import (
    BLANKS,
    NO_SEPARATOR,
    is_comment,
    is_like_values,
    split_line,
)

MAX_ROWS = 1_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 6_000_000
MAX_LINE_LENGTH = 100_000

Record = tuple[int, Sequence[str]]
"""A row's line number, from 1, and its cells."""


def check_lines(lines: Sequence[str], path: Path) -> None:
    """Refuse lines too long or too wide to belong to a table."""
    longest = max(lines, key=len)
    if len(longest) > MAX_LINE_LENGTH or max(map(longest.count, ",;\t|")) >= MAX_COLUMNS * 20:
        raise InputError(
            f"is too long for a row of a table: the limit is {MAX_LINE_LENGTH:,} characters",
            "Check that this is the right file, with one row on each line.",
            file=path,
            place=f"line {lines.index(longest) + 1}",
        )


def split_records(
    lines: Sequence[str], lines_above: int, separator: str, path: Path
) -> Iterator[Record]:
    """Yield the rows in some lines of a file; a quoted cell may run over several."""
    remaining = enumerate(lines, lines_above + 1)
    for number, line in remaining:
        cells = split_line(line, separator)
        if line.count('"') % 2 and separator not in (BLANKS, NO_SEPARATOR):
            cells = cells if is_comment(cells) else _continued(line, remaining, separator)
            if not cells:
                raise InputError(
                    "a quotation mark opens a cell and none closes it",
                    "Close or remove it.",
                    file=path,
                    place=f"line {number}",
                )
        yield number, cells


def _continued(line: str, remaining: Iterator[tuple[int, str]], separator: str) -> list[str]:
    """Return a row that runs over several lines; nothing if its quotation mark is a stray one."""
    taken = []

    def source() -> Iterator[str]:
        yield line + "\n"
        for _, following in remaining:
            taken.append(following)
            yield following + "\n"

    try:
        cells = next(csv.reader(source(), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return []
    # Two stray marks would make one cell of all the rows between them.
    ends = [split_line(each.replace('"', ""), separator) for each in (line, *taken[-1:])]
    if taken and len(ends[0]) == len(cells) > 1 and is_like_values(*ends):
        return []
    return [cell.strip() for cell in cells]


def check_rows(rows: int, path: Path, columns: int = 1) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise too_large(path)


def check_cells(text: str, separator: str, path: Path) -> None:
    """Count the filled cells roughly, which is far quicker than splitting the rows."""
    if separator not in (BLANKS, NO_SEPARATOR) and text.count(separator) > MAX_CELLS - MAX_ROWS:
        bare = re.sub('"[^"]*"', "_", text)
        if bare.count(separator) - 2 * bare.count(2 * separator) + bare.count("\n") > MAX_CELLS:
            raise too_large(path)


def too_large(path: Path) -> InputError:
    return InputError(
        f"is too large a table: the limits are {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns "
        f"and {MAX_CELLS:,} cells",
        "Split it, or leave out what is not needed.",
        file=path,
    )


def too_many_cells(line: int, headings_count: int) -> InputError:
    """Return the error for a row that is wider than the header, so that its cells may be astray."""
    return InputError(
        f"has more cells than the header's {headings_count}",
        "Put quotes around a cell that holds the separator, such as a number with a decimal "
        "comma, or head every column.",
        place=f"line {line}",
    )
