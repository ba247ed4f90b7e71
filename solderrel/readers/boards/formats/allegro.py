"""Allegro's place_txt.txt (Cadence's help for ``plctxt``).

After a ``UUNITS`` line, each row is a reference, x, y, rotation, ``m`` if mirrored to the bottom,
and the symbol's name. Release 16.4 and later put ``!`` between them.
"""

import re

from solderrel.errors import InputError
from solderrel.readers.boards.formats import layout, placed
from solderrel.readers.boards.formats.fitted import not_fitted_reason
from solderrel.readers.boards.formats.layout import Footprint, Layout
from solderrel.readers.boards.formats.source import Source

_UNITS_LINE = re.compile(r"^[ \t]*UUNITS[ \t]*=", re.MULTILINE)
_NO_ROW = re.compile(r"\s*(?:$|[#(]|(?:VERSION|UUNITS)\s*=)")


def recognises(source: Source) -> bool:
    return bool(_UNITS_LINE.search(source.start))


def read(source: Source) -> Layout:
    layout.check_lines(source.text)
    lines = enumerate(source.text.split("\n"), 1)
    rows = placed.rows_of((each for each in lines if not _NO_ROW.match(each[1])), _row)
    return placed.placement_layout("Allegro placement", rows, placed.stated_scale(source.start))


def _row(line: str) -> Footprint:
    cells = line.replace("!", " ").split()
    mirrored = len(cells) > 5 and cells[4] in ("m", "g")
    if len(cells) < 5:
        raise InputError("is not a reference, x, y, rotation and symbol", "Export the file again.")
    name = cells[5 if mirrored else 4]
    return Footprint(
        ref=cells[0],
        name=name,
        x=layout.number(cells[1], 1e8),
        y=layout.number(cells[2], 1e8),
        side="bottom" if mirrored and cells[4] == "m" else "top",
        rotation=layout.angle(cells[3]),
        not_fitted=not_fitted_reason(name=name),
    )
