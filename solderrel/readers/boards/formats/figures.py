"""The plane figures that every format draws its pads and openings with."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Self

from solderrel.readers.boards.formats.layout import (
    Box,
    Footprint,
    Line,
    Point,
    arc,
    bounds,
    corners,
    rotate,
    upright_size,
)

_OUT_OF_ROUND = 0.09
"""An octagon's corners lie 8 % outside its circle."""


class Figure(NamedTuple):
    """A shape, by the box around it, which is turned anticlockwise by ``angle``."""

    x: float
    y: float
    width: float
    height: float
    round: bool = False
    angle: float = 0.0

    @property
    def area(self) -> float:
        return self.width * self.height * (math.pi / 4 if self.round else 1)

    @property
    def box(self) -> Box:
        """The box, stood upright by the nearest quarter turn."""
        return Box(self.x, self.y, *upright_size(self.width, self.height, self.angle))

    def placed(self, x: float, y: float, angle: float = 0.0) -> Self:
        """Turn it about the origin, then move that to a point."""
        across, up = rotate(self.x, self.y, angle)
        return type(self)(x + across, y + up, *self[2:5], self.angle + angle)

    def scaled(self, factor: float) -> Self:
        x, y, width, height = (length * factor for length in self[:4])
        return self._replace(x=x, y=y, width=abs(width), height=abs(height))

    def mirrored(self) -> Self:
        """Negate x."""
        return self._replace(x=-self.x, angle=-self.angle)


def disc(diameter: float, x: float = 0.0, y: float = 0.0) -> Figure:
    return Figure(x, y, abs(diameter), abs(diameter), True)


def rounded_rectangle(width: float, height: float, radius: float = 0.0) -> Figure:
    """Return a figure that is round if its corners leave no straight side worth the name."""
    width, height = abs(width), abs(height)
    return Figure(0.0, 0.0, width, height, 2 * radius >= (1 - _OUT_OF_ROUND) * max(width, height))


def figure_of(points: Sequence[Point]) -> Figure | None:
    """Return the figure that an outline's points draw."""
    box = bounds(points)
    if box is None:
        return None
    radius = (box.width + box.height) / 4
    is_round = len(points) >= 8 and all(
        abs(math.hypot(x - box.x, y - box.y) - radius) <= _OUT_OF_ROUND * radius for x, y in points
    )
    return Figure(*box, is_round)


def around(pieces: Sequence[Figure]) -> Figure | None:
    """Return the box around the pieces, or the largest if it holds the others."""
    if len(pieces) <= 1:
        return pieces[0] if pieces else None
    largest = max(pieces, key=lambda piece: piece.area)
    box = bounds(corner for piece in pieces for corner in corners(piece.box))
    sticks_out = box and box.width * box.height > 1.01 * largest.width * largest.height
    return Figure(*box) if box and sticks_out else largest


def stroke(start: Point, end: Point, pen: Figure) -> Figure:
    """Return what a pen covers along a straight line."""
    across, up = end[0] - start[0], end[1] - start[1]
    length = math.hypot(across, up)
    x, y = start[0] + across / 2, start[1] + up / 2
    is_dot = pen.round and not length
    return Figure(x, y, length + pen.width, pen.height, is_dot, math.atan2(up, across))


def circle(x: float, y: float, radius: float) -> Line:
    return arc((x + radius, y), (x, y), math.tau)


def arc_to(start: Point, end: Point, centre: Point, *, clockwise: bool) -> Line:
    """Return the points of an arc after its start. One that ends where it starts is a circle."""
    first, last = (math.atan2(y - centre[1], x - centre[0]) for x, y in (start, end))
    whole = -math.tau if clockwise else math.tau
    return (*arc(start, centre, (last - first) % whole or whole)[1:-1], end)


def flipped(footprint: Footprint) -> Footprint:
    """Negate x in the footprint's own frame."""
    body, outline = footprint.body, footprint.outline
    return replace(
        footprint,
        pads=footprint.pads and tuple(pad._replace(x=-pad.x) for pad in footprint.pads),
        body=body and body._replace(x=-body.x),
        outline=outline and outline._replace(x=-outline.x),
        drawing=tuple(tuple((-x, y) for x, y in line) for line in footprint.drawing),
    )


def body_of(lines: Sequence[Line]) -> Box | None:
    """Box a part's drawing. A circle smaller than the rest only marks pin 1."""
    circles: list[Point] = []
    others: list[Point] = []
    for line in lines:
        figure = figure_of(line) if len(line) > 12 and math.dist(line[0], line[-1]) < 1e-7 else None
        (circles if figure and figure.round else others).extend(line)
    boxes = filter(None, (bounds(others), bounds(circles)))
    return max(boxes, key=lambda box: box.width * box.height, default=None)
