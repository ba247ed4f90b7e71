"""Numbers in table cells, with the decimal mark decided over a whole column."""

import math
import re
from collections.abc import Iterable, Sequence

LONGEST_NUMERAL = 60
_SPACING = "  \u00a0\u202f\u2009'’"
_TIDY = str.maketrans(
    "−–‐‑－．０１２３４５６７８９" + _SPACING, "-----.0123456789" + " " * len(_SPACING)
)
_NUMERALS = {
    decimal: re.compile(
        rf"[-+]?(?:[1-9]\d{{0,2}}(?:[{group} ]\d{{3}})+(?:[{decimal}]\d*)?"
        rf"|(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?)",
        re.ASCII,
    )
    for decimal, group in ((".", ","), (",", "."))
}


def number(cell: str, decimal: str = ".") -> float:
    """Return the number in a cell that uses this decimal mark, or NaN if there is none."""
    text = cell.translate(_TIDY).strip()
    if text[1:2] == " " and text[0] in "+-":  # Some loggers pad between the sign and the digits.
        text = text[0] + text[1:].lstrip()
    if len(text) > LONGEST_NUMERAL or not _NUMERALS[decimal].fullmatch(text):
        return math.nan
    group = "," if decimal == "." else "."
    value = float(text.replace(" ", "").replace(group, "").replace(",", "."))
    return value if math.isfinite(value) else math.nan


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number with either decimal mark."""
    return not (math.isnan(number(cell)) and math.isnan(number(cell, ",")))


def proven_marks(cells: Iterable[str]) -> set[str]:
    """Return the decimal marks that some cell cannot be read without."""
    marks = set()
    for cell in cells:
        if "," in cell or "." in cell:
            fitting = [mark for mark in ".," if not math.isnan(number(cell, mark))]
            if len(fitting) == 1:
                marks.update(fitting)
    return marks


def is_ambiguous(cell: str) -> bool:
    """Tell whether a cell, such as ``1,200``, is a different number with each decimal mark."""
    return cell.rstrip()[-4:-3] in (".", ",") and abs(number(cell) - number(cell, ",")) > 0


def marks_thousands(cells: Sequence[str]) -> bool:
    """Tell whether ``1,200`` or ``1,521`` stands beside a bare ``450``.

    No format pads only some numbers, and no column leaps from hundreds to units.
    """
    bare = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < LONGEST_NUMERAL]
    marked = list(filter(is_ambiguous, cells)) if bare else []
    as_decimals = (min(number(cell), number(cell, ",")) for cell in marked)
    return any(cell.endswith("0") for cell in marked) or (
        bool(marked) and 10 * max(as_decimals) < min(bare) < 1000
    )
