"""What all placement formats share: rows of positions, whose unit and side may be unstated."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from solderrel.errors import InputError, located, quote
from solderrel.notices import Notice
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.geometry import usual_spacing
from solderrel.readers.boards.formats.layout import Footprint, Layout, Side
from solderrel.units import INCH, LENGTH, MIL, MM

_STATED_UNIT = re.compile(
    r"\bu?units?(?: used)?[\s\"]*[=:,;][\s\",;]*([a-zµ]+)", flags=re.IGNORECASE
)
_BOTTOM_FILE = re.compile(r"(?<![a-z])(bot|bottom|back)(?![a-z])|\.mnb", re.IGNORECASE)
_USUAL_SPACING = 2.5 * MM
"""Between neighbouring parts. Inches, millimetres and mils are 25 times or more apart."""
_UNITS = {"millimetres": MM, "mils": MIL, "inches": INCH}


def stated_scale(text: str) -> float | None:
    """Return the metres in the unit that a file's opening lines state, if they do."""
    match = _STATED_UNIT.search(text)
    return scale_of(match[1]) if match else None


def scale_of(unit: str) -> float:
    """Return the metres in a unit of length."""
    plain = unit.lower().replace("centimeters", "cm").replace("centimeter", "cm")
    return LENGTH.to_si(1.0, {"metric": "mm", "imperial": "mil"}.get(plain, plain))


def side_from_name(path: Path) -> Side:
    """Return the side of a file that has no column for it."""
    return "bottom" if _BOTTOM_FILE.search(path.name) else "top"


def rows_of(
    lines: Iterable[tuple[int, str]], read_row: Callable[[str], Footprint]
) -> list[Footprint]:
    """Read one footprint from each numbered line."""
    rows = []
    for number, line in lines:
        with located(place=f"line {number}"):
            rows.append(read_row(line[: 4 * layout.LONGEST_TEXT].strip()))
    return rows


def placement_layout(format: str, rows: Sequence[Footprint], scale: float | None) -> Layout:
    """Return the layout of footprints whose positions are still in the file's own unit."""
    layout.check_count(len(rows), layout.MAX_FOOTPRINTS, "rows")
    for row in rows:
        if max(abs(row.x), abs(row.y)) * (scale or MIL) > layout.MAX_COORDINATE:
            raise InputError(f"{quote(row.ref)} lies far off any board", "Check its position.")
    notes = []
    if scale is None:
        unit = _likely_unit(rows)
        scale = _UNITS[unit]
        message = f"The positions have no unit; from their spacing they were read as {unit}."
        notes.append(Notice("assumed-unit", f"{message} Only heat and vibration depend on it."))
    return Layout(
        format=format,
        footprints=tuple(replace(row, x=row.x * scale, y=row.y * scale) for row in rows),
        notices=tuple(notes),
    )


def _likely_unit(rows: Sequence[Footprint]) -> str:
    points = np.unique(np.array([(row.x, row.y) for row in rows]).reshape(-1, 2), axis=0)
    spacing = usual_spacing(points)
    if not spacing:
        return "millimetres"
    return min(_UNITS, key=lambda unit: abs(np.log(spacing * _UNITS[unit] / _USUAL_SPACING)))
