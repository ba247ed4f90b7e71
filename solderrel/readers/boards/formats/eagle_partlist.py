"""The part list that Eagle exports from a board.

Each row is a name, a value that may be empty or hold blanks, a package, a library, a position in
brackets and an orientation such as R90, or MR90 on the bottom.
"""

import re

from solderrel.errors import InputError
from solderrel.readers.boards.formats import layout, placed
from solderrel.readers.boards.formats.fitted import not_fitted_reason
from solderrel.readers.boards.formats.layout import Footprint, Layout
from solderrel.readers.boards.formats.source import Source

_HEADER = re.compile(r"^Part +Value +Package +Library +Position \((\w+)\) +Orientation *$", re.M)
_PLACE = re.compile(r"\((\S+) (\S+)\) +S?(M?)S?R(\S+)$")


def recognises(source: Source) -> bool:
    return bool(_HEADER.search(source.start))


def read(source: Source) -> Layout:
    layout.check_lines(source.text)
    above, unit, below = _HEADER.split(source.text, maxsplit=1)
    lines = enumerate(below.split("\n"), above.count("\n") + 1)
    rows = placed.rows_of((each for each in lines if each[1].strip()), _row)
    return placed.placement_layout("Eagle part list", rows, placed.scale_of(unit))


def _row(line: str) -> Footprint:
    place = _PLACE.search(line)
    names = line[: place.start()].split() if place else []
    if not place or len(names) < 3:
        raise InputError("does not hold the header's columns", "Export the part list again.")
    ref, *words, name, _library = names
    value = " ".join(words)
    return Footprint(
        ref=ref,
        name=name,
        x=layout.number(place[1]),
        y=layout.number(place[2]),
        side="bottom" if place[3] else "top",
        rotation=layout.angle(place[4]),
        value=value,
        not_fitted=not_fitted_reason(value=value, name=name),
    )
