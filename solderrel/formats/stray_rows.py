"""Rows of a table that lie where its reader does not look: none is lost unsaid."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from solderrel.errors import InputError
from solderrel.formats.ignored import ignored
from solderrel.formats.table_layout import BLANKS, is_like_values, split_line, uncommented
from solderrel.notices import Notice

SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", BLANKS: "blanks"}
MOST_LINES_TRIED = 400
_ROWS_COMPARED = 5

Line = tuple[int, Sequence[str]]


def stray_rows(
    path: Path,
    separator: str,
    rows: Sequence[Sequence[str]],
    *,
    above: Sequence[Line],
    comments: Sequence[Line],
    undivided: Sequence[Line],
) -> tuple[Notice, ...]:
    """Name the lines that look like ``rows``, and refuse those with another separator."""
    whole = [row for row in rows[:MOST_LINES_TRIED] if sum(map(bool, row)) > 1] or rows
    models = whole[:_ROWS_COMPARED]

    def like_rows(lines: Iterable[Line]) -> list[str]:
        return [str(n) for n, cells in lines if any(_is_like(cells, row) for row in models)]

    single = [(n, cells[0]) for n, cells in (*above, *undivided) if cells and not any(cells[1:])]
    for other in sorted(SEPARATOR_NAMES.keys() - {separator, BLANKS}):
        divided = like_rows((n, split_line(text, other)) for n, text in single if other in text)
        if divided and separator in SEPARATOR_NAMES:
            raise two_separators(other, separator, int(divided[0])).at(file=path)
    hidden = like_rows((n, uncommented(cells, separator)) for n, cells in comments)
    return (
        *ignored(path, "line", like_rows(above), "Move the header above them.", doubt=True),
        *ignored(path, "line", hidden, "A line that starts with # is a comment."),
    )


def two_separators(here: str, elsewhere: str, line: int) -> InputError:
    return InputError(
        f"joins two tables: the cells stand between {SEPARATOR_NAMES[here]} here, and between "
        f"{SEPARATOR_NAMES[elsewhere]} elsewhere",
        "Export both in the same way, or keep one.",
        place=f"line {line}",
    )


def _is_like(cells: Sequence[str], row: Sequence[str]) -> bool:
    """A setting such as "Ambient,25" has a row's kinds of cell, but no such name as R1."""
    return is_like_values(cells, row) and _is_numbered(cells[0]) == _is_numbered(row[0])


def _is_numbered(name: str) -> bool:
    return name[-1:].isdigit() and not (name[0].isalpha() and " " in name)
