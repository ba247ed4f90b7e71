"""What ODB++ draws: contours, symbols, and a layer's pads, lines and surfaces.

Angles run clockwise. A symbol's sizes are thousandths of its file's unit.
"""

import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solderrel.errors import InputError, quote
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.figures import (
    Figure,
    arc_to,
    around,
    disc,
    figure_of,
    rounded_rectangle,
    stroke,
)
from solderrel.readers.boards.formats.layout import Line, Point
from solderrel.readers.boards.formats.odb.job import EXPORT_AGAIN, File, Job, fields
from solderrel.units import INCH, MM

MAX_FEATURES = 500_000
_DEEPEST_SYMBOL = 4
_SIZE = r"(\d{1,9}(?:\.\d{0,20})?|\.\d{1,20})"
_ONE_SIZE = re.compile(rf"(r|s|hole|donut_r|donut_s){_SIZE}(?:x.*)?")
_TWO_SIZES = re.compile(
    rf"(rect|oval|el|oct|di|hex_l|hex_s|oval_h|tri){_SIZE}x{_SIZE}"
    rf"(?:x([rc]?){_SIZE}(x[1-4]+)?)?(?:_(\d{{1,3}}))?"
)
_SYMBOL = re.compile(r"\n\$(\d{1,9}) +(\S+) *([IM]?)")
_SYMBOL_UNITS = {"I": INCH, "M": MM}
_FEATURE = re.compile(
    r"\n(P ++([^\s;]++) ++([^\s;]++)([^\n;]*+)[^\n]*+|[PLS] [^\n]*+)((?:\n\s*+O[BSCE][^\n]*+)*+)"
)
"""A record; if it is a pad's, its place and the fields that give its shape; and any contour."""


class Feature(NamedTuple):
    figure: Figure
    record: str


def contours(records: Iterable[str], file: File, *, holes: bool = True) -> list[Line]:
    """Return the closed lines of ``OB``, ``OS`` and ``OC`` records."""
    lines: list[list[Point]] = []
    points: list[Point] = []
    count = 0
    for record in records:
        kind = record[:2]
        if kind in ("OB", "OS", "OC"):
            words = fields(record, 6 if kind == "OC" else 3)
            point = file.length(words[1]), file.length(words[2])
            if kind == "OB":
                count += len(points)
                points = [point]
                lines += [points] if holes or words[3:4] != ["H"] else []
            elif kind == "OC" and points:
                centre = file.length(words[3]), file.length(words[4])
                points += arc_to(points[-1], point, centre, clockwise=words[5].upper() == "Y")
            else:
                points.append(point)
            layout.check_points(count + len(points))
    return [tuple(line if line[0] == line[-1] else line + line[:1]) for line in lines]


class Features:
    """Reads the layers of one job, which share its drawn symbols."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.drawn: dict[str, Figure | None] = {}
        self.count = 0

    def of(self, file: File, *, finest: float = 0.0, depth: int = 0) -> Iterator[Feature]:
        """Yield what is drawn in positive. Arcs, text and lines under ``finest`` are left out."""
        self.count += sum(file.text.count(f"\n{kind} ") for kind in ("P", "L", "S", "OB", "OC"))
        layout.check_count(self.count, MAX_FEATURES, "drawn features")
        listed = {number: rest for number, *rest in _SYMBOL.findall(file.text)}
        symbols: dict[str, Figure | None] = {}
        pads: dict[str, Figure | None] = {}

        def symbol(number: str) -> Figure | None:
            if number not in symbols:
                if number not in listed:
                    raise InputError(f"the symbol {quote(number)} is not listed", EXPORT_AGAIN)
                name, unit = listed[number]
                scale = _SYMBOL_UNITS.get(unit, file.scale) / 1000
                symbols[number] = _standard(name.lower(), scale) or self._drawn(name.lower(), depth)
            return symbols[number]

        def pad(record: str) -> Figure | None:
            """Return a pad's figure about its own place."""
            words = fields(record, 7)
            if words[3] == "-1":  # A resized symbol is "-1 symbol change".
                words = fields(record, 9)
                words[3:6] = words[4:5]
            shape = symbol(words[3]) if words[4] == "P" else None
            return shape and _oriented(shape, words[6:])

        for match in _FEATURE.finditer(file.text):
            record, x, y, kind, contour = match.groups("")
            if record[0] == "S":
                if fields(record, 2)[1] == "P":
                    records = map(str.strip, contour.split("\n"))
                    islands = map(figure_of, contours(records, file, holes=False))
                    yield from (Feature(island, record) for island in islands if island)
            elif record[0] == "L":
                words = fields(record, 7)
                if words[6] == "P" and (pen := symbol(words[5])) and pen.width >= finest:
                    x1, y1, x2, y2 = map(file.length, words[1:5])
                    yield Feature(stroke((x1, y1), (x2, y2), pen), record)
            else:
                if kind not in pads or not kind:
                    pads[kind] = pad(record)
                if shape := pads[kind]:
                    place = shape.x + file.length(x), shape.y + file.length(y)
                    yield Feature(Figure._make(place + shape[2:]), record)

    def _drawn(self, name: str, depth: int) -> Figure | None:
        if name not in self.drawn and depth < _DEEPEST_SYMBOL:
            self.drawn[name] = None
            with self.job.reading(path := f"symbols/{name}/features"):
                pieces = self.of(self.job.file(path), depth=depth + 1)
                self.drawn[name] = around([piece.figure for piece in pieces])
        return self.drawn.get(name)


def _standard(name: str, scale: float) -> Figure | None:
    if match := _ONE_SIZE.fullmatch(name):
        size = layout.length(match[2], scale)
        return Figure(0.0, 0.0, size, size) if match[1] in ("s", "donut_s") else disc(size)
    if match := _TWO_SIZES.fullmatch(name):
        kind, across, up, corner, cut, some_corners, turn = match.groups()
        width, height = layout.length(across, scale), layout.length(up, scale)
        radius = layout.length(cut, scale) if corner == "r" and not some_corners else 0.0
        radius = min(width, height) / 2 if kind in ("oval", "el", "oct") else radius
        return rounded_rectangle(width, height, radius).placed(0, 0, -layout.angle(turn or "0"))
    return None


def _oriented(shape: Figure, orientation: list[str]) -> Figure:
    """0 to 3 are quarter turns, and 8 comes before an angle. 4 to 7 and 9 then mirror x."""
    code = layout.number(orientation[0], 9)
    angle = layout.angle([*orientation, "0"][1]) if code >= 8 else code % 4 * math.pi / 2
    turned = shape.placed(0, 0, -angle) if angle else shape
    return turned.mirrored() if code == 9 or 4 <= code < 8 else turned
