"""Placement tables with a header row, from KiCad, Altium, Allegro, Eagle and their like."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from solderrel.errors import InputError, quote
from solderrel.formats.tables import MAX_TABLE_BYTES, TextTable, parse_table
from solderrel.readers.boards.formats import columns, layout, placed
from solderrel.readers.boards.formats.layout import Footprint, Layout, Side
from solderrel.readers.boards.formats.references import is_reference, several_in
from solderrel.readers.boards.formats.source import Source

_ROTATION = ("rotation", "rot", "sym rotate", "angle", "orientation", "orient")
_SIDE = ("side", "layer", "tb", "board side", "top/bottom")
_MIRROR = ("sym mirror", "mirror", "mirrored")
_SURFACE = ("smd", "smt")
_KICAD_HEADER = re.compile(r"^# *Ref +Val +Package +PosX +PosY +Rot +Side", re.MULTILINE)
_HEADINGS = (*columns.ALL, *columns.X, *columns.Y, *_ROTATION, *_SIDE, *_MIRROR)
_TOP = re.compile(r"top.*|t|f|f\.cu|front|primary|1|no?|false")
_BOTTOM = re.compile(r"bot.*|b|b\.cu|back|secondary|2|16|y(es)?|m|true")
_UNIT_AFTER = re.compile(r"(?<=[\d.,]) ?(mm|mils?|in|inch)$", re.IGNORECASE)
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sum):?", re.IGNORECASE)
_SEVERAL = re.compile(r"[,;]|\.\.|\b([A-Za-z]+)\d+\W+\1\d")
"""Not R1-2, which a panel's second board may hold."""
_FORMATS = "solderrel reads KiCad boards, IPC-2581 and placement files"


def recognises(source: Source) -> bool:
    """Any table may be one, so this reader comes last."""
    return len(source.content) <= MAX_TABLE_BYTES and not source.start.lstrip().startswith(
        ("<", "(", "{")
    )


def read(source: Source) -> Layout:
    layout.check_lines(source.text)
    content = _with_quoted_cells(source)
    table = parse_table(content, source.path, expect=_HEADINGS, join=True, suits=columns.places)
    ref, x, y = table.find(*columns.REF), table.find(*columns.X), table.find(*columns.Y)
    if ref is None or x is None or y is None:
        raise InputError(
            "has no columns for a reference and its x and y position",
            f'{_FORMATS}. Head the columns "Designator", "Mid X" and "Mid Y"; '
            "a bill of materials goes in board.bom, beside the placement file.",
        )
    is_remark = (not (row[x] or row[y] or sum(map(bool, row)) > 2) for row in table.rows)
    unplaced = [
        Footprint(row[ref], name, 0.0, 0.0)
        for row, name in zip(table.rows, columns.footprints(table), strict=True)
        if not (row[x] or row[y]) and (is_reference(row[ref].upper()) or (row[ref] and name))
    ]
    table = table.without(is_remark, "A row with no position places nothing.")
    is_total = (_TOTAL.fullmatch(row[ref]) for row in table.rows)
    table = table.without(is_total, "A total is no part.")
    layout.check_count(len(table.rows), layout.MAX_FOOTPRINTS, "rows")
    (xs, x_scale), (ys, y_scale) = _positions(table, x), _positions(table, y)
    if x_scale and y_scale:
        ys = [position * y_scale / x_scale for position in ys]
    sides = _sides(table)
    if _bottom_is_negated(xs, sides):
        xs = [-at if side == "bottom" else at for at, side in zip(xs, sides, strict=True)]
    turn = table.find(*_ROTATION)
    turns = [0.0] * len(xs) if turn is None else _angles(table, turn)
    names, values = columns.footprints(table), columns.cells(table, columns.VALUE)
    descriptions = columns.joined(table, columns.DESCRIPTION)
    not_fitted, overruled = columns.not_fitted(table)
    numbers, surface = columns.joined(table, columns.PART_NUMBER), columns.cells(table, _SURFACE)
    rows = [
        Footprint(
            ref=each,
            name=names[n],
            x=xs[n],
            y=ys[n],
            side=sides[n],
            rotation=turns[n],
            value=values[n],
            description=descriptions[n],
            part_number=numbers[n],
            not_fitted=not_fitted[n],
            through_hole=surface[n].lower() == "no",
        )
        for n, each in islice(_references(table, ref), layout.MAX_FOOTPRINTS + 1)
    ]
    scale = x_scale or y_scale or placed.stated_scale("\n".join(table.preamble))
    # These give the same place once more, from another point of the footprint.
    other_origins = [table.find(f"{point} {axis}") for point in ("ref", "pad") for axis in "xy"]
    read = [x, y, turn, table.find(*_SIDE, *_MIRROR), table.find(*_SURFACE), *other_origins]
    board = placed.placement_layout("placement file", rows, scale)
    notices = (*columns.unused(table, read), *overruled, *board.notices)
    return replace(board, notices=notices, unplaced=tuple(unplaced))


def _references(table: TextTable, column: int) -> Iterator[tuple[int, str]]:
    """Yield each row's number with its reference, or with each of a list typed in one row."""
    for row, cell in enumerate(table.texts(column)):
        ref = cell[: layout.LONGEST_TEXT]
        listed = several_in(ref) if _SEVERAL.search(ref) else []
        yield from ((row, each) for each in listed or [ref])


def _with_quoted_cells(source: Source) -> bytes:
    """Return a file's content. KiCad's aligned text may have blanks in a value, or no value."""
    header = _KICAD_HEADER.search(source.start)
    if not header:
        return source.content
    package_at = header[0].index("Package")
    lines = source.text.split("\n")
    for number, line in enumerate(lines):
        cells = line.rsplit(maxsplit=4)
        if len(cells) < 5 or line.startswith("#") or '"' in line or len(cells[0].split()) < 2:
            continue
        head = cells[0]
        is_aligned = head[package_at - 1 : package_at] == " " and head[package_at:][:1].strip()
        start = package_at if is_aligned else len(head) - len(head.split()[-1])
        ref, *value = head[:start].split() or [""]
        lines[number] = " ".join([ref, f'"{" ".join(value)}"', f'"{head[start:]}"', *cells[1:]])
    return "\n".join(lines).encode()


def _positions(table: TextTable, column: int) -> tuple[list[float], float | None]:
    """Return a column's numbers and their unit, which older Altium files put in every cell."""
    cells = table.texts(column)
    units = {match[1].lower() for match in map(_UNIT_AFTER.search, cells) if match}
    if len(units) > 1:
        raise table.error(0, column, "the column mixes units", "Write it all in one unit.")
    bare = [_UNIT_AFTER.sub("", cell) for cell in cells]
    unit = units.pop() if units else table.unit(column)
    numbers = table.parse_numbers(bare, column, small=True).tolist()
    return numbers, placed.scale_of(unit) if unit else None


def _angles(table: TextTable, column: int) -> list[float]:
    """Read degrees, which Eagle writes as R90, or MR90 on the bottom."""
    cells = [cell.lstrip("SMR").rstrip("° ") or "0" for cell in table.texts(column)]
    return [math.radians(turn % 360) for turn in table.parse_numbers(cells, column, small=True)]


def _sides(table: TextTable) -> list[Side]:
    column = table.find(*_SIDE, *_MIRROR)
    if column is None:
        names = table.sheets or [table.path.name] * len(table.rows)
        return [placed.side_from_name(Path(name)) for name in names]
    is_mirror = table.find(*_SIDE) is None
    sides: list[Side] = []
    for row, cell in enumerate(table.texts(column)):
        said = {"0": "no", "1": "yes"}.get(cell, cell) if is_mirror else cell
        if _BOTTOM.fullmatch(said.lower()):
            sides.append("bottom")
        elif _TOP.fullmatch(said.lower()) or (is_mirror and not said):
            sides.append("top")
        else:
            raise table.error(row, column, f"{quote(cell)} is not a side", "Write top or bottom.")
    return sides


def _bottom_is_negated(xs: list[float], sides: list[Side]) -> bool:
    """KiCad can negate x on the bottom, and does not say when it has."""
    top = [x for x, side in zip(xs, sides, strict=True) if side == "top"]
    bottom = [x for x, side in zip(xs, sides, strict=True) if side == "bottom"]
    return bool(bottom) and max(bottom) < 0 and min(top, default=0) >= 0
