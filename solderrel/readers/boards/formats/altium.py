"""Altium's pick-and-place text, which a plain reader of tables would misread.

Since release 17 each cell starts under its heading, and a quote inside quotes is left as it is.
Earlier releases, and Protel, write fixed headings, right-align the numbers and quote nothing.
Its CSV does not double the quotes inside a cell either, such as the inch marks of a description.
"""

import csv
import io
import re

from solderrel.errors import InputError
from solderrel.formats.tables import MAX_TABLE_BYTES
from solderrel.readers.boards.formats import layout, placement_table
from solderrel.readers.boards.formats.layout import Layout
from solderrel.readers.boards.formats.source import Source

_HEADER = re.compile(r"^Designator +[^\t,;\n]*(?:Center-X\(|Mid X +Mid Y +Ref X)[^\t,;\n]*$", re.M)
_CSV_HEADER = re.compile(r'^"Designator",".*(?:Center-X\(|Mid X).*"$', re.M)
_OLD_HEADINGS = ["Designator", "Footprint", "Mid X", "Mid Y", "TB", "Rotation", "Comment"]
_POSITION = r"-?[\d.,]++(?:mm|mil)"
_OLD_ROW = re.compile(
    rf"(\S+) (.*?)(?<= )({_POSITION}) ++({_POSITION})(?: ++{_POSITION}){{4}} ++([TB]) ++(\S+)(.*)"
)
_LONGEST_LINE = 2000
_MOST_COLUMNS = 50


def recognises(source: Source) -> bool:
    start = _plain_blanks(source.start)
    has_header = _HEADER.search(start) or _CSV_HEADER.search(start)
    return len(source.content) <= MAX_TABLE_BYTES and bool(has_header)


def read(source: Source) -> Layout:
    layout.check_lines(source.text)
    lines = [_plain_blanks(line[:_LONGEST_LINE]).rstrip() for line in source.text.split("\n")]
    headers = (n for n, line in enumerate(lines) if _HEADER.match(line) or _CSV_HEADER.match(line))
    start = next(headers, 0)
    if lines[start].startswith('"'):
        rows = _quoted_rows(lines[start:])
    else:
        rows = _old_rows(lines, start) if "Mid X" in lines[start] else _aligned_rows(lines[start:])
    if rows is None:
        return placement_table.read(source)
    table = io.StringIO()
    csv.writer(table, delimiter="\t", lineterminator="\n").writerows(rows)
    preamble = ("" if line.lower().startswith("sep=") else line for line in lines[:start])
    text = "\n".join([*preamble, table.getvalue()])
    return placement_table.read(Source(source.path, text.encode(), text))


def _plain_blanks(text: str) -> str:
    return text.replace("\N{NO-BREAK SPACE}", " ")


def _quoted_rows(lines: list[str]) -> list[list[str]] | None:
    """Cut each line between quoted cells, unless some cell runs over several lines."""
    rows = [_unquoted(line).split('","') if line.strip('"') else [] for line in lines]
    return rows if all(len(row) in (0, len(rows[0])) for row in rows) else None


def _aligned_rows(lines: list[str]) -> list[list[str]] | None:
    """Cut each line under the headings, unless editing has put them out of line."""
    starts = [heading.start() for heading in re.finditer(r"(?<!\S)\S", lines[0])]
    if len(starts) > _MOST_COLUMNS or any(
        line[start - 1 : start].strip() for line in lines for start in starts[1:]
    ):
        return None
    spans = list(zip(starts, [*starts[1:], None], strict=True))
    return [[_unquoted(line[start:end].strip()) for start, end in spans] for line in lines]


def _unquoted(cell: str) -> str:
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _old_rows(lines: list[str], start: int) -> list[list[str]]:
    rows = [_OLD_HEADINGS]
    for number, line in enumerate(lines[start + 1 :], start + 2):
        match = _OLD_ROW.fullmatch(line.lstrip()[: 2 * layout.LONGEST_TEXT])
        if line and not match:
            raise InputError(
                "does not hold the header's columns", "Export it as CSV.", place=f"line {number}"
            )
        rows.append([cell.strip() for cell in match.groups()] if match else [])
    return rows
