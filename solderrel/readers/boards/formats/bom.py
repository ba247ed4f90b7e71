"""A bill of materials, which tells what a placement file's references are and which are fitted."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise
from pathlib import Path

from solderrel.errors import InputError, located, quote
from solderrel.formats.headings import plain, spellings
from solderrel.formats.ignored import ignored
from solderrel.formats.tables import TextTable, read_table
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.readers.boards.formats import columns, layout
from solderrel.readers.boards.formats.fitted import left_off_by
from solderrel.readers.boards.formats.layout import Footprint, Layout
from solderrel.readers.boards.formats.references import is_reference, words_of

_QUANTITY = ("qty", "quantity", "qnty", "quantity per pcb")
_SIZE = (*columns.FOOTPRINT, "size")
_SCOPE = re.compile(r"(?i)\b(?:variant|version|option|rev|revision|changes?|history|only|if)\b")
"""In a remark, this limits the orders below it to another build."""
_MOST_LINES_OF_A_PART = 4
_SAMPLED = 20


@frozen
class BillItem:
    name: str = ""
    value: str = ""
    description: str = ""
    part_number: str = ""
    not_fitted: str = ""


@dataclass
class Bill:
    """References are in capitals."""

    lines: dict[str, list[BillItem]] = field(default_factory=lambda: defaultdict(list))
    left_off: dict[str, str] = field(default_factory=dict)
    """What a list of unfitted parts says of each, which overrules its lines."""
    notices: tuple[Notice, ...] = ()

    def lines_of(self, ref: str) -> list[BillItem]:
        """Return the lines that fit a part, or else one that leaves it off."""
        lines = self.lines.get(ref, [])
        if ref in self.left_off:
            return [replace(next(iter(lines), BillItem()), not_fitted=self.left_off[ref])]
        return [line for line in lines if not line.not_fitted] or lines[:1]


def read_bom(path: Path) -> Bill:
    table = read_table(path, expect=(*columns.ALL, *_QUANTITY), suits=_is_a_bill)
    with located(file=path):
        return _bill(_with_locations_as_references(table))


def _is_a_bill(header: Sequence[str]) -> bool:
    names = {spellings(heading)[1] for heading in header}
    return not (columns.places(header) or names.isdisjoint(map(plain, columns.REF)))


def _with_locations_as_references(table: TextTable) -> TextTable:
    """Many factories' bills head the references "Location", and a part number "Part"."""
    column = table.find("location", "locations", "position", "positions")
    if column is None or table.find(*columns.SURELY_REF) is not None:
        return table
    words = [word for cell in table.texts(column)[:_SAMPLED] for word in words_of(cell)]
    if 2 * sum(map(is_reference, words)) <= len(words):
        return table
    return replace(table, header=(*table.header[:column], "Ref", *table.header[column + 1 :]))


def with_bom(board: Layout, path: Path) -> Layout:
    """Add to each footprint what the bill says of it, and list what only the bill has."""
    bill = read_bom(path)
    # A panel's references may end in their board's number, which its bill lacks.
    keys = [_as_listed(footprint.ref.upper(), bill) for footprint in board.footprints]
    if not any(map(bill.lines_of, keys)):
        raise InputError(
            "has no reference in common with the board",
            "Check that both files are of the same design.",
            file=path,
        )
    placed = set(keys)
    absent = [ref for ref in bill.lines if ref not in placed and not ref.startswith("PCB")]
    fitted = [ref for ref in absent if not bill.lines_of(ref)[0].not_fitted]
    unplaced = [_joined(Footprint(ref, "", 0.0, 0.0), bill.lines_of(ref)) for ref in fitted]
    named = [each for each in unplaced if each.name or any(map(str.isdigit, each.ref))]
    words = [quote(each.ref) for each in unplaced if each not in named]
    footprints = map(_joined, board.footprints, map(bill.lines_of, keys))
    unknown = ignored(path, "reference", words, "No placed part has such a name.")
    return replace(
        board,
        footprints=tuple(footprints),
        notices=(*board.notices, *bill.notices, *unknown),
        unplaced=(
            *(each for each in board.unplaced if not bill.lines_of(each.ref.upper())),
            *named,
        ),
    )


def _as_listed(ref: str, bill: Bill) -> str:
    return ref if bill.lines_of(ref) else re.sub(r"^BOARD_\d+-|(?<=\d)[-_#]\d+$", "", ref)


def _joined(footprint: Footprint, lines: list[BillItem]) -> Footprint:
    if not lines:
        return replace(footprint, missing_from_bom=True)
    line = lines[0]
    return replace(
        footprint,
        name=footprint.name or line.name,
        value=footprint.value or line.value,
        description=f"{line.description} {footprint.description}".strip(),
        part_number=line.part_number or footprint.part_number,
        not_fitted=footprint.not_fitted or line.not_fitted,
        billed=tuple((each.name or each.description, each.value) for each in lines),
    )


def _bill(table: TextTable) -> Bill:
    ref, quantity = table.require(*columns.REF), table.find(*_QUANTITY)
    if quantity is not None and columns.NOT_PER_BOARD.search(table.unit(quantity)):
        quantity = None
    marks, overruled = columns.not_fitted(table, quantity)
    bill, unused = Bill(), []
    heading, continued, is_scoped, has_rows = "", None, False, False
    for row, line, is_apart in zip(table.rows, _lines(table, marks), _apart(table), strict=True):
        follows_a_part = has_rows and not is_apart
        if is_apart and has_rows:
            heading = ""
        filled = [cell for cell in row if cell]
        is_alone = len(filled) == 1
        text = filled[0] if is_alone else row[ref]
        words = list(islice(words_of(text), layout.MAX_FOOTPRINTS + 1))
        is_list = all(map(is_reference, words))
        is_prose = not is_list and (is_alone or (len(words) > 2 and not line.name))
        is_scoped = is_scoped and not is_apart
        left_off = left_off_by(text) if is_prose and not is_scoped else None
        is_aside = text.startswith("(") or not (row[0] or row[ref])
        if left_off == [] and follows_a_part and is_aside and not text.endswith(":"):
            left_off = None  # It may be about the line above.
        if left_off is not None:
            # A sentence such as "Do not install:" covers its own list, or else the rows below.
            mark = f"the bill of materials says {quote(text)}"
            bill.left_off |= dict.fromkeys(left_off, mark)
            heading = "" if left_off else mark
        elif is_prose and (is_alone or 2 * sum(map(is_reference, words)) < len(words)):
            heading, words = "", []
            is_scoped = is_scoped or bool(_SCOPE.search(text) and text.endswith(":"))
        else:
            heading, is_scoped = heading if any(map(is_reference, words)) else "", False
            line = continued if is_alone and continued else line
            for word in words:
                if heading:
                    bill.left_off[word] = heading
                if line not in bill.lines[word] and len(bill.lines[word]) < _MOST_LINES_OF_A_PART:
                    bill.lines[word].append(line)
        # A long list of references runs on over the rows below, after a comma.
        continued = line if words and text.endswith(",") else None
        unused.append(not words)
        has_rows = bool(words) and left_off is None
        layout.check_count(len(bill.lines), layout.MAX_FOOTPRINTS, "references")
    table = table.without(unused, "A note, or a line with no reference, is no part.")
    bill.notices = (*columns.unused(table, [quantity, *columns.present(table, _SIZE)]), *overruled)
    return bill


def _apart(table: TextTable) -> list[bool]:
    """Mark the rows that an empty line or another header parts from the row above."""
    steps = [later - line for line, later in pairwise(table.lines)]
    heights = [1 + sum(cell.count("\n") for cell in row) for row in table.rows]
    spare = [step - height for step, height in zip(steps, heights, strict=False)]
    least = min((each for each in spare if each >= 0), default=0)
    return [True, *(each != least for each in spare)][: len(table.rows)]


def _lines(table: TextTable, marks: list[str]) -> list[BillItem]:
    names, values = columns.packages(table, columns.FOOTPRINT), columns.cells(table, columns.VALUE)
    # Any further column of sizes describes the part, and so is checked against the first.
    sizes = [each for each in _SIZE if table.find(each) != table.find(*columns.FOOTPRINT)]
    descriptions = columns.joined(table, (*sizes, *columns.DESCRIPTION))
    numbers = columns.joined(table, columns.PART_NUMBER)
    return list(map(BillItem, names, values, descriptions, numbers, marks))
