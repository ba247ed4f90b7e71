"""IPC-2581's points and shapes.

A transform shifts, rotates anticlockwise, mirrors x and scales, in that order. Each dictionary of
shapes has units of its own.
"""

from collections.abc import Iterable, Mapping
from dataclasses import field
from typing import Self
from xml.etree.ElementTree import Element

from solderrel.errors import InputError, quote
from solderrel.frozen import frozen
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.figures import (
    Figure,
    arc_to,
    around,
    disc,
    figure_of,
    rounded_rectangle,
)
from solderrel.readers.boards.formats.layout import Line, Point
from solderrel.units import INCH, MICRON, MM

TRUE = ("true", "1")
_UNITS = {"MILLIMETER": MM, "MM": MM, "MICRON": MICRON, "INCH": INCH}
_CORNERS = ("upperRight", "upperLeft", "lowerLeft", "lowerRight")


def first(element: Element, tag: str) -> Element:
    """Return the first child of that name, or an empty one."""
    found = element.find(tag)
    return Element(tag) if found is None else found


@frozen
class Shapes:
    """Reads geometry in one unit, which is ``scale`` metres."""

    scale: float
    dictionary: Mapping[str, Figure | None] = field(default_factory=dict)

    @classmethod
    def of(cls, root: Element, header: Element) -> Self:
        scale = _scale(header)
        dictionary: dict[str, Figure | None] = {}
        for kind in ("DictionaryStandard", "DictionaryUser"):
            for entries in root.iter(kind):
                own = cls(_scale(entries, scale), dictionary)
                dictionary |= {entry.get("id", ""): own.held(entry) for entry in entries}
        return cls(scale, dictionary)

    def length(self, element: Element, attribute: str) -> float:
        return layout.length(element.get(attribute, "0"), self.scale)

    def point(self, element: Element, x: str = "x", y: str = "y") -> Point:
        return self.length(element, x), self.length(element, y)

    def location(self, element: Element) -> Point:
        location = element.find("Location")
        return self.point(element if location is None else location)

    def placed(self, holder: Element) -> Figure | None:
        """Return the figure of a pad or the like, transformed and in its place."""
        figure = self.held(holder)
        return figure and self.transformed(figure, holder).placed(*self.location(holder))

    def held(self, holder: Element) -> Figure | None:
        """Return the figure that an element holds or refers to."""
        for shape in holder:
            if figure := self._figure(shape):
                return self.transformed(figure, shape)
        return None

    def transformed(self, figure: Figure, holder: Element) -> Figure:
        transform = holder.find("Xform")
        if transform is None:
            return figure
        figure = figure.placed(*self.point(transform, "xOffset", "yOffset"))
        figure = figure.placed(0, 0, layout.angle(transform.get("rotation", "0")))
        if transform.get("mirror") in TRUE:
            figure = figure.mirrored()
        return figure.scaled(layout.number(transform.get("scale", "1"), 1000) or 1)

    def lines(self, paths: Iterable[Element]) -> list[Line]:
        return layout.Drawing(map(self._path, paths)).lines

    def _figure(self, shape: Element) -> Figure | None:
        if shape.tag.endswith("PrimitiveRef"):
            return self.dictionary.get(shape.get("id", ""))
        if "width" in shape.attrib and "height" in shape.attrib:
            width, height = self.length(shape, "width"), self.length(shape, "height")
            radius = min(width, height) / 2 if shape.tag in ("Oval", "Ellipse") else 0.0
            if shape.tag == "RectRound" and all(shape.get(c, "1") in TRUE for c in _CORNERS):
                radius = self.length(shape, "radius")
            return rounded_rectangle(width, height, radius)
        for key in ("diameter", "outerDiameter", "length"):
            if key in shape.attrib:
                return disc(self.length(shape, key))
        if shape.tag == "RectCorner":
            ends = ("lowerLeft", "upperRight")
            return figure_of([self.point(shape, f"{end}X", f"{end}Y") for end in ends])
        if shape.tag == "UserSpecial":
            return around([figure for each in shape if (figure := self._figure(each))])
        return figure_of([point for line in self.lines(shape.iter("Polygon")) for point in line])

    def _path(self, path: Element) -> Line:
        if path.tag in ("Line", "Arc"):
            start, end = (self.point(path, f"{end}X", f"{end}Y") for end in ("start", "end"))
            return (start, *self._curve(start, end, path)) if path.tag == "Arc" else (start, end)
        points: list[Point] = []
        for step in path.iter():
            if step.tag == "PolyStepCurve" and points:
                points += self._curve(points[-1], self.point(step), step)
                layout.check_points(len(points))
            elif step.tag in ("PolyBegin", "PolyStepSegment"):
                points.append(self.point(step))
        is_open = path.tag != "Polyline" and points[:1] != points[-1:]
        return tuple(points + points[:1] if is_open else points)

    def _curve(self, start: Point, end: Point, step: Element) -> Line:
        centre = self.point(step, "centerX", "centerY")
        return arc_to(start, end, centre, clockwise=step.get("clockwise", "true") in TRUE)


def _scale(element: Element, otherwise: float | None = None) -> float:
    units = element.get("units", "")
    scale = _UNITS.get(units.upper()) if units else otherwise
    if scale is None:
        raise InputError(
            f"{quote(units)} is not a known unit",
            "Export in MILLIMETER, MICRON or INCH.",
            place=element.tag,
        )
    return scale
