"""A body's size, from the best source that agrees with the lands."""

from solderrel.catalog.outlines.named_sizes import stated_body
from solderrel.design.families import LEADED
from solderrel.readers.boards.formats.geometry import PadPattern
from solderrel.readers.boards.formats.layout import Point
from solderrel.readers.boards.identify.drawings import could_hold
from solderrel.readers.boards.identify.package import BodySource
from solderrel.readers.boards.identify.subject import FootprintFacts
from solderrel.units import MM


def body_on_pads(
    subject: FootprintFacts,
    pattern: PadPattern,
    family: str,
    *,
    standard: Point | None = None,
    likely: Point | None = None,
    is_drawn: bool = True,
) -> tuple[Point, BodySource]:
    """Return the body along x and y.

    A ``standard`` size goes before the drawing, for that differs from library to library; a
    ``likely`` one goes only before the estimate from the pads.
    """
    drawn = subject.drawn.sides if subject.drawn and is_drawn else None
    estimate = _estimate(pattern, family)
    for named in filter(None, (stated_body(subject.name), standard, None if drawn else likely)):
        turned = _turned_like(named, drawn or estimate)
        if fitting := [sides for sides in (turned, turned[::-1]) if could_hold(sides, pattern)]:
            return fitting[0], "name"
    return (drawn, "outline") if drawn else (estimate, "pads")


def _turned_like(sides: Point, other: Point) -> Point:
    return (max(sides), min(sides)) if other[0] >= other[1] else (min(sides), max(sides))


def _estimate(pattern: PadPattern, family: str) -> Point:
    centres, extent, pad = pattern.centres, pattern.extent, pattern.usual_pad
    if pattern.arrangement == "array":
        margin = pattern.pitch * (1 if family == "wlcsp" else 2)
        sides = [centres.width + margin, centres.height + margin]
    elif family in LEADED and pattern.arrangement == "pair":
        sides = [max(span, outer) for span, outer in zip(centres[2:], extent[2:], strict=True)]
        sides[centres.height > centres.width] = pattern.pitch
    elif family in LEADED:
        foot = max(pad.width, pad.height) if family == "gull-wing" else 0.0
        rows = (pattern.rows_along == "x", pattern.rows_along == "y")
        sides = [
            outer + 0.5 * MM if along_row else max(span - foot, span / 2)
            for span, outer, along_row in zip(centres[2:], extent[2:], rows, strict=True)
        ]
    else:
        # Across two lands there is no span, and the body is as wide as they are.
        sides = [
            (span + 2 * outer) / 3 if span > outer / 10 else outer
            for span, outer in zip(centres[2:], extent[2:], strict=True)
        ]
    return max(sides[0], 0.1 * MM), max(sides[1], 0.1 * MM)
