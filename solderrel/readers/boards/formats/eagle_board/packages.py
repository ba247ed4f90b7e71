"""Eagle's packages, and the shapes that they and the board draw. Lengths are millimetres."""

import html
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from solderrel.errors import InputError, quote
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.figures import (
    Figure,
    body_of,
    circle,
    disc,
    figure_of,
    rounded_rectangle,
)
from solderrel.readers.boards.formats.layout import Footprint, Hole, Line, Pad, Point
from solderrel.readers.boards.formats.openings import (
    Openings,
    masked_over,
    with_copper,
    with_own_openings,
)
from solderrel.units import INCH, MICRON, MM

TOP = "1"
_BOTTOMS = ("16", "304")
"""Fusion has more copper layers than Eagle, and numbers the last anew."""
_DIMENSION, _MILLING = "20", "46"
_STOP, _CREAM = "29", "31"
_SILK, _KEEP_OUT, _DOCUMENT = "21", "39", "51"
EDGE_LAYERS = (_DIMENSION, _MILLING)
DRAWN_LAYERS = frozenset({TOP, _SILK, _STOP, _CREAM, _KEEP_OUT, _DOCUMENT, *EDGE_LAYERS})
_POLYGONS = ("polygon", "polygonshape")
SHAPES = ("wire", "rectangle", "circle", *_POLYGONS)
_SIZE = re.compile(r"([-+.\deE]+?)(mm|mil|mic|inch|in|)")
_UNITS = {"": MM, "mm": MM, "mil": INCH / 1000, "mic": MICRON, "inch": INCH, "in": INCH}
_TAG = re.compile(r"<[^<>]*>")
_DEFAULT_RULES = {
    "StopFrame": ("1", "4mil", "4mil"),
    "CreamFrame": ("0", "0mil", "0mil"),
    "PadTop": ("0.25", "10mil", "20mil"),
}


class DesignRules(NamedTuple):
    """The design rules, by their names."""

    stated: Mapping[str, str]

    def sizes(self, name: str) -> list[float]:
        return [_size(text) for text in self.stated.get(name, "").split()]

    def margin(self, group: str, name: str, size: float) -> float:
        """Return a share of a size, between the least and the most that the rules allow."""
        keys = f"{group}v{name}", f"{group}lMin{name}", f"{group}lMax{name}"
        share, least, most = map(self.stated.get, keys, _DEFAULT_RULES[name])
        return max(_size(least), min(layout.number(share) * size, _size(most)))


def _size(text: str) -> float:
    match = _SIZE.fullmatch(text[:40])
    return layout.length(match[1], _UNITS[match[2]]) if match else layout.length(text, MM)


class EaglePackage(NamedTuple):
    """A footprint on the top, at the origin, and what it adds to the board."""

    footprint: Footprint
    holes: list[Hole]
    edges: list[Line]


def read_package(package: Element, rules: DesignRules) -> EaglePackage:
    lands, pins = package.findall("smd"), package.findall("pad")
    layout.check_count(len(lands) + len(pins), layout.MAX_PADS_IN_FOOTPRINT, "pads")
    drawn = shapes_by_layer(package)
    pads = [_land(land, rules) for land in lands] + [_pin(pin, rules) for pin in pins]
    masks, pastes = (Openings(_figures(drawn[layer])) for layer in (_STOP, _CREAM))
    copper = _figures(shape for shape in drawn[TOP] if shape.tag in _POLYGONS)
    pads = with_copper(pads, [figure for figure in copper if list(masks.over(figure))])
    pads = with_own_openings(pads, masks, pastes)
    drawing, silk = (_body_lines(drawn[layer], len(pads)) for layer in (_DOCUMENT, _SILK))
    outline = body_of(drawing + silk or lines(drawn[_KEEP_OUT]))
    drawing = drawing if _is_whole_body(body_of(drawing), pads) else []
    description = html.unescape(_TAG.sub(" ", package.findtext("description", "")))
    footprint = Footprint(
        ref="",
        name=package.get("name", "")[: layout.LONGEST_TEXT],
        x=0.0,
        y=0.0,
        description=" ".join(description.split())[: layout.LONGEST_TEXT],
        pads=masked_over(pads),
        pasted=any(pad.paste for pad in pads),
        body=body_of(drawing),
        drawing=tuple(drawing),
        outline=outline,
    )
    holes = [hole(pin, plated=True) for pin in pins] + list(map(hole, package.findall("hole")))
    return EaglePackage(
        footprint, holes, lines(each for name in EDGE_LAYERS for each in drawn[name])
    )


def _body_lines(shapes: Iterable[Element], pads: int) -> list[Line]:
    """Leads are drawn as filled rectangles. A chip's ends are part of its body."""
    return lines(shape for shape in shapes if pads <= 2 or shape.tag != "rectangle")


def _is_whole_body(box: layout.Box | None, pads: Sequence[Pad]) -> bool:
    """Many libraries document only the edges that the silk screen cannot print."""
    middle = layout.bounds((pad.x, pad.y) for pad in pads)
    if box is None or middle is None:
        return box is not None
    return abs(middle.x - box.x) < 0.4 * box.width and abs(middle.y - box.y) < 0.4 * box.height


def shapes_by_layer(holder: Element) -> dict[str, list[Element]]:
    drawn = defaultdict(list)
    for shape in holder:
        if shape.tag in SHAPES:
            drawn[shape.get("layer", "")].append(shape)
    return drawn


def lines(shapes: Iterable[Element]) -> list[Line]:
    return layout.Drawing(map(_path, shapes)).lines


def hole(element: Element, *, plated: bool = False) -> Hole:
    return Hole(*point(element), abs(length(element, "drill")), plated)


def length(element: Element, attribute: str) -> float:
    return layout.length(element.get(attribute, "0"), MM)


def point(element: Element, suffix: str = "") -> Point:
    return length(element, f"x{suffix}"), length(element, f"y{suffix}")


def turn(element: Element) -> float:
    """Read an angle such as ``MR90``, without its flags."""
    return layout.angle(element.get("rot", "").lstrip("SMR") or "0")


def _land(land: Element, rules: DesignRules) -> Pad:
    if (layer := land.get("layer", TOP)) not in (TOP, *_BOTTOMS):
        raise InputError(
            f"has a land on layer {quote(layer)}, which is neither the top nor the bottom",
            "Export the board as ODB++, or for Eagle 9.",
        )
    width, height = abs(length(land, "dx")), abs(length(land, "dy"))
    narrow = min(width, height)
    radius = layout.number(land.get("roundness", "0")) / 100 * narrow / 2
    figure = rounded_rectangle(width, height, radius).placed(*point(land), turn(land))
    inset = 2 * rules.margin("m", "CreamFrame", narrow)
    paste = figure._replace(width=max(width - inset, 0), height=max(height - inset, 0)).area
    return _pad(land, figure, rules)._replace(
        paste=0.0 if land.get("cream") == "no" or land.get("solderPaste") == "off" else paste,
        far_side=layer != TOP,
    )


def _pin(pin: Element, rules: DesignRules) -> Pad:
    """The rules' ring of copper is the least that a pad gets."""
    drill, shape = abs(length(pin, "drill")), pin.get("shape", "round")
    diameter = max(length(pin, "diameter"), drill + 2 * rules.margin("r", "PadTop", drill))
    figure = disc(diameter)._replace(round=shape in ("round", "octagon"))
    if shape in ("long", "offset"):
        percent = layout.number(rules.stated.get(f"psElongation{shape.title()}", "100"), 1000)
        longer = diameter * abs(percent) / 100
        figure = figure._replace(x=longer / 2 * (shape == "offset"), width=diameter + longer)
    pad = _pad(pin, figure.placed(*point(pin), turn(pin)), rules)
    return pad._replace(kind="hole", drill=drill, paste=0.0)


def _pad(element: Element, figure: Figure, rules: DesignRules) -> Pad:
    _, _, width, height = box = figure.box
    frame = 2 * rules.margin("m", "StopFrame", min(width, height))
    is_covered = element.get("stop") == "no" or element.get("solderMask") == "off"
    return Pad(
        element.get("name", "")[: layout.LONGEST_TEXT],
        *box,
        round=figure.round,
        mask=None if is_covered else (width + frame, height + frame),
    )


def _figures(shapes: Iterable[Element]) -> list[Figure]:
    """Return what the shapes cover, with the width of their lines."""
    return [
        figure._replace(width=figure.width + pen, height=figure.height + pen)
        for shape in shapes
        for figure, pen in [(figure_of(_path(shape)), abs(length(shape, "width")))]
        if figure
    ]


def _path(shape: Element) -> Line:
    if shape.tag == "circle":
        return circle(*point(shape), length(shape, "radius"))
    if shape.tag in _POLYGONS:
        vertices = shape.findall("vertex") or shape.findall("polygonoutlinesegments/vertex")
        points = list(map(point, vertices[:1]))
        for vertex, following in pairwise(vertices + vertices[:1]):
            points += _bent(point(vertex), point(following), vertex)[1:]
            layout.check_points(len(points))
        return tuple(points)
    start, end = point(shape, "1"), point(shape, "2")
    if shape.tag == "wire":
        return _bent(start, end, shape)
    x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    box = layout.Box(0, 0, end[0] - start[0], end[1] - start[1])
    turned = [layout.rotate(*corner, turn(shape)) for corner in layout.corners(box)]
    return tuple((x + across, y + up) for across, up in turned + turned[:1])


def _bent(start: Point, end: Point, element: Element) -> Line:
    """``curve`` is the angle that the line turns through, anticlockwise."""
    sweep = math.radians(layout.number(element.get("curve", "0"), 359.99))
    if abs(sweep) < 1e-4:
        return start, end
    first, last = complex(*start), complex(*end)
    centre = (first + last) / 2 + 1j * (last - first) / (2 * math.tan(sweep / 2))
    return (start, *layout.arc(start, (centre.real, centre.imag), sweep)[1:-1], end)
