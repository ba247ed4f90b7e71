"""Finding a table in a file's first lines: its separator, its header and its first row."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import takewhile

from solderrel.formats.headings import spellings
from solderrel.formats.numerals import is_number
from solderrel.frozen import frozen

SAMPLED_LINES = 400
BLANKS = " "
"""The separator of a table whose cells stand between runs of blanks."""
NO_SEPARATOR = ""
_SEPARATORS = ("\t", ";", "|", ",", BLANKS, NO_SEPARATOR)
_TYPED_ROWS = 30
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_BLANK_SEPARATED = re.compile(r'"((?:[^"]|"")*)"(?=\s|$)|(\S+)')
_STAMP = re.compile(
    r"\d+[-/. ]\w{1,9}[-/. ]\d|[\d T]+:\d\d|\d{8}T\d|(?:[A-Za-z]{3,9}[ ,./-]+){1,2}\d+[ ,./-]+\d\d"
    r"|\d{4}[年년]|\d+(?:\.| ?d(?:ays?)?,? *)\d+:\d\d"
)
_QUANTITY = re.compile(r"[-+−]?[\d.,]*\d ?(?:[°º]? ?[CFK]|[℃℉%]|mm|mils?|in|s|min|h)")
_UNIT = re.compile(
    r"[(\[].*[)\]]|(?:°|º|deg\.? ?)?[CFK]|[℃℉%]|%RH|[mµu]?[msVA]|mils?|in|deg|sec|min|h|TS|RN",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-=_+|:\s]*")
_STATISTICS = {"", "Smp", "Avg", "Min", "Max", "Tot", "Std"}


@frozen
class TableLayout:
    """Where a table lies. Lines count from 0; a table with no header has an empty one."""

    separator: str
    header: tuple[str, ...]
    header_line: int
    first_row: int
    matches: int = 0
    """How many of the expected headings the header holds."""


def split_line(line: str, separator: str) -> list[str]:
    """Return the cells of one line, without their quotes and outer blanks."""
    if separator == BLANKS:
        return [bare or text.replace('""', '"') for text, bare in _BLANK_SEPARATED.findall(line)]
    if separator == NO_SEPARATOR:
        return [line.strip().strip('"').strip()]
    cells = line.split(separator)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def is_comment(cells: Sequence[str]) -> bool:
    """Tell a comment from a row whose first cell only starts with a hash, such as ``#3``."""
    first = cells[0] if cells else ""
    return first.startswith("#") and (
        first[1:2] in ("", " ", "#") or (len(cells) == 1 and first[1].isalpha() and first != "#N/A")
    )


def find_layout(lines: Sequence[str], expected: Collection[str] = ()) -> TableLayout:
    """Choose the separator under which the first lines look most like one table."""
    lines = lines[:SAMPLED_LINES]
    declared = _DECLARED.fullmatch(lines[0].strip(" "))
    separators: Sequence[str] = _SEPARATORS
    if declared and declared[1] != '"':
        lines, separators = ["", *lines[1:]], [declared[1]]
    scored = []
    marked_headers = set()
    for separator in separators:
        if len(separators) > 1 and not any(separator in line for line in lines):
            continue
        rows = [split_line(line, separator) for line in lines]
        layout = locate(rows, expected, separator)
        if separator == BLANKS and layout.header_line in marked_headers:
            continue
        if _splits_evenly(rows, layout):
            marked_headers.add(layout.header_line)
        # Cut at blanks, "Mid X" and "Ref X" would pass for more headings than they are.
        is_cut_up = separator == BLANKS and len(set(layout.header)) < len(layout.header)
        matches = min(layout.matches, 1) if is_cut_up else layout.matches
        scored.append(((matches, _regularity(rows, layout)), layout))
    return max(scored, key=lambda pair: pair[0])[1]


def locate(rows: Sequence[Sequence[str]], expected: Collection[str], separator: str) -> TableLayout:
    """Find the header by the plain headings expected, or else by where the values start."""
    rows = rows[:SAMPLED_LINES]
    typed = _typed_columns(rows)
    headings = [uncommented(row, separator) for row in rows]
    matches = [
        sum(_is_expected(cell, expected) for cell in row) if expected else 0 for row in headings
    ]
    if any(matches):
        line = max(range(len(rows)), key=lambda n: (matches[n], _is_heading(headings[n], typed)))
        return header_layout(
            headings, _first_header(headings, line, expected), separator, matches[line]
        )
    filled = [n for n, row in enumerate(rows) if any(row) and not is_comment(row)]
    if not filled:
        return TableLayout(separator, (), 0, len(rows))
    if not typed:
        usual = Counter(_width(rows[n]) for n in filled).most_common(1)[0][0]
        return header_layout(
            headings, next(n for n in filled if _width(rows[n]) >= usual), separator
        )
    first = _first_values(rows, filled, typed)
    width = max(_width(rows[n]) for n in filled[len(filled) // 2 :][:_TYPED_ROWS])
    # A setting such as "Rows,3" may pass for values, but it is narrower than the header below.
    narrow = takewhile(lambda n: _width(rows[n]) < width, range(first, len(rows)))
    end = max(narrow, default=first - 1) + 1
    wider = end < len(rows) and end - first < _TYPED_ROWS and _is_heading(headings[end], typed)
    above = [n for n in range(first) if _is_heading(headings[n], typed)]
    if wider and all(_width(headings[n]) < _width(headings[end]) for n in above):
        above.append(end)
    if not above:
        return TableLayout(separator, (), first, first)
    line = max(
        above,
        key=lambda n: (
            min(_width(headings[n]), width),
            not _is_units(headings[n]),
            not is_comment(rows[n]) or headings[n][0] == "#",
            n,
        ),
    )
    return header_layout(headings, _first_header(headings, line, expected), separator)


def is_headed_like(row: Sequence[str], header: Sequence[str]) -> bool:
    """Tell whether a row is another header of the same table: it shares headings, and no value."""
    names = _names(tuple(header))
    shared = names & set(map(_name, row))
    if len(shared) < min(2, len(names)) or not shared:
        return False
    return 2 * len(shared) >= sum(map(bool, row)) and all(
        cell in header or _kind(cell) in ("", "text") for cell in row
    )


@lru_cache(maxsize=16)
def _names(header: tuple[str, ...]) -> set[str]:
    return set(map(_name, header)) - {""}


@lru_cache(maxsize=4096)
def _name(cell: str) -> str:
    return spellings(cell)[1]


def is_new_header(row: Sequence[str], header: Sequence[str], expected: Collection[str]) -> bool:
    """Tell a header below the first one, even one that heads its columns by other words."""
    known = {cell for cell in row if cell in header or _is_expected(cell, expected)} - {""}
    mostly_known = len(known) > 1 and 2 * len(known) > sum(map(bool, row))
    return (mostly_known and is_in_words(row)) or is_headed_like(row, header)


def is_like_values(row: Sequence[str], values: Sequence[str]) -> bool:
    """Tell whether a row holds the same kinds of cell as a row of values, numbers among them."""
    kinds = [_kind(cell) for cell in values[: _width(values)]]
    return "number" in kinds and kinds == [_kind(cell) for cell in row[: _width(row)]]


def is_in_words(row: Sequence[str]) -> bool:
    """Tell a row that holds no number and no time stamp."""
    return all(_kind(cell) in ("", "text") for cell in row)


def _first_header(rows: Sequence[Sequence[str]], line: int, expected: Collection[str]) -> int:
    """Of joined exports, a later header may be the likelier; return the first that has rows."""
    for earlier, row in enumerate(rows[: max(line - 1, 0)]):
        width, below = _width(row), rows[earlier + 1 : min(earlier + 4, line)]
        if width < 2 or not all(2 * _width(each) > width for each in below[:2] if any(each)):
            continue
        kinds = {tuple(map(_kind, each[:width])) for each in below}
        # A list of settings, or of a logger's channels, has words in its rows and no stamp.
        heads_values = (
            len(below) > 2
            and len(kinds) == 1
            and is_in_words(row)
            and all("number" in each and ("stamp" in each or "text" not in each) for each in kinds)
        )
        heads_rows = (
            len(below) > 1 and all(map(any, below[:2])) and is_new_header(row, (), expected)
        )
        if heads_values or heads_rows or (any(below[0]) and is_headed_like(row, rows[line])):
            return earlier
    return line


def _splits_evenly(rows: Sequence[Sequence[str]], layout: TableLayout) -> bool:
    """Tell whether a separator divides the header and nearly every row, and does not just pad."""
    widths = Counter(len(row) for row in rows[layout.first_row :] if any(row))
    wide = [count for width, count in widths.items() if width >= len(layout.header) > 1]
    alike = max(wide, default=0) if layout.separator == "\t" else sum(wide)
    return alike > 0.9 * widths.total()


def _is_expected(cell: str, expected: Collection[str]) -> bool:
    whole, name = spellings(cell)
    return bool(name) and (whole in expected or name in expected)


def header_layout(
    rows: Sequence[Sequence[str]], line: int, separator: str, matches: int = 0
) -> TableLayout:
    """Join to the header any rows of units below it, and pass over a ruled line."""
    header = list(rows[line])
    first_row = line + 1
    for row in rows[first_row : first_row + 2]:
        if not any(row) or not (_is_units(row) or _RULE.fullmatch("".join(row))):
            break
        for column, cell in enumerate(row[: len(header)]):
            if _UNIT.fullmatch(cell) and (separator != BLANKS or len(row) == len(header)):
                header[column] += f" ({cell.strip('()[]')})"
        first_row += 1
    return TableLayout(separator, tuple(header[: _width(header)]), line, first_row, matches)


def _kind(cell: str) -> str:
    if not any(map(str.isdigit, cell[:40])) or len(cell) > 40:
        return "text" if cell else ""
    if is_number(cell) or _QUANTITY.fullmatch(cell):
        return "number"
    return "stamp" if _STAMP.match(cell) else "text"


def _typed_columns(rows: Sequence[Sequence[str]]) -> dict[int, str]:
    """Return the columns that mostly hold numbers or time stamps, going by the later rows."""
    filled = [row for row in rows if any(row) and not is_comment(row)]
    later = filled[len(filled) // 2 :]
    later = later[:: max(1, len(later) // _TYPED_ROWS)]
    kinds = Counter((column, _kind(cell)) for row in later for column, cell in enumerate(row))
    return {
        column: kind
        for (column, kind), count in kinds.items()
        if kind in ("number", "stamp") and 2 * count >= len(later)
    }


def _first_values(rows: Sequence[Sequence[str]], filled: list[int], typed: dict[int, str]) -> int:
    """Return the first row of values, passing over lines such as ``Samples,3722``."""

    def fit(line: int) -> int:
        row = rows[line]
        return sum(column < len(row) and _kind(row[column]) == typed[column] for column in typed)

    early = filled[: SAMPLED_LINES // 2]
    first = next((line for line in early if fit(line) == len(typed)), None)
    return max(early, key=fit) if first is None else first


def _is_heading(row: Sequence[str], typed: dict[int, str]) -> bool:
    kinds = [_kind(cell) for cell in row]
    if "text" not in kinds or _RULE.fullmatch("".join(row)):
        return False
    return not any(kinds[column] == kind for column, kind in typed.items() if column < len(row))


def _is_units(row: Sequence[str]) -> bool:
    cells = [cell for cell in row if cell not in ("", "-")]
    if all(cell in _STATISTICS for cell in row):
        return True
    known = sum(bool(_UNIT.fullmatch(cell)) for cell in cells)
    bare_letters = all(len(cell) == 1 and cell.isascii() for cell in cells) and len(cells) < 2
    return (
        2 * known > len(cells)
        and not bare_letters
        and all(_kind(cell) == "text" for cell in cells)
        and not any(cell[1:].isdigit() for cell in cells)
    )


def uncommented(row: Sequence[str], separator: str) -> Sequence[str]:
    """Return a row without the hash by which a header may be marked as a comment."""
    if not row or not row[0].startswith("#"):
        return row
    first = row[0].lstrip("# ")
    if first:
        return [first, *row[1:]]
    return row[1:] if separator == BLANKS else row


def _width(row: Sequence[str]) -> int:
    return max((column + 1 for column, cell in enumerate(row) if cell), default=0)


def _regularity(rows: Sequence[Sequence[str]], layout: TableLayout) -> float:
    """Score a separator by the share of rows that it splits alike, and within the header."""
    body = [row for row in rows[layout.first_row :] if any(row) and not is_comment(row)]
    if not body:
        return 0.1 * (len(layout.header) > 1)
    if layout.separator == NO_SEPARATOR:
        return 0.8 * sum(_kind(row[0]) == "number" for row in body) / len(body) or 0.2
    filled = sum(any(row) and not is_comment(row) for row in rows)
    split = sum(len(row) > 1 for row in body) / len(body)
    room = len(layout.header) or Counter(map(len, body)).most_common(1)[0][0]
    fitting = sum(_width(row) <= room for row in body) / len(body)
    score = split * (0.5 + 0.5 * fitting) * min(1.0, 0.5 + 5 * len(body) / filled)
    # A comma or a blank also occurs inside cells, so a rarer mark wins a close contest.
    return score * {",": 0.9, BLANKS: 0.75}.get(layout.separator, 1.0)
