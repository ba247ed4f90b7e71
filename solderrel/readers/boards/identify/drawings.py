"""A part's body from its drawing, which may also show its leads, or only bound its lands."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from solderrel.readers.boards.formats.geometry import PadPattern
from solderrel.readers.boards.formats.layout import Box, Footprint, Line, Point
from solderrel.units import MM

_STRAIGHT = 0.02 * MM
_SHORTEST_LEAD = 0.15 * MM
_FEWEST_CHORDS = 12


class Drawn(NamedTuple):
    box: Box
    has_leads: bool = False
    """Leads are drawn beyond ``box``."""
    is_round: bool = False
    has_cut_corner: bool = False

    @property
    def sides(self) -> Point:
        return self.box.width, self.box.height


def drawn_body(footprint: Footprint, pattern: PadPattern) -> Drawn | None:
    """Return the body that a footprint draws, if it could sit on the lands."""
    box = footprint.body or _package_outline(footprint.outline, pattern)
    if box is None or not pattern.joints or not could_hold(box[2:], pattern):
        return None
    lines = footprint.drawing if footprint.body else ()
    strokes = [stroke for line in lines for stroke in pairwise(line)]
    inner = _without_leads(box, strokes, pattern)
    has_leads = inner != box and could_hold(inner[2:], pattern)
    body = inner if has_leads else box
    is_round = any(_is_circle(line, body) for line in lines)
    return Drawn(body, has_leads, is_round, any(_cuts_corner(each, body) for each in strokes))


def could_hold(body: Point, pattern: PadPattern) -> bool:
    """Tell whether a body of that size could sit on the lands."""
    least = 1.0 if pattern.arrangement == "array" else 0.35
    return all(
        max(least * span, 0.1 * MM) <= side <= 2 * max(pattern.extent[2:]) + 1 * MM
        for side, span in zip(body, pattern.centres[2:], strict=True)
    )


def encloses(body: Point, pattern: PadPattern) -> bool:
    """Tell whether an outline takes in all of every land."""
    return all(
        side >= span - _STRAIGHT for side, span in zip(body, pattern.extent[2:], strict=True)
    )


def _package_outline(outline: Box | None, pattern: PadPattern) -> Box | None:
    """An outline around all the lands is a courtyard, unless it lies close around an array."""
    if outline is None or not pattern.joints or not encloses(outline[2:], pattern):
        return outline
    margins = (side - span for side, span in zip(outline[2:], pattern.centres[2:], strict=True))
    return outline if pattern.arrangement == "array" and min(margins) <= 3 * pattern.pitch else None


def _without_leads(box: Box, strokes: Sequence[tuple[Point, Point]], pattern: PadPattern) -> Box:
    """Return the box inside the leads: their tips draw less of a side than the body does."""
    if pattern.arrangement == "array":
        return box
    sides = list(box)
    for axis in (0, 1):
        drawn: dict[int, float] = defaultdict(float)
        for start, end in strokes:
            if abs(start[axis] - end[axis]) < _STRAIGHT:
                drawn[round(start[axis] / _STRAIGHT)] += abs(start[1 - axis] - end[1 - axis])
        edges = [at * _STRAIGHT for at, length in drawn.items() if length >= 0.55 * box[3 - axis]]
        centre, half = box[axis], box[2 + axis] / 2
        low, high = min(edges, default=centre), max(edges, default=centre)
        reaches = low - (centre - half), centre + half - high
        is_even = max(reaches) < 2 * min(reaches)
        over_lands = pattern.extent[2 + axis] > high - low
        if low < centre < high and min(reaches) > _SHORTEST_LEAD and is_even and over_lands:
            sides[axis], sides[2 + axis] = (low + high) / 2, high - low
    return Box(*sides)


def _is_circle(line: Line, body: Box) -> bool:
    radii = [math.dist(point, body[:2]) for point in line]
    is_even = len(radii) > _FEWEST_CHORDS and max(radii) < 1.1 * min(radii)
    return is_even and 2 * min(radii) > 0.8 * min(body[2:])


def _cuts_corner(stroke: tuple[Point, Point], body: Box) -> bool:
    """Tell a chamfer: a slanting stroke from one side of the body to the next."""
    (x1, y1), (x2, y2) = ((abs(x - body.x), abs(y - body.y)) for x, y in stroke)
    on_both = math.isclose(max(x1, x2), body.width / 2, abs_tol=_STRAIGHT) and math.isclose(
        max(y1, y2), body.height / 2, abs_tol=_STRAIGHT
    )
    return on_both and min(abs(x1 - x2), abs(y1 - y2)) > 0.1 * min(body[2:])
