"""The files of Eagle's mountsmd script: .mnt for the top, .mnb for the bottom.

They have no header. Each row is a name, x, y, rotation, value and package, and the value may be
empty or hold blanks.
"""

import re

from solderrel.errors import InputError
from solderrel.readers.boards.formats import layout, placed
from solderrel.readers.boards.formats.fitted import not_fitted_reason
from solderrel.readers.boards.formats.layout import Footprint, Layout
from solderrel.readers.boards.formats.source import Source

_NUMBER = r"(-?\d+(?:\.\d+)?)"
_ROW = re.compile(rf"\s*(\S+)\s+{_NUMBER}\s+{_NUMBER}\s+{_NUMBER}\s+(\S.*)")
_COMMA_ROW = re.compile(rf"([^,]+),\s*{_NUMBER},\s*{_NUMBER},\s*{_NUMBER},(.+)")


def recognises(source: Source) -> bool:
    first = source.start.lstrip().partition("\n")[0][: layout.LONGEST_TEXT]
    return first[:1].isalpha() and bool(_ROW.fullmatch(first) or _COMMA_ROW.fullmatch(first))


def read(source: Source) -> Layout:
    layout.check_lines(source.text)
    rows = []
    for number, whole in enumerate(source.text.split("\n"), 1):
        line = whole[: layout.LONGEST_TEXT].strip()
        if not line:
            continue
        spaced = _ROW.fullmatch(line)
        match = spaced or _COMMA_ROW.fullmatch(line)
        if not match:
            raise InputError(
                "is not a name, x, y, rotation, value and package",
                "Export the file again, or add a header row.",
                place=f"line {number}",
            )
        *value, name = match[5].rsplit(None if spaced else ",", 1)
        rows.append(
            Footprint(
                ref=match[1],
                name=name.strip(),
                x=layout.number(match[2]),
                y=layout.number(match[3]),
                side=placed.side_from_name(source.path),
                rotation=layout.angle(match[4]),
                value="".join(value),
                not_fitted=not_fitted_reason(value="".join(value), name=name),
            )
        )
    return placed.placement_layout("Eagle placement", rows, None)
