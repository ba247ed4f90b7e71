"""KiCad's points and drawn shapes. Lengths are millimetres, and y points down."""

import math

from solderrel.formats.sexpr import Node, child, children, word, words
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.figures import Figure, figure_of
from solderrel.readers.boards.formats.layout import Line, Point
from solderrel.units import MM

_SHAPES = ("line", "rect", "poly", "circle", "arc", "curve")
BOARD_SHAPES = tuple(f"gr_{shape}" for shape in _SHAPES)
FOOTPRINT_SHAPES = tuple(f"fp_{shape}" for shape in _SHAPES)
_CURVE_STEPS = 12


def stroked(shape: Node) -> Figure | None:
    """Return the figure that a shape covers, with the width of its line."""
    figure = figure_of(path(shape))
    pen = size(child(shape, "width") or child(child(shape, "stroke"), "width")) or 0.0
    return figure and figure._replace(width=figure.width + pen, height=figure.height + pen)


def size(node: Node) -> float | None:
    """Return the length that a list such as ``(width 0.2)`` holds."""
    return layout.length(word(node), MM) if word(node) else None


def path(shape: Node) -> Line:
    kind = shape[0][3:]
    if kind in ("poly", "curve"):
        steps = children(child(shape, "pts"), "xy", "arc")
        points = [p for step in steps for p in ([point(step)] if step[0] == "xy" else _arc(step))]
        return tuple(points + points[:1]) if kind == "poly" else _bezier(points)
    if kind == "arc":
        return _arc(shape)
    start, end = (
        point(child(shape, "center") or child(shape, "start")),
        point(child(shape, "end")),
    )
    if kind == "circle":
        return layout.arc(end, start, math.tau)
    if kind == "rect":
        return start, (end[0], start[1]), end, (start[0], end[1]), start
    return start, end


def _bezier(controls: list[Point]) -> Line:
    if len(controls) != 4:
        return tuple(controls)
    a, b, c, d = (complex(*control) for control in controls)
    shares = (step / _CURVE_STEPS for step in range(_CURVE_STEPS + 1))
    curve = ((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d for t in shares)
    return tuple((each.real, each.imag) for each in curve)


def _arc(shape: Node) -> Line:
    start, end = point(child(shape, "start")), point(child(shape, "end"))
    if not child(shape, "mid"):
        # KiCad 5 gives the centre as "start", the start as "end", and a clockwise angle.
        return layout.arc(end, start, -layout.angle(word(child(shape, "angle"))))
    mid = point(child(shape, "mid"))
    to_mid, to_end = (complex(*each) - complex(*start) for each in (mid, end))
    cross = (to_mid.conjugate() * to_end).imag
    if abs(cross) < 1e-15:
        return start, mid, end
    centre = (abs(to_mid) ** 2 * to_end - abs(to_end) ** 2 * to_mid) / (2j * cross)
    ratio = (to_end - centre) / -centre
    sweep = math.atan2(ratio.imag, ratio.real) % math.copysign(math.tau, cross)
    return layout.arc(start, (start[0] + centre.real, start[1] + centre.imag), sweep)


def point(node: Node) -> Point:
    is_plain = len(node) > 2 and type(node[1]) is type(node[2]) is str
    x, y = node[1:3] if is_plain else [*words(node), "", ""][:2]
    return layout.length(x, MM), -layout.length(y, MM)


def turn(position: Node) -> float:
    degrees = word(position, 2)
    return 0.0 if degrees in ("", "unlocked") else layout.angle(degrees)
