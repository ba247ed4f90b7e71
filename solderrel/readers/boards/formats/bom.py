"""A bill of materials, which tells what a placement file's references are and which are fitted."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from solderrel.errors import InputError, quote
from solderrel.formats.tables import Table, read_table
from solderrel.readers.boards.formats import columns, layout
from solderrel.readers.boards.formats.fitted import has_mark
from solderrel.readers.boards.formats.layout import Footprint, Layout
from solderrel.words import some_of

_QUANTITY = ("qty", "quantity", "qnty", "quantity per pcb")
_RANGE = re.compile(r"([A-Za-z]+)(\d{1,6})(?:-|–|\.\.|~)(?:\1)?(\d{1,6})")
_SPACED_DASH = re.compile(r"(?<=\d) (-|–) ")
_REFERENCE = re.compile(r"[A-Za-z_$]+\d+\w*")
_ZERO = re.compile(r"0+(?:[.,]0*)?(?:[eE][-+]?\d+)?")
_LONGEST_RANGE = 2000
_LISTED_REFS = 8


@dataclass(frozen=True)
class Line:
    name: str = ""
    value: str = ""
    description: str = ""
    not_fitted: str = ""


def read_bom(path: Path) -> dict[str, Line]:
    """Return each reference's line. References are in capitals."""
    table = read_table(path, expect=(*columns.ALL, *_QUANTITY))
    ref = table.require(*columns.REF)
    try:
        return _lines(table, ref)
    except InputError as error:
        raise error.at(file=path) from None


def with_bom(board: Layout, path: Path) -> Layout:
    """Add to each footprint what the bill says of it, and note where the two disagree."""
    lines = read_bom(path)
    placed = {footprint.ref.upper() for footprint in board.footprints}
    if not placed & lines.keys():
        raise InputError(
            "has no reference in common with the board",
            "Check that both files are of the same design.",
            file=path,
        )
    notes = list(board.notes)
    unplaced = [
        ref
        for ref, line in lines.items()
        if ref not in placed and not line.not_fitted and _REFERENCE.fullmatch(ref)
    ]
    if unplaced := [ref for ref in unplaced if not ref.startswith("PCB")]:
        message = f"In the bill of materials but not placed, so not assessed: {listed(unplaced)}."
        notes.append(("not-placed", message))
    footprints = tuple(_joined(part, lines.get(part.ref.upper())) for part in board.footprints)
    return replace(board, footprints=footprints, notes=tuple(notes))


def listed(refs: list[str]) -> str:
    """Name the first few references, and count the rest."""
    return some_of(refs, _LISTED_REFS)


def _joined(footprint: Footprint, line: Line | None) -> Footprint:
    if line is None:
        return replace(footprint, missing_from_bom=True)
    return replace(
        footprint,
        name=footprint.name or line.name,
        value=footprint.value or line.value,
        description=f"{line.description} {footprint.description}".strip(),
        not_fitted=footprint.not_fitted or line.not_fitted,
    )


def _lines(table: Table, ref: int) -> dict[str, Line]:
    names, values = columns.cells(table, columns.FOOTPRINT), columns.cells(table, columns.VALUE)
    descriptions, marks = columns.descriptions(table), columns.not_fitted(table)
    quantities = columns.cells(table, _QUANTITY)
    lines: dict[str, Line] = {}
    heading = ""
    for n, row in enumerate(table.rows):
        filled = [cell for cell in row if cell]
        alone = len(filled) == 1
        refs = _references(filled[0] if alone else row[ref])
        if alone and has_mark(filled[0]):
            # A sentence such as "Do not install:" covers its own list, or else the rows below.
            refs = [word for word in refs if _REFERENCE.fullmatch(word)]
            mark = f"the bill of materials says {quote(filled[0])}"
            heading = "" if refs else mark
        elif alone and not all(map(_REFERENCE.fullmatch, refs)):
            heading = ""
            continue
        else:
            is_none = _ZERO.fullmatch(quantities[n])
            unbought = "its quantity in the bill of materials is 0" if is_none else ""
            mark = heading or marks[n] or unbought
        line = Line(names[n], values[n], descriptions[n], mark)
        for name in refs:
            earlier = lines.get(name)
            if earlier is None or (earlier.not_fitted and not mark and not alone):
                lines[name] = line
            elif mark and (alone or heading):
                lines[name] = replace(earlier, not_fitted=mark)
        layout.check_count(len(lines), layout.MAX_FOOTPRINTS, "references")
    return lines


def _references(cell: str) -> list[str]:
    """Split ``R1, R2 R5-R7`` into single references."""
    refs: list[str] = []
    for token in re.findall(r"[^\s,;:]+", _SPACED_DASH.sub(r"\1", cell).upper()):
        span = _RANGE.fullmatch(token)
        if span and 0 < int(span[3]) - int(span[2]) <= _LONGEST_RANGE:
            digits = len(span[2])
            refs += [f"{span[1]}{n:0{digits}}" for n in range(int(span[2]), int(span[3]) + 1)]
        else:
            refs.append(token.rstrip("."))
        layout.check_count(len(refs), layout.MAX_FOOTPRINTS, "references")
    return refs
